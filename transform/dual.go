package transform

import (
	"cmp"

	"github.com/lpkit-go/lpkit/model"
)

// Dual returns the dual of a linear program, which has the opposite sense and
// the same optimum.
//
// Each row of p becomes a column of the same name, whose value is the row's
// shadow price; a ranged row becomes lower(name) and upper(name), which add up
// to it, and a free row nothing. Each column of p becomes a row of the same
// name, whose shadow price is the column's value. A bound other than zero adds
// a column lower(name), upper(name) or fixed(name).
func Dual(p *model.Problem) (*model.Problem, error) {
	if err := cmp.Or(refuse("LP dual", p, 0), refuseImpossibleLimits(p)); err != nil {
		return nil, err
	}
	d := dualBuilder{
		q:     &model.Problem{Name: p.Name, Sense: opposite(p.Sense), Constant: p.Constant},
		taken: rowNames(p), sense: p.Sense,
	}
	d.q.ObjectiveName = columnNames(p).fresh(cmp.Or(p.ObjectiveName, "obj"))
	for i, terms := range p.RowTerms() {
		entries := make([]model.Entry, len(terms))
		for k, t := range terms {
			entries[k] = model.Entry{Row: t.Column, Value: t.Value}
		}
		d.addRowPrices(&p.Rows[i], entries)
	}
	for j := range p.Columns {
		d.addColumnBalance(&p.Columns[j])
	}
	return d.q.Clone(), nil // the two prices of a ranged row share their entries
}

func opposite(s model.Sense) model.Sense {
	if s == model.Minimize {
		return model.Maximize
	}
	return model.Minimize
}

type dualBuilder struct {
	q     *model.Problem
	taken takenNames  // for columns of the dual
	sense model.Sense // of the primal
}

// A side is a kind of limit.
type side uint8

const (
	lowerSide side = iota
	upperSide
	bothSides
)

// priceRange returns the values that the price of a limit may take. Raising a
// lower limit can only worsen the objective, and raising an upper one improve it.
func (d *dualBuilder) priceRange(s side) (least, most float64) {
	switch {
	case s == bothSides:
		return -model.Inf(), model.Inf()
	case (s == lowerSide) == (d.sense == model.Minimize):
		return 0, model.Inf()
	default:
		return -model.Inf(), 0
	}
}

func (d *dualBuilder) addPrice(name string, s side, limit float64, entries []model.Entry) {
	least, most := d.priceRange(s)
	d.q.Columns[d.q.AddColumn(name, limit, least, most)].Entries = entries
}

func (d *dualBuilder) addRowPrices(r *model.Row, entries []model.Entry) {
	switch {
	case r.IsEquation():
		d.addPrice(r.Name, bothSides, r.Lower, entries)
	case r.IsRanged():
		d.addPrice(d.taken.derived("lower", r.Name), lowerSide, r.Lower, entries)
		d.addPrice(d.taken.derived("upper", r.Name), upperSide, r.Upper, entries)
	case isFinite(r.Lower):
		d.addPrice(r.Name, lowerSide, r.Lower, entries)
	case isFinite(r.Upper):
		d.addPrice(r.Name, upperSide, r.Upper, entries)
	}
}

// addColumnBalance adds the row aᵀy + (prices of the bounds) = cost. The price
// of a bound at zero costs nothing, so it is left out as the row's slack.
func (d *dualBuilder) addColumnBalance(c *model.Column) {
	i := d.q.AddRow(c.Name, c.Cost, c.Cost)
	price := func(role string, s side, bound float64) {
		if bound == 0 {
			least, most := d.priceRange(s)
			d.q.Rows[i].Lower, d.q.Rows[i].Upper = c.Cost-most, c.Cost-least
		} else if isFinite(bound) {
			d.addPrice(d.taken.derived(role, c.Name), s, bound, []model.Entry{{Row: i, Value: 1}})
		}
	}
	if c.Lower == c.Upper {
		price("fixed", bothSides, c.Lower)
		return
	}
	price("lower", lowerSide, c.Lower)
	price("upper", upperSide, c.Upper)
}
