package mip

import (
	"math"
	"slices"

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

	cutoff   float64 // objectives above it do not improve
	gapLimit float64 // bounds from it upward are not worth searching

	// deepest is the depth of branching once on everything. Integers with wide bounds
	// can draw a plunge on beyond that without end.
	deepest int32
	sharers int // the workers among whom memory is shared
}

func newFrontier(s *stage) *frontier {
	deepest := spareDepth + 2*len(s.in.Integers) + spareDepth*len(s.handlers)
	return &frontier{floor: math.Inf(1), deepest: int32(min(deepest, math.MaxInt32)), sharers: max(1, s.opts.Threads)}
}

// limit sets what a node must beat, and discards those that cannot.
func (f *frontier) limit(cutoff, gapLimit float64) {
	f.cutoff, f.gapLimit = cutoff, gapLimit
	f.queue.Prune(func(n *queue.Node) bool { return f.discards(n.Bound) })
}

// leave gives up a part of the search without a proof, and keeps its bound.
func (f *frontier) leave(bound float64) { f.floor = min(f.floor, bound) }

func (f *frontier) openNodes() int { return f.queue.Len() + len(f.plunge) }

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

// openShare returns the share of the tree that is open, if each branching halves it.
func (f *frontier) openShare() (share float64) {
	for n := range f.queue.All() {
		share += math.Ldexp(1, -int(n.Depth))
	}
	for _, n := range f.plunge {
		share += math.Ldexp(1, -int(n.Depth))
	}
	return share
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
func (f *frontier) next(isChild func(*queue.Node) bool) (n queue.Node, jump, ok bool) {
	for len(f.plunge) > 0 {
		last := len(f.plunge) - 1
		n, f.plunge = f.plunge[last], f.plunge[:last]
		if f.discards(n.Bound) {
			continue
		}
		if f.plunged++; f.worthPlunging(&n, isChild(&n)) {
			return n, false, true
		}
		if n.Depth > f.deepest {
			n.Estimate = lastEstimate * float64(n.Depth)
		}
		f.queue.Push(n)
		f.shelve(0)
	}
	for f.queue.Len() > 0 {
		order := queue.BestEstimate
		if f.plunges++; f.plunges%boundEvery == 0 {
			order = queue.BestBound
		}
		if n = f.queue.Pop(order); !f.discards(n.Bound) {
			f.plunged = 0
			return n, true, true
		}
	}
	return n, false, false
}

func (f *frontier) worthPlunging(n *queue.Node, isChild bool) bool {
	least := f.openBound()
	switch {
	case f.queue.Len()*f.sharers >= mostQueued:
		return true
	case n.Depth > f.deepest || f.plunged > longestPlunge+int(n.Depth):
		return false
	case n.Bound <= least:
		return true
	case math.IsInf(f.cutoff, 1):
		return isChild
	default:
		return n.Bound <= least+plungeShare*(f.cutoff-least)
	}
}

// discards reports whether a part of the search with the given bound can be
// left. If only the gap allows that, its bound is kept.
func (f *frontier) discards(bound float64) bool {
	if bound > f.cutoff {
		return true
	}
	if bound >= f.gapLimit {
		f.leave(bound)
		return true
	}
	return false
}
