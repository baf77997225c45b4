package main

import (
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/model"
)

// A planted model is a sparse one with whole numbers, built about a known
// point so that many limits meet there. Its costs make that point optimal, with
// many prices of zero, so it is both primal and dual degenerate.
type planted struct {
	*model.Problem
	rng   *rand.Rand
	point []float64
}

// plant makes a model whose entries are a digit times a power of ten, up to the
// given one. No scaling of rows and columns evens out such entries.
func plant(rng *rand.Rand, rows, columns, decades int) planted {
	g := planted{Problem: &model.Problem{Name: "planted", ObjectiveName: "obj"}, rng: rng}
	for j := range columns {
		x := max(0, g.between(-4, 6))
		lower, upper, price := g.limitsAbout(x)
		g.AddColumn(fmt.Sprintf("x%d", j+1), price, lower, upper)
		g.point = append(g.point, x)
	}
	perRow := 2 + rng.IntN(min(columns, 10))
	for i := range rows {
		var terms []model.Term
		activity := 0.0
		for _, j := range rng.Perm(columns)[:min(columns, 1+rng.IntN(2*perRow))] {
			terms = append(terms, model.Term{Column: j, Value: g.nonzero(9) * math.Pow10(rng.IntN(decades+1))})
			activity += terms[len(terms)-1].Value * g.point[j]
		}
		lower, upper, price := g.limitsAbout(activity)
		g.AddRow(fmt.Sprintf("r%d", i+1), lower, upper, terms...)
		for _, t := range terms {
			g.Columns[t.Column].Cost += price * t.Value
		}
	}
	return g
}

func (g planted) between(low, high int) float64 { return float64(low + g.rng.IntN(high-low+1)) }

func (g planted) nonzero(size int) float64 { return g.between(1, size) * (2*g.between(0, 1) - 1) }

// limitsAbout returns limits that hold at value, and a price that they allow there.
func (g planted) limitsAbout(value float64) (lower, upper, price float64) {
	inf, room, size := model.Inf(), g.between(1, 8), max(0, g.between(-2, 4))
	switch g.rng.IntN(12) {
	case 0:
		return value, value, g.between(-3, 3)
	case 1, 2, 3:
		return value, inf, size
	case 4:
		return value, value + room, size
	case 5:
		return -inf, value, -size
	case 6:
		return value - room, value, -size
	case 7, 8:
		return value - room, inf, 0
	case 9:
		return -inf, value + room, 0
	case 10:
		return value - room, value + g.between(1, 8), 0
	default:
		return -inf, inf, 0
	}
}

// contradict adds a row that a weighted sum of several others rules out, by one unit.
func (g planted) contradict() {
	var terms []model.Term
	limit := 0.0
	rows := g.RowTerms()
	for _, i := range g.rng.Perm(len(rows))[:1+g.rng.IntN(len(rows))] {
		weight, side := g.between(1, 3), g.Rows[i].Upper
		if math.IsInf(side, 0) {
			weight, side = -weight, g.Rows[i].Lower
		}
		if math.IsInf(side, 0) {
			continue
		}
		limit += weight * side
		for _, t := range rows[i] {
			terms = append(terms, model.Term{Column: t.Column, Value: weight * t.Value})
		}
	}
	g.AddRow("contradiction", limit+1, model.Inf(), terms...)
}

// openRay adds a column that cancels a move of several others in every row, at
// a profit of one unit, and lifts the bounds that would stop that move.
func (g planted) openRay() {
	move := make([]float64, len(g.Columns))
	for _, j := range g.rng.Perm(len(move))[:1+g.rng.IntN(min(len(move), 8))] {
		move[j], g.Columns[j].Upper = g.between(1, 3), model.Inf()
	}
	column := model.Column{Name: "escape", Cost: -g.ObjectiveAt(move) - 1, Upper: model.Inf()}
	for i, change := range g.ActivitiesAt(move) {
		if change != 0 {
			column.Entries = append(column.Entries, model.Entry{Row: i, Value: -change})
		}
	}
	g.Columns = append(g.Columns, column)
}

// restrict makes most columns bounded integers. It disturbs the costs, so that
// the point stays feasible but the optimum takes a search.
func (g planted) restrict() {
	for j, x := range g.point {
		c := &g.Columns[j]
		c.Lower, c.Upper = max(c.Lower-g.between(0, 2), x-9), min(c.Upper+g.between(0, 2), x+9)
		c.Cost += g.between(-20, 20)
		if g.rng.IntN(4) > 0 {
			c.Kind = model.Integer
		}
		if c.Kind == model.Integer && x <= 1 && g.rng.IntN(2) == 0 {
			c.Lower, c.Upper = 0, 1
		}
	}
}

// strand adds an equation that the relaxation can meet and integers cannot: its
// coefficients are multiples of 3, and its right-hand side is not.
func (g planted) strand() {
	var terms []model.Term
	activity := 1.0
	for j, x := range g.point {
		if g.Columns[j].Kind == model.Integer && len(terms) < 4 {
			terms = append(terms, model.Term{Column: j, Value: 3 * g.nonzero(4)})
			activity += terms[len(terms)-1].Value * x
		}
	}
	slack := g.AddColumn("slack", 0, 0, 0.5)
	g.AddRow("stranded", activity, activity, append(terms, model.Term{Column: slack, Value: 1})...)
}

// finish returns the model, as often as not turned into a maximisation.
func (g planted) finish() *model.Problem {
	g.Sense = model.Sense(g.rng.IntN(2))
	for j := range g.Columns {
		g.Columns[j].Cost *= g.Sense.Sign()
	}
	return g.Problem
}
