package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// primal is the primal simplex method. While some basic variable is outside its
// bounds, the working costs are those of the sum of violations (phase 1); then
// they are the true ones.
//
// It prices by projected steepest edge: an edge's weight is its squared norm in
// the variables that were nonbasic at the start, so every weight begins at 1.
type primal struct {
	v      *vertex
	budget *budget
	proof  *prover

	column, rho, overlap sparse.Vector
	row                  packedRow
	attractive           shortlist // variables, by violation² / weight
	weight               []float64
	reference            []bool
	ratio                primalRatio

	violated   int // basic variables with a phase 1 cost
	phaseOne   bool
	fresh      bool // no iteration since the solutions were computed from scratch
	stalled    int  // iterations since the last step of some length
	perturbing bool
	moved      bool    // there has been such a step since the last rebuild
	lowest     float64 // the least objective at a rebuild in phase 2
	deferred   int     // columns passed over in this iteration for want of a good pivot
}

// boundPerturbation is the size of a bound's perturbation, relative to 1 plus
// the bound.
const boundPerturbation = 1e-6

// run optimises, and may leave the working bounds and costs shifted.
func (p *primal) run() Status {
	p.begin()
	for {
		if p.v.needsFactor() {
			p.rebuild()
		}
		if p.phaseOne && p.violated == 0 {
			p.restart()
		}
		entering, work := p.attractive.best()
		p.v.work += int64(work)
		if entering < 0 {
			if p.fresh || p.v.isAccurate() {
				return p.conclude()
			}
			p.v.setback()
			p.rebuild()
			continue
		}
		if status := p.budget.check(p.stage()); status != running {
			return status
		}
		if status := p.step(entering); status != running {
			return status
		}
	}
}

func (p *primal) stage() string {
	if p.phaseOne {
		return "primal simplex, phase 1"
	}
	return "primal simplex"
}

func (p *primal) begin() {
	v := p.v
	if len(p.rho.Value) != v.lp.m {
		p.column.Reset(v.lp.m)
		p.rho.Reset(v.lp.m)
		p.overlap.Reset(v.lp.m)
	}
	p.weight, p.reference = sparse.Resize(p.weight, len(v.state)), sparse.Resize(p.reference, len(v.state))
	for k, state := range v.state {
		p.weight[k], p.reference[k] = 1, state != model.Basic
	}
	p.phaseOne, p.perturbing, p.stalled, p.deferred = false, false, 0, 0
	p.moved, p.lowest = false, math.Inf(1)
	p.restart()
}

// rebuild computes the solutions from scratch. Steps that turn out to have gained nothing
// followed reduced costs that were only noise, and could go round for ever.
func (p *primal) rebuild() {
	p.v.discard()
	p.restart()
	if p.phaseOne {
		p.lowest = math.Inf(1)
	} else if objective := p.v.objective(); objective < p.lowest {
		p.lowest = objective
	} else if p.moved {
		p.v.setback()
	}
	p.fresh, p.moved = true, false
}

// restart sets the costs of the phase that the basic values call for, and prices.
func (p *primal) restart() {
	v := p.v
	v.refreshPrimal()
	if !p.phaseOne {
		p.absorbDrift()
	}
	p.phaseOne, p.fresh = !v.isPrimalFeasible(), false
	if p.phaseOne {
		p.setPhaseOneCosts()
		v.refreshDuals()
	} else {
		v.restoreCosts()
	}
	p.attractive.reset(len(v.state))
	for k := range v.state {
		p.attractive.merit[k] = p.merit(k)
	}
	v.work += int64(4 * len(v.state))
}

// absorbDrift shifts bounds over the small violations that rounding and ignored
// pivots leave, so that they do not throw the method back into phase 1.
func (p *primal) absorbDrift() {
	const drift = 100 // tolerances
	v := p.v
	if p.budget.iterations == p.budget.start {
		return
	}
	for position, k := range v.basic {
		if r := &v.rows[position]; r.violation() > v.primalTol && r.violation() < drift*v.primalTol {
			v.shiftBound(int(k), r.value)
			r.lower, r.upper = v.lower[k], v.upper[k]
		}
	}
}

func (p *primal) merit(k int) float64 {
	violation := p.v.dualViolation(k)
	keep := -uint64(oneIf(violation > p.v.dualTol))
	return math.Float64frombits(math.Float64bits(violation*violation/p.weight[k]) & keep)
}

// conclude gives the verdict when no variable is worth moving.
func (p *primal) conclude() Status {
	if !p.phaseOne {
		return Optimal
	}
	v, y := p.v, &p.rho
	y.Clear()
	for position, k := range v.basic {
		if v.cost[k] != 0 {
			y.Set(position, v.cost[k])
		}
	}
	v.factor.SolveTransposed(y)
	if p.proof.infeasible(y, -1, v.primalTol) {
		return Infeasible
	}
	return handOver
}

// step tries to make one iteration with the given entering variable.
func (p *primal) step(entering int) Status {
	v := p.v
	v.lp.loadColumn(&p.column, entering)
	v.factor.SolveEntering(&p.column)
	if !p.confirm(entering) {
		return running
	}
	way := -math.Copysign(1, v.d[entering])
	least := leastUpdatedPivot
	if p.fresh {
		least = leastFreshPivot
	}
	out := p.ratio.choose(v, &p.column, entering, way, least, p.phaseOne)
	if out.isRay() || out.position >= 0 && math.Abs(p.column.Value[out.position]) < doubtfulPivot {
		if !p.phaseOne && p.proof.unbounded(&p.column, entering, way, clearCancellation) {
			return Unbounded
		}
		if p.putOff(entering) {
			return running
		}
		if out.isRay() {
			out = p.ratio.choose(v, &p.column, entering, way, lastResortPivot, p.phaseOne)
		}
	}
	switch {
	case out.isRay() && !p.phaseOne && p.proof.unbounded(&p.column, entering, way, cancellation):
		return Unbounded
	case out.isRay():
		return p.dismiss(entering)
	case out.position < 0:
		p.move(v.flip(entering))
		p.attractive.set(int32(entering), 0)
	default:
		p.pivot(entering, out, way)
	}
	p.finishIteration()
	return running
}

// confirm recomputes the entering variable's reduced cost from its column, and
// reports whether it is still worth moving.
func (p *primal) confirm(entering int) bool {
	v := p.v
	d := v.cost[entering]
	for _, position := range p.column.Index {
		d -= v.cost[v.basic[position]] * p.column.Value[position]
	}
	v.d[entering] = d
	merit := p.merit(entering)
	p.attractive.set(int32(entering), merit)
	return merit > 0
}

// putOff tries to avoid a doubtful pivot: first by factorizing afresh, then by
// trying other columns. It reports false if both have been done.
func (p *primal) putOff(entering int) bool {
	if !p.fresh {
		p.v.factored = false
		return true
	}
	if p.deferred >= maxDeferred {
		return false
	}
	p.deferred++
	p.weight[entering] = min(p.weight[entering]*deferral, deferral*deferral)
	p.attractive.set(int32(entering), p.merit(entering))
	return true
}

// dismiss drops a variable that nothing blocks but that yields no ray either:
// its reduced cost is rounding error.
func (p *primal) dismiss(entering int) Status {
	const noise = 1e3 // tolerances
	v := p.v
	if !p.phaseOne && math.Abs(v.d[entering]) > noise*defaultTolerance {
		return Failed
	}
	v.d[entering] = 0
	p.attractive.set(int32(entering), 0)
	return running
}

// move changes the basic values for a step of the entering variable.
func (p *primal) move(step float64) {
	rows, alphas := p.v.rows, p.column.Value
	for _, position := range p.column.Index {
		rows[position].value -= step * alphas[position]
	}
	if math.Abs(step) > p.v.primalTol {
		p.stalled, p.moved = 0, true
	}
}

// pivot moves along the edge and exchanges the two variables. A leaving variable
// already past its bound has the bound shifted, so no step goes backwards.
func (p *primal) pivot(entering int, out blocker, way float64) {
	v := p.v
	r, leaving, alpha := &v.rows[out.position], int(v.basic[out.position]), p.column.Value[out.position]
	step := way * out.step
	if out.step < 0 {
		v.shiftBound(leaving, r.value)
		step = 0
	}
	p.move(step)
	value := v.x[entering] + step
	v.factor.SolveLeaving(out.position, &p.rho)
	p.row = v.tableauRow(&p.rho, p.row)
	agrees := math.Abs(v.lp.dot(entering, p.rho.Value)-alpha) <= pivotAgreement*math.Abs(alpha)
	p.updatePrices(entering, leaving, alpha)
	v.exchange(out.position, entering, out.side, alpha)
	r.value, r.weight = value, max(leastWeight, p.rho.SquaredNorm()/(alpha*alpha))
	if !agrees {
		v.distrust()
	}
	if p.phaseOne && v.cost[leaving] != 0 {
		v.shiftCost(leaving, -v.cost[leaving])
		p.violated--
	}
	if p.perturbing {
		p.widen(out.position)
	}
	p.attractive.set(int32(entering), 0)
	p.attractive.set(int32(leaving), p.merit(leaving))
}

// updatePrices updates the reduced costs, and the weights by
//
//	γⱼ ← γⱼ − 2(αⱼ/α_q) aⱼᵀB⁻ᵀh + (αⱼ/α_q)² γ_q,
//
// where h is the entering column of the tableau within the reference variables.
func (p *primal) updatePrices(entering, leaving int, pivot float64) {
	v, h := p.v, &p.overlap
	h.Clear()
	for _, position := range p.column.Index {
		if p.reference[v.basic[position]] {
			h.Set(int(position), p.column.Value[position])
		}
	}
	own := float64(oneIf(p.reference[entering]))
	gamma := own + h.SquaredNorm()
	v.factor.SolveTransposed(h)
	theta := v.d[entering] / pivot
	for _, t := range p.row {
		k, ratio := int(t.variable), t.alpha/pivot
		v.d[k] -= theta * t.alpha
		weight := p.weight[k] + ratio*(ratio*gamma-2*v.lp.dot(k, h.Value))
		if least := leastWeight + float64(oneIf(p.reference[k])) + own*ratio*ratio; weight < least {
			weight = least
		}
		p.weight[k] = weight
		p.attractive.set(t.variable, p.merit(k))
	}
	v.d[leaving], p.weight[leaving] = -theta, max(leastWeight, gamma/(pivot*pivot))
	p.attractive.noteChanges(len(p.row))
	v.work += int64(len(p.row)*(8+len(v.lp.a.Index)/(v.lp.n+1)) + 6*len(p.column.Index))
}

func (p *primal) finishIteration() {
	if p.phaseOne {
		p.updatePhaseOneCosts()
	}
	p.budget.iterations++
	p.v.work += iterationOverhead
	p.fresh, p.deferred = false, 0
	if p.stalled++; p.stalled >= stallLimit {
		p.perturbing, p.stalled = true, -4*stallLimit
		for position := range p.v.rows {
			p.widen(position)
		}
	}
}

// widen moves the bounds of a basic variable outwards by small, distinct
// amounts, if it is on one, so that ties in the ratio test are rare.
func (p *primal) widen(position int) {
	v := p.v
	r, k := &v.rows[position], v.basic[position]
	if r.lower == r.upper {
		return
	}
	room := boundPerturbation * (1 + math.Abs(r.value))
	if math.Abs(r.value-r.lower) <= v.primalTol {
		r.lower -= room * v.jitter()
	}
	if math.Abs(r.value-r.upper) <= v.primalTol {
		r.upper += room * v.jitter()
	}
	v.lower[k], v.upper[k] = r.lower, r.upper
}
