package mip

import (
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/solve/internal/mip/heuristic"
)

const (
	// Heuristics in the tree may take heuristicShare of the other work, and up
	// to successShare more as their rate of success nears one.
	heuristicShare = 0.05
	successShare   = 0.4
	// One call may take callRoots times the work of the root's first solve,
	// plus callWork for each entry of the instance, plus callShare of all work.
	callRoots = 3
	callWork  = 3000
	callShare = 0.03
	// They run at the start of a plunge, and at every heuristicDepths levels of a long one.
	heuristicDepths = 10
	// subNodes is the node limit of a neighbourhood's search.
	subNodes = 500
	// deepestSearch is how deeply searches of neighbourhoods may nest.
	deepestSearch = 1
)

// A finder runs a worker's heuristics.
type finder struct {
	*site
	record     *record
	env        heuristic.Env
	schedule   heuristic.Schedule
	jump       *heuristic.Jump
	rens, rins heuristic.Heuristic // nil in a search that is nested too deeply
}

// A host is the parts of a worker that heuristics call on.
type host struct {
	*ledger
	*record
	*nester
}

func newFinder(at *site, best *record, nested *nester, random *rand.Rand) *finder {
	f := &finder{site: at, record: best, jump: &heuristic.Jump{}, env: heuristic.Env{
		Host: host{&at.ledger, best, nested}, In: at.in, Domain: at.dom, LP: at.lp, History: at.history, Random: random,
	}}
	for _, dive := range heuristic.Dives() {
		f.schedule.Add(dive, 1)
	}
	f.schedule.Add(heuristic.Rounding{}, 0.2)
	if at.stage.depth < deepestSearch {
		f.rens, f.rins = heuristic.RENS(), heuristic.RINS()
		f.schedule.Add(f.rins, 6)
		f.schedule.Add(f.rens, 3)
		f.schedule.Add(&heuristic.NearOrigin{}, 3)
		f.schedule.Add(heuristic.Vicinity(), 3)
		f.schedule.Add(heuristic.Crossover(), 2)
		f.schedule.Add(&heuristic.LocalBranching{}, 1)
		f.schedule.Add(f.jump, 1)
	}
	return f
}

// lookForSolutions runs the heuristics that are due at a node.
func (f *finder) lookForSolutions(v *visit) {
	f.env.RoundWithinSlack(f.fractional)
	s := &f.schedule
	share := heuristicShare + successShare*float64(s.Successes+1)/float64(s.Calls+4)
	if (v.jump || v.Depth%heuristicDepths == 0) && v.Path != nil && float64(s.Work) < share*float64(f.solveWork+f.strongWork) {
		f.env.X = f.x
		s.RunNext(f.stage.ctx, &f.env, f.callAllowance(), func() int { return f.record.improvements })
	}
}

// pinDue reports whether to try the discrete choices nearest to a solution that
// has whole integers but violates other constraints.
func (f *finder) pinDue(v *visit) bool {
	return v.jump && float64(f.record.judge.Work()) <= heuristicShare*float64(f.solveWork)
}

// runHeuristic runs one heuristic at the root.
func (f *finder) runHeuristic(h heuristic.Heuristic, work int64) {
	f.env.X = f.x
	if h.Applies(&f.env) {
		h.Run(f.stage.ctx, &f.env, work)
	}
}

func (s *site) callAllowance() int64 {
	return callRoots*s.stage.rootWork + callWork*s.in.Size() + int64(callShare*float64(s.Work())) + s.stage.hardness/hardShare
}
