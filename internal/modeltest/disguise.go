package modeltest

import (
	"math"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/model"
)

// Shuffle returns p with its rows and columns in a random order.
func Shuffle(rng *rand.Rand, p *model.Problem) *model.Problem {
	q := p.Clone()
	rowAt, columnAt := rng.Perm(len(p.Rows)), rng.Perm(len(p.Columns))
	moveTerms := func(terms []model.QuadTerm) []model.QuadTerm {
		for k, t := range terms {
			terms[k].I, terms[k].J = columnAt[t.I], columnAt[t.J]
		}
		return model.MergeQuadratic(terms)
	}
	columns, rows := make([]model.Column, len(p.Columns)), make([]model.Row, len(p.Rows))
	for j, c := range q.Columns {
		for k, e := range c.Entries {
			c.Entries[k].Row = rowAt[e.Row]
		}
		columns[columnAt[j]] = c
	}
	for i, r := range q.Rows {
		r.Quadratic = moveTerms(r.Quadratic)
		if r.Indicator != nil {
			r.Indicator.Column = columnAt[r.Indicator.Column]
		}
		rows[rowAt[i]] = r
	}
	q.Columns, q.Rows, q.Quadratic = columns, rows, moveTerms(q.Quadratic)
	for _, set := range q.SOS {
		for k, member := range set.Members {
			set.Members[k].Column = columnAt[member.Column]
		}
	}
	for _, o := range q.Objectives {
		for k, t := range o.Terms {
			o.Terms[k].Column = columnAt[t.Column]
		}
	}
	return q
}

// Rescale returns p with each row, and the unit of each column that is not
// integer, multiplied by a random factor between 1/maxFactor and maxFactor. The
// optimum is the same but for rounding.
func Rescale(rng *rand.Rand, p *model.Problem, maxFactor float64) *model.Problem {
	q := p.Clone()
	draw := func() float64 { return math.Pow(maxFactor, 2*rng.Float64()-1) }
	rowFactor, unit := make([]float64, len(q.Rows)), make([]float64, len(q.Columns))
	for i := range rowFactor {
		rowFactor[i] = draw()
	}
	for j := range q.Columns {
		c := &q.Columns[j]
		unit[j] = 1
		if !c.Kind.IsInteger() {
			unit[j] = draw()
		}
		c.Cost, c.Lower, c.Upper = c.Cost*unit[j], c.Lower/unit[j], c.Upper/unit[j]
		for k, e := range c.Entries {
			c.Entries[k].Value *= rowFactor[e.Row] * unit[j]
		}
	}
	scaleTerms := func(terms []model.QuadTerm, factor float64) {
		for k, t := range terms {
			terms[k].Value *= factor * unit[t.I] * unit[t.J]
		}
	}
	for i := range q.Rows {
		r := &q.Rows[i]
		r.Lower, r.Upper = r.Lower*rowFactor[i], r.Upper*rowFactor[i]
		scaleTerms(r.Quadratic, rowFactor[i])
	}
	scaleTerms(q.Quadratic, 1)
	for _, o := range q.Objectives {
		for k, t := range o.Terms {
			o.Terms[k].Value *= unit[t.Column]
		}
	}
	return q
}
