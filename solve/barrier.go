package solve

import (
	"context"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/barrier"
	"github.com/lpkit-go/lpkit/solve/internal/crossover"
	"github.com/lpkit-go/lpkit/solve/internal/form"
)

const (
	// linearTolerance is the barrier's aim for an LP. The nearer it gets, the less
	// the simplex method has to mend after crossover.
	linearTolerance = 1e-8
	// worthCrossing is the largest error at which an interior point is a better
	// start than none.
	worthCrossing = 1e-1
)

// startInside moves an LP that has no basis yet to one found by the barrier
// method and crossover, if its method calls for that. Where the barrier finds no
// optimum the basis stays, and the simplex method finds the verdict and its
// proof. It returns the barrier's iterations.
func (lp *LP) startInside(ctx context.Context) int {
	if lp.started {
		return 0
	}
	lp.started = true
	if lp.opts.Method != Barrier || crossedLimits(lp.p) != nil {
		return 0
	}
	qp := form.NewQP(lp.p)
	engine, err := barrier.New(ctx, qp)
	if err != nil {
		return 0
	}
	result, err := engine.Solve(ctx, barrier.Options{Tolerance: linearTolerance, Progress: stageProgress(lp.p, lp.opts, "barrier", 0)})
	if err == nil && result.Error < worthCrossing {
		if states, err := crossover.Basis(ctx, qp, result.X, result.Y); err == nil {
			lp.engine.SetStates(states)
		}
	}
	return result.Iterations
}

// stageProgress returns the hook for a run that follows some earlier iterations.
func stageProgress(p *model.Problem, opts Options, stage string, earlier int) func(int, float64, float64) {
	if opts.Progress == nil {
		return nil
	}
	return func(iterations int, objective, infeasibility float64) {
		opts.Progress(Progress{
			Stage: stage, Iterations: earlier + iterations, Objective: p.Sense.Sign() * objective, Infeasibility: infeasibility,
		})
	}
}
