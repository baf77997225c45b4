// Package race takes a linear program from no basis to its verdict, by whichever of the
// simplex and barrier methods gets there first.
//
// Nothing in a model's shape says reliably which will: either can be a hundred times the
// faster. So both run. The simplex method has a head start, and then a share of work for
// each step that the barrier takes, on a core of its own if there is one. All of that is
// counted in work and never by the clock, so the same method wins on every run.
package race

import (
	"context"

	"github.com/lpkit-go/lpkit/solve/internal/barrier"
	"github.com/lpkit-go/lpkit/solve/internal/crossover"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// Method says which methods run.
type Method uint8

// The methods. The simplex method has the last word under any, since it gives the proofs.
const (
	Both    Method = iota
	Dual           // the simplex method, on the form of the program that suits its shape
	Barrier        // with crossover
	AsItIs         // the engine goes on from where it stands
)

// Options control a run.
type Options struct {
	Method         Method
	Threads        int
	IterationLimit int // of the method that wins; zero is none

	// Accept, if not nil, is offered the barrier's optimum and its duals. If it reports
	// true, the run ends there with no crossover.
	Accept func(x, y []float64) bool
	// Hard, if not nil, is called if the simplex method's head start was not enough, with
	// the work of that. If it reports false, the run ends as interrupted.
	Hard func(work int64) bool
	// Progress, if not nil, is told of the barrier's iterations. The simplex method
	// reports for itself, but never at the same moment.
	Progress func(iterations int, objective, infeasibility float64)
}

// A Result says how a run ended.
type Result struct {
	Status     simplex.Status // the engine is at the basis that shows it, unless Interior is set
	Interior   bool           // an interior point was accepted
	Iterations int            // of the winner, and of the simplex method after it
	Work       int64          // besides what the engine has counted
}

const (
	// linearTolerance is the barrier's aim. The nearer it gets, the less the simplex
	// method has to mend after crossover.
	linearTolerance = 1e-8
	// worthCrossing is the largest error at which an interior point is a better start
	// than none.
	worthCrossing = 1e-1
)

// Run solves the engine's program.
func Run(ctx context.Context, engine *simplex.Solver, opts Options) Result {
	r := &run{engine: engine, opts: opts, before: engine.Iterations()}
	defer engine.SetIterationLimit(0)
	engine.SetIterationLimit(opts.IterationLimit)
	switch opts.Method {
	case Both:
		r.both(ctx)
	case Barrier:
		if point := r.interior(ctx, engine.Program(), nil); point != nil {
			r.crossOver(ctx, point)
		} else {
			r.Status = engine.Solve(ctx)
		}
	case Dual:
		way := r.route()
		r.Status = way.solve(ctx)
		r.count(&way)
	default:
		r.Status = engine.Solve(ctx)
	}
	r.Iterations += engine.Iterations() - r.before
	return r.Result
}

type run struct {
	Result
	engine *simplex.Solver
	opts   Options
	before int // the engine's iterations that do not count
}

func (r *run) route() route { return route{engine: r.engine, limit: r.opts.IterationLimit} }

func (r *run) count(way *route) { r.Iterations, r.Work = r.Iterations+way.iterations, r.Work+way.work }

// An interiorPoint is the barrier's near optimum, with the problem as it scaled it.
type interiorPoint struct {
	barrier.Result
	scaled *form.ScaledQP
}

func (r *run) both(ctx context.Context) {
	rival := startRival(ctx, r.route(), r.opts.Threads > 1)
	var point *interiorPoint
	if !rival.grantAndWait(headStart(r.engine, r.opts)) {
		if r.opts.Hard != nil && !r.opts.Hard(rival.granted) {
			rival.abandon()
		} else {
			point = r.raceInterior(rival)
		}
	}
	if rival.wait() || point == nil {
		r.Status = rival.finish()
		r.count(&rival.route)
		return
	}
	rival.abandon()
	r.Work += rival.route.work
	r.before = r.engine.Iterations()
	r.crossOver(ctx, point)
}

// raceInterior runs the barrier method beside a rival that is waiting. An unbounded program has
// no optimum for it to find. But the simplex method soon shifts the costs to ones that do, and
// from a basis that is optimal for those, the ray is a few pivots away.
func (r *run) raceInterior(rival *rival) *interiorPoint {
	point := r.interior(rival.unfinished, r.engine.Program(), rival)
	if point != nil || rival.wait() {
		return point
	}
	shifted := r.engine.ShiftedProgram()
	if shifted == nil {
		return nil
	}
	r.opts.Accept = nil
	return r.interior(rival.unfinished, shifted, rival)
}

// interior runs the barrier method, beside a rival if there is one. It returns nil if
// that leads to no point worth crossing over from.
func (r *run) interior(ctx context.Context, program *form.LP, rival *rival) *interiorPoint {
	pace := pacer{rival: rival, share: usualShare(r.opts.Threads)}
	defer func() { r.Work += pace.spent }()
	if program.Crossed() {
		return nil
	}
	solver, err := barrier.New(ctx, program.AsQP(), pace.spend)
	if err != nil {
		return nil
	}
	threads := pace.foresee(solver, r.opts.Threads)
	if ctx.Err() != nil {
		return nil
	}
	result, err := solver.Solve(ctx, barrier.Options{
		Tolerance: linearTolerance, IterationLimit: r.opts.IterationLimit, Threads: threads, Progress: pace.watching(r.opts.Progress),
	})
	if err != nil || !(result.Error < worthCrossing) {
		return nil
	}
	return &interiorPoint{result, solver.Scaled()}
}

// crossOver ends the run from an interior point.
func (r *run) crossOver(ctx context.Context, point *interiorPoint) {
	r.Iterations = point.Iterations
	if r.opts.Accept != nil && r.opts.Accept(point.X, point.Y) {
		r.Status, r.Interior = simplex.Optimal, true
		return
	}
	if limit := r.opts.IterationLimit; limit > 0 {
		if r.Iterations >= limit {
			r.Status = simplex.IterationLimit
			return
		}
		r.engine.SetIterationLimit(limit - r.Iterations)
	}
	if states, err := crossover.Basis(ctx, point.scaled, point.X, point.Y); err == nil {
		r.engine.SetStates(states)
	}
	r.Status = r.engine.Finish(ctx)
}
