package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// dual is the dual simplex method. It keeps the reduced costs feasible, and in
// each iteration moves one basic variable that is outside its bounds to a bound.
type dual struct {
	v      *vertex
	budget *budget
	proof  *prover

	rho, column, tau, flips sparse.Vector // ρ is the leaving row of B⁻¹, and τ = B⁻¹ρ
	row                     packedRow
	spare                   []float64 // reduced costs under the true costs
	infeasible              shortlist // positions, by violation² / weight
	ratio                   dualRatio

	objective  float64 // of the working costs
	highest    float64 // the best objective so far
	underWay   bool    // the start is behind
	nextCutoff float64 // the objective at which the cutoff is next tested
	fresh      bool    // no iteration since the solutions were computed from scratch
	hasFree    bool    // some nonbasic variable may be free
	stalled    int     // iterations since the objective last rose
	deferred   []int32 // positions passed over in this iteration for want of a good pivot
}

const (
	// A tableau entry below these sizes is no pivot, with a new factorization
	// and with an updated one.
	leastFreshPivot, leastUpdatedPivot = 1e-9, 1e-7

	// doubtfulPivot is the size below which a pivot is used only with a new
	// factorization, and only if no other row offers better.
	doubtfulPivot = 1e-5

	// pivotAgreement bounds the relative difference between a pivot as computed
	// in its row and in its column; beyond pivotNonsense it is only noise.
	pivotAgreement, pivotNonsense = 1e-7, 1e-2

	// leastWeight keeps an updated steepest-edge weight positive.
	leastWeight = 1e-4

	// A row whose updated weight proves to be below this share of the true one
	// was chosen on false merit.
	weightTrust = 0.25

	// deferral inflates the weight of a row that is to be tried last.
	deferral = 1e12

	// stallLimit is the run of iterations with no gain that triggers perturbation.
	stallLimit = 25
)

// iterate runs until the basis is primal feasible under the working bounds.
func (d *dual) iterate(stage string, cutoff float64) Status {
	d.nextCutoff, d.underWay = cutoff, false
	d.restart()
	d.highest, d.underWay = d.objective, true
	for {
		if d.v.needsFactor() {
			d.rebuild()
		}
		if d.objective > d.nextCutoff && d.provesCutoff(cutoff) {
			return Cutoff
		}
		position := d.chooseRow()
		if position < 0 {
			if d.fresh || d.v.isAccurate() {
				return Optimal
			}
			d.v.setback()
			d.rebuild()
			continue
		}
		if status := d.budget.check(stage); status != running {
			return status
		}
		if status := d.step(position); status != running {
			return status
		}
	}
}

func (d *dual) rebuild() {
	d.v.discard()
	d.restart()
	d.fresh = true
}

// restart makes the reduced costs feasible, and computes what follows from the
// basic values.
func (d *dual) restart() {
	v := d.v
	v.refreshDuals()
	d.correctDuals()
	v.refreshPrimal()
	d.objective, d.hasFree, d.fresh = v.objective(), v.hasFreeNonbasic(), false
	d.infeasible.reset(len(v.rows))
	for position := range v.rows {
		d.infeasible.merit[position] = merit(&v.rows[position], v.primalTol)
	}
}

func merit(r *basicRow, tolerance float64) float64 {
	violation := r.violation()
	keep := -uint64(oneIf(violation > tolerance))
	return math.Float64frombits(math.Float64bits(violation*violation/r.weight) & keep)
}

// chooseRow returns the position to leave, or −1, and solves for its ρ.
func (d *dual) chooseRow() int {
	v := d.v
	for {
		position, work := d.infeasible.best()
		v.work += int64(work)
		if position < 0 {
			return -1
		}
		v.factor.SolveLeaving(position, &d.rho)
		r := &v.rows[position]
		updated := r.weight
		r.weight = max(d.rho.SquaredNorm(), math.SmallestNonzeroFloat64)
		if !(updated < weightTrust*r.weight) {
			return position
		}
		d.infeasible.set(int32(position), merit(r, v.primalTol))
	}
}

// A departure is a basic variable on its way to the bound that it violates.
type departure struct {
	position int
	side     model.State
	sign     float64 // +1 if it is above its upper bound, −1 if below its lower
}

func (d *dual) departure(position int) departure {
	if r := &d.v.rows[position]; r.value > r.upper {
		return departure{position, model.AtUpper, 1}
	}
	return departure{position, model.AtLower, -1}
}

// excess is the leaving variable's value less its target.
func (out departure) excess(v *vertex) float64 {
	r := &v.rows[out.position]
	if out.side == model.AtUpper {
		return r.value - r.upper
	}
	return r.value - r.lower
}

// step tries to make one iteration with the given leaving position.
func (d *dual) step(position int) Status {
	v, out := d.v, d.departure(position)
	d.row = v.tableauRow(&d.rho, d.row)
	if d.hasFree {
		d.aimFreeVariables(out.sign)
	}
	least := leastUpdatedPivot
	if d.fresh {
		least = leastFreshPivot
	}
	in, blocked := d.ratio.choose(v, d.row, out, least)
	if (!blocked || math.Abs(in.alpha) < doubtfulPivot) && d.proof.infeasible(&d.rho, -out.sign, v.primalTol) {
		return Infeasible
	}
	if in.variable < 0 {
		return d.deadEnd(out)
	}
	if math.Abs(in.alpha) < doubtfulPivot && d.putOff(position) {
		return running
	}
	return d.pivot(out, in)
}

// aimFreeVariables lets each free variable of the row move the way that helps.
func (d *dual) aimFreeVariables(sign float64) {
	for _, t := range d.row {
		if d.v.state[t.variable] == model.AtZero {
			d.v.move[t.variable] = int8(math.Copysign(1, sign*t.alpha))
		}
	}
}

// pivot solves for the entering column and, if it confirms the pivot, makes the
// iteration.
func (d *dual) pivot(out departure, in rowTerm) Status {
	v := d.v
	v.lp.loadColumn(&d.column, int(in.variable))
	v.factor.SolveEntering(&d.column)
	pivot := d.column.Value[out.position]
	if disagreement := math.Abs(pivot-in.alpha) / math.Abs(in.alpha); !(disagreement <= pivotAgreement) {
		if !d.fresh {
			v.distrust()
			return running
		}
		if !(disagreement <= pivotNonsense) {
			if d.putOff(out.position) {
				return running
			}
			return handOver
		}
	}
	d.tau.CopyFrom(&d.rho)
	v.factor.Solve(&d.tau)
	d.applyFlips()
	step := out.excess(v) / pivot
	d.updateDuals(out, in, step)
	value := v.x[in.variable] + step
	weight := d.updateRows(out.position, pivot, step)
	v.exchange(out.position, int(in.variable), out.side, pivot)
	r := &v.rows[out.position]
	r.value, r.weight = value, max(weight, leastWeight)
	d.infeasible.set(int32(out.position), merit(r, v.primalTol))
	d.budget.iterations++
	d.fresh, d.deferred = false, d.deferred[:0]
	d.watchStall()
	return running
}

// applyFlips moves the variables that the ratio test passed to their other
// bounds, and the basic variables with them.
func (d *dual) applyFlips() {
	v := d.v
	if len(d.ratio.passed) == 0 {
		return
	}
	d.flips.Clear()
	for _, c := range d.ratio.passed {
		step := v.flip(int(c.variable))
		d.objective += step * v.d[c.variable]
		v.lp.addColumn(&d.flips, int(c.variable), step)
	}
	v.factor.Solve(&d.flips)
	for _, position := range d.flips.Index {
		r := &v.rows[position]
		r.value -= d.flips.Value[position]
		d.infeasible.set(position, merit(r, v.primalTol))
	}
	v.work += int64(3*len(d.flips.Index) + 20*len(d.ratio.passed))
}

// updateDuals takes the dual step θ = d_q/α_q. If d_q has a little of the wrong
// sign, its cost is shifted so that the step is zero, never backwards.
func (d *dual) updateDuals(out departure, in rowTerm, primalStep float64) {
	v, q := d.v, int(in.variable)
	theta := v.d[q] / in.alpha
	if theta*out.sign < 0 {
		d.objective -= v.d[q] * v.x[q]
		if math.Abs(v.d[q]) > negligible {
			v.shiftCost(q, -v.d[q])
		}
		theta = 0
	}
	d.objective += theta * in.alpha * primalStep
	if theta != 0 {
		reduced := v.d
		for _, t := range d.row {
			reduced[t.variable] -= theta * t.alpha
		}
	}
	v.d[v.basic[out.position]] = -theta
}

// updateRows takes the primal step and updates the weights by
//
//	wᵢ ← wᵢ − 2(αᵢ/α_p) τᵢ + (αᵢ/α_p)² w_p,
//
// where α is the entering column. It returns the new weight of the pivot row.
func (d *dual) updateRows(leaving int, pivot, step float64) float64 {
	v := d.v
	rows, alphas, tau, tolerance := v.rows, d.column.Value, d.tau.Value, v.primalTol
	weight, cross := rows[leaving].weight/(pivot*pivot), -2/pivot
	for _, position := range d.column.Index {
		r, alpha := &rows[position], alphas[position]
		r.value -= step * alpha
		if r.weight += alpha * (alpha*weight + cross*tau[position]); r.weight < leastWeight {
			r.weight = leastWeight
		}
		d.infeasible.set(position, merit(r, tolerance))
	}
	d.infeasible.noteChanges(len(d.column.Index))
	v.work += int64(3*len(d.column.Index)) + iterationOverhead
	return weight
}

// iterationOverhead is the fixed work of an iteration.
const iterationOverhead = 300
