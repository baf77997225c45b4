// Package simplex solves linear programs in the form
//
//	minimize cᵀx  subject to  Ax − r = 0,  l ≤ (x, r) ≤ u,
//
// where r holds the m row activities, or logical variables, and any bound may be
// infinite. Variable k is column k, or for k ≥ n row k−n. A basis B is m columns
// of [A −I], named by position. The duals y solve Bᵀy = c_B, and variable k has
// reduced cost d_k = c_k − a_kᵀy, so that a row's reduced cost is its dual.
//
// The solver works on a scaled copy, and may shift its costs and bounds for a
// while to get past degeneracy. Everything passed in or out is unscaled and
// unshifted. The dual method follows Koberstein's thesis (2005); both methods
// price by steepest edge (Forrest and Goldfarb, 1992).
package simplex

import (
	"cmp"
	"context"
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/form"
)

// Status is the outcome of a solve.
type Status uint8

// The outcomes. Only the first four prove anything.
const (
	Optimal        Status = iota
	Infeasible            // see Farkas
	Unbounded             // Values is feasible; see Ray
	Cutoff                // the optimum, if any, is above the cutoff
	IterationLimit        // see SetIterationLimit
	Interrupted           // the context ended
	Failed                // numerical trouble, or no progress

	running  // no outcome so far
	handOver // the other method must go on from here
)

// String names the status.
func (s Status) String() string {
	return [...]string{"optimal", "infeasible", "unbounded", "cutoff", "iteration limit", "interrupted", "failed", "running", "hand over"}[s]
}

// Options set up a Solver. The zero value is a sound default.
type Options struct {
	Primal    bool // begin each solve with the primal method
	NoScaling bool

	// The tolerances hold in the scaled model, absolutely, and a few times over
	// in the unscaled one: relative to the larger of 1 and the bound, or of
	// CostScale and the cost. Zero means 1e-7.
	FeasibilityTol, OptimalityTol float64
	CostScale                     float64 // zero means 1

	Progress func(Progress) // called now and then, if not nil
}

// Progress describes a solve under way.
type Progress struct {
	Stage         string
	Iterations    int
	Objective     float64
	Infeasibility float64 // the sum of bound violations, scaled
}

const (
	defaultTolerance = 1e-7

	// maxRounds limits how often the two methods may clean up after each other.
	maxRounds = 30
)

// A Solver holds a linear program and a basis, and solves it again after each
// change. It is not safe for concurrent use; see [Solver.Clone].
type Solver struct {
	opts   Options
	v      vertex
	budget budget
	proof  prover
	dual   dual
	primal primal
	out    results

	warm        bool // the basis came from a solve or from the caller
	costsEdited bool // since the last solve
	nearOptimum bool // during Finish
	costVersion int  // counts changes of cost
}

// New returns a solver for a copy of lp, at the basis of all logical variables.
func New(lp *form.LP, opts Options) *Solver {
	opts.FeasibilityTol = cmp.Or(opts.FeasibilityTol, defaultTolerance)
	opts.OptimalityTol = cmp.Or(opts.OptimalityTol, defaultTolerance)
	opts.CostScale = cmp.Or(opts.CostScale, 1)
	s := &Solver{opts: opts}
	s.v.init(newProgram(lp, !opts.NoScaling))
	s.connect()
	return s
}

func (s *Solver) connect() {
	s.budget.v, s.budget.progress, s.budget.cutoff = &s.v, s.opts.Progress, math.Inf(1)
	s.proof.v = &s.v
	s.dual.v, s.dual.budget, s.dual.proof = &s.v, &s.budget, &s.proof
	s.primal.v, s.primal.budget, s.primal.proof = &s.v, &s.budget, &s.proof
}

// SetIterationLimit limits the iterations of each later solve; 0 lifts the limit.
func (s *Solver) SetIterationLimit(n int) { s.budget.limit = n }

// SetPause makes solves call a function whenever they have used up the work that it last
// granted, and at their start. It may block. Nil lifts the pauses.
func (s *Solver) SetPause(pause func() (work int64)) {
	s.budget.pause, s.budget.nextPause = pause, s.Work()
}

// Options returns those that the solver now has.
func (s *Solver) Options() Options { return s.opts }

// SetTolerances changes those of [Options].
func (s *Solver) SetTolerances(feasibility, optimality float64) {
	s.opts.FeasibilityTol, s.opts.OptimalityTol = feasibility, optimality
}

// SetCostScale changes that of [Options].
func (s *Solver) SetCostScale(scale float64) { s.opts.CostScale = scale }

// SetCutoff makes the dual method stop once it has proved that the optimum is
// above the given objective. +Inf lifts the cutoff.
func (s *Solver) SetCutoff(objective float64) { s.budget.cutoff = objective }

// Iterations returns the number of iterations of all solves so far.
func (s *Solver) Iterations() int { return s.budget.iterations }

// Work returns a count of the entries touched so far, as a measure of time that
// is the same on every run. A unit is roughly a nanosecond.
func (s *Solver) Work() int64 { return s.v.work + s.v.factor.Work }

// Allow has solves interrupted once this much more work is done, unless an earlier allowance
// ends first. It returns a function that takes the allowance back.
func (s *Solver) Allow(work int64) (undo func()) {
	before := s.budget.deadline
	if deadline := s.Work() + max(1, work); before == 0 || deadline < before {
		s.budget.deadline = deadline
	}
	return func() { s.budget.deadline = before }
}

// Standing returns the objective at the present basis, during a pause in a solve.
func (s *Solver) Standing() float64 { return s.v.lp.unscaleObjective(s.v.objective()) }

// SetProgress replaces the progress function of the options.
func (s *Solver) SetProgress(report func(Progress)) {
	s.opts.Progress, s.budget.progress = report, report
}

// Finish is Solve for a basis that is optimal but for small errors, as crossover leaves it.
// Costs are shifted over those, since a phase 1 would lose the basis.
func (s *Solver) Finish(ctx context.Context) Status {
	s.nearOptimum = true
	return s.Solve(ctx)
}

// Solve optimises from the present basis.
func (s *Solver) Solve(ctx context.Context) Status {
	v := &s.v
	s.out.invalidate()
	s.budget.begin(ctx)
	v.priceTol, v.costScale = unscaledSlack*s.opts.OptimalityTol, s.opts.CostScale
	v.primalTol, v.dualTol, v.setbacks = s.opts.FeasibilityTol, s.opts.OptimalityTol, 0
	if !v.restoreBounds() {
		s.proof.crossedBounds()
		return Infeasible
	}
	if !s.warm {
		crash(v)
	}
	if s.costsEdited {
		v.lp.scaleCosts()
		copy(v.cost, v.lp.cost)
		v.dualValid = false
		s.costVersion++
	}
	v.refreshDuals()
	status := s.alternate(s.opts.Primal || s.costsEdited && s.warm && v.isPrimalFeasible())
	s.warm, s.costsEdited, s.nearOptimum = true, false, false
	s.out.objective = v.lp.unscaleObjective(s.finalObjective(status))
	return status
}

// alternate runs one method, takes out its shifts, and lets the other repair
// what that disturbs, until both kinds of feasibility hold at once.
func (s *Solver) alternate(usePrimal bool) Status {
	v := &s.v
	for round := range maxRounds {
		var status Status
		if usePrimal {
			status = s.primal.run()
			v.restoreBounds()
		} else {
			status = s.dual.run(round == 0 && !s.nearOptimum, round == 0 && !s.warm)
		}
		v.restoreCosts()
		switch {
		case status == handOver:
			usePrimal = !usePrimal
		case status == Unbounded && !v.isPrimalFeasible():
			usePrimal = false
		case status != Optimal:
			return status
		case v.isPrimalFeasible() && v.isDualFeasible() && !s.tighten():
			return Optimal
		default:
			usePrimal = v.isPrimalFeasible()
		}
	}
	return Failed
}

func (s *Solver) finalObjective(status Status) float64 {
	v := &s.v
	v.refreshPrimal()
	if status == Cutoff || status == IterationLimit {
		bound, _ := v.dualBound()
		return bound
	}
	return v.objective()
}
