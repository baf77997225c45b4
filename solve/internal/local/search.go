package local

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

const (
	// A search ends after this many nudges in a row that lead to nothing better,
	// or after mostNudges in all.
	vainNudges = 3
	mostNudges = 20
	// nudge is the size of the first, relative to a column's value.
	nudge = 0.01
	// clearGain is the relative gain for which a search leaves a Kuhn-Tucker point.
	clearGain = 1e-7
)

// Search is [Descend], begun again from points near its end. That frees it from
// saddles and maxima, where slopes vanish too.
func Search(ctx context.Context, p *model.Problem, from []float64, opts Options) Result {
	best, random := Descend(ctx, p, from, opts), rand.New(rand.NewPCG(0, 0))
	for count, vain := 0, 0; count < mostNudges && vain < vainNudges && best.Drift == nil && ctx.Err() == nil; count++ {
		size, strictness := nudge, 1.0
		if best.Values != nil {
			from = best.Values
		} else { // look further away, and put feasibility first
			size, strictness = math.Pow(penaltyFactor, float64(vain-1)), math.Pow(penaltyFactor, float64(2*vain+2))
		}
		x := slices.Clone(from)
		for j := range x {
			by := size * max(1, math.Abs(x[j])) * (2*random.Float64() - 1)
			if c := &p.Columns[j]; x[j]+by < c.Lower || x[j]+by > c.Upper {
				by = -by
			}
			x[j] += by
		}
		next := descend(ctx, p, x, opts, strictness)
		iterations, work := best.Iterations+next.Iterations, best.Work+next.Work
		if vain++; next.beats(p, &best) {
			best, vain = next, 0
		}
		best.Iterations, best.Work = iterations, work
	}
	return best
}

func (r *Result) beats(p *model.Problem, other *Result) bool {
	if r.Values == nil || other.Values == nil || r.Drift != nil {
		return r.Values != nil
	}
	objective := p.ObjectiveAt(other.Values)
	gain := p.Sense.Sign() * (objective - p.ObjectiveAt(r.Values)) / max(1, math.Abs(objective))
	return gain > clearGain || gain > -clearGain && r.Duals != nil && other.Duals == nil
}

// Start completes a start, which may be nil, or NaN where it is unknown. A column
// gets the middle of its bounds, or else the value nearest to zero.
func Start(p *model.Problem, start []float64) []float64 {
	x := make([]float64, len(p.Columns))
	for j := range x {
		switch c := &p.Columns[j]; {
		case start != nil && math.Abs(start[j]) < math.Inf(1):
			x[j] = start[j]
		case c.Upper-c.Lower < horizon:
			x[j] = (c.Lower + c.Upper) / 2
		default:
			x[j] = max(c.Lower, min(c.Upper, 0))
		}
	}
	return x
}

// Ray returns a ray that proves p unbounded from the feasible point x, or nil. It
// tries a hint, the hint without its small steps, the signs of those that are
// left, and the first few of them alone.
func Ray(p *model.Problem, x, hint []float64) []float64 {
	const small, alone = 1e-4, 10
	size := largest(hint)
	if x == nil || size == 0 {
		return nil
	}
	whole, large, signs := make([]float64, len(x)), make([]float64, len(x)), make([]float64, len(x))
	candidates := [][]float64{signs, large, whole}
	for j := range x {
		if whole[j] = hint[j]/size + 0; math.Abs(whole[j]) < small {
			continue
		}
		if large[j], signs[j] = whole[j], math.Copysign(1, hint[j]); len(candidates) < alone {
			single := make([]float64, len(x))
			single[j] = signs[j]
			candidates = append(candidates, single)
		}
	}
	for _, ray := range candidates {
		if model.CheckRay(p, x, ray).OK() {
			return ray
		}
	}
	return nil
}
