package mip

import (
	"context"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/heuristic"
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/queue"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/mip/symmetry"
	"github.com/lpkit-go/lpkit/solve/internal/race"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// Probing may spend probeWork for each entry of the instance, plus probeBase.
	probeWork = 30
	probeBase = 2e6
	// probeSlowness is the time of a unit of its work, in those of the simplex method.
	probeSlowness = 5

	// The feasibility jump may spend jumpWork for each entry, up to mostJump.
	jumpWork, mostJump = 200, 100e6

	// The search for symmetry may take half the root's work, plus symmetryBase.
	symmetryBase = 30e6

	// The dive before the cuts takes one part in briefShare of a heuristic's allowance.
	briefShare = 4
)

// A rootWorker is the first worker, while it is at the root.
type rootWorker struct{ *worker }

// solveRoot strengthens the root and looks for solutions there. It leaves the
// root in the queue unless that settles it.
func (w rootWorker) solveRoot() {
	s := w.search
	root := queue.Node{Bound: s.bound}
	w.tree.current = &root
	w.strengthenRoot()
	if w.tree.current = nil; !w.exhausted {
		w.plantRoot(root.Bound)
	}
}

// plantRoot puts the root in the queue, and looks for symmetry if there is to be
// a tree. Handlers and lazy rows are no part of the instance, so they rule it out.
func (w rootWorker) plantRoot(bound float64) {
	s := w.search
	w.tree.queue.Push(queue.Node{Bound: bound, Estimate: bound})
	if s.end == going && s.ctx.Err() == nil && s.depth == 0 && !slices.Contains(s.in.Handled, true) {
		var work int64
		s.symmetries, work = symmetry.Detect(s.ctx, s.in, symmetryBase+w.Work()/2)
		w.extraWork += work
	}
}

func (w rootWorker) strengthenRoot() {
	s := w.search
	if w.settle(); w.exhausted {
		return
	}
	s.table = implied.Build(s.ctx, w.in, w.dom)
	w.probe(probeBase + probeWork*w.in.Size() + s.hardness/hardShare/probeSlowness)
	w.cutter.begin()
	if s.ctx.Err() != nil {
		return
	}
	w.guess()
	if w.spatial != nil {
		w.spatial.outlineCurves()
	} else if !w.startLP() {
		return
	}
	solved := w.resolveRoot()
	s.rootWork = w.lp.Work()
	if !solved {
		return
	}
	if s.restarts == 0 && !w.searchRoot(heuristic.Rounding{}, brief{heuristic.Dives()[1]}) || !w.cutRoot() {
		return
	}
	if s.restarts == 0 && !w.searchRoot(heuristic.Rounding{}, w.finder.rens, heuristic.Pump{}) {
		return
	}
	for before := -1; before < w.record.improvements; {
		if before = w.record.improvements; !w.searchRoot(w.finder.rins) {
			return
		}
	}
	if s.rootCuts = w.lp.TightCuts(); s.worthRestarting(rootRestartShare) {
		s.end = restarting
	}
}

// guess looks for a first solution with no LP, so that a solve that is stopped during a
// long first LP may have one.
func (w rootWorker) guess() {
	if w.settle(); w.exhausted || w.record.guide != nil || w.search.depth > 0 {
		return
	}
	w.restAtZero()
	if len(w.in.Integers) == w.in.Columns() {
		w.run(heuristic.Rounding{})
	}
	if w.proceed() {
		w.finder.runHeuristic(w.finder.jump, min(jumpWork*w.in.Size(), mostJump))
	}
}

// startLP takes the first relaxation towards its optimum. If that is hard, probing gets as
// much work first, since it may leave a far smaller model. It reports whether to go on.
func (w rootWorker) startLP() bool {
	s := w.search
	if w.settle(); w.exhausted || !w.proceed() {
		return false
	}
	worthwhile := func() bool { return !w.exhausted && !s.worthRestarting(rootRestartShare) }
	opts := race.Options{Threads: s.opts.Threads, Hard: func(work int64) bool {
		w.probe(work / probeSlowness)
		return worthwhile()
	}}
	if effort, most := s.effort(), 0; s.opts.Progress != nil {
		opts.Progress = func(iterations int, _, _ float64) {
			most = max(most, iterations) // of the two methods
			s.report(StageRoot, effort.plus(tally{iterations: most}))
		}
	}
	if worthwhile() {
		w.lp.Start(s.ctx, opts)
	}
	if !w.exhausted && !worthwhile() {
		s.end = restarting
	}
	return worthwhile()
}

// resolveRoot solves the root's relaxation within the latest global bounds. It
// reports whether there is a fractional solution to work on.
func (w rootWorker) resolveRoot() bool {
	s := w.search
	for lazyRounds := 0; ; lazyRounds++ {
		if w.settle(); w.exhausted {
			return false
		}
		switch status := w.lp.Solve(s.ctx); {
		case status == simplex.Infeasible || status == simplex.Cutoff:
			w.exhausted = true
			return false
		case status == simplex.Unbounded && lazyRounds < mostLazyRounds && w.cutter.addLazy(true):
			continue
		case status == simplex.Unbounded && len(s.steps) > 0:
			s.end = needsOriginal
			return false
		case status != simplex.Optimal:
			return false
		}
		w.readSolution()
		prices := w.lp.Prices()
		s.root = relax.Prices{Objective: prices.Objective, Values: slices.Clone(w.x), Slopes: slices.Clone(prices.Slopes)}
		w.tree.current.Bound = max(w.tree.current.Bound, prices.Objective)
		if lazyRounds < mostLazyRounds && w.cutter.addLazy(false) {
			continue
		}
		if len(w.fractional) == 0 {
			return false
		}
		w.finder.env.RoundWithinSlack(w.fractional)
		w.record.fixByRootPrices()
		changes := w.dom.GlobalChanges()
		if w.settle(); w.exhausted || changes == w.dom.GlobalChanges() || !w.cutOff() || !w.proceed() {
			return !w.exhausted && w.proceed()
		}
	}
}

// restartDue reports whether so much is fixed that the root's other work is
// better done after a restart.
func (w rootWorker) restartDue() bool { return w.search.worthRestarting(treeRestartShare) }

// searchRoot runs heuristics in turn, and reports whether there is still a
// fractional solution to work on.
func (w rootWorker) searchRoot(plan ...heuristic.Heuristic) bool {
	for _, h := range plan {
		if w.restartDue() {
			break
		}
		if w.run(h); !w.resolveRoot() {
			return false
		}
	}
	return true
}

func (w rootWorker) run(h heuristic.Heuristic) {
	if h != nil && w.proceed() {
		w.finder.runHeuristic(h, w.callAllowance())
	}
}

func (w rootWorker) probe(work int64) {
	w.search.table.Probe(work, w.proceed)
	w.settle()
}

// A brief heuristic takes a part of its allowance.
type brief struct{ heuristic.Heuristic }

func (b brief) Run(ctx context.Context, e *heuristic.Env, work int64) {
	b.Heuristic.Run(ctx, e, work/briefShare)
}
