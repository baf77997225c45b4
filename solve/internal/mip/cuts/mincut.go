package cuts

import (
	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// nestedCuts is the most minimum cuts for one node. After each, its arcs are opened fully.
const nestedCuts = 4

// A maxFlow is the workspace for sending a node its demand from the nodes that have a supply.
type maxFlow struct {
	room, sent []float64 // by arc
	via        []int32   // by node: the arc by which a search reached it
}

// minimumCuts offers the sets about a node that the arcs cannot bring its demand to. Each is
// what is left on the node's side once no more flow gets through.
func (c *cutSets) minimumCuts(r *Round, sink int32) {
	f, demand := &c.flow, c.demand[sink]
	f.room, f.sent, f.via = sparse.Resize(f.room, len(c.arcs)), sparse.Resize(f.sent, len(c.arcs)), sparse.Resize(f.via, len(c.nodes))
	for _, arcs := range c.support {
		for _, k := range arcs {
			f.room[k], f.sent[k] = c.brings(k, demand), 0
		}
		r.work += 1 + 2*int64(len(arcs))
	}
	defer c.set.clear()
	for missing, cuts := demand, 0; missing > leastShortfall*demand && cuts < nestedCuts && !r.spent(); {
		if source, ok := c.reachSupply(r, sink); ok {
			missing -= c.augment(source, sink, missing)
			continue
		}
		c.offer(r, c.set.nodes)
		cuts++
		for _, v := range c.set.nodes {
			for _, k := range c.support[v] {
				if !c.set.member[c.arcs[k].ends[1-c.head]] {
					f.room[k] = demand
				}
			}
		}
	}
}

// reachSupply searches back from the sink along arcs with room, and makes the set what it has seen.
func (c *cutSets) reachSupply(r *Round, sink int32) (source int32, ok bool) {
	f := &c.flow
	c.set.clear()
	c.set.add(sink)
	for at := 0; at < len(c.set.nodes); at++ {
		v := c.set.nodes[at]
		r.work += 4 * int64(len(c.support[v]))
		for _, k := range c.support[v] {
			other, room := c.arcs[k].ends[1-c.head], f.room[k]
			if other == v {
				other, room = c.arcs[k].ends[c.head], f.sent[k]
			}
			if c.set.member[other] || room <= instance.Epsilon {
				continue
			}
			f.via[other] = k
			if c.demand[other] < -instance.Feasibility {
				return other, true
			}
			c.set.add(other)
		}
	}
	return 0, false
}

// augment sends as much as it can, up to some amount, along the path that was found.
func (c *cutSets) augment(source, sink int32, amount float64) float64 {
	f := &c.flow
	step := func(v int32) (next int32, room, back *float64) {
		k := f.via[v]
		if ends := c.arcs[k].ends; ends[c.head] == v {
			return ends[1-c.head], &f.sent[k], &f.room[k]
		}
		return c.arcs[k].ends[c.head], &f.room[k], &f.sent[k]
	}
	for v := source; v != sink; {
		next, room, _ := step(v)
		v, amount = next, min(amount, *room)
	}
	for v := source; v != sink; {
		next, room, back := step(v)
		v, *room, *back = next, *room-amount, *back+amount
	}
	return amount
}
