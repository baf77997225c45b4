package transform

import (
	"fmt"

	"github.com/lpkit-go/lpkit/model"
)

// Drop returns p without the rows and columns at the given positions. Dropping a
// column is like fixing it at zero. It is an error to drop the binary of an
// indicator row that stays, or a member between two others of a set of type 2,
// which would make those two neighbours.
func Drop(p *model.Problem, rows, columns []int) (*model.Problem, error) {
	q := copyOf(p)
	rowAt, columnAt := renumber(len(p.Rows), rows), renumber(len(p.Columns), columns)
	q.Rows, q.Columns = kept(q.Rows, rowAt), kept(q.Columns, columnAt)
	for j := range q.Columns {
		q.Columns[j].Entries = moved(q.Columns[j].Entries, func(e *model.Entry) bool { return rowAt.move(&e.Row) })
	}
	moveProduct := func(t *model.QuadTerm) bool { return columnAt.move(&t.I) && columnAt.move(&t.J) }
	q.Quadratic = moved(q.Quadratic, moveProduct)
	for i := range q.Rows {
		r := &q.Rows[i]
		r.Quadratic = moved(r.Quadratic, moveProduct)
		if on := r.Indicator; on != nil && !columnAt.move(&on.Column) {
			return nil, fmt.Errorf("column %s cannot go while it is the indicator of row %s", p.Columns[on.Column].Name, r.Name)
		}
	}
	for k := range q.Objectives {
		q.Objectives[k].Terms = moved(q.Objectives[k].Terms, func(t *model.Term) bool { return columnAt.move(&t.Column) })
	}
	for k := range q.SOS {
		set := &q.SOS[k]
		if j, found := columnAt.hole(set.Members); found && set.Type == 2 {
			return nil, fmt.Errorf("column %s cannot go from the middle of set %s; fix it at 0 instead", p.Columns[j].Name, set.Name)
		}
		set.Members = moved(set.Members, func(m *model.Member) bool { return columnAt.move(&m.Column) })
	}
	q.SOS = moved(q.SOS, func(set *model.SOS) bool { return len(set.Members) > 0 })
	return q, nil
}

// A numbering gives each item's new position, or gone.
type numbering []int

const gone = -1

func renumber(n int, dropped []int) numbering {
	at := make(numbering, n)
	for _, k := range dropped {
		at[k] = gone
	}
	next := 0
	for k := range at {
		if at[k] != gone {
			at[k] = next
			next++
		}
	}
	return at
}

// move renumbers a position, or reports false if its item is gone.
func (at numbering) move(position *int) bool {
	if at[*position] == gone {
		return false
	}
	*position = at[*position]
	return true
}

// hole returns a member that is gone from between two that stay.
func (at numbering) hole(members []model.Member) (column int, found bool) {
	started := false
	for k, m := range members {
		if at[m.Column] == gone {
			continue
		}
		if started && at[members[k-1].Column] == gone {
			return members[k-1].Column, true
		}
		started = true
	}
	return 0, false
}

func kept[T any](items []T, at numbering) []T {
	out := items[:0]
	for k, item := range items {
		if at[k] != gone {
			out = append(out, item)
		}
	}
	return out
}

// moved keeps, in place, the items that move could renumber.
func moved[T any](items []T, move func(*T) bool) []T {
	out := items[:0]
	for k := range items {
		if move(&items[k]) {
			out = append(out, items[k])
		}
	}
	return out
}
