package mip

import (
	"cmp"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/curve"
	"github.com/lpkit-go/lpkit/solve/internal/mip/diophantine"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/mip/symmetry"
)

const (
	// A stage starts again if it fixes this share of its integers at the root,
	// or the larger share within the first restartNodes of its tree.
	rootRestartShare = 0.25
	treeRestartShare = 0.5
	restartNodes     = 2000
	// smallestRestart is the size of instance below which a restart cannot pay.
	smallestRestart = 200

	// thoroughWork is how long Options.Thorough sets the gap aside.
	thoroughWork = 100e6

	// bigIntegerWork is the work of an operation on big integers.
	bigIntegerWork = 20

	// reportWork is the work between reports of progress.
	reportWork = 20e6
)

// A stage is what the workers of one search share. They only read it, once the
// root is done. The job changes only between rounds.
type stage struct {
	*job
	*reduction
	in         *instance.Instance
	handlers   []handler.Handler
	curves     []curve.Curve // the last of the handlers
	quadratic  bool          // the model has quadratic terms, even if none needs a curve
	lazy       lazyRows
	table      *implied.Table
	symmetries *symmetry.Group // nil if there are none
	rootCuts   []*relax.Cut
	root       relax.Prices // of the root's last relaxation; empty if it had no optimum
	rootWork   int64        // of its first solve
}

// A search runs one stage. Only one goroutine at a time touches it: the first
// worker until the others exist, and then whichever closes a round.
type search struct {
	stage
	workers []*worker
	barrier barrier
	end     ending

	phase    string
	outset   outset
	reported int64 // the work at the last report
}

// newSearch returns nil if the stage's equations have no whole solution, or if the context
// ends between two of its passes over the matrix.
func newSearch(j *job, f *reduction) *search {
	linear, handlers, curves := j.extract(f)
	s := &search{stage: stage{job: j, reduction: f, handlers: handlers, curves: curves}, phase: StageRoot}
	if s.quadratic = f.problem.Features().Any(model.AnyQuadratic); !s.quadratic {
		linear, s.lazy = withoutLazyRows(linear)
	}
	if j.ctx.Err() != nil {
		return nil
	}
	handled := s.lazyColumns()
	for _, h := range handlers {
		handled = append(handled, h.Columns()...)
	}
	solved := diophantine.Reformulate(j.ctx, linear)
	j.work += bigIntegerWork * solved.Work
	if solved.Unsolvable || j.ctx.Err() != nil {
		return nil
	}
	s.in = instance.New(solved.Problem, handled)
	if j.ctx.Err() != nil {
		return nil
	}
	for _, column := range solved.Derived {
		s.in.Derived[column] = true
	}
	s.in.Slack = cmp.Or(j.opts.Integrality, instance.Integrality)
	if s.in.Step > j.step {
		j.lattice = lattice{s.in.Step, s.in.Offset}
	}
	s.workers = []*worker{newWorker(s)}
	if f.history != nil {
		for j, k := range f.previous {
			s.workers[0].history.Inherit(j, f.history, k)
		}
	}
	return s
}

func (s *search) run() ending {
	rootWorker{s.workers[0]}.solveRoot()
	if s.end == going {
		s.phase, s.outset = StageTree, outset{work: s.effort().work, bound: s.bound}
		s.searchTree()
	}
	s.review()
	s.tally, s.lacking = s.effort(), s.missingBound()
	return s.end
}

// effort returns the job's total so far.
func (s *search) effort() tally {
	total := s.tally
	for _, w := range s.workers {
		total = total.plus(w.effort())
	}
	return total
}

// review gathers what the workers have found, and decides whether to go on.
func (s *search) review() {
	improved := s.gatherSolutions()
	bound, open := math.Inf(1), false
	for _, w := range s.workers {
		bound, open = min(bound, w.tree.bound()), open || w.busy()
		if s.end == going {
			s.end = w.end
		}
	}
	if s.anyExhausted() {
		bound, open = math.Inf(1), false
	}
	if bound > s.cutoff(s.best.objective) {
		bound = math.Inf(1)
	}
	s.bound = max(s.bound, min(s.roundUp(bound), s.best.objective))
	effort := s.effort()
	if s.opts.Thorough && effort.work > thoroughWork {
		s.opts.Thorough = false
		for _, w := range s.workers {
			w.record.adopt(w.record.best, w.record.guide)
		}
	}
	if improved || effort.work > s.reported+reportWork {
		s.reported = effort.work
		s.report(s.phase, effort)
	}
	if s.end == going {
		s.end = s.decide(open, effort)
	}
}

func (s *search) anyExhausted() bool {
	for _, w := range s.workers {
		if w.exhausted {
			return true
		}
	}
	return false
}

func (s *search) gatherSolutions() (improved bool) {
	leader := s.workers[0]
	for _, w := range s.workers {
		if w.record.best.objective < leader.record.best.objective {
			leader = w
		}
	}
	if leader.record.best.objective >= s.best.objective {
		return false
	}
	if s.best, s.ray = leader.record.best, leader.record.ray; s.ray != nil {
		s.end = unbounded
		return false
	}
	s.announce()
	for _, w := range s.workers {
		if w.record.best.objective > leader.record.best.objective {
			w.record.adopt(leader.record.best, leader.record.guide)
		}
	}
	return true
}

func (s *search) decide(open bool, effort tally) ending {
	switch {
	case s.closed():
		return finished
	case s.ctx.Err() != nil:
		return interrupted
	case !open:
		return undecided
	case s.opts.NodeLimit > 0 && effort.nodes >= s.opts.NodeLimit && !s.anyMidNode():
		return outOfNodes
	case s.opts.IterationLimit > 0 && effort.iterations >= s.opts.IterationLimit:
		return outOfIterations
	case s.workLimit > 0 && effort.work >= s.workLimit:
		return outOfWork
	}
	if s.pace != nil {
		spent := effort.work - s.paced
		if s.paced = effort.work; !s.pace(spent) {
			return interrupted
		}
	}
	if s.phase == StageTree && effort.nodes-s.nodes < restartNodes && !s.anyMidNode() && s.worthRestarting(treeRestartShare) {
		return restarting
	}
	if s.phase == StageTree && !s.anyMidNode() && s.looksHard(effort) {
		s.hardness = effort.work - s.outset.work
		return restarting
	}
	return going
}

func (s *search) anyMidNode() bool {
	for _, w := range s.workers {
		if w.tree.current != nil {
			return true
		}
	}
	return false
}

// worthRestarting reports whether the search has fixed a share of the integers.
func (s *search) worthRestarting(share float64) bool {
	fixed := s.workers[0].fixedIntegers()
	return !s.opts.NoPresolve && s.in.Size() >= smallestRestart && fixed > 0 && float64(fixed) >= share*float64(len(s.in.Integers))
}

// restartForm returns the stage's model with all that holds globally.
func (s *search) restartForm() *reduction {
	d := s.workers[0].dom
	s.restarts++
	return &reduction{
		problem: s.restrict(d.GlobalLower, d.GlobalUpper, s.rootCuts), steps: s.steps, origin: s.origin,
		history: s.workers[0].history,
	}
}
