// Package modeltest makes seeded random models, and disguises of given ones,
// for property tests.
package modeltest

import (
	"fmt"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/model"
)

// A Shape says what kind of model to make.
type Shape struct {
	Rows, Columns int            // the most of each; at least one column is made
	Features      model.Features // may appear: integers, semi-continuous, sets, indicators, a convex objective
	Bounded       bool           // every column has two finite bounds
	Feasible      bool           // the rows and bounds are laid about a feasible point
}

// Random returns a small model with small whole coefficients. It is degenerate
// on purpose: limits meet at one point, costs tie, and rows and columns are
// often empty, singletons or multiples of each other.
func Random(rng *rand.Rand, shape Shape) *model.Problem {
	g := generator{rng: rng, shape: shape, p: &model.Problem{Name: "random", ObjectiveName: "obj"}}
	g.p.Sense = model.Sense(rng.IntN(2))
	if g.oneIn(4) {
		g.p.Constant = g.between(-5, 5)
	}
	for range 1 + rng.IntN(max(1, shape.Columns)) {
		g.addColumn()
	}
	if shape.Features.Any(model.HasSOS) {
		g.addSets()
	}
	for _, coefficients := range g.matrix(rng.IntN(shape.Rows + 1)) {
		g.addRow(coefficients)
	}
	if shape.Features.Any(model.HasQuadraticObjective) {
		g.addSquares()
	}
	return g.p
}

type generator struct {
	rng   *rand.Rand
	shape Shape
	p     *model.Problem
	point []float64 // satisfies the bounds, kinds and sets
}

func (g *generator) oneIn(n int) bool { return g.rng.IntN(n) == 0 }

func (g *generator) between(low, high int) float64 { return float64(low + g.rng.IntN(high-low+1)) }

// margin is the room between the point and a limit, often none.
func (g *generator) margin() float64 { return max(0, g.between(-2, 3)) }

func (g *generator) addColumn() {
	c := model.Column{Name: fmt.Sprintf("x%d", len(g.p.Columns)+1), Cost: g.between(-3, 3)}
	if g.oneIn(2) {
		c.Lower = g.between(-3, 2)
	}
	c.Upper = c.Lower + g.between(0, 4)
	if g.shape.Features.Any(model.HasIntegers|model.HasIndicators) && !g.oneIn(3) {
		c.Kind = model.Integer
		if g.oneIn(2) {
			c.Lower, c.Upper = 0, 1
		}
	}
	x := c.Lower + g.between(0, int(c.Upper-c.Lower))
	if g.shape.Features.Any(model.HasSemiContinuous) && g.oneIn(4) {
		c.Kind += model.SemiContinuous
		c.Lower = g.between(1, 3)
		c.Upper = c.Lower + g.between(0, 2)
		x = c.Lower * g.between(0, 1)
	}
	if !g.shape.Bounded && !c.IsBinary() {
		if g.oneIn(2) {
			c.Upper = model.Inf()
		}
		if g.oneIn(5) && !c.Kind.IsSemi() {
			c.Lower = -model.Inf()
		}
	}
	g.p.Columns = append(g.p.Columns, c)
	g.point = append(g.point, x)
}

// addSets adds up to two sets, and zeroes the point's members outside the first
// window of each, widening their bounds to allow it.
func (g *generator) addSets() {
	for k := range g.rng.IntN(3) {
		set := model.SOS{Name: fmt.Sprintf("s%d", k+1), Type: 1 + g.rng.IntN(2)}
		order := g.rng.Perm(len(g.point))
		for at, j := range order[:min(len(order), 2+g.rng.IntN(3))] {
			set.Members = append(set.Members, model.Member{Column: j, Weight: float64(at + 1)})
			if c := &g.p.Columns[j]; at >= set.Type {
				g.point[j] = 0
				if !c.Kind.IsSemi() {
					c.Lower, c.Upper = min(c.Lower, 0), max(c.Upper, 0)
				}
			}
		}
		g.p.SOS = append(g.p.SOS, set)
	}
}

// matrix returns dense rows of coefficients, some dependent on earlier ones.
func (g *generator) matrix(rows int) [][]float64 {
	n := len(g.point)
	perRow := 1 + g.rng.IntN(min(n, 6))
	a := make([][]float64, rows)
	for i := range a {
		a[i] = make([]float64, n)
		if i > 0 && g.oneIn(6) {
			first, second := a[g.rng.IntN(i)], a[g.rng.IntN(i)]
			u, v := g.between(-2, 2), g.between(0, 1)
			for j := range a[i] {
				a[i][j] = u*first[j] + v*second[j]
			}
			continue
		}
		for range 1 + g.rng.IntN(2*perRow) {
			a[i][g.rng.IntN(n)] = g.between(-3, 4)
		}
	}
	if g.oneIn(4) {
		from, to, factor := g.rng.IntN(n), g.rng.IntN(n), g.between(-2, 2)
		for i := range a {
			a[i][to] = factor * a[i][from]
		}
	}
	return a
}

func (g *generator) addRow(coefficients []float64) {
	var terms []model.Term
	activity := 0.0
	for j, value := range coefficients {
		if value != 0 {
			terms = append(terms, model.Term{Column: j, Value: value})
			activity += value * g.point[j]
		}
	}
	if !g.shape.Feasible && g.oneIn(1+g.shape.Rows) {
		activity += g.between(-6, 6)
	}
	lower, upper := activity-g.margin(), activity+g.margin()
	switch kind := g.rng.IntN(20); {
	case kind < 7:
		lower = -model.Inf()
	case kind < 12:
		upper = model.Inf()
	case kind < 17:
		lower, upper = activity, activity
	case kind == 17 && g.oneIn(3):
		lower, upper = -model.Inf(), model.Inf()
	}
	i := g.p.AddRow(fmt.Sprintf("r%d", len(g.p.Rows)+1), lower, upper, terms...)
	if g.shape.Features.Any(model.HasIndicators) && g.oneIn(2) {
		g.makeIndicator(&g.p.Rows[i])
	}
}

// makeIndicator ties a row to a binary, if it draws one. A row that is off at
// the point is moved, so that it matters whether it holds.
func (g *generator) makeIndicator(r *model.Row) {
	j := g.rng.IntN(len(g.point))
	if !g.p.Columns[j].IsBinary() || r.IsFree() {
		return
	}
	r.Indicator = &model.Indicator{Column: j, Value: g.rng.IntN(2)}
	if float64(r.Indicator.Value) != g.point[j] {
		shift := g.between(-4, 4)
		r.Lower, r.Upper = r.Lower+shift, r.Upper+shift
	}
}

// addSquares adds squares of sums of two columns, curved against the sense so
// that the model stays convex.
func (g *generator) addSquares() {
	sign := g.p.Sense.Sign()
	for range 1 + g.rng.IntN(len(g.point)) {
		i, j := g.rng.IntN(len(g.point)), g.rng.IntN(len(g.point))
		u, v := g.between(1, 2), g.between(-2, 2)
		g.p.Quadratic = append(g.p.Quadratic,
			model.QuadTerm{I: i, J: i, Value: sign * u * u},
			model.QuadTerm{I: i, J: j, Value: sign * 2 * u * v},
			model.QuadTerm{I: j, J: j, Value: sign * v * v})
	}
	g.p.Quadratic = model.MergeQuadratic(g.p.Quadratic)
}
