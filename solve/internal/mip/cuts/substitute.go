package cuts

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// noise is the size below which a coefficient of a sum of rows is taken
	// for rounding error.
	noise = 1e-11
	// farthestBound is the size above which a bound is not substituted.
	farthestBound = 1e9
)

// A term is weight·y, where y ≥ 0 is a variable's distance from a bound.
type term struct {
	weight float64
	value  float64 // of y
	span   float64 // the most that y can be

	bound    *implied.Bound // the variable bound that y is measured from, or nil
	variable int32
	fromTop  bool // y is measured down from an upper bound
}

// A knapsack is Σ integers + Σ continuous ≤ limit, where every continuous term
// has a negative weight.
type knapsack struct {
	integers   []term // those with a nonzero value come first
	active     int    // how many of them there are
	continuous []term
	limit      float64

	slack, slackNorm float64 // of the continuous terms: minus their sum, and their squared weights
}

// complement measures an integer term from its other bound.
func (k *knapsack) complement(t *term) {
	k.limit -= t.weight * t.span
	t.weight, t.value, t.fromTop = -t.weight, t.span-t.value, !t.fromTop
}

// A rounded is a cut in a knapsack's terms: the integers have new weights, and
// the continuous terms have theirs times scale.
type rounded struct {
	weights      []float64
	scale, limit float64
}

// A rounder is the workspace of the rounding procedure.
type rounder struct {
	knapsack
	weights sparse.Vector // over variables: of the integers, before their bounds are chosen
	cut     rounded
	cover   cover
	deltas  []float64
}

// round offers the pool a lifted cover of sign·sum ≤ 0, and a rounding if that cuts deeper.
func (r *Round) round(sign float64) {
	k := &r.rounder
	if !r.substitute(sign) {
		return
	}
	efficacy := leastEfficacy
	if e := k.cover.lift(&k.knapsack, &k.cut); e > efficacy && r.restore(&k.cut) {
		efficacy = e
	}
	r.work += 30*int64(k.active) + 4*int64(len(k.integers))
	if r.mixedIntegerRounding(efficacy) {
		r.restore(&k.cut)
	}
}

// substitute writes sign·sum ≤ 0 as a knapsack. It fails if a variable has no
// bound, or if no integer is fractional.
func (r *Round) substitute(sign float64) bool {
	k := &r.rounder
	k.knapsack = knapsack{integers: k.integers[:0], continuous: k.continuous[:0]}
	if len(k.weights.Value) < len(r.variables) {
		k.weights.Reset(2 * len(r.variables))
	}
	k.weights.Clear()
	r.work += 8 * int64(len(r.sum.Index))
	for _, at := range r.sum.Index {
		weight, v := sign*r.sum.Value[at], &r.variables[at]
		switch {
		case v.lower == v.upper:
			k.limit -= weight * v.lower
		case math.Abs(weight) < noise:
			if least := min(weight*v.lower, weight*v.upper); instance.Finite(least) {
				k.limit -= least
			}
		case v.integer:
			accumulate(&k.weights, at, weight)
		case !r.substituteContinuous(at, weight):
			return false
		}
	}
	anyFractional := false
	for _, at := range k.weights.Index {
		if !r.substituteInteger(at, k.weights.Value[at]) {
			return false
		}
		anyFractional = anyFractional || fractional(r.variables[at].value)
	}
	return anyFractional
}

func (r *Round) substituteContinuous(at int32, weight float64) bool {
	k, v := &r.rounder, &r.variables[at]
	down, up := v.value-v.lower, v.upper-v.value
	if v.below != nil {
		down = v.value - v.below.At(r.x)
	}
	if v.above != nil {
		up = v.above.At(r.x) - v.value
	}
	fromTop := up < down
	if math.Abs(up-down) <= instance.Feasibility {
		// Prefer a variable bound, then the side on which the term drops out.
		fromTop = weight < 0
		if (v.above == nil) != (v.below == nil) {
			fromTop = v.above != nil
		}
	}
	t, constant := term{weight: weight, value: max(0, down), bound: v.below, variable: at}, v.lower
	if fromTop {
		t, constant = term{weight: -weight, value: max(0, up), bound: v.above, variable: at, fromTop: true}, v.upper
	}
	if t.bound != nil {
		constant = t.bound.Constant
		accumulate(&k.weights, t.bound.By, weight*t.bound.Slope)
	}
	k.limit -= weight * constant
	if t.weight < 0 {
		k.continuous = append(k.continuous, t)
		k.slack -= t.weight * t.value
		k.slackNorm += t.weight * t.weight
	}
	return math.Abs(constant) <= farthestBound
}

func (r *Round) substituteInteger(at int32, weight float64) bool {
	k, v := &r.rounder, &r.variables[at]
	t, bound := term{weight: weight, value: v.value - v.lower, span: v.upper - v.lower, variable: at}, v.lower
	if up := v.upper - v.value; up < t.value || up == t.value && weight < 0 {
		t.weight, t.value, t.fromTop, bound = -weight, up, true, v.upper
	}
	k.limit -= weight * bound
	k.integers = append(k.integers, t)
	if last := len(k.integers) - 1; t.value > instance.Integrality {
		k.integers[last], k.integers[k.active] = k.integers[k.active], t
		k.active++
	}
	return math.Abs(bound) <= farthestBound
}

// restore writes a cut in terms of the columns, and offers it to the pool.
func (r *Round) restore(cut *rounded) bool {
	k := &r.rounder
	r.draft.begin(cut.limit)
	for at := range k.integers {
		if weight := cut.weights[at]; weight != 0 {
			r.restoreTerm(&k.integers[at], weight)
		}
	}
	for at := range k.continuous {
		r.restoreTerm(&k.continuous[at], cut.scale*k.continuous[at].weight)
	}
	return r.offer()
}

func (r *Round) restoreTerm(t *term, weight float64) {
	d, v := &r.draft, &r.variables[t.variable]
	constant := v.lower
	if t.fromTop {
		weight, constant = -weight, v.upper
	}
	if t.bound != nil {
		constant = t.bound.Constant
		d.add(t.bound.By, -weight*t.bound.Slope)
	}
	d.limit += weight * constant
	r.work += 3
	if i := int(t.variable) - r.in.Columns(); i >= 0 {
		row := r.lp.Row(i)
		for e, j := range row.Index {
			d.add(j, weight*row.Value[e])
		}
		r.work += 2 * int64(len(row.Index))
	} else {
		d.add(t.variable, weight)
	}
}
