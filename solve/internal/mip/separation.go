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
	goodRound = 3.0
	// A search that has proved hard leans more on cuts.
	hardCutShare, hardGoodRound = 0.2, 1
	// The share shrinks, down to leastPromise of itself, if the root's cuts closed less than
	// fullPromise of the gap.
	leastPromise, fullPromise = 0.15, 0.3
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

// A cutter finds cuts for the site's relaxation.
type cutter struct {
	*site
	pool  *cuts.Pool
	round *cuts.Round

	// The work of the rounds in the tree, their number, and what they gained.
	cutWork   int64
	cutRounds int
	cutGain   float64
}

// begin sets up the separators, once the stage has its table of implications.
func (c *cutter) begin() {
	c.round = cuts.NewRound(c.in, c.dom, c.lp, c.stage.table, c.pool, cuts.Separators())
	c.meters = append(c.meters, c.round)
}

// noteSolve records what a round of cuts gained, if the solve followed one.
func (c *cutter) noteSolve(v *visit, gain float64, work int64) {
	if v.justCut {
		c.cutGain, c.cutWork, v.justCut = c.cutGain+gain, c.cutWork+work, false
	}
}

// separateAtNode adds cuts that the node's solution violates, and reports
// whether there were any. The pool and the separators are asked only at the
// start of a plunge, so that their cuts serve all of it.
func (c *cutter) separateAtNode(v *visit) bool {
	var found []*relax.Cut
	if v.separated < handlerRounds {
		found = c.handlerCuts()
	}
	if v.jump && v.separated == 0 && v.Path != nil && len(c.fractional) > 0 && c.cutsDue() {
		began := c.Work()
		c.round.Run(c.stage.ctx, c.separatorAllowance()/10)
		found = append(found, c.pool.Select(c.lp, nodeCuts)...)
		c.cutWork, c.cutRounds, v.justCut = c.cutWork+c.Work()-began, c.cutRounds+1, len(found) > 0
	}
	v.separated++
	if len(found) == 0 {
		return false
	}
	c.lp.DropIdle(idleSolves, 1)
	c.lp.AddCuts(found)
	return true
}

// cutsDue reports whether cuts in the tree are behind their share of the work.
// The share is small unless a round gains about as much as a branching.
func (c *cutter) cutsDue() bool {
	branching := c.branchGain / float64(max(1, c.branchings))
	merit, share, good := 1.0, treeCutShare, goodRound
	if c.stage.hardness > 0 {
		share, good = hardCutShare, hardGoodRound
	}
	if s := c.stage; instance.Finite(s.best.objective) && s.best.objective > s.uncut {
		closed := (s.root.Objective - s.uncut) / (s.best.objective - s.uncut)
		share *= min(1, max(leastPromise, closed/fullPromise))
	}
	if branching > 0 {
		merit = min(1, (c.cutGain+branching)/float64(c.cutRounds+1)/(good*branching))
	}
	return float64(c.cutWork) < share*merit*merit*float64(c.solveWork)
}

func (c *cutter) separatorAllowance() int64 {
	return separatorBase + separatorWork*c.in.Size()
}

// handlerCuts returns the handlers' cuts that the solution violates.
func (c *cutter) handlerCuts() []*relax.Cut {
	var found []*relax.Cut
	for _, h := range c.stage.handlers {
		c.extraWork += 10 * int64(len(h.Columns()))
		if h.Violation(c.x) <= instance.Feasibility {
			continue
		}
		if cut := h.Separate(c.dom, c.x); cut != nil && cut.Violation(c.x) > 10*instance.Feasibility*max(1, math.Abs(cut.Upper)) {
			found = append(found, cut)
		}
	}
	return found
}
