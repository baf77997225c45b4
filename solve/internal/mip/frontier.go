package mip

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/queue"
)

const (
	// plungeShare is how far towards the cutoff, from the best bound, a node's
	// bound may be for a plunge to go on to it.
	plungeShare = 0.6
	// longestPlunge is the most nodes in a plunge, beyond its depth.
	longestPlunge = 100
	// boundEvery is how often a plunge starts at the best bound rather than at
	// the best estimate.
	boundEvery = 2
	// Below spareDepth, and more for a larger model, nodes wait for all others
	// by taking a multiple of lastEstimate as theirs.
	spareDepth   = 40
	lastEstimate = 1e100
	// mostQueued is the number of queued nodes, over all workers, at which
	// plunges run to the end of their subtrees, so that memory stops growing.
	mostQueued = 2_000_000
	// basisMemory is the most bytes spent on the bases of queued nodes.
	basisMemory = 128 << 20
)

// A frontier is the part of the tree that a worker has yet to search.
type frontier struct {
	queue   queue.Queue
	plunge  []queue.Node // children of the nodes last solved, deepest last
	current *queue.Node  // being solved, or nil
	floor   float64      // the least bound of the parts left without a proof
	plunges int
	plunged int // nodes in the present plunge

	// exhausted says that no improving solution is left anywhere in the tree.
	exhausted bool

	// active is the path that the domain holds, a link for each level.
	active, links []*queue.Path

	fixed     int   // integers fixed globally when last counted
	countedAt int64 // the domain's count of global changes at that time
}

func (f *frontier) openNodes() int { return f.queue.Len() + len(f.plunge) }

func (f *frontier) busy() bool { return !f.exhausted && (f.current != nil || f.openNodes() > 0) }

// bound returns the least objective that the worker has not ruled out.
func (f *frontier) bound() float64 {
	bound := min(f.floor, f.openBound())
	if f.current != nil {
		bound = min(bound, f.current.Bound)
	}
	return bound
}

// openBound returns the least bound of the nodes that wait.
func (f *frontier) openBound() float64 {
	bound := f.queue.Bound()
	for k := range f.plunge {
		bound = min(bound, f.plunge[k].Bound)
	}
	return bound
}

// shelve moves all but the last few nodes of the plunge to the queue.
func (f *frontier) shelve(keep int) {
	count := max(0, len(f.plunge)-keep)
	for _, n := range f.plunge[:count] {
		f.queue.Push(n)
	}
	f.plunge = slices.Delete(f.plunge, 0, count)
}

// next returns the node to solve, and whether it begins a new plunge.
func (w *worker) next() (n queue.Node, jump, ok bool) {
	for len(w.plunge) > 0 {
		last := len(w.plunge) - 1
		n, w.plunge = w.plunge[last], w.plunge[:last]
		if w.discards(n.Bound) {
			continue
		}
		if w.plunged++; w.worthPlunging(&n) {
			return n, false, true
		}
		if w.tooDeep(&n) {
			n.Estimate = lastEstimate * float64(n.Depth)
		}
		w.queue.Push(n)
		w.shelve(0)
	}
	for w.queue.Len() > 0 {
		order := queue.BestEstimate
		if w.plunges++; w.plunges%boundEvery == 0 {
			order = queue.BestBound
		}
		if n = w.queue.Pop(order); !w.discards(n.Bound) {
			w.plunged = 0
			return n, true, true
		}
	}
	return n, false, false
}

func (w *worker) worthPlunging(n *queue.Node) bool {
	least := w.openBound()
	switch {
	case w.queue.Len()*len(w.search.workers) >= mostQueued:
		return true
	case w.tooDeep(n) || w.plunged > longestPlunge+int(n.Depth):
		return false
	case n.Bound <= least:
		return true
	case math.IsInf(w.cutoff, 1):
		return w.isChild(n)
	default:
		return n.Bound <= least+plungeShare*(w.cutoff-least)
	}
}

// tooDeep reports whether a node is deeper than branching once on everything
// could make it. Integers with wide bounds can draw a plunge on without end.
func (w *worker) tooDeep(n *queue.Node) bool {
	return int(n.Depth) > spareDepth+2*len(w.in.Integers)+spareDepth*len(w.search.handlers)
}

// isChild reports whether n is a child of the node last solved.
func (w *worker) isChild(n *queue.Node) bool {
	return n.Path == nil || n.Path.Parent == w.tip()
}

func (w *worker) tip() *queue.Path {
	if len(w.active) == 0 {
		return nil
	}
	return w.active[len(w.active)-1]
}

// settle returns the domain to the root, with all that has been proved globally.
func (w *worker) settle() {
	w.active = w.active[:0]
	w.exhausted = !w.dom.Settle()
}

// activate gives the domain the bounds of a path, keeping the levels that it
// shares with the last. It reports whether propagation found them feasible.
func (w *worker) activate(path *queue.Path) bool {
	if w.dom.Unsettled() {
		if w.settle(); w.exhausted {
			return false
		}
	}
	w.links = w.links[:0]
	for link := path; link != nil; link = link.Parent {
		w.links = append(w.links, link)
	}
	slices.Reverse(w.links)
	shared := 0
	for shared < min(len(w.links), len(w.active)) && w.links[shared] == w.active[shared] {
		shared++
	}
	w.dom.Backtrack(shared)
	w.active = w.active[:shared]
	w.extraWork += 4 * int64(len(w.links))
	for _, link := range w.links[shared:] {
		if !w.enter(link) {
			return false
		}
	}
	return true
}

// enter adds a link to the active path, unless propagation refutes it.
func (w *worker) enter(link *queue.Path) bool {
	w.dom.Push()
	link.Apply(w.dom)
	if !w.dom.Propagate() {
		w.history.Blame(w.dom.Learn())
		w.dom.Backtrack(len(w.active))
		return false
	}
	w.active = append(w.active, link)
	return true
}

// narrow makes changes that hold throughout the present node, and reports
// whether it is still feasible.
func (w *worker) narrow(changes []domain.Change) bool {
	n := w.current
	if n.Path != nil {
		n.Path = n.Path.Deduce(changes)
		return w.enter(n.Path)
	}
	for _, c := range changes {
		w.dom.Prove(c)
	}
	w.settle()
	return !w.exhausted
}

// fixedIntegers returns how many integers are fixed globally.
func (w *worker) fixedIntegers() int {
	if changes := w.dom.GlobalChanges(); changes != w.countedAt {
		w.fixed, w.countedAt = 0, changes
		for _, j := range w.in.Integers {
			if w.dom.GlobalLower[j] == w.dom.GlobalUpper[j] && w.in.Lower[j] < w.in.Upper[j] {
				w.fixed++
			}
		}
	}
	return w.fixed
}
