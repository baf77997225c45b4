package mip

import (
	"math"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/mip/cuts"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/heuristic"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/queue"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A worker searches its share of the tree, with its own copy of all that changes.
type worker struct {
	search *search
	in     *instance.Instance
	dom    *domain.Domain
	lp     *relax.LP

	frontier
	record
	brancher
	cutter
	finder
	curveState

	x          []float64 // the present node's solution
	fractional []int32   // the integers that it leaves fractional
	changes    []domain.Change

	nodes, extraIterations int
	extraWork              int64
	roundEnd               int64 // the work at which its round ends
	nodeQuota              int   // the count of nodes at which it does
	end                    ending
}

// A record is a worker's view of the best solution.
type record struct {
	best         incumbent
	guide        []float64 // the same in the stage's columns, as nearly as is known
	improvements int       // found by this worker
	cutoff       float64   // objectives above it do not improve
	gapLimit     float64   // bounds from it upward are not worth searching
	judge        judge
	ray          []float64 // from the best solution, if the model is unbounded
}

func newWorker(s *search) *worker {
	var propagators []domain.Propagator
	for _, h := range s.handlers {
		propagators = append(propagators, h)
	}
	dom := domain.New(s.in, propagators)
	w := assemble(s, 0, dom, relax.New(s.in, dom, s.opts.Simplex), branch.NewHistory(s.in.Columns()), cuts.NewPool(s.in.Columns()))
	var guide []float64
	if s.best.values != nil {
		guide = make([]float64, s.in.Columns())
		for j, column := range s.origin {
			guide[j] = s.best.values[column]
		}
	}
	w.adopt(s.best, guide)
	return w
}

// fork returns a worker with no nodes that knows what w does. The domain of w
// must be at level 0.
func (w *worker) fork(seed int) *worker {
	dom := w.dom.Fork()
	f := assemble(w.search, seed, dom, w.lp.Fork(dom), w.history.Fork(), w.pool.Fork())
	f.adopt(w.best, w.guide)
	f.round = cuts.NewRound(f.in, f.dom, f.lp, w.search.table, f.pool, cuts.Separators())
	return f
}

func assemble(s *search, seed int, dom *domain.Domain, lp *relax.LP, history *branch.History, pool *cuts.Pool) *worker {
	w := &worker{search: s, in: s.in, dom: dom, lp: lp, nodeQuota: math.MaxInt}
	w.floor = math.Inf(1)
	w.judge = judge{job: s.job, stage: &s.stage}
	w.brancher = brancher{history: history, rule: &branch.Reliability{History: history, Domain: dom, LP: lp}}
	w.cutter = cutter{pool: pool}
	w.finder = newFinder(s.depth, heuristic.Env{
		Host: w, In: s.in, Domain: dom, LP: lp, History: history, Random: rand.New(rand.NewPCG(uint64(seed), 0)),
	})
	return w
}

// Work returns a deterministic measure of the time that the worker has spent.
func (w *worker) Work() int64 {
	work := w.extraWork + w.lp.Work() + w.dom.Work() + w.pool.Work() + w.judge.Work()
	if w.round != nil {
		work += w.round.Work()
	}
	return work
}

// Charge adds to the worker's work.
func (w *worker) Charge(work int64) { w.extraWork += work }

func (w *worker) effort() tally {
	return tally{w.nodes, w.extraIterations + w.lp.Simplex.Iterations(), w.Work()}
}

// Incumbent returns the best solution in the stage's columns, or nil.
func (w *worker) Incumbent() []float64 { return w.guide }

// Submit reports whether a point, once polished, is a new best solution.
func (w *worker) Submit(x []float64) bool {
	before := w.improvements
	if len(w.in.Integers) < len(x) || w.in.Objective(x) < w.best.objective {
		w.consider(x)
	}
	return w.improvements > before
}

// consider judges a point, and keeps it if it is the best.
func (w *worker) consider(x []float64) verdict {
	v := w.judge.try(x, w.best.objective)
	w.keep(v)
	return v
}

// adopt makes a solution the worker's best, and discards what cannot beat it.
func (w *worker) adopt(best incumbent, guide []float64) {
	s := w.search
	w.best, w.guide = best, guide
	w.cutoff, w.gapLimit = s.cutoff(best.objective), s.gapLimit(best.objective)
	w.lp.SetCutoff(w.cutoff)
	w.dom.SetCutoff(w.cutoff)
	w.queue.Prune(func(n *queue.Node) bool { return w.discards(n.Bound) })
	w.fixByRootPrices()
}

// fixByRootPrices bounds the integers whose reduced costs at the root rule out
// an improvement.
func (w *worker) fixByRootPrices() {
	if root := w.search.root; root.Values != nil {
		for _, c := range root.Fixings(nil, w.in, w.dom.GlobalLower, w.dom.GlobalUpper, w.cutoff) {
			w.dom.Prove(c)
		}
	}
}

// discards reports whether a part of the search with the given bound can be
// left. If only the gap allows that, its bound is kept.
func (w *worker) discards(bound float64) bool {
	if bound > w.cutoff {
		return true
	}
	if bound >= w.gapLimit {
		w.floor = min(w.floor, bound)
		return true
	}
	return false
}
