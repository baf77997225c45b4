package solve

import (
	"context"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
)

// solveLinear solves a plain LP. If the answer that comes back through presolve
// fails its check, the original is solved, from that answer's basis if it has one.
func solveLinear(ctx context.Context, p *model.Problem, opts Options) *model.Solution {
	if opts.NoPresolve || opts.Basis != nil {
		return newLP(p, opts).Solve(ctx)
	}
	first := solvePresolved(ctx, p, opts)
	if first.Status == model.Limit {
		return withFeasiblePointOnly(p, first, opts.tolerances())
	}
	if model.Check(p, first, opts.tolerances()).OK() {
		return first
	}
	opts.Basis = first.Basis
	second := newLP(p, opts).Solve(ctx)
	second.Iterations += first.Iterations
	return second
}

// solvePresolved returns an answer for p that is not yet checked.
func solvePresolved(ctx context.Context, p *model.Problem, opts Options) *model.Solution {
	reduced, err := presolve.Reduce(ctx, p, presolve.Options{})
	if err != nil {
		return &model.Solution{Reason: err.Error()}
	}
	if reduced.Verdict != nil {
		return reduced.Verdict
	}
	return reduced.Restore(newLP(reduced.Problem, opts).attempt(ctx))
}

// withFeasiblePointOnly strips an unfinished answer of what it cannot stand
// behind. The basis stays, so that a later solve can resume.
func withFeasiblePointOnly(p *model.Problem, s *model.Solution, tol model.Tolerances) *model.Solution {
	s.Duals, s.ReducedCosts = nil, nil
	if s.Values != nil && !model.CheckPoint(p, s.Values, tol).OK() {
		s.Values, s.Activities, s.Objective = nil, nil, 0
	}
	return s
}
