package diagnose

import (
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// A part is the model that makes some of a source's demands and no others. It
// has no objective, and only the rows and columns that those demands speak of.
type part struct {
	*model.Problem
	rows, columns []int // their positions in the source, rising
}

// row returns the position in the part of a row of the source.
func (t *part) row(i int) int {
	at, _ := slices.BinarySearch(t.rows, i)
	return at
}

// column returns the position in the part of a column of the source.
func (t *part) column(j int) int {
	at, _ := slices.BinarySearch(t.columns, j)
	return at
}

// restrict returns the part that an ordered set of conditions makes.
func (s *source) restrict(set []condition) *part {
	t := &part{Problem: &model.Problem{Name: s.Name, ObjectiveName: s.ObjectiveName, File: s.File}}
	position := t.addColumns(s, set)
	for _, c := range set {
		switch c.kind {
		case rowLimit:
			if last := len(t.rows) - 1; last < 0 || t.rows[last] != c.index {
				t.addRow(s, c.index, position)
			}
			r := &t.Rows[len(t.Rows)-1]
			setLimit(&r.Lower, &r.Upper, c.side, c.limit(s.Problem))
		case columnBound:
			column := &t.Columns[position[c.index]]
			setLimit(&column.Lower, &column.Upper, c.side, c.limit(s.Problem))
		case integrality:
			t.Columns[position[c.index]].Kind = model.Integer
		case semiGap:
			restoreGap(&t.Columns[position[c.index]], &s.Columns[c.index])
		case orderedSet:
			set := s.SOS[c.index]
			set.Members = slices.Clone(set.Members)
			for k := range set.Members {
				set.Members[k].Column = position[set.Members[k].Column]
			}
			t.SOS = append(t.SOS, set)
		}
	}
	return t
}

// addColumns adds, free and continuous, the columns that the conditions speak
// of. It returns their positions in the part, by position in the source.
func (t *part) addColumns(s *source, set []condition) []int {
	used := make([]bool, len(s.Columns))
	for _, c := range set {
		s.visitColumns(c, func(j int) { used[j] = true })
	}
	position := make([]int, len(s.Columns))
	for j := range s.Columns {
		if used[j] {
			position[j] = t.AddColumn(s.Columns[j].Name, 0, -model.Inf(), model.Inf())
			t.Columns[position[j]].Line = s.Columns[j].Line
			t.columns = append(t.columns, j)
		}
	}
	return position
}

// addRow adds row i of the source, without limits. An indicator row brings its
// column's being binary with it, as it means nothing otherwise.
func (t *part) addRow(s *source, i int, position []int) {
	from := &s.Rows[i]
	r := model.Row{Name: from.Name, Lower: -model.Inf(), Upper: model.Inf(), Line: from.Line}
	for _, term := range s.terms[i] {
		column := &t.Columns[position[term.Column]]
		column.Entries = append(column.Entries, model.Entry{Row: len(t.Rows), Value: term.Value})
	}
	for _, term := range from.Quadratic {
		r.Quadratic = append(r.Quadratic, model.QuadTerm{I: position[term.I], J: position[term.J], Value: term.Value})
	}
	if on := from.Indicator; on != nil {
		r.Indicator = &model.Indicator{Column: position[on.Column], Value: on.Value}
		column := &t.Columns[r.Indicator.Column]
		column.Kind, column.Lower, column.Upper = model.Integer, 0, 1
	}
	t.Rows, t.rows = append(t.Rows, r), append(t.rows, i)
}

// restoreGap makes a column semi-continuous again, with the original's bound on
// the side of the gap.
func restoreGap(column, original *model.Column) {
	if column.Kind.IsInteger() {
		column.Kind = model.SemiInteger
	} else {
		column.Kind = model.SemiContinuous
	}
	if original.Lower > 0 {
		column.Lower = original.Lower
	} else {
		column.Upper = original.Upper
	}
}

func setLimit(lower, upper *float64, side Side, limit float64) {
	if side == Upper {
		*upper = limit
	} else {
		*lower = limit
	}
}
