package cuts

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// A network is some rows, scaled so that each continuous column has at most one entry
// of +1 and one of −1 in them. It only guides the choice of rows to add up, so no cut
// depends on its being right. Node 0 is the outside, where arcs with one entry end.
type network struct {
	nodes []node
	arcs  []arc
	arcOf []int32 // by column: one more than its arc
}

type node struct {
	row    int32
	weight float64
	arcs   []int32
}

type arc struct {
	column int32
	ends   [2]int32 // its tail and its head
	size   float64  // of its entries
}

const outside = 0

// A networkView is a network with a direction, as the separators share it.
type networkView struct {
	*network
	looked bool

	head   int       // which of an arc's ends is its head: 0 while the arcs are reversed
	sign   float64   // −1 then
	demand []float64 // by node: the least that flows in, less what flows out
}

// find looks for the network once, and reports whether there is one.
func (v *networkView) find(r *Round) bool {
	if !v.looked {
		v.network, v.looked = findNetwork(r.in), true
		v.demand = make([]float64, len(v.nodes))
		r.work += 10 * r.in.Size()
	}
	return len(v.arcs) > 0
}

func (v *networkView) orient(r *Round, head int) {
	v.head, v.sign, v.demand[outside] = head, float64(2*head-1), math.Inf(-1)
	for k := outside + 1; k < len(v.nodes); k++ {
		n := &v.nodes[k]
		weight := v.sign * n.weight
		v.demand[k] = min(weight*r.in.RowLower[n.row], weight*r.in.RowUpper[n.row])
	}
	r.work += 4 * int64(len(v.nodes))
}

type nodeSet struct {
	nodes  []int32
	member []bool
}

func (s *nodeSet) add(v int32) { s.member[v], s.nodes = true, append(s.nodes, v) }

func (s *nodeSet) clear() {
	for _, v := range s.nodes {
		s.member[v] = false
	}
	s.nodes = s.nodes[:0]
}

// findNetwork takes rows greedily, equations first.
func findNetwork(in *instance.Instance) *network {
	b := networkBuilder{in: in, network: network{nodes: make([]node, 1), arcOf: make([]int32, in.Columns())}}
	for _, equations := range [2]bool{true, false} {
		b.grow(equations)
	}
	b.pointTowardsDemand()
	for k, a := range b.arcs {
		if a.ends[0] == outside || a.ends[1] == outside {
			b.nodes[outside].arcs = append(b.nodes[outside].arcs, int32(k))
		}
	}
	return &b.network
}

type networkBuilder struct {
	network
	in     *instance.Instance
	starts []int // the first node of each connected part
}

// grow tries the rows of one kind, each next to one that was taken if possible, so that
// its sign is decided by its neighbours.
func (b *networkBuilder) grow(equations bool) {
	in := b.in
	seen := make([]bool, len(in.RowLower))
	for first := range int32(len(seen)) {
		for waiting := []int32{first}; len(waiting) > 0; waiting = waiting[1:] {
			i := waiting[0]
			if seen[i] || (in.RowLower[i] == in.RowUpper[i]) != equations {
				continue
			}
			seen[i] = true
			weight := b.fittingWeight(i)
			if weight == 0 {
				continue
			}
			if i == first {
				b.starts = append(b.starts, len(b.nodes))
			}
			for _, k := range b.add(i, weight) {
				if a := b.arcs[k]; a.ends[0] == outside || a.ends[1] == outside {
					rows, _ := in.LP.A.Line(int(a.column))
					waiting = append(waiting, rows...)
				}
			}
		}
	}
}

// fittingWeight returns the factor that makes row i a node, or zero.
func (b *networkBuilder) fittingWeight(i int32) float64 {
	const sameSize = 1e-9
	columns, values := b.in.Rows.Line(int(i))
	weight, flows := 0.0, 0
	for t, j := range columns {
		if b.in.Integer[j] {
			if b.in.RowLower[i] != b.in.RowUpper[i] {
				return 0 // it is a capacity
			}
			continue
		}
		flows++
		if b.arcOf[j] == 0 {
			continue
		}
		a := &b.arcs[b.arcOf[j]-1]
		needed := a.size / values[t]
		if a.ends[1] != outside {
			needed = -needed
		}
		if a.ends[0] != outside && a.ends[1] != outside || weight != 0 && math.Abs(needed/weight-1) > sameSize {
			return 0
		}
		weight = needed
	}
	if weight == 0 && flows > 0 {
		return 1
	}
	return weight
}

// add makes a row a node, and returns its arcs.
func (b *networkBuilder) add(i int32, weight float64) []int32 {
	n := node{row: i, weight: weight}
	columns, values := b.in.Rows.Line(int(i))
	for t, j := range columns {
		if b.in.Integer[j] {
			continue
		}
		if b.arcOf[j] == 0 {
			b.arcs = append(b.arcs, arc{column: j, size: math.Abs(weight * values[t])})
			b.arcOf[j] = int32(len(b.arcs))
		}
		end := 0
		if weight*values[t] > 0 {
			end = 1
		}
		b.arcs[b.arcOf[j]-1].ends[end], n.arcs = int32(len(b.nodes)), append(n.arcs, b.arcOf[j]-1)
	}
	b.nodes = append(b.nodes, n)
	return n.arcs
}

// pointTowardsDemand reverses each part in which more nodes supply than demand, so that
// commodities with one source all run the same way.
func (b *networkBuilder) pointTowardsDemand() {
	for at, first := range b.starts {
		part := b.nodes[first:]
		if at+1 < len(b.starts) {
			part = b.nodes[first:b.starts[at+1]]
		}
		lead := 0
		for _, n := range part {
			lower, upper := n.weight*b.in.RowLower[n.row], n.weight*b.in.RowUpper[n.row]
			if min(lower, upper) > 0 {
				lead++
			} else if max(lower, upper) < 0 {
				lead--
			}
		}
		for v := 0; lead < 0 && v < len(part); v++ {
			part[v].weight = -part[v].weight
			for _, k := range part[v].arcs {
				if ends := &b.arcs[k].ends; max(ends[0], ends[1]) == int32(first+v) { // each arc once
					ends[0], ends[1] = ends[1], ends[0]
				}
			}
		}
	}
}
