package sensitivity

import (
	"context"
	"errors"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// A Region is a convex part of a map over which the objective is linear, or
// over which there is no optimum. An area with no optimum that is not convex is
// several regions. A status holds inside its region; a border may have an optimum,
// and has one if an optimal region shares it.
type Region struct {
	// Status is Optimal, Infeasible or Unbounded. If a map could not be finished,
	// the regions that are not proved have status Limit or Failed.
	Status model.Status

	Polygon []Point // anticlockwise, from the leftmost of the lowest corners
	Area    float64
	Centre  Point // the centroid

	// Objective is the return of an Optimal region.
	Objective Plane

	// Values is a plan that is optimal throughout the region when costs move,
	// and at the point At when right-hand sides do. In that case Duals hold
	// throughout; otherwise they are nil. At is Centre, unless the map was stopped.
	Values, Duals []float64
	At            Point

	// Ray, when costs move, or Farkas proves that there is no optimum. Both are
	// nil where no one proof serves the whole region.
	Ray, Farkas []float64

	// Neighbours are the positions of the regions that share an edge with this.
	Neighbours []int

	// Ring is the fewest edges crossed on the way here from the model's own
	// data, by way of optimal regions. It is -1 if there is no such way.
	Ring int
}

// Map tiles the box of two parameters with regions: a price map if they move
// costs, and a resource map if they move right-hand sides. Optimal regions come
// first, by ring. The error is for a model or parameters that cannot be used;
// when ctx ends, the result says which regions are proved.
func Map(ctx context.Context, p *model.Problem, x, y Parameter, opts Options) ([]Region, error) {
	o, err := newOracle(p, opts.Solver, x, y)
	if err != nil {
		return nil, err
	}
	e := newEnvelope(o, opts.Progress)
	present := presentPoint(o, x, y)
	start := e.domain.centre()
	if present != nil {
		start = *present
	}
	if last := e.seed(ctx, start); last.outcome == isStop {
		unknown := &cell{fact: last, shape: e.domain, extent: e.box.extent(e.domain)}
		return e.regions(ctx, append(e.outside(), unknown), present), nil
	}
	e.prove(ctx)
	return e.regions(ctx, slices.Concat(e.cells, e.outside()), present), nil
}

// MapAround is like [Map], but explores and returns only the regions up to a
// given ring. The model's own data must lie in the box, and if they have no
// optimum the error is a [*NoOptimumError].
func MapAround(ctx context.Context, p *model.Problem, x, y Parameter, rings int, opts Options) ([]Region, error) {
	o, err := newOracle(p, opts.Solver, x, y)
	if err != nil {
		return nil, err
	}
	present := presentPoint(o, x, y)
	switch {
	case rings < 0:
		return nil, errors.New("the number of rings cannot be negative")
	case present == nil:
		return nil, errors.New("the rings have no centre: the model's own values lie outside the map")
	}
	e := newEnvelope(o, opts.Progress)
	first := o.probe(ctx, *present, e.domain.centre())
	switch {
	case first.outcome != isSupport:
		return nil, &NoOptimumError{first.solution}
	case o.inside != model.Optimal:
		return nil, &NoOptimumError{&model.Solution{Status: o.inside}}
	}
	e.learn(first)
	return e.regions(ctx, e.proveRings(ctx, *present, rings), present), nil
}

// presentPoint returns the point of the box at which the model is as it was
// given, or nil.
func presentPoint(o *oracle, x, y Parameter) *Point {
	atX, hasX := x.Present(o.p)
	atY, hasY := y.Present(o.p)
	if at := (Point{atX, atY}); hasX && hasY && o.box.clamp(at) == at {
		return &at
	}
	return nil
}

// proveRings proves the cells ring by ring, and returns those of the rings. The
// cells that touch the inner rings are proved first, as only then is it known
// which of them share an edge.
func (e *envelope) proveRings(ctx context.Context, centre Point, rings int) []*cell {
	var inner []*cell
	touches := func(c *cell) bool {
		return e.box.holds(c.shape, centre) || slices.ContainsFunc(inner, func(d *cell) bool {
			return c.extent.meets(d.extent) && slices.ContainsFunc(c.shape, func(k corner) bool { return e.box.holds(d.shape, k.at) })
		})
	}
	for ring := 0; ; ring++ {
		e.want(touches)
		finished := e.prove(ctx)
		cells := slices.Concat(e.cells, e.outside())
		ringOf := e.rings(cells, e.neighbours(cells), &centre)
		inner = nil
		var kept []*cell
		for k, c := range cells {
			if 0 <= ringOf[k] && ringOf[k] <= ring || len(e.cells) == 0 {
				kept = append(kept, c)
				if c.fact.outcome == isSupport {
					inner = append(inner, c)
				}
			}
		}
		if !finished || ring == rings || slices.Max(ringOf) <= ring {
			return kept
		}
	}
}
