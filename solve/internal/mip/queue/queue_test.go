package queue

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unsafe"
)

func TestPopsInBothOrders(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	keys := [orders]func(Node) float64{
		func(n Node) float64 { return n.Bound },
		func(n Node) float64 { return n.Bound + n.Estimate },
	}
	var q Queue
	var held []Node
	for id := range int32(5000) {
		switch action := rng.IntN(200); {
		case action == 0:
			q.Prune(func(n *Node) bool { return n.Bound > 40 })
			held = slices.DeleteFunc(held, func(n Node) bool { return n.Bound > 40 })
		case action < 120 || len(held) == 0:
			held = append(held, Node{Bound: float64(rng.IntN(50)), Estimate: float64(rng.IntN(50)), Depth: id})
			q.Push(held[len(held)-1])
		default:
			order := Order(action % 2)
			n := q.Pop(order)
			at := slices.Index(held, n)
			if at < 0 || slices.ContainsFunc(held, func(other Node) bool { return keys[order](other) < keys[order](n) }) {
				t.Fatalf("step %d: %+v is not first in order %d", id, n, order)
			}
			held = slices.Delete(held, at, at+1)
		}
		if q.Len() != len(held) {
			t.Fatalf("step %d: %d nodes, want %d", id, q.Len(), len(held))
		}
	}
}

func TestNodesAreAsSmallAsDocumented(t *testing.T) {
	if node, link := unsafe.Sizeof(slot{})+4*uintptr(orders), unsafe.Sizeof(Path{}); node > 56 || link > 32 {
		t.Errorf("a node takes %d bytes and a link %d", node, link)
	}
}
