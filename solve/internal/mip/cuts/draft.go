package cuts

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

const (
	// leastEfficacy is the distance by which a cut must miss the solution.
	leastEfficacy = 1e-5
	// smallestShare is the least size of a cut's coefficient, relative to its
	// largest; smaller ones are bounded away.
	smallestShare = 1e-6
	// cancelledShare is the share below which a coefficient is rounding error.
	cancelledShare = 1e-12
	// A cut is scaled to whole coefficients if they are whole to within
	// wholeTolerance, relatively, and stay below largestWhole.
	wholeTolerance = 1e-10
	largestWhole   = 1000
	// A cut has at most baseLength entries plus lengthShare of the columns, or plus
	// lengthRows times the mean length of a row.
	baseLength  = 100
	lengthRows  = 4
	lengthShare = 0.15
)

// A draft is an inequality over the columns, being added up.
type draft struct {
	sparse.Vector
	limit float64
	cut   relax.Cut // the same, packed and cleaned
}

func (d *draft) begin(limit float64) {
	d.Clear()
	d.limit = limit
}

func (d *draft) add(j int32, value float64) { accumulate(&d.Vector, j, value) }

// offer cleans the draft and reports whether the pool took it.
func (r *Round) offer() bool {
	c := &r.draft.cut
	r.work += 6 * int64(len(r.draft.Index))
	if !r.pack() || len(c.Index) > r.longestCut() {
		return false
	}
	r.tighten(c)
	r.scale(c)
	if c.Violation(r.x) <= max(leastEfficacy*norm(c.Value), 10*instance.Feasibility) {
		return false
	}
	r.work += 20*int64(len(c.Index)) + 200
	taken := r.pool.Add(&relax.Cut{Index: slices.Clone(c.Index), Value: slices.Clone(c.Value), Upper: c.Upper, Whole: c.Whole})
	if taken {
		r.found++
	}
	return taken
}

func (r *Round) longestCut() int {
	return baseLength + max(int(lengthShare*float64(r.in.Columns())), lengthRows*len(r.in.Rows.Index)/max(1, len(r.in.RowLower)))
}

// pack moves the draft to its cut, replacing fixed columns and tiny terms by
// their least values.
func (r *Round) pack() bool {
	d, c := &r.draft, &r.draft.cut
	*c = relax.Cut{Index: c.Index[:0], Value: c.Value[:0], Upper: d.limit}
	largest := 0.0
	for _, j := range d.Index {
		if v := &r.variables[j]; v.lower != v.upper {
			largest = max(largest, math.Abs(d.Value[j]))
		}
	}
	for _, j := range d.Index {
		a, v := d.Value[j], &r.variables[j]
		if v.lower != v.upper && math.Abs(a) > max(smallestShare*largest, noise) {
			c.Index, c.Value = append(c.Index, j), append(c.Value, a)
		} else if least := min(a*v.lower, a*v.upper); instance.Finite(least) {
			c.Upper -= least
		} else if math.Abs(a) > cancelledShare*largest {
			return false
		}
	}
	return len(c.Index) > 0 && math.Abs(c.Upper) < farthestBound*largest
}

// tighten shrinks each integer's coefficient to the most by which the cut can be
// violated, since one step from its worst bound then satisfies the cut anyway.
func (r *Round) tighten(c *relax.Cut) {
	most, size := -c.Upper, math.Abs(c.Upper)
	for t, j := range c.Index {
		v := &r.variables[j]
		worst := max(c.Value[t]*v.lower, c.Value[t]*v.upper)
		most, size = most+worst, max(size+math.Abs(worst), math.Abs(c.Value[t]))
	}
	// A smaller excess may be rounding, which shrinking would turn into a real cut.
	if !(most > smallestShare*size) {
		return
	}
	for t, j := range c.Index {
		a, v := c.Value[t], &r.variables[j]
		switch {
		case !v.integer:
		case a > most:
			c.Value[t], c.Upper = most, c.Upper-(a-most)*v.upper
		case a < -most:
			c.Value[t], c.Upper = -most, c.Upper-(a+most)*v.lower
		}
	}
}

// scale gives a cut on integers small whole coefficients if it can, and rounds
// its limit. Otherwise it brings the largest coefficient near one.
func (r *Round) scale(c *relax.Cut) {
	largest, integers := 0.0, true
	for t, j := range c.Index {
		largest, integers = max(largest, math.Abs(c.Value[t])), integers && r.variables[j].integer
	}
	factor := 0.0
	if integers {
		factor = instance.WholeScale(c.Value, largestWhole, wholeTolerance)
	}
	if c.Whole = factor > 0 && factor*largest <= largestWhole; !c.Whole {
		_, exponent := math.Frexp(largest)
		factor = math.Ldexp(1, 1-exponent)
	}
	c.Upper *= factor
	for t, j := range c.Index {
		c.Value[t] *= factor
		if c.Whole {
			change, v := math.Round(c.Value[t])-c.Value[t], &r.variables[j]
			if most := max(change*v.lower, change*v.upper); instance.Finite(most) {
				c.Upper += most
			}
			c.Value[t] = math.Round(c.Value[t])
		}
	}
	if c.Whole {
		c.Upper = math.Floor(c.Upper + leastFraction)
	}
}

func norm(values []float64) float64 {
	total := 0.0
	for _, v := range values {
		total += v * v
	}
	return math.Sqrt(total)
}
