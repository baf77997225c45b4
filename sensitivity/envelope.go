package sensitivity

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// A cell is the part of the domain in which one support is the highest, or a
// part of the box that one cut rules out.
type cell struct {
	fact   *probe
	shape  polygon
	extent box
	open   []Point // the corners that may still need a solve
}

// An envelope is what is known of g over two parameters. The cells tile the
// domain, which is the box less the cuts.
type envelope struct {
	o      *oracle
	box    box
	domain polygon
	cuts   []*probe
	cells  []*cell

	// solved has the corners at which g meets the envelope, as true, and those
	// at which the solver failed, as false.
	solved map[cornerKey]bool
	last   Point // of the latest solve

	wanted   func(*cell) bool // the cells to prove
	progress func(pieces int)
}

// A cornerKey is a point without its last few bits, which differ from cell to
// cell. Two keys for one corner cost only a solve with no pivots.
type cornerKey [2]uint64

func keyOf(p Point) cornerKey {
	const dropped = 10
	round := func(v float64) uint64 { return (math.Float64bits(v+0) + 1<<(dropped-1)) >> dropped }
	return cornerKey{round(p.X), round(p.Y)}
}

func newEnvelope(o *oracle, progress func(pieces int)) *envelope {
	return &envelope{
		o: o, box: o.box, domain: o.box.polygon(), solved: map[cornerKey]bool{},
		wanted: func(*cell) bool { return true }, progress: progress,
	}
}

// seed probes from a first point until it has a support, or the cuts leave no
// area, or a solve stops. It returns the last probe.
func (e *envelope) seed(ctx context.Context, at Point) *probe {
	for {
		result := e.o.probe(ctx, at, e.domain.centre())
		e.learn(result)
		if result.outcome != isCut || len(e.domain) == 0 {
			return result
		}
		at = e.domain.centre()
	}
}

// prove solves at the corners of the wanted cells until none is open. It
// reports whether it got that far.
func (e *envelope) prove(ctx context.Context) bool {
	for {
		c, at := e.nearestOpen()
		if c == nil {
			if e.prune() {
				continue
			}
			return true
		}
		result := e.o.probe(ctx, at, c.shape.centre())
		if result.solution.Status == model.Limit {
			return false
		}
		if result.outcome == isSupport && !result.above(c.fact) {
			e.solved[keyOf(at)], e.last = true, at
			continue
		}
		e.learn(result)
	}
}

// nearestOpen returns the open corner that is likely the fewest pivots away.
func (e *envelope) nearestOpen() (owner *cell, at Point) {
	least := math.Inf(1)
	for _, c := range e.cells {
		for k := len(c.open) - 1; k >= 0; k-- {
			distance := e.box.distance(c.open[k], e.last)
			if distance >= least {
				continue
			}
			if _, done := e.solved[keyOf(c.open[k])]; done {
				c.open = slices.Delete(c.open, k, k+1)
				continue
			}
			owner, at, least = c, c.open[k], distance
		}
	}
	return owner, at
}

func (e *envelope) learn(result *probe) {
	e.solved[keyOf(result.at)], e.last = result.outcome != isStop, result.at
	switch result.outcome {
	case isCut:
		e.cuts = append(e.cuts, result)
		if e.domain, _ = e.box.clip(e.domain, result.f); e.box.thin(e.domain) {
			e.domain, e.cells = nil, nil
		}
		e.clipCells(func(*cell) Plane { return result.f })
	case isSupport:
		if slices.ContainsFunc(e.cells, func(c *cell) bool { return c.fact.parallel(result) }) {
			return
		}
		added := &cell{fact: result}
		if e.rebuild(added); len(added.shape) > 0 {
			e.clipCells(func(c *cell) Plane { return result.f.minus(c.fact.f) })
			e.cells = append(e.cells, added)
		}
	}
	if e.progress != nil {
		e.progress(len(e.cells))
	}
}

// clipCells removes from each cell the part where a function is positive.
func (e *envelope) clipCells(excess func(*cell) Plane) {
	e.cells = slices.DeleteFunc(e.cells, func(c *cell) bool {
		if shape, changed := e.box.clip(c.shape, excess(c)); changed {
			e.reshape(c, shape)
		}
		return len(c.shape) == 0
	})
}

// rebuild works out a cell's shape from the domain and the other supports. The
// latest go first, since they are the nearest and so cut off the most.
func (e *envelope) rebuild(c *cell) {
	shape := e.domain
	for _, other := range slices.Backward(e.cells) {
		if other != c {
			shape, _ = e.box.clip(shape, other.fact.f.minus(c.fact.f))
		}
	}
	e.reshape(c, shape)
}

func (e *envelope) reshape(c *cell, shape polygon) {
	c.shape, c.extent, c.open = shape, e.box.extent(shape), c.open[:0]
	if e.wanted(c) {
		for _, corner := range shape {
			c.open = append(c.open, corner.at)
		}
	}
}

// want chooses the cells to prove.
func (e *envelope) want(wanted func(*cell) bool) {
	e.wanted = wanted
	for _, c := range e.cells {
		e.reshape(c, c.shape)
	}
}

// prune gives the negligible cells to their neighbours, and reports whether
// there were any. They come from supports that touch g only along an edge or
// at a corner, and that rounding has lifted a little.
func (e *envelope) prune() (pruned bool) {
	for k := len(e.cells) - 1; k >= 0; k-- {
		gone := e.cells[k]
		if len(e.cells) == 1 || !e.negligible(gone) {
			continue
		}
		e.cells, pruned = slices.Delete(e.cells, k, k+1), true
		for _, c := range e.cells {
			if c.extent.meets(gone.extent) {
				e.rebuild(c)
			}
		}
	}
	return pruned
}

// negligible reports whether a cell is too thin, or rises too little above the
// others, to be told from them. That rise is concave over the cell, so it is
// nowhere more than three times what it is at the centroid.
func (e *envelope) negligible(c *cell) bool {
	if e.box.thin(c.shape) {
		return true
	}
	centre := c.shape.centre()
	return slices.ContainsFunc(e.cells, func(other *cell) bool {
		return other != c && !c.fact.exceeds(&other.fact.tally, centre)
	})
}

// status returns the status within a cell if it is proved, and otherwise why it
// is not.
func (e *envelope) status(c *cell) model.Status {
	status := e.o.inside
	for _, corner := range c.shape {
		switch met, done := e.solved[keyOf(corner.at)]; {
		case !done:
			return model.Limit
		case !met:
			status = model.Failed
		}
	}
	return status
}

// outside divides the part of the box that has no optimum into convex cells,
// one for each cut that borders the domain. If the domain has no area but may
// be a line or a point, every cut counts, so that it lies on their borders.
func (e *envelope) outside() []*cell {
	rest := e.box.polygon()
	if len(e.domain) == 0 && e.cutsOverlap() {
		return []*cell{{fact: e.cuts[len(e.cuts)-1], shape: rest, extent: e.box}}
	}
	var cells []*cell
	border := e.box.simplify(e.domain)
	for _, cut := range e.cuts {
		if len(border) > 0 && !slices.ContainsFunc(border, func(c corner) bool { return c.edge == cut.f }) {
			continue
		}
		if shape, _ := e.box.clip(rest, cut.f.times(-1)); !e.box.thin(shape) {
			cells = append(cells, &cell{fact: cut, shape: shape, extent: e.box.extent(shape)})
		}
		rest, _ = e.box.clip(rest, cut.f)
	}
	return cells
}

// cutsOverlap reports whether the cuts cover the box with room to spare.
func (e *envelope) cutsOverlap() bool {
	rest := e.box.polygon()
	for _, cut := range e.cuts {
		spare := max(e.box.blur(cut.f, e.box.low), e.box.blur(cut.f, e.box.high))
		rest, _ = e.box.clip(rest, cut.f.minus(Plane{Constant: spare}))
	}
	return len(rest) == 0
}
