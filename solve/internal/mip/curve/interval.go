package curve

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
)

const (
	// worthwhile is the least share of its range that a column must lose for a
	// deduction to be made, since bounds could creep without end.
	worthwhile = 0.05
	// largestBound is the size above which a deduced bound does numerical harm.
	largestBound = 1e13
	// doubt is the relative error allowed for in bounds that a factor's are
	// deduced from. A division would magnify it.
	doubt = 1e-10
	// faint is the size below which a deduced bound is moved outward, to zero or
	// to this size, since it would become a coefficient of cuts.
	faint = 1e-7
)

// An interval is empty if its lower end is above its upper one.
type interval struct{ lower, upper float64 }

func boundsOf(d *domain.Domain, j int32) interval { return interval{d.Lower[j], d.Upper[j]} }

func (v interval) negated() interval { return interval{-v.upper, -v.lower} }

func (v interval) padded() interval {
	return interval{v.lower - doubt*max(1, math.Abs(v.lower)), v.upper + doubt*max(1, math.Abs(v.upper))}
}

func (v interval) times(w interval) interval {
	times := func(a, b float64) float64 {
		if a == 0 || b == 0 { // even if the other is infinite
			return 0
		}
		return a * b
	}
	a, b, c, d := times(v.lower, w.lower), times(v.lower, w.upper), times(v.upper, w.lower), times(v.upper, w.upper)
	return interval{min(a, b, c, d), max(a, b, c, d)}
}

func (v interval) squared() interval {
	nearest := max(0, v.lower, -v.upper)
	return interval{nearest * nearest, max(v.lower*v.lower, v.upper*v.upper)}
}

// overPositive returns the quotients of v by the members of w that are not negative.
func (v interval) overPositive(w interval) interval {
	if w.upper <= 0 {
		return interval{math.Inf(1), math.Inf(-1)}
	}
	least := func(top float64) float64 {
		switch {
		case top > 0:
			return top / w.upper
		case w.lower > 0:
			return top / w.lower
		default:
			return math.Inf(-1)
		}
	}
	return interval{least(v.lower), -least(-v.upper)}
}

// Propagate bounds the product by its factors, and each factor by the product.
func (t *product) Propagate(d *domain.Domain) {
	w, x, y := t.columns[0], t.columns[1], t.columns[2]
	if t.isSquare() {
		confine(d, w, boundsOf(d, x).squared())
		square := boundsOf(d, w).padded()
		root := interval{math.Sqrt(max(0, square.lower)), math.Sqrt(max(0, square.upper))}
		confineToEither(d, x, root, root.negated())
		return
	}
	confine(d, w, boundsOf(d, x).times(boundsOf(d, y)))
	own := boundsOf(d, w).padded()
	for _, pair := range [2][2]int32{{x, y}, {y, x}} {
		other := boundsOf(d, pair[1]).padded()
		confineToEither(d, pair[0], own.overPositive(other), own.negated().overPositive(other.negated()))
	}
}

// confineToEither keeps a column within the hull of its parts in two intervals.
func confineToEither(d *domain.Domain, j int32, a, b interval) {
	own, hull := boundsOf(d, j).padded(), interval{math.Inf(1), math.Inf(-1)}
	for _, part := range [2]interval{a, b} {
		if part = (interval{max(part.lower, own.lower), min(part.upper, own.upper)}); part.lower <= part.upper {
			hull = interval{min(hull.lower, part.lower), max(hull.upper, part.upper)}
		}
	}
	if hull.lower > hull.upper { // let the domain judge whether it misses by more than its tolerance
		if hull = a; distance(own, b) < distance(own, a) {
			hull = b
		}
	}
	confine(d, j, hull)
}

func distance(v, w interval) float64 {
	if w.lower > w.upper {
		return math.Inf(1)
	}
	return max(v.lower-w.upper, w.lower-v.upper)
}

func confine(d *domain.Domain, j int32, to interval) {
	for _, c := range [2]domain.Change{domain.AtLeast(j, to.lower), domain.AtMost(j, to.upper)} {
		if c, ok := Worthwhile(d, c); ok {
			d.Tighten(c)
		}
	}
}

// Worthwhile weakens a bound, if need be, to a size that is safe to compute with,
// and reports whether it then narrows the domain enough to be worth making.
func Worthwhile(d *domain.Domain, c domain.Change) (domain.Change, bool) {
	own, value, sign := boundsOf(d, c.Column), c.Value, 1.0
	if c.Upper {
		own, value, sign = own.negated(), -value, -1
	}
	switch {
	case value > 0 && value < faint:
		value = 0
	case value < 0 && value > -faint:
		value = -faint
	case value > largestBound:
		value = largestBound
	case !(value >= -largestBound):
		return c, false
	}
	c.Value = sign*value + 0
	width := own.upper - own.lower
	if math.IsInf(width, 1) {
		width = max(1, math.Abs(value))
	}
	return c, value-own.lower > max(worthwhile*width, narrowest*max(1, math.Abs(value)))
}
