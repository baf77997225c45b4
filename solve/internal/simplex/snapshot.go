package simplex

import (
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/lu"
)

// A Snapshot is a solver's basis, factorization, solutions and bounds at one
// moment. The zero value is empty, and saving again reuses its memory.
type Snapshot struct {
	point        point
	factor       lu.Snapshot
	priced       []bool
	lower, upper []float64
	objective    float64
	costVersion  int
}

// Save copies the solver's state into t.
func (s *Solver) Save(t *Snapshot) {
	v := &s.v
	v.refreshFactor()
	t.point.copyFrom(&v.point)
	v.factor.Save(&t.factor)
	t.priced = append(t.priced[:0], v.byRow.priced...)
	t.lower, t.upper = append(t.lower[:0], v.lp.lower...), append(t.upper[:0], v.lp.upper...)
	t.objective, t.costVersion = s.out.objective, s.costVersion
}

// Restore returns to a saved state. The rows must be those it was saved with;
// the costs stay as they are now.
func (s *Solver) Restore(t *Snapshot) {
	v := &s.v
	if len(t.lower) != len(v.lower) {
		panic("simplex: the snapshot was saved with other rows")
	}
	v.copyFrom(&t.point)
	v.factor.Restore(&t.factor)
	for j, priced := range t.priced {
		if v.byRow.priced[j] != priced {
			v.setPriced(j, priced)
		}
	}
	copy(v.lp.lower, t.lower)
	copy(v.lp.upper, t.upper)
	if t.costVersion != s.costVersion {
		v.dualValid, s.costsEdited = false, true
	}
	s.out.objective = t.objective
	s.out.invalidate()
	v.work += int64(2 * len(v.state))
}

func (p *point) copyFrom(q *point) {
	p.state, p.move = append(p.state[:0], q.state...), append(p.move[:0], q.move...)
	p.lower, p.upper = append(p.lower[:0], q.lower...), append(p.upper[:0], q.upper...)
	p.x, p.d = append(p.x[:0], q.x...), append(p.d[:0], q.d...)
	p.basic, p.rows = append(p.basic[:0], q.basic...), append(p.rows[:0], q.rows...)
	p.factored, p.primalValid, p.dualValid = q.factored, q.primalValid, q.dualValid
}

// Clone returns an independent solver with the same program, basis and limits.
// It only reads s. The clone's counts of iterations and work start at zero.
func (s *Solver) Clone() *Solver {
	c := &Solver{opts: s.opts, warm: s.warm, costsEdited: s.costsEdited, costVersion: s.costVersion}
	v := &c.v
	v.lp, v.cost = s.v.lp.clone(), slices.Clone(s.v.cost)
	v.copyFrom(&s.v.point)
	v.byRow.priced = slices.Clone(s.v.byRow.priced)
	v.pivotThreshold, v.random = s.v.pivotThreshold, s.v.random
	v.reshape()
	c.connect()
	c.budget.limit, c.budget.cutoff, c.out.objective = s.budget.limit, s.budget.cutoff, s.out.objective
	return c
}
