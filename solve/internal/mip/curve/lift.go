// Package curve brings quadratic terms into branch and cut.
//
// [Lift] makes a model linear by giving each product x·y a column w of its own,
// and leaves w = x·y to a [Curve], which is a constraint handler. All its cuts
// come from the sign of (x − a)(y − b) = w − b·x − a·y + a·b:
//
//   - with a and b bounds of x and y, they are McCormick's envelopes;
//   - for a square, with a and b its two bounds, the secant;
//   - for a square, with a = b, a tangent, which holds everywhere.
//
// Envelopes and secants become exact as branching narrows the bounds. A convex
// block of terms is first written as a sum of squares, so tangents alone serve it,
// as they do a row that is a second-order cone.
package curve

import (
	"context"
	"slices"

	"github.com/lpkit-go/lpkit/internal/convexity"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A Curve is the handler of a column that stands for something quadratic.
type Curve interface {
	handler.Handler

	// Product returns that column, and Factors those that it depends on.
	Product() int32
	Factors() []int32

	// IsConvex reports whether tangents alone enforce the curve.
	IsConvex() bool
	// NeedsBounds reports whether x violates it on a side where its cuts rest
	// on the bounds, so that branching helps.
	NeedsBounds(x []float64) bool

	// Depth returns the part of the violation that a cut can remove.
	Depth(d *domain.Domain, x []float64) float64
	// SeparateRay returns a cut that stops a ray, or nil.
	SeparateRay(d *domain.Domain, ray []float64) *relax.Cut
}

// objective stands for the objective where a row is expected.
const objective = -1

type lifter struct {
	linear    *model.Problem
	curves    []Curve
	hasLinear []bool              // by row of the original
	known     map[[2]int]*product // by factors
}

// Lift returns a model with no quadratic terms that starts with the columns and
// rows of p, and the curves that make it equal to p. It shares memory with p.
func Lift(ctx context.Context, p *model.Problem) (*model.Problem, []Curve) {
	if !p.Features().Any(model.AnyQuadratic) {
		return p, nil
	}
	l := lifter{linear: p.Clone(), known: map[[2]int]*product{}}
	l.linear.Quadratic, l.hasLinear = nil, make([]bool, len(p.Rows))
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			l.hasLinear[e.Row] = l.hasLinear[e.Row] || e.Value != 0
		}
	}
	l.lift(ctx, objective, p.Quadratic, p.Sense == model.Minimize, p.Sense == model.Maximize)
	for i := range p.Rows {
		l.linear.Rows[i].Quadratic = nil
		if r := &p.Rows[i]; len(r.Quadratic) > 0 && !r.IsFree() {
			l.lift(ctx, i, r.Quadratic, r.Upper < model.Inf(), r.Lower > -model.Inf())
		}
	}
	return l.linear, l.curves
}

// lift adds a sum of terms to a row, which may press it down, up, or both.
func (l *lifter) lift(ctx context.Context, row int, terms []model.QuadTerm, down, up bool) {
	var plain []model.QuadTerm
	if report, err := convexity.Analyze(ctx, terms); err != nil {
		plain = slices.Clone(terms)
	} else {
		for k := range report.Blocks {
			switch b := &report.Blocks[k]; {
			case len(b.Columns) > 1 && b.Shape == convexity.Convex && down:
				plain = append(plain, l.asSquares(ctx, b, 1)...)
			case len(b.Columns) > 1 && b.Shape == convexity.Concave && up:
				plain = append(plain, l.asSquares(ctx, b, -1)...)
			default:
				plain = append(plain, b.Terms...)
			}
		}
	}
	plain = slices.DeleteFunc(model.MergeQuadratic(plain), func(q model.QuadTerm) bool { return q.Value == 0 })
	if row != objective && l.liftCone(row, plain) {
		return
	}
	for _, q := range plain {
		t := l.term(q.I, q.J)
		t.below = t.below || down && q.Value > 0 || up && q.Value < 0
		t.above = t.above || up && q.Value > 0 || down && q.Value < 0
		l.enter(row, int(t.Product()), q.Value)
	}
}

func (l *lifter) enter(row, j int, value float64) {
	if c := &l.linear.Columns[j]; row == objective {
		c.Cost = value
	} else {
		c.Entries = append(c.Entries, model.Entry{Row: row, Value: value})
	}
}

func (l *lifter) term(i, j int) *product {
	t := l.known[[2]int{i, j}]
	if t == nil {
		w := l.linear.AddColumn("", 0, -model.Inf(), model.Inf())
		t = &product{
			columns: [3]int32{int32(w), int32(i), int32(j)},
			whole:   [2]bool{l.linear.Columns[i].Kind.IsInteger(), l.linear.Columns[j].Kind.IsInteger()},
		}
		l.known[[2]int{i, j}], l.curves = t, append(l.curves, t)
	}
	return t
}

// asSquares returns terms equal to a block, which is convex when multiplied by
// sign. They are squares of new columns, each defined by a new row.
func (l *lifter) asSquares(ctx context.Context, b *convexity.Block, sign float64) []model.QuadTerm {
	squares, terms := completeSquares(ctx, b, sign)
	for _, s := range squares {
		y := s.sum[0].Column
		if len(s.sum) > 1 {
			y = l.linear.AddColumn("", 0, -model.Inf(), model.Inf())
			l.linear.AddRow("", 0, 0, append(s.sum, model.Term{Column: y, Value: -1})...)
		}
		terms = append(terms, model.QuadTerm{I: y, J: y, Value: s.weight})
	}
	return terms
}
