package cuts

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// largestSet is the most nodes that a set is grown to.
	largestSet = 30
	// leastShortfall is the share of a set's demand by which a cut must be violated.
	leastShortfall = 1e-3
)

// cutSets finds sets of nodes in a fixed-charge network whose demand d the open arcs cannot
// meet. An arc into the set with x ≤ u·y brings at most min(u, d)·y of it, and so
//
//	Σ min(x, min(u, d)·y) ≥ d,
//
// the mixed dicut inequality of Ortega and Wolsey (2003). Sets are grown greedily, and
// found as minimum cuts. The same is done with all the arcs reversed.
type cutSets struct {
	*networkView
	next     int  // the node to start from, so that rounds cut short take turns
	switched bool // some arc has a variable upper bound

	mixed    bool      // terms of x are allowed where there is a switch
	carriers []carrier // by arc
	support  [][]int32 // by node: its arcs that carry flow, or are open

	set     nodeSet
	border  []int32 // the arcs of the support with one end in the set
	visited []int   // by node: the last visit that looked at it
	visit   int
	flow    maxFlow
}

// A carrier is an arc at the solution.
type carrier struct{ flow, capacity, open float64 }

// brings returns an arc's term of the inequality.
func (c *cutSets) brings(k int32, demand float64) float64 {
	a := &c.carriers[k]
	if most := min(a.capacity, demand) * a.open; most < a.flow || !c.mixed && instance.Finite(most) {
		return most
	}
	return a.flow
}

func (c *cutSets) Separate(r *Round) {
	if !c.find(r) {
		return
	}
	c.switched = c.switched || slices.ContainsFunc(c.arcs, func(a arc) bool { return len(r.table.Upper[a.column]) > 0 })
	if !c.switched {
		return
	}
	c.describe(r)
	for range 2 {
		c.orient(r, 1-c.head)
		for range len(c.nodes) {
			if r.spent() {
				return
			}
			if c.next = (c.next + 1) % len(c.nodes); c.demand[c.next] > instance.Feasibility {
				for _, c.mixed = range [2]bool{false, true} {
					c.grow(r, int32(c.next))
					c.minimumCuts(r, int32(c.next))
				}
			}
		}
	}
}

// switchOf returns the bound x ≤ u·y of a column with a binary y that is tightest for a
// demand, or nil.
func (r *Round) switchOf(j int32, size, demand float64) (best *implied.Bound) {
	least := math.Inf(1)
	for k := range r.table.Upper[j] {
		b := &r.table.Upper[j][k]
		if b.Constant > 0 || b.Slope <= 0 || r.dom.GlobalLower[b.By] < 0 {
			continue
		}
		if most := min(size*b.Slope, demand) * r.x[b.By]; most < least {
			best, least = b, most
		}
	}
	r.work += 2 * int64(len(r.table.Upper[j]))
	return best
}

func (c *cutSets) describe(r *Round) {
	if c.support == nil {
		c.set.member = make([]bool, len(c.nodes))
		c.visited = make([]int, len(c.nodes))
		c.carriers, c.support = make([]carrier, len(c.arcs)), make([][]int32, len(c.nodes))
	}
	for v := range c.support {
		c.support[v] = c.support[v][:0]
	}
	for k, a := range c.arcs {
		c.carriers[k] = carrier{flow: a.size * r.x[a.column], capacity: math.Inf(1), open: math.Inf(1)}
		if b := r.switchOf(a.column, a.size, math.Inf(1)); b != nil {
			c.carriers[k].capacity, c.carriers[k].open = a.size*b.Slope, r.x[b.By]
		}
		if open := c.carriers[k].open; r.x[a.column] <= instance.Epsilon && (open <= instance.Epsilon || math.IsInf(open, 1)) {
			continue
		}
		for _, v := range a.ends {
			c.support[v] = append(c.support[v], int32(k))
		}
	}
	r.work += 2 * int64(len(c.arcs))
}

// grow takes in, again and again, the neighbour that leaves the set shortest of its demand.
// It offers the first set that falls short, and the one that does by most.
func (c *cutSets) grow(r *Round, v int32) {
	defer c.set.clear()
	c.border = c.border[:0]
	demand, deepest, size, offered := 0.0, 0.0, 0, 0
	for ; v != outside && len(c.set.nodes) < largestSet; v = c.bestNeighbour(r, demand) {
		c.set.add(v)
		demand += c.demand[v]
		c.border = slices.DeleteFunc(append(c.border, c.support[v]...), func(k int32) bool {
			return c.set.member[c.arcs[k].ends[0]] && c.set.member[c.arcs[k].ends[1]]
		})
		shortfall := demand
		for _, k := range c.border {
			if c.set.member[c.arcs[k].ends[c.head]] {
				shortfall -= c.brings(k, demand)
			}
		}
		if shortfall <= leastShortfall*demand {
			continue
		}
		shortfall /= demand
		if offered == 0 && c.offer(r, c.set.nodes) {
			offered = len(c.set.nodes)
		}
		if shortfall > deepest {
			deepest, size = shortfall, len(c.set.nodes)
		}
	}
	if size > offered {
		c.offer(r, c.set.nodes[:size])
	}
}

// bestNeighbour returns the node whose joining adds least to what the set can be brought
// beyond its demand, or the outside if none can join.
func (c *cutSets) bestNeighbour(r *Round, demand float64) int32 {
	open := 0.0 // the rate at which the border brings more as the demand grows
	for _, k := range c.border {
		if a := &c.carriers[k]; c.set.member[c.arcs[k].ends[c.head]] && a.capacity > demand && c.brings(k, demand) == demand*a.open {
			open += a.open
		}
	}
	best, least := int32(outside), math.Inf(1)
	c.visit++
	for _, k := range c.border {
		u := c.arcs[k].ends[0]
		if c.set.member[u] {
			u = c.arcs[k].ends[1]
		}
		joint := demand + c.demand[u]
		if c.visited[u] == c.visit || joint <= instance.Feasibility {
			continue
		}
		c.visited[u] = c.visit
		excess := (open - 1) * c.demand[u]
		for _, l := range c.support[u] {
			switch ends := c.arcs[l].ends; {
			case c.set.member[ends[c.head]]:
				excess -= c.brings(l, joint)
			case ends[c.head] == u && !c.set.member[ends[1-c.head]]:
				excess += c.brings(l, joint)
			}
		}
		r.work += 6 * int64(len(c.support[u]))
		if excess < least {
			best, least = u, excess
		}
	}
	r.work += 15 * int64(len(c.border)+1)
	return best
}

// offer derives the inequality of the set from the sum of its rows.
func (c *cutSets) offer(r *Round, set []int32) bool {
	r.sum.Clear()
	for _, v := range set {
		r.addRow(int(c.nodes[v].row), c.sign*c.nodes[v].weight)
	}
	return r.dicut(c.mixed)
}

// dicut offers the inequality of a sum of the instance's rows. The columns that can add to
// the sum are measured from their lower bounds, and all else is put at its most.
func (r *Round) dicut(mixed bool) bool {
	inflow := func(k int32) bool {
		return int(k) < r.in.Columns() && r.sum.Value[k] > noise && instance.Finite(r.variables[k].lower)
	}
	demand := 0.0
	for _, k := range r.sum.Index {
		a, v := r.sum.Value[k], &r.variables[k]
		if inflow(k) {
			demand -= a * v.lower
		} else if most := max(a*v.lower, a*v.upper); math.Abs(a) > noise || instance.Finite(most) {
			demand -= most
		}
	}
	r.work += 8 * int64(len(r.sum.Index))
	if !(demand > instance.Feasibility && demand < farthestBound) {
		return false
	}
	r.draft.begin(-demand)
	for _, j := range r.sum.Index {
		if inflow(j) {
			r.addInflow(j, r.sum.Value[j], demand, mixed)
		}
	}
	return r.offer()
}

func (r *Round) addInflow(j int32, size, demand float64, mixed bool) {
	v := &r.variables[j]
	if v.integer {
		size = min(size, demand)
	} else if b := r.switchOf(j, size, demand); b != nil && v.lower >= 0 {
		// Of two terms that are both zero, the switch's is the one that is hard to raise.
		if most := min(size*b.Slope, demand); !mixed || most*r.x[b.By] <= size*(v.value-v.lower)+instance.Epsilon {
			r.draft.add(b.By, -most)
			return
		}
	}
	r.draft.add(j, -size)
	r.draft.limit -= size * v.lower
}
