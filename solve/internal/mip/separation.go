package mip

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/cuts"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

const (
	// Each separator may spend separatorWork for every entry of the instance
	// in a round at the root, plus separatorBase.
	separatorWork = 60
	separatorBase = 2e6
	// treeCutShare is the share of the work on nodes' solves that may go on
	// finding cuts in the tree.
	treeCutShare = 0.1
	// goodRound is the gain that earns that share, relative to a branching's.
	goodRound = 3
	// nodeCuts is the most cuts that a round in the tree adds.
	nodeCuts = 20
	// handlerRounds is the most rounds of handlers' cuts at one node.
	handlerRounds = 3
	// A cut leaves the relaxation once slack for idleSolves, or for idleAtJump
	// when another basis is loaded anyway, in batches of at least idleBatch.
	idleSolves = 10
	idleAtJump = 3
	idleBatch  = 5
)

// A cutter holds a worker's means of finding cuts.
type cutter struct {
	pool  *cuts.Pool
	round *cuts.Round

	// The work of the rounds in the tree, their number, and what they gained.
	cutWork   int64
	cutRounds int
	cutGain   float64
}

// separateAtNode adds cuts that the node's solution violates, and reports
// whether there were any. The pool and the separators are asked only at the
// start of a plunge, so that their cuts serve all of it.
func (w *worker) separateAtNode(v *visit) bool {
	var found []*relax.Cut
	if v.separated < handlerRounds {
		found = w.handlerCuts()
	}
	if v.jump && v.separated == 0 && v.Path != nil && len(w.fractional) > 0 && w.cutsDue() {
		began := w.Work()
		w.round.Run(w.search.ctx, w.separatorAllowance()/10)
		found = append(found, w.pool.Select(w.lp, nodeCuts)...)
		w.cutWork, w.cutRounds, v.justCut = w.cutWork+w.Work()-began, w.cutRounds+1, len(found) > 0
	}
	v.separated++
	if len(found) == 0 {
		return false
	}
	w.lp.DropIdle(idleSolves, 1)
	w.lp.AddCuts(found)
	return true
}

// cutsDue reports whether cuts in the tree are behind their share of the work.
// The share is small unless a round gains about as much as a branching.
func (w *worker) cutsDue() bool {
	branching := w.branchGain / float64(max(1, w.branchings))
	merit := 1.0
	if branching > 0 {
		merit = min(1, (w.cutGain+branching)/float64(w.cutRounds+1)/(goodRound*branching))
	}
	return float64(w.cutWork) < treeCutShare*merit*merit*float64(w.solveWork)
}

func (w *worker) separatorAllowance() int64 { return separatorBase + separatorWork*w.in.Size() }

// handlerCuts returns the handlers' cuts that the solution violates.
func (w *worker) handlerCuts() []*relax.Cut {
	var found []*relax.Cut
	for _, h := range w.search.handlers {
		w.extraWork += 10 * int64(len(h.Columns()))
		if h.Violation(w.x) <= instance.Feasibility {
			continue
		}
		if c := h.Separate(w.dom, w.x); c != nil && c.Violation(w.x) > 10*instance.Feasibility*max(1, math.Abs(c.Upper)) {
			found = append(found, c)
		}
	}
	return found
}
