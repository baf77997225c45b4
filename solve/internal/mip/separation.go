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
	// nodeCuts is the most cuts that a round in the tree adds.
	nodeCuts = 20
	// handlerRounds is the most rounds of handlers' cuts at one node.
	handlerRounds = 3
	// A cut leaves the relaxation once slack for idleSolves, in batches.
	idleSolves = 10
	idleBatch  = 5
)

// A cutter holds a worker's means of finding cuts.
type cutter struct {
	pool       *cuts.Pool
	round      *cuts.Round
	separators []cuts.Separator
	cutWork    int64 // spent in the tree
}

// separateAtNode adds cuts that the node's solution violates, and reports
// whether there were any. The pool and the separators are asked only at the
// start of a plunge, so that their cuts serve all of it.
func (w *worker) separateAtNode(v *visit) bool {
	var found []*relax.Cut
	if v.separated < handlerRounds {
		found = w.handlerCuts()
	}
	if v.jump && v.separated == 0 && v.Path != nil && len(w.fractional) > 0 && float64(w.cutWork) < treeCutShare*float64(w.solveWork) {
		began := w.Work()
		w.round.Run(w.separators, w.separatorAllowance()/10)
		found = append(found, w.pool.Select(w.lp, nodeCuts)...)
		w.cutWork += w.Work() - began
	}
	v.separated++
	if len(found) == 0 {
		return false
	}
	w.lp.DropIdle(idleSolves, 1)
	w.lp.AddCuts(found)
	return true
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
