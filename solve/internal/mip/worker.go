package mip

import (
	"math"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/mip/cuts"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A worker searches its share of the tree, with its own copy of all that changes. It
// decides what happens at a node, and leaves the doing to its parts.
type worker struct {
	search *search
	*site
	tree     *frontier
	record   *record
	brancher *brancher
	cutter   *cutter
	finder   *finder
	nester   *nester
	spatial  *spatial // nil unless there are curves

	roundEnd  int64 // the work at which its round ends
	nodeQuota int   // the count of nodes at which it does
}

func newWorker(s *search) *worker {
	var propagators []domain.Propagator
	for _, h := range s.handlers {
		propagators = append(propagators, h)
	}
	dom := domain.New(s.in, propagators)
	w := assemble(s, 0, dom, relax.New(s.in, dom, s.opts.Simplex), branch.NewHistory(s.in.Columns()), cuts.NewPool(s.in.Columns()))
	if s.workLimit > 0 {
		w.lp.Simplex.Allow(s.workLimit)
	}
	var guide []float64
	if s.best.values != nil {
		guide = make([]float64, s.in.Columns())
		for j, column := range s.origin {
			guide[j] = s.best.values[column]
		}
	}
	w.record.adopt(s.best, guide)
	return w
}

// fork returns a worker with no nodes that knows what w does. The domain of w
// must be at level 0.
func (w *worker) fork(seed int) *worker {
	dom := w.dom.Fork()
	f := assemble(w.search, seed, dom, w.lp.Fork(dom), w.history.Fork(), w.cutter.pool.Fork())
	f.record.adopt(w.record.best, w.record.guide)
	f.cutter.begin()
	return f
}

func assemble(s *search, seed int, dom *domain.Domain, lp *relax.LP, history *branch.History, pool *cuts.Pool) *worker {
	at := &site{stage: &s.stage, in: s.in, dom: dom, lp: lp, history: history, ledger: ledger{meters: []meter{lp, dom, pool}}}
	w := &worker{search: s, site: at, tree: newFrontier(&s.stage), nodeQuota: math.MaxInt}
	w.record = newRecord(at, w.tree)
	w.brancher = &brancher{site: at, tree: w.tree, rule: &branch.Reliability{History: history, Domain: dom, LP: lp}}
	w.cutter = &cutter{site: at, pool: pool}
	w.nester = &nester{site: at, record: w.record, proceed: w.proceed}
	w.finder = newFinder(at, w.record, w.nester, rand.New(rand.NewPCG(uint64(seed), 0)))
	if len(s.curves) > 0 {
		w.spatial = &spatial{site: at, tree: w.tree, record: w.record, brancher: w.brancher, nester: w.nester}
	}
	return w
}

func (w *worker) busy() bool {
	return !w.exhausted && (w.tree.current != nil || w.tree.openNodes() > 0)
}
