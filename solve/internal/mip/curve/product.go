package curve

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
)

const (
	// Precision is the error in a product, relative to its size or to 1, that
	// counts as none.
	Precision = 1e-9
	// narrowest is the relative width below which an interval is not divided.
	narrowest = 1e-8
	// horizon is the size of bound beyond which an endless interval is not divided.
	horizon = 1e6
	// An interval is divided at the solution moved centring of the way to the
	// middle, which leaves at least half that share on either side.
	centring = 0.4
	// stride is how much further from zero each division of an endless interval lies.
	stride = 10
)

// A product holds one column equal to the product of two others, or to the square
// of one. Its cuts and deductions rest on that equation, but it is violated only
// by an error that the model could gain from.
type product struct {
	columns      [3]int32 // the product, then its factors
	whole        [2]bool  // by factor: it is an integer
	below, above bool     // the model could gain from too low a product, or too high
}

// Columns returns the product and its factors, each once.
func (t *product) Columns() []int32 {
	if t.isSquare() {
		return t.columns[:2]
	}
	return t.columns[:]
}

func (t *product) Product() int32 { return t.columns[0] }

func (t *product) Factors() []int32 { return t.Columns()[1:] }

func (t *product) isSquare() bool { return t.columns[1] == t.columns[2] }

func (t *product) IsConvex() bool { return t.isSquare() && !t.above }

// shortfall returns the true product at x less its column's value.
func (t *product) shortfall(x []float64) float64 {
	return x[t.columns[1]]*x[t.columns[2]] - x[t.columns[0]]
}

func (t *product) Violation(x []float64) float64 {
	short := t.shortfall(x)
	if (short > 0 && t.below || short < 0 && t.above) && math.Abs(short) > Precision*max(1, math.Abs(x[t.Product()])) {
		return math.Abs(short)
	}
	return 0
}

func (t *product) NeedsBounds(x []float64) bool {
	return t.Violation(x) > 0 && (!t.isSquare() || t.shortfall(x) < 0)
}

// Branch divides the factor with more of its range left. It returns false too if
// no branching could help to remove x.
func (t *product) Branch(d *domain.Domain, x []float64) (split handler.Split, ok bool) {
	if !t.NeedsBounds(x) {
		return split, false
	}
	widest := 0.0
	for k, j := range t.Factors() {
		if parts, can := Divide(d, j, x[j], t.whole[k]); can && Breadth(d, j) > widest {
			split, ok, widest = parts, true, Breadth(d, j)
		}
	}
	return split, ok
}

// Pin fixes the term at its true value.
func (t *product) Pin(x, lower, upper []float64) {
	for _, j := range t.Factors() {
		lower[j], upper[j] = x[j], x[j]
	}
	value := x[t.columns[1]] * x[t.columns[2]]
	lower[t.Product()], upper[t.Product()] = value, value
}

// Breadth returns the share of its global range that a column has left. An
// endless interval counts double.
func Breadth(d *domain.Domain, j int32) float64 {
	width, global := d.Upper[j]-d.Lower[j], d.GlobalUpper[j]-d.GlobalLower[j]
	switch {
	case math.IsInf(width, 1):
		return 2
	case width == 0:
		return 0
	case math.IsInf(global, 1):
		return width / max(1, width, math.Abs(d.Lower[j]), math.Abs(d.Upper[j]))
	default:
		return width / global
	}
}

// Divide splits a column's interval near a value. The part that holds the value
// comes first, unless it is endless. It returns false if the interval is too
// narrow, or endless and too far out.
func Divide(d *domain.Domain, j int32, value float64, whole bool) (handler.Split, bool) {
	lower, upper := d.Lower[j], d.Upper[j]
	value = d.Clamp(j, value)
	var at float64
	var upFirst, ok bool
	switch {
	case math.IsInf(lower, -1) && math.IsInf(upper, 1):
		at, upFirst, ok = 0, value >= 0, true
	case math.IsInf(upper, 1):
		at, ok = outward(lower, value), lower < horizon
	case math.IsInf(lower, -1):
		at, upFirst, ok = -outward(-upper, -value), true, upper > -horizon
	default:
		at = value + centring*((lower+upper)/2-value)
		upFirst, ok = value > at, upper-lower > narrowest*max(1, math.Abs(lower), math.Abs(upper))
	}
	split := handler.Split{{domain.AtMost(j, at)}, {domain.AtLeast(j, at)}}
	if whole {
		at = max(lower, min(math.Floor(at), upper-1))
		split = handler.Split{{domain.AtMost(j, at)}, {domain.AtLeast(j, at+1)}}
	}
	if upFirst {
		split[0], split[1] = split[1], split[0]
	}
	return split, ok
}

// outward returns where to divide the interval from lower to infinity.
func outward(lower, value float64) float64 {
	if lower < -1 && value <= 0 {
		return 0
	}
	return max(stride*max(1, lower), min(2*value, horizon))
}
