package cuts

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// looseShare is how far the capacity of a cut may exceed its demand, as a share of one
// module, for rounding to have a chance.
const looseShare = 1.0

// capacityCuts separates the cut-set inequalities of network design, in which commodities
// share links whose capacity is bought in modules. The links into a set of one commodity's
// nodes must carry the demand that they cut off in every commodity. That sum of rows is
// rounded. See Achterberg and Raack, "The MCF-separator" (2010).
type capacityCuts struct {
	*networkView
	links   []link
	linksOf [][]int32 // by arc
	next    int

	cut    []int32 // links
	closed []bool  // by link: it is in the cut
	tried  map[uint64]bool
	set    nodeSet
	fed    nodeSet // the nodes that a supply reaches without crossing the cut
}

// A link is a row that holds some flows within a capacity: sign·(row) ≤ limit.
type link struct {
	row      int32
	sign     float64
	unit     float64 // of its flows' entries, relative to their entries in the nodes
	capacity float64 // at the solution, in the nodes' units
	module   float64 // the largest that is fractional
}

func (c *capacityCuts) Separate(r *Round) {
	if !c.find(r) {
		return
	}
	if c.linksOf == nil {
		c.findLinks(r)
	}
	if len(c.links) == 0 {
		return
	}
	c.measureLinks(r)
	c.orient(r, 1)
	clear(c.tried)
	for range len(c.nodes) {
		if r.spent() {
			return
		}
		if c.next = (c.next + 1) % len(c.nodes); c.next != outside {
			c.grow(r, int32(c.next))
		}
	}
}

// findLinks keeps none unless some link is more than a variable bound.
func (c *capacityCuts) findLinks(r *Round) {
	c.linksOf, c.tried = make([][]int32, len(c.arcs)), map[uint64]bool{}
	c.set.member, c.fed.member = make([]bool, len(c.nodes)), make([]bool, len(c.nodes))
	shared := false
	for i := range int32(len(r.in.RowLower)) {
		l, ok := c.asLink(r.in, i)
		if !ok {
			continue
		}
		columns, _ := r.in.Rows.Line(int(i))
		for _, j := range columns {
			if k := c.arcOf[j] - 1; k >= 0 {
				c.linksOf[k] = append(c.linksOf[k], int32(len(c.links)))
			}
		}
		c.links, shared = append(c.links, l), shared || len(columns) > 2
	}
	if c.closed = make([]bool, len(c.links)); !shared {
		c.links = nil
	}
	r.work += 4 * r.in.Size()
}

func (c *capacityCuts) asLink(in *instance.Instance, i int32) (l link, ok bool) {
	l = link{row: i, sign: 1, unit: math.Inf(1)}
	if instance.Finite(in.RowLower[i]) {
		l.sign = -1
	}
	columns, values := in.Rows.Line(int(i))
	for t, j := range columns {
		switch value := l.sign * values[t]; {
		case in.Integer[j]:
			ok = ok || value < 0
		case value < 0 || in.Lower[j] < 0:
			return l, false
		case c.arcOf[j] > 0:
			l.unit = min(l.unit, value/c.arcs[c.arcOf[j]-1].size)
		}
	}
	return l, ok && instance.Finite(l.unit) && instance.Finite(in.RowLower[i]) != instance.Finite(in.RowUpper[i])
}

func (c *capacityCuts) measureLinks(r *Round) {
	for k := range c.links {
		l := &c.links[k]
		l.capacity, l.module = max(l.sign*r.in.RowLower[l.row], l.sign*r.in.RowUpper[l.row]), 0
		columns, values := r.in.Rows.Line(int(l.row))
		for t, j := range columns {
			if r.in.Integer[j] {
				l.capacity -= l.sign * values[t] * r.x[j]
			}
			if r.in.Integer[j] && fractional(r.x[j]) {
				l.module = max(l.module, math.Abs(values[t]))
			}
		}
		l.capacity, l.module = l.capacity/l.unit, l.module/l.unit
		r.work += 2 * int64(len(columns))
	}
}

// grow takes in, again and again, the neighbour across the widest link, and tries each set.
func (c *capacityCuts) grow(r *Round, v int32) {
	defer c.set.clear()
	var border []int32
	for v != outside && len(c.set.nodes) < largestSet && !r.spent() {
		c.set.add(v)
		border = slices.DeleteFunc(append(border, c.nodes[v].arcs...), func(k int32) bool { return c.set.member[c.arcs[k].ends[0]] })
		r.work += 10 * int64(len(border)+1)
		widest := -1.0
		v = outside
		for _, k := range border {
			capacity := c.close(k)
			if tail := c.arcs[k].ends[0]; capacity > widest && tail != outside {
				v, widest = tail, capacity
			}
		}
		c.try(r)
		for _, l := range c.cut {
			c.closed[l] = false
		}
		c.cut = c.cut[:0]
	}
}

// close puts an arc's narrowest link in the cut, and returns its capacity.
func (c *capacityCuts) close(k int32) float64 {
	best, least := int32(-1), math.Inf(1)
	for _, l := range c.linksOf[k] {
		if c.links[l].capacity < least {
			best, least = l, c.links[l].capacity
		}
	}
	if best >= 0 && !c.closed[best] {
		c.closed[best], c.cut = true, append(c.cut, best)
	}
	return least
}

// try rounds the sum of the cut's links and of the nodes that it cuts off.
func (c *capacityCuts) try(r *Round) {
	capacity, module, signature := 0.0, 0.0, uint64(0)
	for _, l := range c.cut {
		capacity, module, signature = capacity+c.links[l].capacity, max(module, c.links[l].module), signature+scramble(uint64(l)+1)
	}
	if module == 0 || c.tried[signature] {
		return
	}
	c.tried[signature] = true
	c.feed(r)
	defer c.fed.clear()
	demand := 0.0
	for v, fed := range c.fed.member {
		if !fed {
			demand += c.demand[v]
		}
	}
	if demand <= instance.Feasibility || capacity > demand+looseShare*module {
		return
	}
	r.sum.Clear()
	for v, n := range c.nodes {
		if !c.fed.member[v] {
			r.addRow(int(n.row), n.weight)
		}
	}
	// A link with room to spare is first left as its flows, which count for less.
	for _, slack := range [2]bool{false, true} {
		added := false
		for _, k := range c.cut {
			if l := &c.links[k]; slack == (r.variables[r.in.Columns()+int(l.row)].room > instance.Feasibility) {
				r.addRow(int(l.row), -l.sign/l.unit)
				added = true
			}
		}
		if added {
			r.round(-1)
		}
	}
}

func (c *capacityCuts) feed(r *Round) {
	for v, demand := range c.demand {
		if demand < 0 {
			c.fed.add(int32(v))
		}
	}
	isClosed := func(l int32) bool { return c.closed[l] }
	for at := 0; at < len(c.fed.nodes); at++ {
		for _, k := range c.nodes[c.fed.nodes[at]].arcs {
			if head := c.arcs[k].ends[1]; !c.fed.member[head] && !slices.ContainsFunc(c.linksOf[k], isClosed) {
				c.fed.add(head)
			}
		}
	}
	r.work += 3 * int64(len(c.arcs)+len(c.nodes))
}
