package sensitivity

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// An Entry is a nonzero of the final tableau or of the basis inverse, with the
// item in whose row or column it stands.
type Entry struct {
	Item  Item
	Value float64
}

// orientation returns the rate of variable k's activity in its slack.
func (a *Analysis) orientation(k int) float64 {
	if k >= len(a.p.Columns) && !math.IsInf(a.variables[k].upper, 1) {
		return -1
	}
	return 1
}

// IsBasic reports whether an item is in the basis.
func (a *Analysis) IsBasic(item Item) bool { return a.variables[a.index(item)].state == model.Basic }

// Level returns a column's value or a row's slack. As in textbooks, the slack
// is the upper limit less the activity, or if there is no upper limit, the
// activity less the lower one. That of a free row is its activity.
func (a *Analysis) Level(item Item) float64 {
	switch v := &a.variables[a.index(item)]; {
	case item.IsRow && !math.IsInf(v.upper, 1):
		return v.upper - v.value
	case item.IsRow && !math.IsInf(v.lower, -1):
		return v.value - v.lower
	default:
		return v.value
	}
}

// Price returns an item's entry zⱼ − cⱼ in the tableau's objective row: how much
// the objective falls for a unit rise of its level.
func (a *Analysis) Price(item Item) float64 {
	k := a.index(item)
	return 0 - a.orientation(k)*a.p.Sense.Sign()*a.variables[k].price
}

// TableauRow returns how much a basic item's level falls for a unit rise of each
// nonbasic one. It is nil for an item that is not basic.
func (a *Analysis) TableauRow(item Item) []Entry {
	if !a.IsBasic(item) {
		return nil
	}
	k := a.index(item)
	return a.entries(a.row(k), a.orientation(k))
}

// TableauColumn returns how much each basic item's level falls for a unit rise
// of this one's.
func (a *Analysis) TableauColumn(item Item) []Entry {
	k := a.index(item)
	return a.entries(a.column(k), a.orientation(k))
}

// InverseRow returns how much a basic item's level rises for a unit rise of
// each right-hand side. It is nil for an item that is not basic.
func (a *Analysis) InverseRow(item Item) []Entry {
	if !a.IsBasic(item) {
		return nil
	}
	k := a.index(item)
	var terms []model.Term
	for _, e := range a.lp.InverseRow(a.variables[k].position) {
		terms = append(terms, model.Term{Column: e.Row, Value: e.Value})
	}
	var entries []Entry
	for _, t := range withoutNoise(terms) {
		entries = append(entries, Entry{Item{IsRow: true, Index: t.Column}, a.orientation(k) * t.Value})
	}
	return entries
}

// InverseColumn returns how much each basic item's level rises for a unit rise
// of a row's right-hand side.
func (a *Analysis) InverseColumn(row int) []Entry {
	return a.entries(a.column(len(a.p.Columns)+row), -1)
}

func (a *Analysis) entries(terms []model.Term, factor float64) []Entry {
	entries := make([]Entry, len(terms))
	for at, t := range terms {
		entries[at] = Entry{a.item(t.Column), factor * a.orientation(t.Column) * t.Value}
	}
	return entries
}
