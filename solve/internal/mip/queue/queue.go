// Package queue stores the open nodes of a search tree.
//
// A node holds no bounds of its own, only a path of changes that it shares with
// its relatives. An open node takes 56 bytes in the queue, and each link of a
// path 32 more.
package queue

import (
	"iter"
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A Path is a link in a chain of changes that leads back to the root, which is
// nil. It never changes once made.
type Path struct {
	Parent *Path
	First  domain.Change
	rest   *[]domain.Change // nil in a simple branching, as most links are
}

// Extend returns the path that adds one or more changes to p. It copies them.
func (p *Path) Extend(changes ...domain.Change) *Path {
	link := &Path{Parent: p, First: changes[0]}
	if len(changes) > 1 {
		link.rest = new(append([]domain.Change(nil), changes[1:]...))
	}
	return link
}

// Deduce is [Path.Extend] for changes that follow from p.
func (p *Path) Deduce(changes []domain.Change) *Path {
	link := p.Extend(changes...)
	if link.rest == nil {
		link.rest = &noChanges
	}
	return link
}

var noChanges []domain.Change

// IsSimpleBranching reports whether the link is one change, and was not deduced.
func (p *Path) IsSimpleBranching() bool { return p.rest == nil }

// Apply makes the link's own changes in d.
func (p *Path) Apply(d *domain.Domain) {
	d.Tighten(p.First)
	if p.rest != nil {
		for _, c := range *p.rest {
			d.Tighten(c)
		}
	}
}

// A Node is a part of the search that is still to be done.
type Node struct {
	Path     *Path
	Basis    *relax.Basis // its parent's, or nil
	Bound    float64      // no solution in it is better
	Estimate float64      // a guess at its best solution

	// Distance is how far the last branching moved its column from the
	// parent's solution, or zero if there is no pseudocost to learn from it.
	Distance float32
	Depth    int32
}

// An Order says which node comes first.
type Order uint8

// The orders.
const (
	BestBound    Order = iota
	BestEstimate       // by the mean of bound and estimate
	orders
)

type slot struct {
	Node
	place [orders]int32 // in each heap
}

// A Queue is a set of nodes in a binary heap for each order. The zero value is
// empty.
type Queue struct {
	slots []slot
	heaps [orders][]int32
}

// Len returns the number of nodes.
func (q *Queue) Len() int { return len(q.slots) }

// Bound returns the least bound of any node, which is infinite if there is none.
func (q *Queue) Bound() float64 {
	if len(q.slots) == 0 {
		return math.Inf(1)
	}
	return q.slots[q.heaps[BestBound][0]].Bound
}

// All returns the nodes, in no order.
func (q *Queue) All() iter.Seq[*Node] {
	return func(yield func(*Node) bool) {
		for k := range q.slots {
			if !yield(&q.slots[k].Node) {
				return
			}
		}
	}
}

// Push adds a node.
func (q *Queue) Push(n Node) {
	k := int32(len(q.slots))
	q.slots = append(q.slots, slot{Node: n})
	for order := range orders {
		q.heaps[order] = append(q.heaps[order], k)
		q.sift(order, k, k)
	}
}

// Pop removes and returns the first node in an order. The queue must not be
// empty.
func (q *Queue) Pop(first Order) Node {
	k, last := q.heaps[first][0], int32(len(q.slots)-1)
	n := q.slots[k].Node
	for order := range orders {
		hole, moved := q.slots[k].place[order], q.heaps[order][last]
		q.heaps[order] = q.heaps[order][:last]
		if hole != last {
			q.sift(order, hole, moved)
		}
	}
	if k != last {
		q.slots[k] = q.slots[last]
		for order := range orders {
			q.heaps[order][q.slots[k].place[order]] = k
		}
	}
	q.slots[last] = slot{}
	q.slots = q.slots[:last]
	return n
}

// Prune removes the nodes for which drop is true.
func (q *Queue) Prune(drop func(*Node) bool) {
	old := q.slots
	q.slots = old[:0]
	for order := range orders {
		q.heaps[order] = q.heaps[order][:0]
	}
	for k := range old {
		if !drop(&old[k].Node) {
			q.Push(old[k].Node)
		}
	}
	clear(old[len(q.slots):])
}

func (q *Queue) before(order Order, j, k int32) bool {
	a, b := &q.slots[j], &q.slots[k]
	if order == BestBound && a.Bound != b.Bound {
		return a.Bound < b.Bound
	}
	if s, t := a.Bound+a.Estimate, b.Bound+b.Estimate; s != t {
		return s < t
	}
	return a.Depth > b.Depth
}

// sift moves a hole in a heap up or down until slot k fits there.
func (q *Queue) sift(order Order, hole, k int32) {
	heap := q.heaps[order]
	fill := func(from int32) {
		heap[hole] = heap[from]
		q.slots[heap[hole]].place[order] = hole
		hole = from
	}
	for hole > 0 && q.before(order, k, heap[(hole-1)/2]) {
		fill((hole - 1) / 2)
	}
	for child := 2*hole + 1; int(child) < len(heap); child = 2*hole + 1 {
		if int(child+1) < len(heap) && q.before(order, heap[child+1], heap[child]) {
			child++
		}
		if !q.before(order, heap[child], k) {
			break
		}
		fill(child)
	}
	heap[hole], q.slots[k].place[order] = k, hole
}
