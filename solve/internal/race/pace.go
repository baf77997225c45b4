package race

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/barrier"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// The simplex method runs alone for leastStart, plus entryStart for each entry of the
	// matrix and lineStart for each row and column: about what the barrier needs to get
	// under way. Small models never see the barrier at all.
	leastStart, entryStart, lineStart = 4e6, 400, 1500
	// It runs lopsidedStart times as long if it sifts or dualises, and so works on a part.
	lopsidedStart = 2
	// With a core of its own it loses nothing by the barrier's start, so one part in
	// alongsideStart will do. It then gets alongsideShare, which seldom keeps the barrier waiting.
	alongsideStart, alongsideShare = 4, 0.7

	// Once an iteration's work is known, the simplex method is brought up to foreseenShare of
	// what usualIterations would take. After that it gets trailingShare of the barrier's work.
	foreseenShare, usualIterations = 0.25, 35
	trailingShare                  = 0.15
	// If its bound is still rising, and within nearGap of the barrier's objective, relatively,
	// it may be about to finish, and is brought up to nearShare instead.
	nearShare, nearGap = 0.6, 0.025

	// If factoring is more than factoringShare of an iteration, the barrier gains more from
	// a second core than the race does.
	factoringShare = 0.5
)

func headStart(engine *simplex.Solver, opts Options) int64 {
	work := leastStart + entryStart*int64(engine.Entries()) + lineStart*int64(engine.Rows()+engine.Columns())
	switch {
	case opts.Threads > 1 && opts.Hard == nil:
		return leastStart + work/alongsideStart
	case isWide(engine) || isTall(engine):
		return lopsidedStart * work
	default:
		return work
	}
}

func usualShare(threads int) float64 {
	if threads > 1 {
		return alongsideShare
	}
	return trailingShare
}

// A pacer turns the barrier's work into grants to its rival.
type pacer struct {
	rival *rival // nil if the barrier runs alone
	share float64
	spent int64 // by the barrier

	usual float64 // the work of usualIterations, if the two take turns on a core
	bound float64 // the rival's, at the last iteration
}

func (p *pacer) spend(work int64) {
	if p.rival == nil {
		p.spent += work
	} else if !p.rival.wait() {
		p.spent += work
		p.rival.grant(int64(p.share * float64(work)))
	}
}

// foresee sets the pace by the barrier's plan, and returns the threads that are its own.
func (p *pacer) foresee(solver *barrier.Solver, threads int) int {
	if p.rival == nil || p.rival.wait() {
		return threads
	}
	all, factoring := solver.IterationWork()
	if threads > 1 && float64(factoring) < factoringShare*float64(all) {
		return threads - 1
	}
	p.share = trailingShare
	if threads <= 1 {
		p.usual = usualIterations * float64(all)
		p.bringUp(foreseenShare)
	}
	return threads
}

// bringUp lets the rival work until it has had a share of the barrier's usual work.
func (p *pacer) bringUp(share float64) {
	if behind := int64(share*p.usual) - p.rival.granted; behind > 0 {
		p.rival.grant(behind)
	}
}

// watching returns a progress function that sees how near the rival is, and passes the
// report on while that waits. The report may be nil.
func (p *pacer) watching(report func(int, float64, float64)) func(int, float64, float64) {
	if p.rival == nil {
		return report
	}
	return func(iterations int, objective, infeasibility float64) {
		if p.rival.wait() {
			return
		}
		if report != nil {
			report(iterations, objective, infeasibility)
		}
		const creep = 1e-6 // of the gap: what perturbed costs alone can give
		before := p.bound
		p.bound = p.rival.route.engine.Standing()
		gap := objective - p.bound
		if iterations > 0 && gap > 0 && gap < nearGap*math.Abs(objective) && p.bound-before > creep*gap {
			p.bringUp(nearShare)
		}
	}
}
