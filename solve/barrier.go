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
	allowed := lp.barrierAllowance()
	if allowed == 0 || crossedLimits(lp.p) != nil {
		return 0
	}
	qp := form.NewQP(lp.p)
	engine, err := barrier.New(ctx, qp)
	if err != nil || engine.Flops() > allowed {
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

// Below these sizes the simplex method ends before the barrier is under way.
const leastBarrierRows, leastBarrierEntries = 500, 20_000

// barrierAllowance returns the most flops for each factorization at which the
// barrier method is to be used, or zero if it is not to be tried.
//
// The simplex method takes about m iterations, each costing a share of the
// entries that grows with the columns' length as the basis inverse fills in.
// The barrier takes a few dozen factorizations, at a far higher rate of flops.
// The constant is where the two broke even on the Netlib and Kennington sets.
func (lp *LP) barrierAllowance() float64 {
	const breakEven = 0.02
	switch {
	case lp.opts.Method == Barrier:
		return model.Inf()
	case lp.opts.Method != Automatic || lp.opts.Basis != nil || len(lp.p.Rows) < leastBarrierRows:
		return 0
	}
	entries := float64(lp.p.Nonzeros())
	if entries < leastBarrierEntries {
		return 0
	}
	length := entries / float64(len(lp.p.Columns))
	return breakEven * float64(len(lp.p.Rows)) * entries * length * length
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
