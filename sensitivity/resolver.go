package sensitivity

import (
	"cmp"
	"context"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// fineTolerance is the feasibility and optimality tolerance that solves start
// with, unless the caller chose them.
const fineTolerance = 1e-8

// A resolver solves an LP again and again to fine tolerances. The rounding in
// an ill-conditioned model can exceed those, and the solver then fails or goes
// in circles; from then on the resolver uses the caller's tolerances.
type resolver struct {
	*solve.LP
	opts solve.Options // the caller's
	fine bool
	last *model.Basis // of the latest solve that gave a verdict

	// The solve under way is abandoned once it has taken too many iterations
	// since its first report.
	abandon     context.CancelFunc
	firstReport int

	iterations int // in all
}

func newResolver(p *model.Problem, opts solve.Options) (r *resolver, err error) {
	r = &resolver{opts: opts, fine: opts.FeasibilityTol == 0 || opts.OptimalityTol == 0}
	opts.FeasibilityTol = cmp.Or(opts.FeasibilityTol, fineTolerance)
	opts.OptimalityTol = cmp.Or(opts.OptimalityTol, fineTolerance)
	opts.Progress = r.watch
	r.LP, err = solve.NewLP(p, opts)
	return r, err
}

// watch abandons a fine solve that takes more iterations than a start from
// nothing should. Reports come by work done and not by the clock, so this is
// the same on every run.
func (r *resolver) watch(progress solve.Progress) {
	if r.opts.Progress != nil {
		r.opts.Progress(progress)
	}
	if r.firstReport < 0 || progress.Iterations < r.firstReport {
		r.firstReport = progress.Iterations
	}
	patience := len(r.Problem().Rows) + len(r.Problem().Columns)
	if r.last == nil {
		patience *= 10
	}
	if r.fine && progress.Iterations-r.firstReport > patience {
		r.abandon()
	}
}

func (r *resolver) solve(ctx context.Context) *model.Solution {
	attempt, abandon := context.WithCancel(ctx)
	defer abandon()
	r.abandon, r.firstReport = abandon, -1
	s := r.Solve(attempt)
	r.iterations += s.Iterations
	if s.Status != model.Failed && s.Status != model.Limit {
		r.last = s.Basis
		return s
	}
	if !r.fine || ctx.Err() != nil {
		return s
	}
	opts := r.opts
	opts.Basis = cmp.Or(r.last, opts.Basis)
	coarse, err := solve.NewLP(r.Problem(), opts)
	if err != nil {
		return &model.Solution{Reason: err.Error()}
	}
	r.LP, r.fine = coarse, false
	return r.solve(ctx)
}
