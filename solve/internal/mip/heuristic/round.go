package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// RoundWithinSlack rounds each fractional column of the relaxation's solution in
// a direction that the rows have room for, the cheaper if both do. It costs
// little enough to be tried after every solve.
func (e *Env) RoundWithinSlack(fractional []int32) bool {
	in, values := e.In, e.LP.Simplex.Values()
	e.activities = append(e.activities[:0], values[in.Columns():len(in.LP.Lower)]...)
	steps := e.point[:0]
	for _, j := range fractional {
		first, second := math.Floor(values[j])-values[j], math.Ceil(values[j])-values[j]
		if in.LP.Cost[j] < 0 {
			first, second = second, first
		}
		if !e.hasRoom(j, first) {
			if first = second; !e.hasRoom(j, first) {
				return false
			}
		}
		in.LP.A.AddTo(e.activities, int(j), first)
		steps = append(steps, first)
		e.point = steps
	}
	x := slices.Clone(values[:in.Columns()])
	for at, j := range fractional {
		x[j] += steps[at]
	}
	return e.Submit(x)
}

func (e *Env) hasRoom(j int32, step float64) bool {
	rows, values := e.In.LP.A.Line(int(j))
	for t, i := range rows {
		activity := e.activities[i] + step*values[t]
		if activity > e.In.RowUpper[i]+instance.Feasibility || activity < e.In.RowLower[i]-instance.Feasibility {
			return false
		}
	}
	return true
}

// Rounding fixes the integers near the relaxation's solution one at a time,
// letting propagation steer the later ones.
type Rounding struct{}

// Applies implements [Heuristic].
func (Rounding) Applies(*Env) bool { return true }

// Run implements [Heuristic].
func (Rounding) Run(ctx context.Context, e *Env, work int64) {
	target := slices.Clone(e.X)
	for _, j := range e.In.Integers {
		switch {
		case e.In.UpLocks[j] == 0:
			target[j] = instance.Ceil(target[j])
		case e.In.DownLocks[j] == 0:
			target[j] = instance.Floor(target[j])
		default:
			target[j] = math.Floor(target[j] + e.threshold())
		}
	}
	if e.propagateTowards(ctx, target, e.X, e.Work()+work) {
		e.Submit(target)
	}
}

// threshold returns a random number near one half, for rounding.
func (e *Env) threshold() float64 { return 0.25 + (e.Random.Float64()+e.Random.Float64())/4 }

// propagateTowards replaces the whole values of target by the nearest that
// propagation allows, fixing first the columns that are largest at x. It reports
// whether it reached the end with no contradiction, before the work did a limit.
func (e *Env) propagateTowards(ctx context.Context, target, x []float64, limit int64) bool {
	d := e.Domain
	defer d.Backtrack(d.Level())
	var raised, resting []int32
	for _, j := range e.In.Integers {
		if x[j] > d.Lower[j]+instance.Integrality {
			raised = append(raised, j)
		} else if !d.Fixed(j) {
			resting = append(resting, j)
		}
	}
	height := func(j int32) float64 { return x[j] - instance.Ceil(x[j]) }
	slices.SortStableFunc(raised, func(j, k int32) int { return cmp.Compare(height(k), height(j)) })
	e.Charge(10*int64(len(e.In.Integers)) + 100*int64(len(raised)))
	for _, j := range append(raised, resting...) {
		if !d.Fixed(j) && (e.Work() > limit || ctx.Err() != nil || !e.fixNear(j, target[j])) {
			return false
		}
	}
	for _, j := range e.In.Integers {
		target[j] = d.Lower[j]
	}
	return true
}

// fixNear fixes a column as near to a whole value as propagation allows.
func (e *Env) fixNear(j int32, value float64) bool {
	const attempts = 4
	d := e.Domain
	for range attempts {
		if d.Fixed(j) {
			return true
		}
		c := domain.AtMost(j, d.Clamp(j, value))
		if d.Holds(c) {
			c.Upper = false
		}
		if !e.decide(c) {
			return false
		}
	}
	return d.Fixed(j)
}
