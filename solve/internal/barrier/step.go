package barrier

import (
	"context"
	"math"
)

// A walk is the state of the iteration.
type walk struct {
	p      *problem
	system *newton
	strategy
	correctors int // the most centrality correctors in one iteration

	at        *point
	residuals *residuals // at the point

	d, trial *point    // the direction, and a rival
	change   []float64 // what the direction is to add to each product s·z
	rhs      []float64
	cut      float64 // the share of the residuals that the direction is to remove

	cramped int // short steps in a row

	// While the walk is rough it does not refine its directions. Those of the regularised
	// system are proximal steps, and serve as well until the residuals show otherwise.
	rough    bool
	promised steps // the residuals that the last step was to leave
}

const (
	// refinementSteps bounds the corrections to one solution of the Newton system.
	refinementSteps = 12
	// A direction may leave this share of a residual, or an error that changes
	// the objective by this share of s·z.
	inexactShare = 1e-3
	// accurateEnough caps the second allowance, and exactEnough is the rounding
	// in the residuals themselves.
	accurateEnough, exactEnough = 1e-8, 1e-15

	// A residual lags if it is lagExcess times what the step was to leave.
	lagExcess              = 2
	leastRowRegularisation = 1e-13

	// A corrector aims at steps longer by reach, moves products into a box of
	// these multiples of their target, and must gain leastGain of that reach.
	reach, boxLow, boxHigh, leastGain = 0.25, 0.1, 10, 0.05

	// A step goes at least nearShare and at most farShare of the way to the
	// boundary, and between them leaves the blocking product at blockShare of
	// the mean.
	nearShare, farShare, blockShare = 0.9, 0.99999, 0.05
)

func newWalk(p *problem, system *newton, how strategy) *walk {
	// A corrector costs a solve, so more are worthwhile as factoring dominates.
	solve := system.solveWork() + p.passWork() + 1
	return &walk{
		p: p, system: system, strategy: how,
		correctors: min(6, 1+int(math.Log2(1+system.factorWork()/solve))), rough: p.isLinear() && !how.inStep,
		at: newPoint(p), residuals: newResiduals(p), d: newPoint(p), trial: newPoint(p),
		change: make([]float64, len(p.bounds)), rhs: make([]float64, p.columns()+p.rows()),
	}
}

// step makes one iteration of Mehrotra's predictor and corrector.
func (w *walk) step(ctx context.Context) error {
	at, r := w.at, w.residuals
	w.judgeRoughness()
	w.easeRegularisation()
	clear(w.system.theta)
	for k, b := range w.p.bounds {
		w.system.theta[b.column] += at.z[k] / at.s[k]
		w.change[k] = -at.s[k] * at.z[k]
	}
	if err := w.system.factorize(ctx, w.regular); err != nil {
		return err
	}
	allowed := func(residual, size, partner []float64) float64 {
		harmless := min(inexactShare*r.product/(1+norm(partner)), accurateEnough)
		return max(inexactShare*norm(residual), harmless, exactEnough*(1+norm(size)))
	}
	w.system.allow(allowed(r.column, r.columnSize, at.x), allowed(r.row, r.rowSize, at.y))

	w.cut = 1
	predicted := w.direction(w.d)
	if len(at.s) == 0 {
		at.move(w.d, predicted)
		return nil
	}
	ratio := at.productAfter(w.d, predicted) / r.product
	target := min(ratio*ratio*ratio, 1) * r.product / float64(len(at.s))
	if w.inStep {
		w.cut = 1 - min(ratio*ratio*ratio, 0.5)
	}
	for k := range w.change {
		w.change[k] += target - w.d.s[k]*w.d.z[k]
	}
	by := w.damp(w.centre(w.direction(w.d), target))
	w.cramped++
	if max(by.primal, by.dual) > 10*crampedStep || min(by.primal, by.dual) > crampedStep {
		w.cramped = 0
	}
	w.promised = steps{(1 - by.primal) * r.primal, (1 - by.dual) * r.dual}
	at.move(w.d, by)
	return nil
}

// judgeRoughness ends the rough walk once a residual has failed to fall, and is what
// keeps the point from being optimal.
func (w *walk) judgeRoughness() {
	const matters = 0.1
	r := w.residuals
	lags := func(residual, promised float64) bool {
		return residual > lagExcess*promised && residual > matters*r.gap
	}
	if lags(r.primal, w.promised.primal) || lags(r.dual, w.promised.dual) {
		w.rough = false
	}
}

// easeRegularisation lowers the rows' δ if their residual has failed to fall. It leaves
// them δ·dy, which is too much where the duals have far to go.
func (w *walk) easeRegularisation() {
	if r := w.residuals; w.p.isLinear() && r.primal > max(lagExcess*w.promised.primal, r.dual, nearEnd) {
		w.regular.row = max(w.regular.row/10, leastRowRegularisation)
	}
}

// direction solves for the step that removes the residuals and changes the
// products as asked. It returns the longest steps along it, up to 1.
func (w *walk) direction(d *point) steps {
	at, r := w.at, w.residuals
	clear(w.rhs)
	addScaled(w.rhs, w.cut, r.column)
	addScaled(w.rhs[len(r.column):], w.cut, r.row)
	for k, b := range w.p.bounds {
		w.rhs[b.column] -= b.sign * (w.change[k] - at.z[k]*w.cut*r.bound[k]) / at.s[k]
	}
	if w.rough {
		w.system.Approximate(d.xy, w.rhs)
	} else {
		w.system.solve(d.xy, w.rhs)
	}
	for k, b := range w.p.bounds {
		d.s[k] = b.sign*d.x[b.column] + w.cut*r.bound[k]
		d.z[k] = (w.change[k] - at.z[k]*d.s[k]) / at.s[k]
	}
	primal, _ := longestStep(at.s, d.s, 1)
	dual, _ := longestStep(at.z, d.z, 1)
	return w.tie(steps{primal, dual})
}

// tie makes the steps of a QP equal, since its dual residual involves x too.
func (w *walk) tie(by steps) steps {
	if w.p.isLinear() {
		return by
	}
	both := min(by.primal, by.dual)
	return steps{both, both}
}

// longestStep returns how far v can move along d and stay non-negative, up to a
// limit, and the element that blocks it or -1.
func longestStep(v, d []float64, limit float64) (step float64, blocker int) {
	step, blocker = limit, -1
	for k, value := range v {
		if value+step*d[k] < 0 {
			step, blocker = -value/d[k], k
		}
	}
	return step, blocker
}

// centre applies Gondzio's correctors while they lengthen the steps.
func (w *walk) centre(by steps, target float64) steps {
	at := w.at
	for range w.correctors {
		if min(by.primal, by.dual) > nearShare {
			break
		}
		aim := steps{min(1, by.primal+reach), min(1, by.dual+reach)}
		for k := range w.change {
			product := (at.s[k] + aim.primal*w.d.s[k]) * (at.z[k] + aim.dual*w.d.z[k])
			if product < boxLow*target {
				w.change[k] += boxLow*target - product
			} else if product > boxHigh*target {
				w.change[k] += max(boxHigh*target-product, -boxHigh*target)
			}
		}
		longer := w.direction(w.trial)
		gain := longer.primal + longer.dual - by.primal - by.dual
		if gain > 0 {
			w.d, w.trial, by = w.trial, w.d, longer
		}
		if !(gain > 2*leastGain*reach) {
			break
		}
	}
	return by
}

// damp shortens the steps so that the point stays well inside, by Mehrotra's rule.
func (w *walk) damp(by steps) steps {
	at, d := w.at, w.d
	floor := blockShare * at.productAfter(d, by) / float64(len(at.s))
	shorten := func(v, dv, partner, dPartner []float64, partnerStep float64) float64 {
		step, k := longestStep(v, dv, 1/nearShare)
		if k < 0 {
			return 1
		}
		share := nearShare
		if other := partner[k] + partnerStep*dPartner[k]; other > 0 {
			share = min(max(1-floor/(other*v[k]), nearShare), farShare)
		}
		return min(1, share*step)
	}
	return w.tie(steps{shorten(at.s, d.s, at.z, d.z, by.dual), shorten(at.z, d.z, at.s, d.s, by.primal)})
}
