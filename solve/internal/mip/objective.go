package mip

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// leastImprovement is the relative gain below which two objectives are equal.
	leastImprovement = 1e-9

	// An objective that moves in steps is trusted to within stepMargin of a
	// step, or objectiveError of its size.
	stepMargin     = 1e-3
	objectiveError = 1e-7
)

// A lattice is a set of evenly spaced values, one of which is the optimum.
type lattice struct {
	step, offset float64 // a step of zero says nothing
}

// margin returns how far a computed objective may be from its true value.
func (l lattice) margin(objective float64) float64 {
	return min(l.step/2, max(stepMargin*l.step, objectiveError*math.Abs(objective)))
}

// roundUp raises a bound to the next value of the lattice.
func (l lattice) roundUp(bound float64) float64 {
	if l.step == 0 || !instance.Finite(bound) {
		return bound
	}
	return l.offset + l.step*math.Ceil((bound-l.margin(bound)-l.offset)/l.step)
}

// cutoff returns the largest objective that would improve on the given one.
func (l lattice) cutoff(objective float64) float64 {
	if math.IsInf(objective, 0) {
		return objective
	}
	cutoff := objective - leastImprovement*max(1, math.Abs(objective))
	if l.step > 0 {
		cutoff = min(cutoff, l.roundUp(objective)-l.step+l.margin(objective))
	}
	return cutoff
}

// gapLimit returns the least bound that is within the gap of an objective.
func (j *job) gapLimit(objective float64) float64 {
	if math.IsInf(objective, 0) {
		return objective
	}
	size, gap := math.Abs(objective), j.opts.Gap
	if j.opts.Thorough {
		gap = 0
	}
	return objective - max(j.opts.AbsoluteGap, gap*size, leastImprovement*max(1, size))
}

// closed reports whether the job's bound is within the gap of its best objective.
func (j *job) closed() bool { return j.bound >= j.gapLimit(j.best.objective) }
