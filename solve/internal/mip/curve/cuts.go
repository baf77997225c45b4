package curve

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// largestSlope is the largest coefficient of a factor in a numerically sound cut.
const largestSlope = 1e9

// A plane is the inequality sign·(x − a)(y − b) ≥ 0. With sign 1 it holds the
// product up, and with sign −1 down.
type plane struct {
	a, b, sign float64
	within     [2]domain.Change
	conditions int // how many of within it rests on
}

// excess returns by how much x violates a plane.
func (t *product) excess(p *plane, x []float64) float64 {
	return p.sign * (t.shortfall(x) - (x[t.columns[1]]-p.a)*(x[t.columns[2]]-p.b))
}

// rate returns how fast the excess grows along a ray, or zero if its terms cancel.
func (t *product) rate(p *plane, ray []float64) float64 {
	u, v, w := p.b*ray[t.columns[1]], p.a*ray[t.columns[2]], ray[t.columns[0]]
	if math.Abs(u+v-w) <= Precision*(math.Abs(u)+math.Abs(v)+math.Abs(w)) {
		return 0
	}
	return p.sign * (u + v - w)
}

// tangent returns the plane that touches a square at a value. For an integer it
// is the chord between the whole numbers on either side, which is higher.
func (t *product) tangent(value float64) plane {
	value = max(-largestSlope, min(largestSlope, value))
	if t.whole[0] {
		return plane{a: math.Floor(value), b: math.Floor(value) + 1, sign: 1}
	}
	if value*value < Precision {
		value = 0
	}
	return plane{a: value, b: value, sign: 1}
}

// envelope appends the planes of a sign that rest on the bounds.
func (t *product) envelope(planes []plane, d *domain.Domain, sign float64) []plane {
	x, y := t.columns[1], t.columns[2]
	add := func(a, b float64, first, second domain.Change) {
		if max(math.Abs(a), math.Abs(b)) <= largestSlope {
			planes = append(planes, plane{a, b, sign, [2]domain.Change{first, second}, 2})
		}
	}
	xLower, xUpper := domain.AtLeast(x, d.Lower[x]), domain.AtMost(x, d.Upper[x])
	yLower, yUpper := domain.AtLeast(y, d.Lower[y]), domain.AtMost(y, d.Upper[y])
	switch {
	case t.isSquare():
		if sign < 0 {
			add(xLower.Value, xUpper.Value, xLower, xUpper)
		}
	case d.Fixed(x): // the other factor then needs no bound
		add(xLower.Value, 0, xLower, xUpper)
	case d.Fixed(y):
		add(0, yLower.Value, yLower, yUpper)
	case sign > 0:
		add(xLower.Value, yLower.Value, xLower, yLower)
		add(xUpper.Value, yUpper.Value, xUpper, yUpper)
	default:
		add(xLower.Value, yUpper.Value, xLower, yUpper)
		add(xUpper.Value, yLower.Value, xUpper, yLower)
	}
	return planes
}

// deepest returns the plane that x violates most, and by how much. That is zero
// if it violates none, or not the term.
func (t *product) deepest(d *domain.Domain, x []float64) (best plane, depth float64) {
	if t.Violation(x) == 0 {
		return best, 0
	}
	var room [2]plane
	sign := math.Copysign(1, t.shortfall(x))
	planes := t.envelope(room[:0], d, sign)
	if t.isSquare() && sign > 0 {
		planes = append(planes, t.tangent(x[t.columns[1]]))
	}
	for k := range planes {
		if excess := t.excess(&planes[k], x); excess > max(depth, Precision*max(1, math.Abs(x[t.Product()]))) {
			best, depth = planes[k], excess
		}
	}
	return best, depth
}

func (t *product) Depth(d *domain.Domain, x []float64) float64 {
	_, depth := t.deepest(d, x)
	return depth
}

func (t *product) Separate(d *domain.Domain, x []float64) *relax.Cut {
	if p, depth := t.deepest(d, x); depth > 0 {
		return t.cut(&p, d)
	}
	return nil
}

func (t *product) SeparateRay(d *domain.Domain, ray []float64) *relax.Cut {
	var planes []plane
	if t.above {
		planes = t.envelope(planes, d, -1)
	}
	if t.below {
		planes = t.envelope(planes, d, 1)
	}
	if j := t.columns[1]; t.below && t.isSquare() {
		at := 0.0
		if step := ray[j]; step != 0 { // over twice as far out as the tangent that the ray runs along
			at = math.Copysign(1+max(0, ray[t.Product()]/math.Abs(step)), step)
		}
		if math.Abs(at) <= horizon {
			planes = append(planes, t.tangent(at))
		}
	}
	for k := range planes {
		if t.rate(&planes[k], ray) > 0 {
			return t.cut(&planes[k], d)
		}
	}
	return nil
}

func (t *product) cut(p *plane, d *domain.Domain) *relax.Cut {
	c := &relax.Cut{Index: []int32{t.Product()}, Value: []float64{-p.sign}, Upper: p.sign * p.a * p.b}
	slopes := [2]float64{p.b, p.a}
	if t.isSquare() {
		slopes[0] += p.a
	}
	for k, j := range t.Factors() {
		if slopes[k] != 0 {
			c.Index, c.Value = append(c.Index, j), append(c.Value, p.sign*slopes[k])
		}
	}
	for _, bound := range p.within[:p.conditions] {
		if j := bound.Column; bound.Upper && bound.Value < d.GlobalUpper[j] || !bound.Upper && bound.Value > d.GlobalLower[j] {
			c.Within = append(c.Within, bound)
		}
	}
	return c
}
