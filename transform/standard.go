package transform

import (
	"cmp"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// Standard returns p as equations over columns that are at least zero and have
// no other bound. The sense and the optimum stay, and so does integrality.
//
// An inequality gains a column slack(row) or surplus(row), and a ranged row also
// a row range(row) that limits its slack. Bounds become rows, as in
// [BoundsToRows]. A column that can be negative becomes pos(name) − neg(name), or
// −neg(name) if it cannot be positive. Free rows are left out.
func Standard(p *model.Problem) (*model.Problem, error) {
	if err := cmp.Or(refuse("standard form", p, model.HasIntegers), refuseImpossibleLimits(p)); err != nil {
		return nil, err
	}
	var free []int
	for i := range p.Rows {
		if p.Rows[i].IsFree() {
			free = append(free, i)
		}
	}
	q, err := Drop(BoundsToRows(p), free, nil)
	if err != nil {
		return nil, err
	}
	columns, rows := columnNames(q), rowNames(q)
	q.Columns = nonnegative(q.Columns, columns)
	for i := range len(q.Rows) {
		makeEquation(q, i, columns, rows)
	}
	return q, nil
}

// nonnegative splits or mirrors the columns that can be negative. Their only
// finite bounds are at zero.
func nonnegative(columns []model.Column, taken takenNames) []model.Column {
	var out []model.Column
	for _, c := range columns {
		if c.Lower == 0 {
			out = append(out, c)
			continue
		}
		mirror := c
		if c.Upper > 0 {
			c.Name, c.Lower = taken.derived("pos", c.Name), 0
			out = append(out, c)
		}
		mirror.Name, mirror.Lower, mirror.Upper = taken.derived("neg", mirror.Name), 0, model.Inf()
		mirror.Cost, mirror.Entries = 0-c.Cost, slices.Clone(c.Entries)
		for k := range mirror.Entries {
			mirror.Entries[k].Value *= -1
		}
		out = append(out, mirror)
	}
	return out
}

func makeEquation(q *model.Problem, i int, columns, rows takenNames) {
	r := q.Rows[i]
	add := func(role string, entries ...model.Entry) int {
		j := q.AddColumn(columns.derived(role, r.Name), 0, 0, model.Inf())
		q.Columns[j].Entries = entries
		return j
	}
	q.Rows[i].Role = model.Ordinary
	switch {
	case r.IsEquation():
	case isFinite(r.Upper):
		q.Rows[i].Lower = r.Upper
		if slack := add("slack", model.Entry{Row: i, Value: 1}); r.IsRanged() {
			q.AddRow(rows.derived("range", r.Name), r.Upper-r.Lower, r.Upper-r.Lower,
				model.Term{Column: slack, Value: 1}, model.Term{Column: add("surplus"), Value: 1})
		}
	default:
		q.Rows[i].Upper = r.Lower
		add("surplus", model.Entry{Row: i, Value: -1})
	}
}
