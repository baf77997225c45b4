package sensitivity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// regions describes the cells, in the order of the result.
func (e *envelope) regions(ctx context.Context, cells []*cell, present *Point) []Region {
	neighbours := e.neighbours(cells)
	rings := e.rings(cells, neighbours, present)
	found := make([]Region, len(cells))
	order := make([]int, len(cells))
	for k, c := range cells {
		found[k], order[k] = e.describe(ctx, c), k
		found[k].Ring = rings[k]
	}
	e.weld(found)
	slices.SortStableFunc(order, func(k, l int) int { return e.compare(&found[k], &found[l]) })
	position := make([]int, len(cells))
	for at, k := range order {
		position[k] = at
	}
	regions := make([]Region, len(cells))
	for k, r := range found {
		for _, l := range neighbours[k] {
			r.Neighbours = append(r.Neighbours, position[l])
		}
		slices.Sort(r.Neighbours)
		regions[position[k]] = r
	}
	return regions
}

// compare orders regions by status and ring, and then from left to right.
// Places are rounded, so that regions in line keep their order whatever the
// last digits are.
func (e *envelope) compare(r, s *Region) int {
	place := func(r *Region) float64 {
		return math.Round((r.Centre.X - e.box.low.X) / (e.box.high.X - e.box.low.X) / resolutionShare)
	}
	return cmp.Or(
		cmp.Compare(r.Status-model.Optimal, s.Status-model.Optimal), // unsigned, so Failed is last
		cmp.Compare(r.Ring, s.Ring),
		cmp.Compare(place(r), place(s)),
		cmp.Compare(r.Centre.Y, s.Centre.Y))
}

func (e *envelope) describe(ctx context.Context, c *cell) Region {
	solution := c.fact.solution
	r := Region{Status: solution.Status}
	r.Area, r.Centre = c.shape.measure()
	for _, corner := range e.box.simplify(c.shape) {
		r.Polygon = append(r.Polygon, Point{corner.at.X + 0, corner.at.Y + 0}) // never -0
	}
	if c.fact.outcome != isSupport {
		if !slices.ContainsFunc(r.Polygon, func(p Point) bool { return c.fact.f.At(p) < -e.box.blur(c.fact.f, p) }) {
			r.Ray, r.Farkas = solution.Ray, solution.Farkas
		}
		return r
	}
	if r.Status = e.status(c); r.Status != model.Optimal {
		return r
	}
	r.Objective, r.Values, r.At = e.o.objective(c.fact), solution.Values, r.Centre
	if e.o.kind == RHS {
		plan := e.centrePlan(ctx, c, r.Centre)
		r.Values, r.At, r.Duals = plan.solution.Values, plan.at, solution.Duals
	}
	return r
}

// centrePlan solves at the centre of a proved cell, from the basis of its
// support. Failing that it returns the support, which is a solve in the cell too.
func (e *envelope) centrePlan(ctx context.Context, c *cell, centre Point) *probe {
	if ctx.Err() == nil && e.o.lp.SetBasis(c.fact.solution.Basis) == nil {
		if plan := e.o.probe(ctx, centre, c.fact.at); plan.outcome == isSupport {
			return plan
		}
	}
	return c.fact
}

// weld gives a corner the same digits in every region that has it, and starts
// each polygon at its lowest corner.
func (e *envelope) weld(regions []Region) {
	var corners []*Point
	for _, r := range regions {
		for k := range r.Polygon {
			corners = append(corners, &r.Polygon[k])
		}
	}
	slices.SortStableFunc(corners, func(p, q *Point) int { return cmp.Compare(p.X, q.X) })
	for len(corners) > 0 {
		// Take the corners on one upright line, and weld those that are level.
		count := 1
		for count < len(corners) && corners[count].X-corners[count-1].X <= e.box.resolution(*corners[count]).X {
			count++
		}
		upright := corners[:count]
		slices.SortStableFunc(upright, func(p, q *Point) int { return cmp.Compare(p.Y, q.Y) })
		for k := 1; k < count; k++ {
			if e.box.same(*upright[k], *upright[k-1]) {
				*upright[k] = *upright[k-1]
			}
		}
		corners = corners[count:]
	}
	for k := range regions {
		g := regions[k].Polygon
		lowest := slices.Index(g, slices.MinFunc(g, func(p, q Point) int {
			if math.Abs(p.Y-q.Y) <= e.box.resolution(p).Y {
				return cmp.Compare(p.X, q.X)
			}
			return cmp.Compare(p.Y, q.Y)
		}))
		regions[k].Polygon = slices.Concat(g[lowest:], g[:lowest])
	}
}

// neighbours lists, for each cell, those that share an edge with it.
func (e *envelope) neighbours(cells []*cell) [][]int {
	order := make([]int, len(cells))
	for k := range order {
		order[k] = k
	}
	slices.SortFunc(order, func(k, l int) int { return cmp.Compare(cells[k].extent.low.X, cells[l].extent.low.X) })
	lists := make([][]int, len(cells))
	for at, k := range order {
		for _, l := range order[at+1:] {
			if cells[l].extent.low.X > cells[k].extent.high.X {
				break
			}
			if cells[k].extent.meets(cells[l].extent) && e.box.adjacent(cells[k].shape, cells[l].shape) {
				lists[k], lists[l] = append(lists[k], l), append(lists[l], k)
			}
		}
	}
	return lists
}

// rings returns each cell's ring about a point, which may be nil.
func (e *envelope) rings(cells []*cell, neighbours [][]int, centre *Point) []int {
	rings := slices.Repeat([]int{-1}, len(cells))
	if centre == nil {
		return rings
	}
	var queue []int
	for _, outcome := range []outcome{isSupport, isCut} {
		for k, c := range cells {
			if c.fact.outcome == outcome && e.box.holds(c.shape, *centre) {
				rings[k], queue = 0, append(queue, k)
			}
		}
		if len(queue) > 0 {
			break
		}
	}
	for ; len(queue) > 0; queue = queue[1:] {
		k := queue[0]
		for _, l := range neighbours[k] {
			if rings[l] < 0 && cells[k].fact.outcome == isSupport {
				rings[l], queue = rings[k]+1, append(queue, l)
			}
		}
	}
	return rings
}
