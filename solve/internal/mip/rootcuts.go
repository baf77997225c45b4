package mip

import "math"

const (
	// The most rounds of cuts at the root, at that of a nested search, and after a hard tree.
	mostRounds, nestedRounds, hardRounds = 60, 5, 150
	// A round stalls if it gains less than stallShare of the gain so far, or than stallGap of
	// the gap. The gap is taken to be at most usualGap of the bound, and the gain so far
	// at most mostGaps times the gap.
	stallShare, stallGap = 0.005, 0.005
	usualGap, mostGaps   = 0.02, 5
	// A round that leaves less than fewerFractions of the fewest fractional columns so far
	// has not stalled. One that gains nothing for costlyRound of work counts twice.
	fewerFractions, costlyRound = 0.9, 150e6
	// The rounds end after stallRounds in a row. After a hard tree hardGain of the gain will do,
	// and hardStalls may pass while the work is less than half of that tree's.
	stallRounds          = 3
	hardGain, hardStalls = 0.3, 15
	// A round adds at most rootCuts, plus one for every rowsPerCut rows.
	rootCuts, rowsPerCut = 100, 5
	// rootIdle is how many rounds a cut may stay slack.
	rootIdle = 2
)

// cutRoot adds rounds of cuts until they stop raising the bound.
func (w rootWorker) cutRoot() bool {
	s := w.search
	if s.restarts == 0 {
		s.uncut = w.lp.Objective()
	}
	for run := w.beginRounds(); run.goesOn() && w.cutsAffordable(); {
		before, work := w.lp.Objective(), w.Work()
		w.cutter.round.Run(s.ctx, w.cutter.separatorAllowance())
		found := append(w.cutter.pool.Select(w.lp, rootCuts+len(w.in.RowLower)/rowsPerCut), w.cutter.handlerCuts()...)
		if !s.ask(w.x, false) && len(found) == 0 {
			break
		}
		w.lp.Age()
		w.lp.DropIdle(rootIdle, 1)
		w.lp.AddCuts(found)
		if !w.resolveRoot() {
			return false
		}
		run.judge(w.lp.Objective()-before, w.Work()-work)
	}
	if gain := w.lp.Objective() - s.uncut; gain <= objectiveError*math.Abs(s.uncut) {
		w.lp.DropCuts() // they would only slow the LP; the pool still has them
	}
	w.lp.DropIdle(0, 1)
	return w.resolveRoot()
}

// cutsAffordable reports whether another round of cuts is worth its work.
func (w rootWorker) cutsAffordable() bool {
	s := w.search
	return (s.workLimit == 0 || s.effort().work < s.workLimit/3) && !w.restartDue()
}

// cutRounds decides when the rounds at a root have stalled.
type cutRounds struct {
	w            rootWorker
	left, stalls int
	fewest       int // fractional columns
	work         int64
}

func (w rootWorker) beginRounds() *cutRounds {
	run := &cutRounds{w: w, left: mostRounds, fewest: len(w.fractional)}
	if w.search.depth > 0 {
		run.left = nestedRounds
	} else if w.search.hardness > 0 {
		run.left = hardRounds
	}
	return run
}

func (r *cutRounds) goesOn() bool {
	return r.left > 0 && (r.stalls < stallRounds || r.stalls < hardStalls && r.work < r.w.search.hardness/2)
}

func (r *cutRounds) judge(gain float64, work int64) {
	s, bound := r.w.search, r.w.lp.Objective()
	gap := min(r.w.tree.cutoff-bound, usualGap*math.Abs(bound))
	noise := objectiveError * math.Abs(bound)
	enough := max(stallShare*min(bound-s.uncut, mostGaps*gap), stallGap*gap, noise)
	if s.hardness > 0 {
		enough *= hardGain
	}
	r.left, r.work = r.left-1, r.work+work
	switch fractional := len(r.w.fractional); {
	case float64(fractional) < fewerFractions*float64(r.fewest):
		r.stalls, r.fewest = 0, fractional
	case gain > enough:
		r.stalls = 0
	case gain <= noise && work > costlyRound:
		r.stalls += 2
	default:
		r.stalls++
	}
}
