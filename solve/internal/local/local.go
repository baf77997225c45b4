// Package local finds Kuhn-Tucker points of continuous models with quadratic
// terms, convex or not.
//
// The method is successive linear programming with a trust region. Each step
// solves the LP of the model's tangents at the present point. Linear rows always
// hold; quadratic rows may be missed at a price, so a step is judged by the merit
//
//	objective + penalty · Σ weightᵢ · (distance of row i from its limits).
//
// LPs find the active rows and bounds quickly, but only creep towards an optimum
// that is not a vertex. So once the active set repeats, Newton's method on its
// Kuhn-Tucker equations finishes the work.
package local

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

const (
	// feasibilityMargin is how much finer than the tolerance the feasibility of
	// a result is, so that it gains next to nothing from missing a row.
	feasibilityMargin = 100
	// leastGain is the relative fall in merit below which a step is rounding.
	leastGain = 1e-13
	// horizon is the size at which a column that still grows has run away.
	horizon = 1e11
	// A step is taken if it gains more than acceptable times what was predicted.
	acceptable = 0.01
	// patience is how many steps Newton's method waits for the active set to repeat.
	patience = 8
)

// Options control a descent.
type Options struct {
	Steps      int // the most LP steps
	Tolerances model.Tolerances

	// Progress, if not nil, is told of each step, in the model's own sense.
	Progress func(iterations int, objective, infeasibility float64)
}

// A Result is where a descent ended.
type Result struct {
	Values []float64 // a feasible point, or nil
	Duals  []float64 // not nil only if they pass [model.CheckDuals] with Values
	Drift  []float64 // the last step, if the descent ran away

	Iterations int // of the simplex method
	Work       int64
}

// A descent is one run of the method.
type descent struct {
	*program
	opts    Options
	at      *point
	region  region
	penalty float64
	states  []model.State // of the last LP
	first   []float64     // the first feasible point
	result  Result
}

// Descend looks for a Kuhn-Tucker point of a valid continuous model, from a start
// that need not be feasible. If ctx ends, it returns the best point so far.
func Descend(ctx context.Context, p *model.Problem, start []float64, opts Options) Result {
	return descend(ctx, p, start, opts, 1)
}

// descend is [Descend] with the first penalty multiplied by a factor.
func descend(ctx context.Context, p *model.Problem, start []float64, opts Options, strictness float64) Result {
	d := &descent{program: newProgram(p), opts: opts}
	if !d.crossed() {
		d.at = d.evaluate(d.clamp(slices.Clone(start)))
		if d.enter(ctx) {
			d.region, d.penalty = newRegion(d.program, d.at.x), strictness*firstPenalty(d.at)
			d.run(ctx)
		}
	}
	d.result.Work += d.work
	return d.result
}

func (d *descent) run(ctx context.Context) {
	var last *step
	for count, wait, due := 0, 1, 0; count < d.opts.Steps; count++ {
		d.record()
		s := d.propose(ctx)
		if s == nil {
			return
		}
		merit := d.merit(d.at)
		ended := s.gain <= leastGain*max(1, math.Abs(merit)) || d.region.collapsed()
		if ended || count >= due && last != nil && slices.Equal(s.active, last.active) || count >= due+patience {
			if d.finish(ctx, s) || ended {
				return
			}
			due, wait = count+wait, wait+1
		}
		last = s
		ratio := (merit - d.merit(s.to)) / s.gain
		if d.region.adapt(s.move, ratio); ratio > acceptable {
			if d.at = s.to; d.ranAway(s) {
				d.result.Values, d.result.Drift = d.first, s.move
				return
			}
		}
		if d.opts.Progress != nil {
			d.opts.Progress(d.result.Iterations, d.p.Sense.Sign()*d.at.objective, d.at.violation)
		}
	}
	d.record()
}

func (d *descent) merit(at *point) float64 { return at.objective + d.penalty*at.violation }

func (d *descent) ranAway(s *step) bool {
	for j, move := range s.move {
		if x := d.at.x[j]; x > horizon && move > 0 && math.IsInf(d.upper[j], 1) || x < -horizon && move < 0 && math.IsInf(d.lower[j], -1) {
			return true
		}
	}
	return false
}

// record keeps the present point if it is the best feasible one.
func (d *descent) record() {
	best := d.result.Values
	if best != nil && d.at.objective >= d.p.Sense.Sign()*d.p.ObjectiveAt(best) || !d.feasible(d.at.x) {
		return
	}
	if d.result.Values = d.at.x; best == nil {
		d.first = d.at.x
	}
}

func (d *descent) feasible(x []float64) bool {
	tol := d.opts.Tolerances
	tol.Feasibility /= feasibilityMargin
	d.work += d.size
	return model.CheckPoint(d.p, x, tol).OK()
}

// finish tries to end at a Kuhn-Tucker point with the step's active set that is
// no worse than the present point.
func (d *descent) finish(ctx context.Context, s *step) bool {
	const slack = 1e-9 // relative: what the exact point may lose to a rounded one
	limit := d.at.objective + 2*d.penalty*d.at.violation + slack*max(1, math.Abs(d.at.objective))
	at, duals := d.newton(ctx, s)
	return at.objective <= limit && d.certify(at, duals) || s.gain <= slack*max(1, math.Abs(limit)) && d.certify(d.at, s.duals)
}

// certify makes a point the result if the duals, which are those of the
// minimising form, show it to be a Kuhn-Tucker point.
func (d *descent) certify(at *point, duals []float64) bool {
	duals = slices.Clone(duals)
	noise := leastGain * largest(at.gradient)
	for i, y := range duals {
		if _, slopes := at.jacobian.Line(i); math.Abs(y)*largest(slopes) <= noise {
			y = 0
		}
		duals[i] = d.p.Sense.Sign()*y + 0
	}
	if !d.feasible(at.x) || !model.CheckDuals(d.p, at.x, duals, d.opts.Tolerances).OK() {
		return false
	}
	d.result.Values, d.result.Duals = at.x, duals
	return true
}
