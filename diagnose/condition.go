package diagnose

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// Side tells a lower limit from an upper one.
type Side uint8

// The sides.
const (
	Lower Side = iota
	Upper
)

// String returns "lower" or "upper".
func (s Side) String() string {
	if s == Upper {
		return "upper"
	}
	return "lower"
}

// sign is the direction in which a limit on this side loosens, and so the sign
// of its weight in a proof.
func (s Side) sign() float64 {
	if s == Upper {
		return 1
	}
	return -1
}

func (s Side) opposite() Side { return 1 - s }

// of returns the limit on this side.
func (s Side) of(lower, upper float64) float64 {
	if s == Upper {
		return upper
	}
	return lower
}

// absent is the limit that binds nothing on this side.
func (s Side) absent() float64 { return s.sign() * model.Inf() }

// sideOf returns the side that a weight of this sign takes.
func sideOf(weight float64) Side {
	if weight > 0 {
		return Upper
	}
	return Lower
}

var bothSides = [...]Side{Lower, Upper}

type conditionKind uint8

const (
	rowLimit conditionKind = iota
	columnBound
	integrality
	semiGap // a semi-continuous column avoids the gap between zero and its bounds
	orderedSet
)

// A condition is one demand that a model makes, and that can be lifted alone.
type condition struct {
	index int // of the row, column or set
	kind  conditionKind
	side  Side // of a limit or bound
}

func compareConditions(a, b condition) int {
	return cmp.Or(cmp.Compare(a.kind, b.kind), cmp.Compare(a.index, b.index), cmp.Compare(a.side, b.side))
}

func (c condition) isLimit() bool { return c.kind == rowLimit || c.kind == columnBound }

func (c condition) onColumn() bool { return c.kind != rowLimit && c.kind != orderedSet }

// limit returns the value of a row's limit or a column's bound. The bounds of a
// semi-continuous column are those of its hull.
func (c condition) limit(p *model.Problem) float64 {
	if c.kind == rowLimit {
		return c.side.of(p.Rows[c.index].Lower, p.Rows[c.index].Upper)
	}
	return c.side.of(p.Columns[c.index].Hull())
}

// isLinear reports whether the condition is part of p's linear relaxation.
func (c condition) isLinear(p *model.Problem) bool {
	if c.kind == rowLimit {
		return p.Rows[c.index].Indicator == nil && len(p.Rows[c.index].Quadratic) == 0
	}
	return c.kind == columnBound
}

// conditionsOf lists everything that p demands, in order.
func conditionsOf(p *model.Problem) []condition {
	all := make([]condition, 0, len(p.Rows)+len(p.Columns))
	addLimits := func(kind conditionKind, count int) {
		for index := range count {
			for _, side := range bothSides {
				if c := (condition{index, kind, side}); c.limit(p) != side.absent() {
					all = append(all, c)
				}
			}
		}
	}
	addLimits(rowLimit, len(p.Rows))
	addLimits(columnBound, len(p.Columns))
	for j := range p.Columns {
		if p.Columns[j].Kind.IsInteger() {
			all = append(all, condition{index: j, kind: integrality})
		}
	}
	for j := range p.Columns {
		if c := &p.Columns[j]; c.Kind.IsSemi() && c.Lower <= c.Upper && (c.Lower > 0 || c.Upper < 0) {
			all = append(all, condition{index: j, kind: semiGap})
		}
	}
	for k := range p.SOS {
		all = append(all, condition{index: k, kind: orderedSet})
	}
	return all
}

// keep returns a new list of the conditions that pass a test.
func keep(set []condition, test func(condition) bool) []condition {
	kept := make([]condition, 0, len(set))
	for _, c := range set {
		if test(c) {
			kept = append(kept, c)
		}
	}
	return kept
}

// countRows counts the rows that have a limit in an ordered set and pass a test.
func countRows(set []condition, test func(row int) bool) int {
	count, last := 0, -1
	for _, c := range set {
		if c.kind == rowLimit && c.index != last && test(c.index) {
			count, last = count+1, c.index
		}
	}
	return count
}

// A source is a model with its matrix by rows as well.
type source struct {
	*model.Problem
	terms [][]model.Term // by row, without zeros
}

func newSource(p *model.Problem) *source {
	terms := p.RowTerms()
	for i := range terms {
		terms[i] = slices.DeleteFunc(terms[i], func(t model.Term) bool { return t.Value == 0 })
	}
	return &source{Problem: p, terms: terms}
}

// visitColumns calls visit for each column that a condition speaks of.
func (s *source) visitColumns(c condition, visit func(j int)) {
	switch c.kind {
	case rowLimit:
		for _, t := range s.terms[c.index] {
			visit(t.Column)
		}
		for _, t := range s.Rows[c.index].Quadratic {
			visit(t.I)
			visit(t.J)
		}
		if on := s.Rows[c.index].Indicator; on != nil {
			visit(on.Column)
		}
	case orderedSet:
		for _, member := range s.SOS[c.index].Members {
			visit(member.Column)
		}
	default:
		visit(c.index)
	}
}

// withoutIdleColumns drops the conditions on columns that no row or set of the
// given ones holds. If there is no row or set, it drops nothing.
func (s *source) withoutIdleColumns(set []condition) []condition {
	held := make([]bool, len(s.Columns))
	linked := false
	for _, c := range set {
		if !c.onColumn() {
			linked = true
			s.visitColumns(c, func(j int) { held[j] = true })
		}
	}
	return keep(set, func(c condition) bool { return !linked || !c.onColumn() || held[c.index] })
}

func isFinite(x float64) bool { return !math.IsInf(x, 0) && !math.IsNaN(x) }

// contains reports whether an ordered set holds a condition.
func contains(set []condition, c condition) bool {
	_, found := slices.BinarySearchFunc(set, c, compareConditions)
	return found
}
