package simplex

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
)

// results holds the unscaled solutions, which are made when first asked for.
type results struct {
	objective            float64
	values, reducedCosts []float64
	duals                []float64
	hasValues, hasCosts  bool
}

func (r *results) invalidate() { r.hasValues, r.hasCosts = false, false }

// Columns returns n.
func (s *Solver) Columns() int { return s.v.lp.n }

// Rows returns m.
func (s *Solver) Rows() int { return s.v.lp.m }

// Objective returns the objective of the last solve, with its constant. After
// Cutoff it is a proved lower bound, and after IterationLimit an estimate of one.
func (s *Solver) Objective() float64 { return s.out.objective }

// Values returns the value of each variable at the present basis. The slice is
// the solver's, and is overwritten by the first call after the next solve.
func (s *Solver) Values() []float64 {
	v, out := &s.v, &s.out
	if !out.hasValues {
		v.refreshPrimal()
		out.values, out.hasValues = sparse.Resize(out.values, len(v.x)), true
		v.values(out.values)
		for k, unit := range v.lp.unit {
			out.values[k] *= unit
		}
		v.work += int64(len(v.x))
	}
	return out.values
}

// ReducedCosts returns the reduced cost of each variable, which for a row is its
// dual. The slice is the solver's, as for Values.
func (s *Solver) ReducedCosts() []float64 {
	v, out := &s.v, &s.out
	if !out.hasCosts {
		v.refreshDuals()
		out.reducedCosts, out.hasCosts = sparse.Resize(out.reducedCosts, len(v.d)), true
		for k, state := range v.state {
			out.reducedCosts[k] = 0
			if state != model.Basic {
				out.reducedCosts[k] = v.reducedCost(k) * v.lp.costUnit / v.lp.unit[k]
			}
		}
		v.work += int64(4 * len(v.d))
	}
	return out.reducedCosts
}

// Duals returns the rows' part of [Solver.ReducedCosts], at less cost. The slice is
// the solver's, and is overwritten by the next call.
func (s *Solver) Duals() []float64 {
	v, lp := &s.v, s.v.lp
	v.refreshDuals()
	s.out.duals = sparse.Resize(s.out.duals, lp.m)
	for i, d := range v.d[lp.n:] {
		s.out.duals[i] = d * lp.costUnit / lp.unit[lp.n+i]
	}
	v.work += int64(lp.m)
	return s.out.duals
}

// States returns where each variable stands. The slice is the solver's, and
// must not be changed.
func (s *Solver) States() []model.State { return s.v.state }

// Farkas returns new row weights that prove the last verdict of Infeasible, with
// the signs of [model.Solution.Farkas].
func (s *Solver) Farkas() []float64 {
	lp, scaled := s.v.lp, &s.proof.weights
	weights := make([]float64, lp.m)
	for _, i := range scaled.Index {
		weights[i] = scaled.Value[i] / lp.unit[lp.n+int(i)]
	}
	return weights
}

// Ray returns a new ray, by column, that proves the last verdict of Unbounded.
func (s *Solver) Ray() []float64 {
	ray := make([]float64, s.v.lp.n)
	for j, step := range s.proof.ray {
		ray[j] = step * s.v.lp.unit[j]
	}
	return ray
}

// Program returns a copy of the present program, unscaled.
func (s *Solver) Program() *form.LP {
	lp := s.v.lp
	p := &form.LP{A: lp.a.Clone(), Cost: make([]float64, lp.n), Constant: lp.constant, Lower: slices.Clone(lp.lower), Upper: slices.Clone(lp.upper)}
	for j := range lp.n {
		p.Cost[j] = lp.cost[j] * lp.costUnit / lp.unit[j]
		index, value := p.A.Line(j)
		for t, i := range index {
			value[t] *= lp.unit[lp.n+int(i)] / lp.unit[j]
		}
	}
	for k, unit := range lp.unit {
		p.Lower[k] *= unit
		p.Upper[k] *= unit
	}
	return p
}

// Entries returns the number of the matrix's entries.
func (s *Solver) Entries() int { return len(s.v.lp.a.Index) }

// ShiftedProgram is [Solver.Program] with the costs that a paused solve is working with, if
// phase 1 has left some far from their own; otherwise it is nil. Such a program is bounded,
// while the true one is unbounded if it is feasible.
func (s *Solver) ShiftedProgram() *form.LP {
	v, lp := &s.v, s.v.lp
	shifts, far := make([]float64, len(v.cost)), false
	for k, cost := range v.cost {
		far = far || math.Abs(cost-lp.cost[k]) > shiftableViolation*(lp.typicalCost+math.Abs(lp.cost[k]))
		shifts[k] = (cost - lp.cost[k]) * lp.costUnit / lp.unit[k]
	}
	if !far {
		return nil
	}
	p := s.Program()
	for j := range p.Cost {
		p.Cost[j] += shifts[j] + p.A.Dot(j, shifts[lp.n:])
	}
	return p
}
