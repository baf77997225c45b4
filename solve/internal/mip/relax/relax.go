// Package relax keeps the linear relaxation of a node: the instance's rows, the
// cuts now in use, and the bounds of a domain, in a warm simplex solver.
package relax

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/race"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// An LP is the relaxation within a domain. Its rows are the instance's, then
// the cuts.
type LP struct {
	Simplex *simplex.Solver

	in     *instance.Instance
	dom    *domain.Domain
	cuts   []cutRow
	inUse  map[*Cut]int // the place of each in cuts
	locals int          // how many cuts have conditions
	cutoff float64

	proof  *sparse.Vector
	prices []price
	states []model.State
	drop   []bool
	work   int64
}

// New returns the relaxation of an instance within a domain.
func New(in *instance.Instance, dom *domain.Domain, opts simplex.Options) *LP {
	return &LP{
		Simplex: simplex.New(in.LP, opts), in: in, dom: dom,
		inUse: map[*Cut]int{}, cutoff: math.Inf(1), proof: sparse.NewVector(in.Columns()),
	}
}

// Fork returns an independent copy for a fork of its domain. Both domains must
// be at level 0.
func (lp *LP) Fork(dom *domain.Domain) *LP {
	lp.flush()
	fork := *lp
	fork.Simplex, fork.dom, fork.cuts = lp.Simplex.Clone(), dom, slices.Clone(lp.cuts)
	fork.inUse, fork.proof = map[*Cut]int{}, sparse.NewVector(lp.in.Columns())
	fork.states, fork.drop, fork.prices = nil, nil, nil
	for k, row := range fork.cuts {
		fork.inUse[row.cut] = k
	}
	return &fork
}

// Work returns a deterministic measure of the time spent so far.
func (lp *LP) Work() int64 { return lp.work + lp.Simplex.Work() }

// SetCutoff makes solves stop with status Cutoff once the objective passes it.
func (lp *LP) SetCutoff(cutoff float64) {
	lp.cutoff = cutoff
	lp.Simplex.SetCutoff(cutoff)
}

// Cutoff returns the objective that a solution must not pass.
func (lp *LP) Cutoff() float64 { return lp.cutoff }

// Start takes a relaxation that has no basis towards its optimum, by the fastest method.
func (lp *LP) Start(ctx context.Context, opts race.Options) {
	lp.flush()
	if opts.Progress != nil {
		lp.Simplex.SetProgress(func(p simplex.Progress) { opts.Progress(p.Iterations, p.Objective, p.Infeasibility) })
		defer lp.Simplex.SetProgress(nil)
	}
	lp.work += race.Run(ctx, lp.Simplex, opts).Work
}

// Objective returns the objective after a solve, or its dual bound if the solve
// stopped early.
func (lp *LP) Objective() float64 { return lp.Simplex.Objective() }

// X returns the columns' values, valid until the next solve.
func (lp *LP) X() []float64 { return lp.Simplex.Values()[:lp.in.Columns()] }

// flush passes the domain's bounds on. A plain continuous column gets only its
// global bounds: its local ones follow from the rows, and would add degeneracy.
func (lp *LP) flush() {
	for j, ok := lp.dom.Moved(); ok; j, ok = lp.dom.Moved() {
		if lp.in.Integer[j] || lp.in.Handled[j] {
			lp.setBounds(int(j), lp.dom.Lower[j], lp.dom.Upper[j])
		} else {
			lp.setBounds(int(j), lp.dom.GlobalLower[j], lp.dom.GlobalUpper[j])
		}
	}
	if lp.locals > 0 {
		lp.switchLocalCuts()
	}
}

func (lp *LP) setBounds(k int, lower, upper float64) {
	if l, u := lp.Simplex.Bounds(k); l != lower || u != upper {
		lp.Simplex.SetBounds(k, lower, upper)
	}
	lp.work += 2
}

// Probe solves within the domain's bounds, for at most the given number of
// iterations if that is not zero. An optimum above the cutoff is a Cutoff.
func (lp *LP) Probe(ctx context.Context, iterations int) simplex.Status {
	lp.flush()
	lp.Simplex.SetIterationLimit(iterations)
	status := lp.Simplex.Solve(ctx)
	if status == simplex.Optimal && lp.Objective() > lp.cutoff {
		return simplex.Cutoff
	}
	return status
}

// Bound is [LP.Probe] for a result that a part of the search may be given up on.
// The status is Failed unless the duals prove it in the instance's own numbers.
func (lp *LP) Bound(ctx context.Context, iterations int) simplex.Status {
	status := lp.Probe(ctx, iterations)
	if (status == simplex.Optimal || status == simplex.Cutoff) && !lp.dualsProve(min(lp.Objective(), lp.cutoff)) {
		return simplex.Failed
	}
	return status
}

// Solve is [LP.Bound] with no limit. After a failure it tries finer tolerances,
// and then starts afresh without the cuts: first unscaled, and then scaled.
func (lp *LP) Solve(ctx context.Context) simplex.Status {
	status := lp.Bound(ctx, 0)
	if status != simplex.Failed {
		return status
	}
	feasibility, optimality := lp.Simplex.Options().FeasibilityTol, lp.Simplex.Options().OptimalityTol
	defer lp.Simplex.SetTolerances(feasibility, optimality)
	lp.Simplex.SetTolerances(feasibility, min(optimality, finePrices))
	status = lp.Bound(ctx, 0)
	for _, scale := range [...]bool{false, true} {
		if status == simplex.Failed {
			lp.reload(scale)
			status = lp.Bound(ctx, 0)
		}
	}
	return status
}

// finePrices is the optimality tolerance of a solve that is tried again.
const finePrices = 1e-10

func (lp *LP) reload(scale bool) {
	lp.DropCuts()
	program := *lp.in.LP
	program.Lower, program.Upper = slices.Clone(program.Lower), slices.Clone(program.Upper)
	for j := range program.Columns() {
		program.Lower[j], program.Upper[j] = lp.Simplex.Bounds(j)
	}
	lp.Simplex.Reload(&program, scale)
}

// Save records the solver's state, for [LP.Restore].
func (lp *LP) Save(s *simplex.Snapshot) {
	lp.flush()
	lp.Simplex.Save(s)
}

// Restore returns to a saved state. The domain must have returned to its bounds
// of that time, and the cuts must be the same.
func (lp *LP) Restore(s *simplex.Snapshot) {
	lp.Simplex.Restore(s)
	lp.Simplex.SetCutoff(lp.cutoff)
}

// A Row is a view of one row of the relaxation.
type Row struct {
	Index        []int32
	Value        []float64
	Lower, Upper float64
	Whole        bool // its activity is whole at every integer point
	Local        bool // it does not hold for the whole search
}

// Rows returns the number of rows, cuts included.
func (lp *LP) Rows() int { return len(lp.in.RowLower) + len(lp.cuts) }

// Row returns row i.
func (lp *LP) Row(i int) Row {
	in := lp.in
	if k := i - len(in.RowLower); k >= 0 {
		c := lp.cuts[k].cut
		return Row{c.Index, c.Value, math.Inf(-1), c.Upper, c.Whole, len(c.Within) > 0}
	}
	index, value := in.Rows.Line(i)
	return Row{index, value, in.RowLower[i], in.RowUpper[i], in.WholeRow[i], false}
}
