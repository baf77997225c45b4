package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

const (
	// perturbation is the size of a cost's perturbation, relative to the cost
	// plus the typical cost.
	perturbation = 5e-7

	// shiftableViolation is the largest dual violation, relative to the typical
	// cost, that is shifted away rather than given to phase 1.
	shiftableViolation = 1e-4

	// freeBox is the width, each way, of a free variable in phase 1. It makes
	// such variables enter the basis early.
	freeBox = 1000
)

// run makes the basis primal feasible while keeping it dual feasible for the
// working costs, which it may leave shifted. With phaseOne it first removes what
// dual infeasibility it can by pivoting; the rest is shifted away, for the
// primal method to deal with.
func (d *dual) run(phaseOne, perturb bool) Status {
	v := d.v
	if len(d.rho.Value) != v.lp.m {
		d.rho.Reset(v.lp.m)
		d.column.Reset(v.lp.m)
		d.tau.Reset(v.lp.m)
		d.flips.Reset(v.lp.m)
	}
	d.stalled, d.deferred = 0, d.deferred[:0]
	if perturb {
		d.perturbCosts()
	}
	if phaseOne && d.needsPhaseOne() {
		if status := d.phaseOne(); status != Optimal {
			return status
		}
	}
	return d.iterate("dual simplex", (d.budget.cutoff-v.lp.constant)/v.lp.costUnit)
}

func (d *dual) needsPhaseOne() bool {
	v := d.v
	limit := shiftableViolation * v.lp.typicalCost
	for k := range v.d {
		if v.dualViolation(k) > limit && math.IsInf(v.upper[k]-v.lower[k], 1) {
			return true
		}
	}
	return false
}

// phaseOne minimises the sum of dual violations. That is the same program with
// each finite bound at 0 and each infinite one at ±1, in which every basis can
// be made dual feasible by flips, and zero is primal feasible.
func (d *dual) phaseOne() Status {
	v := d.v
	for k, state := range v.state {
		lower, upper := 0.0, 0.0
		switch noLower, noUpper := math.IsInf(v.lower[k], -1), math.IsInf(v.upper[k], 1); {
		case noLower && noUpper && state == model.Basic:
			continue
		case noLower && noUpper:
			lower, upper = -freeBox, freeBox
		case noLower:
			lower = -1
		case noUpper:
			upper = 1
		}
		v.setBounds(k, lower, upper)
	}
	status := d.iterate("dual simplex, phase 1", math.Inf(1))
	v.refreshDuals()
	v.restoreBounds()
	if status == Infeasible || status == handOver {
		return Optimal // only rounding can cause these; phase 2 starts from shifted costs
	}
	return status
}

// correctDuals removes dual violations, by a flip where a variable has another
// bound and by a shift of its cost where not. Once under way it shifts small
// ones in any case: they are rounding, and a flip could undo the last iteration.
func (d *dual) correctDuals() {
	v, leastFlip := d.v, 0.0
	if d.underWay {
		leastFlip = shiftableViolation * v.lp.typicalCost
	}
	for k := range v.d {
		violation := v.dualViolation(k)
		if !(violation > v.dualTol) {
			continue
		}
		switch {
		case v.state[k] == model.AtZero:
			v.shiftCost(k, -v.d[k])
		case violation < leastFlip || math.IsInf(v.upper[k]-v.lower[k], 1):
			v.shiftCost(k, float64(v.move[k])*v.dualTol*v.jitter()-v.d[k])
		default:
			v.flip(k)
			v.primalValid = false
		}
	}
	v.work += int64(2 * len(v.d))
}

// perturbCosts moves the cost of each nonbasic column further to its feasible
// side by a small, distinct amount, so that ties in the ratio test are rare.
func (d *dual) perturbCosts() {
	v := d.v
	for k, move := range v.move {
		if move == 0 || v.state[k] == model.AtZero {
			continue
		}
		side := float64(move)
		if v.d[k]*side < -v.dualTol && !math.IsInf(v.upper[k]-v.lower[k], 1) {
			side = -side // it is about to flip
		}
		shift := side * perturbation * (v.lp.typicalCost + math.Abs(v.cost[k])) * v.jitter()
		v.shiftCost(k, shift)
		d.objective += shift * v.x[k]
	}
	v.work += int64(4 * len(v.move))
}

// watchStall perturbs the costs when the objective has stopped rising.
func (d *dual) watchStall() {
	const gainless = 1e-13 // relative
	if d.objective-d.highest > gainless*(1+math.Abs(d.highest)) {
		d.stalled, d.highest = 0, d.objective
	} else if d.stalled++; d.stalled >= stallLimit {
		d.perturbCosts()
		d.stalled, d.highest = -4*stallLimit, d.objective
	}
}

// provesCutoff reports whether the true costs confirm that the objective has
// passed the cutoff. If not, the next test waits until it has gone further.
func (d *dual) provesCutoff(cutoff float64) bool {
	v := d.v
	bound, proved := d.trueBound()
	if proved && bound > cutoff {
		return true
	}
	d.nextCutoff = d.objective + max(d.objective-cutoff, cutoff-bound, v.dualTol*(1+math.Abs(cutoff)))
	return false
}

// trueBound returns the dual bound of the present basis under the true costs.
func (d *dual) trueBound() (bound float64, proved bool) {
	v := d.v
	if !v.costsShifted {
		return v.dualBound()
	}
	shifted, reduced := v.cost, v.d
	d.spare = append(d.spare[:0], v.d...)
	v.cost, v.d, v.dualValid = v.lp.cost, d.spare, false
	v.refreshDuals()
	bound, proved = v.dualBound()
	v.cost, v.d = shifted, reduced
	return bound, proved
}
