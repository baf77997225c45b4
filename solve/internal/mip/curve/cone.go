package curve

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A cone holds (s·y)² ≤ w·z for w, z ≥ 0, which is ‖(2s·y, w − z)‖ ≤ w + z.
type cone struct {
	columns [3]int32 // w, y, z
	scale   float64  // s
}

// liftCone lifts a row of merged terms if it is a second-order cone,
//
//	Σ dₖ yₖ² + c ≤ b·u·z   with dₖ, b > 0 and c, u, z ≥ 0,
//
// where u may be z. That set is convex though its terms are not. It becomes
// Σ b·wₖ ≤ b·u with (dₖ/b)·yₖ² ≤ wₖ·z, so each wₖ is in the units of u. The
// constant counts as the square of a fixed column.
func (l *lifter) liftCone(row int, terms []model.QuadTerm) bool {
	r := &l.linear.Rows[row]
	sign, limit := 1.0, &r.Upper
	if math.IsInf(r.Upper, 1) {
		sign, limit = -1, &r.Lower
	}
	isAxis := func(t model.QuadTerm) bool { return sign*t.Value < 0 || t.I != t.J }
	at := slices.IndexFunc(terms, isAxis)
	if at < 0 || len(terms) < 2 && *limit == 0 || slices.ContainsFunc(terms[at+1:], isAxis) {
		return false
	}
	axis := terms[at]
	u, _ := l.linear.Columns[axis.I].Hull()
	z, _ := l.linear.Columns[axis.J].Hull()
	if r.IsEquation() || r.IsRanged() || r.Indicator != nil || l.hasLinear[row] || sign**limit > 0 || sign*axis.Value > 0 || min(u, z) < 0 {
		return false
	}
	if terms = slices.Delete(terms, at, at+1); *limit != 0 {
		one := l.linear.AddColumn("", 0, 1, 1)
		terms, *limit = append(terms, model.QuadTerm{I: one, J: one, Value: -*limit}), 0
	}
	l.enter(row, axis.I, axis.Value)
	for _, t := range terms {
		w := l.linear.AddColumn("", 0, 0, model.Inf())
		l.enter(row, w, -axis.Value)
		l.curves = append(l.curves, &cone{[3]int32{int32(w), int32(t.I), int32(axis.J)}, math.Sqrt(-t.Value / axis.Value)})
	}
	return true
}

func (c *cone) Columns() []int32           { return c.columns[:] }
func (c *cone) Product() int32             { return c.columns[0] }
func (c *cone) Factors() []int32           { return c.columns[1:] }
func (c *cone) IsConvex() bool             { return true }
func (c *cone) NeedsBounds([]float64) bool { return false }

func (c *cone) Branch(*domain.Domain, []float64) (handler.Split, bool) { return handler.Split{}, false }

func (c *cone) Pin(x, lower, upper []float64) {
	for _, j := range c.columns {
		lower[j], upper[j] = x[j], x[j]
	}
}

func (c *cone) Propagate(d *domain.Domain) {
	room := boundsOf(d, c.columns[0]).padded().times(boundsOf(d, c.columns[2]).padded())
	reach := math.Sqrt(max(0, room.upper)) / c.scale
	if d.Upper[c.columns[0]] == 0 || d.Upper[c.columns[2]] == 0 {
		reach = 0
	}
	confine(d, c.columns[1], interval{-reach, reach})
}

// excess returns by how much the norm is too large at x, and the norm.
func (c *cone) excess(x []float64) (excess, norm float64) {
	w, y, z := x[c.columns[0]], x[c.columns[1]], x[c.columns[2]]
	norm = math.Hypot(2*c.scale*y, w-z)
	return norm - w - z, norm
}

func (c *cone) Violation(x []float64) float64 {
	if excess, norm := c.excess(x); excess > Precision*max(1, math.Abs(x[c.Product()])) && norm > 0 {
		return excess
	}
	return 0
}

func (c *cone) Depth(_ *domain.Domain, x []float64) float64 { return c.Violation(x) }

func (c *cone) Separate(_ *domain.Domain, x []float64) *relax.Cut {
	if c.Violation(x) == 0 {
		return nil
	}
	return c.tangent(x)
}

func (c *cone) SeparateRay(_ *domain.Domain, ray []float64) *relax.Cut {
	if excess, norm := c.excess(ray); excess > Precision*norm && norm > 0 {
		return c.tangent(ray)
	}
	return nil
}

// tangent returns the plane that touches the cone along the edge nearest to x.
func (c *cone) tangent(x []float64) *relax.Cut {
	const flattest = 1e-10 // a steeper slope in w or z only weakens the cut
	_, norm := c.excess(x)
	lean := (x[c.columns[0]] - x[c.columns[2]]) / norm
	slope := 4 * c.scale * c.scale * x[c.columns[1]] / norm
	cut := &relax.Cut{Index: c.columns[:], Value: []float64{min(lean-1, -flattest), slope, min(-lean-1, -flattest)}}
	if c.columns[1] == c.columns[2] {
		cut.Index, cut.Value = cut.Index[:2], []float64{cut.Value[0], cut.Value[1] + cut.Value[2]}
	}
	return cut
}
