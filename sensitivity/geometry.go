package sensitivity

import (
	"math"
	"slices"
)

// A Point is a value for each of two parameters.
type Point struct{ X, Y float64 }

// A Plane is the function Constant + X·x + Y·y of two parameters.
type Plane struct{ Constant, X, Y float64 }

// At returns the function's value at a point. The conversions forbid fused
// multiply-adds, so that two cells agree exactly on the line between them.
func (f Plane) At(p Point) float64 { return f.Constant + float64(f.X*p.X) + float64(f.Y*p.Y) }

func (f Plane) minus(g Plane) Plane { return Plane{f.Constant - g.Constant, f.X - g.X, f.Y - g.Y} }

func (f Plane) times(s float64) Plane { return Plane{s * f.Constant, s * f.X, s * f.Y} }

// A box is the ranges of the parameters. That of a sweep has no height.
type box struct{ low, high Point }

const (
	// resolutionShare sets the distance within which two values of a parameter
	// are one: this share of the larger of their size and 1, or of the interval
	// if that is less.
	resolutionShare = 1e-9
	// roundingShare, of a value's size, is a floor under that distance.
	roundingShare = 1e-14
	// narrowestInterval, relative to the size of its ends, leaves room for a
	// hundred values that differ.
	narrowestInterval = 100 * roundingShare
	// hair is the share of the resolution by which a corner must pass a line to
	// be cut off by it.
	hair = 1e-3
)

// resolution returns the least distances that count at a point, on each axis.
func (b box) resolution(p Point) Point {
	along := func(value, width float64) float64 {
		size := math.Abs(value)
		return max(resolutionShare*min(width, max(1, size)), roundingShare*size)
	}
	return Point{along(p.X, b.high.X-b.low.X), along(p.Y, b.high.Y-b.low.Y)}
}

// blur returns how much a function can change within the resolution at a point.
func (b box) blur(f Plane, p Point) float64 {
	r := b.resolution(p)
	return math.Abs(f.X)*r.X + math.Abs(f.Y)*r.Y
}

// on reports whether a point lies on the line where f is zero.
func (b box) on(f Plane, p Point) bool { return math.Abs(f.At(p)) <= b.blur(f, p) }

func (b box) same(p, q Point) bool {
	r := b.resolution(p)
	return math.Abs(p.X-q.X) <= r.X && math.Abs(p.Y-q.Y) <= r.Y
}

func (b box) clamp(p Point) Point {
	return Point{min(max(p.X, b.low.X), b.high.X), min(max(p.Y, b.low.Y), b.high.Y)}
}

// distance returns the square of the distance, with the box as the unit square.
func (b box) distance(p, q Point) float64 {
	dx, dy := (p.X-q.X)/(b.high.X-b.low.X), (p.Y-q.Y)/(b.high.Y-b.low.Y)
	return dx*dx + dy*dy
}

// A polygon is convex, with its corners anticlockwise. It may be empty.
type polygon []corner

// A corner has the edge that leaves it, as a function that is zero along the
// edge and positive outside. Keeping the lines lets each corner be computed
// from them, so that errors do not build up from cut to cut.
type corner struct {
	at   Point
	edge Plane
}

func (b box) polygon() polygon {
	return polygon{
		{b.low, Plane{b.low.Y, 0, -1}},
		{Point{b.high.X, b.low.Y}, Plane{-b.high.X, 1, 0}},
		{b.high, Plane{-b.high.Y, 0, 1}},
		{Point{b.low.X, b.high.Y}, Plane{b.low.X, -1, 0}},
	}
}

func (g polygon) after(k int) corner { return g[(k+1)%len(g)] }

// side returns 1 if f is positive at a point by more than a hair, -1 if it is
// so negative, and otherwise 0.
func (b box) side(f Plane, p Point) int {
	switch value, margin := f.At(p), hair*b.blur(f, p); {
	case value > margin:
		return 1
	case value < -margin:
		return -1
	default:
		return 0
	}
}

// clip returns the part of g where f is not positive, and whether that is less
// than the whole.
func (b box) clip(g polygon, f Plane) (polygon, bool) {
	if !slices.ContainsFunc(g, func(c corner) bool { return f.At(c.at) > 0 && b.side(f, c.at) > 0 }) {
		return g, false
	}
	var kept polygon
	for k, c := range g {
		next := g.after(k).at
		switch here, there := b.side(f, c.at), b.side(f, next); {
		case here < 0 && there > 0:
			kept = append(kept, c, corner{crossing(c, next, f), f})
		case here == 0 && there > 0:
			kept = append(kept, corner{c.at, f})
		case here <= 0:
			kept = append(kept, c)
		case there < 0:
			kept = append(kept, corner{crossing(c, next, f), c.edge})
		}
	}
	if len(kept) < 3 {
		return nil, true
	}
	return kept, true
}

// crossing returns the point where f is zero on the edge from c to next.
func crossing(c corner, next Point, f Plane) Point {
	// Lines closer to parallel than this are met by interpolation, which always
	// lands on the edge.
	const parallel = 1e-4
	e := c.edge
	determinant := e.X*f.Y - e.Y*f.X
	if math.Abs(determinant) <= parallel*(math.Abs(e.X*f.Y)+math.Abs(e.Y*f.X)) {
		share := f.At(c.at) / (f.At(c.at) - f.At(next))
		return Point{c.at.X + share*(next.X-c.at.X), c.at.Y + share*(next.Y-c.at.Y)}
	}
	span := box{Point{min(c.at.X, next.X), min(c.at.Y, next.Y)}, Point{max(c.at.X, next.X), max(c.at.Y, next.Y)}}
	return span.clamp(Point{
		(e.Y*f.Constant - e.Constant*f.Y) / determinant,
		(e.Constant*f.X - e.X*f.Constant) / determinant,
	})
}

// measure returns the area and the centroid of a polygon that is not empty.
func (g polygon) measure() (area float64, centre Point) {
	origin := g[0].at
	for k := 1; k+1 < len(g); k++ {
		u := Point{g[k].at.X - origin.X, g[k].at.Y - origin.Y}
		v := Point{g[k+1].at.X - origin.X, g[k+1].at.Y - origin.Y}
		triangle := max(0, u.X*v.Y-u.Y*v.X) / 2
		area += triangle
		centre.X += triangle * (u.X + v.X) / 3
		centre.Y += triangle * (u.Y + v.Y) / 3
	}
	if area == 0 {
		return 0, origin
	}
	return area, Point{origin.X + centre.X/area, origin.Y + centre.Y/area}
}

func (g polygon) centre() Point {
	_, centre := g.measure()
	return centre
}

// thin reports whether a polygon is empty or lies along one of its edges.
func (b box) thin(g polygon) bool {
	return len(g) == 0 || slices.ContainsFunc(g, func(c corner) bool {
		return !slices.ContainsFunc(g, func(d corner) bool { return !b.on(c.edge, d.at) })
	})
}

// extent returns a box that holds the polygon and all that touches it.
func (b box) extent(g polygon) box {
	e := box{Point{math.Inf(1), math.Inf(1)}, Point{math.Inf(-1), math.Inf(-1)}}
	for _, c := range g {
		r := b.resolution(c.at)
		e.low = Point{min(e.low.X, c.at.X-r.X), min(e.low.Y, c.at.Y-r.Y)}
		e.high = Point{max(e.high.X, c.at.X+r.X), max(e.high.Y, c.at.Y+r.Y)}
	}
	return e
}

func (b box) meets(c box) bool {
	return b.low.X <= c.high.X && c.low.X <= b.high.X && b.low.Y <= c.high.Y && c.low.Y <= b.high.Y
}

// holds reports whether a point is in a polygon or on its border.
func (b box) holds(g polygon, p Point) bool {
	return len(g) > 0 && !slices.ContainsFunc(g, func(c corner) bool { return c.edge.At(p) > b.blur(c.edge, p) })
}

// adjacent reports whether two polygons share a stretch of border.
func (b box) adjacent(g, h polygon) bool {
	for k, c := range g {
		for l, d := range h {
			p, q, r, s := c.at, g.after(k).at, d.at, h.after(l).at
			if !(b.on(c.edge, r) && b.on(c.edge, s) || b.on(d.edge, p) && b.on(d.edge, q)) {
				continue
			}
			low := Point{max(min(p.X, q.X), min(r.X, s.X)), max(min(p.Y, q.Y), min(r.Y, s.Y))}
			high := Point{min(max(p.X, q.X), max(r.X, s.X)), min(max(p.Y, q.Y), max(r.Y, s.Y))}
			if least := b.resolution(low); high.X-low.X > least.X || high.Y-low.Y > least.Y {
				return true
			}
		}
	}
	return false
}

// simplify drops the corners that rounding has made: those on a straight edge,
// and doubles.
func (b box) simplify(g polygon) polygon {
	g = slices.Clone(g)
	for k := 0; k < len(g) && len(g) > 3; k++ {
		before := &g[(k+len(g)-1)%len(g)]
		switch {
		case b.on(before.edge, g.after(k).at):
		case b.on(g[k].edge, before.at):
			before.edge = g[k].edge
		default:
			continue
		}
		g, k = slices.Delete(g, k, k+1), -1
	}
	return g
}
