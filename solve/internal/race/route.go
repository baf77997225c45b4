package race

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// A program is sifted if it has wideRatio times as many columns as rows, and dualised
	// if it has tallRatio times as many rows as columns, with lopsidedLines of them at least.
	wideRatio, tallRatio = 20, 20
	lopsidedLines        = 5000
)

func isWide(s *simplex.Solver) bool { return s.Columns() >= max(lopsidedLines, wideRatio*s.Rows()) }
func isTall(s *simplex.Solver) bool { return s.Rows() >= max(lopsidedLines, tallRatio*s.Columns()) }

// A route is the simplex method's way to a verdict. Where the program is far wider than it
// is tall, or the reverse, helpers on other programs find the engine its basis first.
type route struct {
	engine *simplex.Solver
	pause  func() int64 // for every solver on the way; may be nil
	limit  int          // on the iterations of all of them; zero is none

	// The helpers' effort.
	iterations int
	work       int64
}

func (r *route) solve(ctx context.Context) simplex.Status {
	var states []model.State
	switch {
	case isWide(r.engine):
		states = r.sift(ctx, r.engine.Program())
	case isTall(r.engine):
		states = r.dualise(ctx, r.engine.Program())
	}
	if states != nil {
		r.engine.SetStates(states)
	}
	return r.run(ctx, r.engine)
}

func (r *route) run(ctx context.Context, solver *simplex.Solver) simplex.Status {
	if r.limit > 0 {
		if r.iterations >= r.limit {
			return simplex.IterationLimit
		}
		solver.SetIterationLimit(r.limit - r.iterations)
	}
	solver.SetPause(r.pause)
	defer solver.SetPause(nil)
	return solver.Solve(ctx)
}

// helper returns a solver for another program, whose objective is sign times the engine's.
func (r *route) helper(lp *form.LP, sign float64, primal bool) *simplex.Solver {
	opts, earlier := r.engine.Options(), r.iterations
	opts.Primal = primal
	if report := opts.Progress; report != nil {
		opts.Progress = func(p simplex.Progress) {
			p.Iterations, p.Objective = earlier+p.Iterations, sign*p.Objective
			report(p)
		}
	}
	return simplex.New(lp, opts)
}

func (r *route) runHelper(ctx context.Context, solver *simplex.Solver) simplex.Status {
	status := r.run(ctx, solver)
	r.iterations, r.work = r.iterations+solver.Iterations(), r.work+solver.Work()
	return status
}

// restingState returns where a column waits outside a basis: at the bound that its cost
// favours, or else at the other, or else at zero.
func restingState(lp *form.LP, j int) (model.State, float64) {
	hasLower, hasUpper := !math.IsInf(lp.Lower[j], 0), !math.IsInf(lp.Upper[j], 0)
	switch {
	case hasUpper && (!hasLower || lp.Cost[j] < 0):
		return model.AtUpper, lp.Upper[j]
	case hasLower:
		return model.AtLower, lp.Lower[j]
	default:
		return model.AtZero, 0
	}
}
