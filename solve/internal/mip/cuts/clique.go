package cuts

import (
	"cmp"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
)

const (
	// mostVertices caps the fractional literals in the conflict graph.
	mostVertices = 2000
	// leastCliqueExcess is how far above one a clique's weight must be.
	leastCliqueExcess = 0.01
	// stepsPerVertex caps the search for the heaviest clique through a vertex.
	stepsPerVertex = 60
)

// cliques finds heavy sets of literals of which at most one can be true.
type cliques struct {
	vertices   []implied.Literal // the fractional ones, heaviest first
	weights    []float64
	neighbours []bitset

	current, best []int
	bestWeight    float64
	steps         int
	candidates    []bitset // by depth of the search

	stamps []int // by literal
	stamp  int
}

func (c *cliques) Separate(r *Round) {
	if !c.buildGraph(r) {
		return
	}
	covered := newBitsets(1, len(c.vertices))[0]
	c.candidates = newBitsets(stepsPerVertex+2, len(c.vertices))
	for v := range c.vertices {
		if r.spent() {
			return
		}
		if covered.has(v) {
			continue
		}
		c.current, c.best, c.bestWeight, c.steps = append(c.current[:0], v), c.best[:0], 1+leastCliqueExcess, stepsPerVertex
		copy(c.candidates[1], c.neighbours[v])
		c.search(r, c.weights[v])
		members := make([]implied.Literal, len(c.best))
		for at, u := range c.best {
			covered.add(u)
			members[at] = c.vertices[u]
		}
		if len(members) > 0 {
			offerClique(r, c.extend(r, members))
		}
	}
}

func (c *cliques) buildGraph(r *Round) bool {
	c.vertices, c.weights = c.vertices[:0], c.weights[:0]
	for _, j := range r.in.Integers {
		if !fractional(r.x[j]) || !r.dom.Binary(j) {
			continue
		}
		for _, l := range [2]implied.Literal{implied.NewLiteral(j, true), implied.NewLiteral(j, false)} {
			if len(r.table.Containing[l]) > 0 {
				c.vertices = append(c.vertices, l)
			}
		}
	}
	slices.SortStableFunc(c.vertices, func(a, b implied.Literal) int { return cmp.Compare(b.At(r.x), a.At(r.x)) })
	c.vertices = c.vertices[:min(len(c.vertices), mostVertices)]
	within := map[int32][]int{} // by clique: its vertices
	for v, l := range c.vertices {
		c.weights = append(c.weights, l.At(r.x))
		for _, k := range r.table.Containing[l] {
			within[k] = append(within[k], v)
		}
		r.work += 30 * int64(len(r.table.Containing[l]))
	}
	c.neighbours = newBitsets(len(c.vertices), len(c.vertices))
	for v, l := range c.vertices {
		for _, k := range r.table.Containing[l] {
			for _, u := range within[k] {
				c.neighbours[v].add(u)
			}
			r.work += int64(len(within[k]))
		}
		if c.neighbours[v].flip(v); r.spent() {
			return false
		}
	}
	return len(c.vertices) > 1
}

// search extends the current clique by each candidate in turn, while the
// candidates' total weight could still make it the best.
func (c *cliques) search(r *Round, weight float64) {
	depth := len(c.current)
	if weight > c.bestWeight {
		c.best, c.bestWeight = append(c.best[:0], c.current...), weight
	}
	candidates, rest := c.candidates[depth], 0.0
	for v := range candidates.members() {
		rest += c.weights[v]
		r.work += 2
	}
	for v := candidates.first(); v >= 0 && c.steps > 0 && weight+rest > c.bestWeight; v = candidates.first() {
		c.steps--
		candidates.flip(v)
		rest -= c.weights[v]
		copy(c.candidates[depth+1], candidates)
		c.candidates[depth+1].intersect(c.neighbours[v])
		c.current = append(c.current, v)
		c.search(r, weight+c.weights[v])
		c.current = c.current[:depth]
	}
}

// extend adds literals that exclude all the members, whatever their values.
func (c *cliques) extend(r *Round, members []implied.Literal) []implied.Literal {
	if len(c.stamps) == 0 {
		c.stamps = sparse.Resize(c.stamps, len(r.table.Containing))
	}
	var candidates []implied.Literal
	c.stamp++
	for _, k := range r.table.Containing[members[0]] {
		for _, l := range r.table.Cliques[k] {
			if c.stamps[l] != c.stamp && l != members[0] && r.dom.Binary(l.Column()) {
				c.stamps[l] = c.stamp
				candidates = append(candidates, l)
			}
		}
	}
	for next := 1; len(candidates) > 0 && !r.spent(); next++ {
		if next == len(members) {
			members = append(members, candidates[0])
		}
		c.markNeighbours(r, members[next])
		candidates = slices.DeleteFunc(candidates, func(l implied.Literal) bool { return c.stamps[l] != c.stamp })
	}
	return members
}

func (c *cliques) markNeighbours(r *Round, of implied.Literal) {
	c.stamp++
	for _, k := range r.table.Containing[of] {
		for _, l := range r.table.Cliques[k] {
			c.stamps[l] = c.stamp
		}
		r.work += int64(len(r.table.Cliques[k]))
	}
	c.stamps[of] = 0
}

func offerClique(r *Round, members []implied.Literal) {
	r.draft.begin(1)
	for _, l := range members {
		if l.One() {
			r.draft.add(l.Column(), 1)
		} else {
			r.draft.add(l.Column(), -1)
			r.draft.limit--
		}
	}
	r.offer()
}
