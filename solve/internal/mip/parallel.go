package mip

import (
	"cmp"
	"slices"
	"sync"

	"github.com/lpkit-go/lpkit/solve/internal/mip/queue"
)

// Workers search in rounds. Within a round each touches only its own state, and
// stops after a set amount of work. Between rounds one of them, with the others
// waiting, passes solutions, bounds, pseudocosts, cuts, conflicts and nodes around. Nothing
// depends on which is faster.
const (
	// soloWork is the work in the tree after which more threads are worth
	// their setting up.
	soloWork = 2e6
	// A round lasts for roundNodes average nodes, within these limits of work.
	roundNodes    = 30
	shortestRound = 4e6
	longestRound  = 100e6
	// dealtNodes is how many of its best nodes each worker gives up for
	// dealing out after each round.
	dealtNodes = 12
)

// A barrier holds workers until all have finished the round.
type barrier struct {
	sync.Mutex
	released *sync.Cond
	waiting  int
	round    int
}

func (s *search) searchTree() {
	first := s.workers[0]
	began := first.Work()
	for first.proceed() {
		if s.opts.Threads > 1 && first.Work() > began+soloWork && first.tree.openNodes() > 1 {
			s.searchTogether()
			return
		}
		first.step()
	}
}

func (s *search) searchTogether() {
	first := s.workers[0]
	if first.settle(); first.exhausted {
		return
	}
	for k := 1; k < s.opts.Threads; k++ {
		s.workers = append(s.workers, first.fork(k))
	}
	s.barrier.released = sync.NewCond(&s.barrier)
	s.closeRound()
	var group sync.WaitGroup
	for _, w := range s.workers {
		group.Go(func() {
			for w.proceed() {
				if w.mayStep() {
					w.step()
				}
			}
		})
	}
	group.Wait()
}

// proceed reports whether the search goes on. A worker calls it between nodes and
// during long work, and may be held there until the round is over.
func (w *worker) proceed() bool {
	s := w.search
	switch {
	case s.end != going:
	case len(s.workers) == 1:
		s.review()
	case w.Work() >= w.roundEnd || w.tree.current == nil && !w.mayStep() || s.ctx.Err() != nil:
		s.finishRound()
	}
	return s.end == going
}

func (w *worker) mayStep() bool { return w.busy() && w.nodes < w.nodeQuota && w.end == going }

func (s *search) finishRound() {
	b := &s.barrier
	b.Lock()
	defer b.Unlock()
	if b.waiting++; b.waiting < len(s.workers) {
		for round := b.round; round == b.round; {
			b.released.Wait()
		}
		return
	}
	s.closeRound()
	b.waiting, b.round = 0, b.round+1
	b.released.Broadcast()
}

func (s *search) closeRound() {
	s.shareKnowledge()
	if s.review(); s.end != going {
		return
	}
	s.dealNodes()
	effort := s.effort()
	length := min(max(roundNodes*(effort.work-s.work)/int64(1+effort.nodes-s.nodes), shortestRound), longestRound)
	if slices.ContainsFunc(s.workers, func(w *worker) bool { return !w.busy() }) {
		length = 1 // one node, so that the idle get some soon
	}
	left := s.opts.NodeLimit - effort.nodes
	for k, w := range s.workers {
		w.roundEnd = w.Work() + length
		if s.opts.NodeLimit == 0 {
			continue
		}
		w.nodeQuota = w.nodes
		if w.busy() && left > 0 {
			share := max(1, left/(len(s.workers)-k))
			w.nodeQuota, left = w.nodes+share, left-share
		}
	}
}

func (s *search) shareKnowledge() {
	for _, from := range s.workers {
		outcomes, proved := from.history.Drain(), from.dom.Proved()
		conflicts, cuts := from.dom.Learned(), from.cutter.pool.Drain()
		for _, to := range s.workers {
			if to == from {
				continue
			}
			for _, o := range outcomes {
				to.history.Merge(o)
			}
			for _, c := range proved {
				to.dom.Prove(c)
			}
			for _, conditions := range conflicts {
				to.dom.Teach(conditions)
			}
			for _, c := range cuts {
				to.cutter.pool.Add(c)
			}
		}
	}
}

// dealNodes evens out the best open nodes among the workers.
func (s *search) dealNodes() {
	var hand []queue.Node
	short := slices.ContainsFunc(s.workers, func(w *worker) bool { return w.tree.queue.Len() < dealtNodes })
	for _, w := range s.workers {
		if short {
			w.tree.shelve(1)
		}
		for k := 0; k < dealtNodes && w.tree.queue.Len() > 0; k++ {
			hand = append(hand, w.tree.queue.Pop(queue.BestBound))
		}
	}
	slices.SortStableFunc(hand, func(a, b queue.Node) int { return cmp.Compare(a.Bound, b.Bound) })
	order := slices.Clone(s.workers)
	slices.SortStableFunc(order, func(a, b *worker) int { return cmp.Compare(a.tree.openNodes(), b.tree.openNodes()) })
	for k, n := range hand {
		order[k%len(order)].tree.queue.Push(n)
	}
}
