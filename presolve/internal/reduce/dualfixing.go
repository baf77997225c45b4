package reduce

import (
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// dualFixing moves column j in a direction that costs nothing, as far as it
// goes. If no row resists, that is to its bound, or else far enough to satisfy
// all its rows. If one row resists and no bound does, it is until that row is
// tight.
func (z *reducer) dualFixing(j int32) {
	c := &z.columns[j]
	if len(c.entries) == 0 {
		z.emptyColumn(j)
		return
	}
	for _, s := range bothSides {
		if c.gone || s.sign()*c.cost > 0 {
			continue
		}
		switch count, place := z.locks(j, s); {
		case count == 0 && finite(c.bound[s]):
			if z.admit(DualFixing, func() string {
				return fmt.Sprintf("no row or cost keeps %s from its %s bound: fixed at %s", z.columnName(j), s, short(c.bound[s]))
			}) {
				z.fixAtBound(j, s)
			}
		case count == 0:
			z.liftColumn(j, s)
		case count == 1 && !finite(c.bound[s]) && !c.integer:
			z.tightRow(j, c.entries[place], s)
		}
	}
}

// emptyColumn fixes a column that is in no row at its cheaper bound. One that
// has no such bound stays, so the reduced model is unbounded if it is feasible.
func (z *reducer) emptyColumn(j int32) {
	c := &z.columns[j]
	s := lower
	if c.cost < 0 || c.cost == 0 && math.Abs(c.bound[upper]) < math.Abs(c.bound[lower]) {
		s = upper
	}
	if c.cost != 0 && !finite(c.bound[s]) {
		return
	}
	value, state := restingPlace(&c.bound, s)
	if z.admit(EmptyColumn, func() string {
		return fmt.Sprintf("%s is in no row: fixed at %s, its best value", z.columnName(j), short(value))
	}) {
		z.fixColumn(j, value, state)
	}
}

// liftColumn drops the rows of a column that can move without end in direction
// s, at no cost and to the benefit of them all.
func (z *reducer) liftColumn(j int32, s side) {
	c := &z.columns[j]
	if len(c.entries) == 0 || !z.admit(DualFixing, func() string {
		return fmt.Sprintf("%s can move at no cost until all its rows hold: they are dropped", z.columnName(j))
	}) {
		return
	}
	for len(c.entries) > 0 {
		e := c.entries[0]
		r, end := &z.rows[e.at], s.times(e.value).other()
		if finite(r.limit[end]) {
			z.tape.push(&lift{
				row: e.at, column: j, side: end, whole: c.integer, pivot: e.value, limit: r.limit[end],
				terms: z.tape.save(r.entries, j),
			})
		}
		z.dropRow(e.at)
	}
}

// lift is undone by moving the column on until the row holds. The last row to
// move it is nonbasic in its place. All these rows have duals of zero.
type lift struct {
	row, column  int32
	side         side // of the row's only limit
	whole        bool
	pivot, limit float64
	terms        []term // the rest of the row
}

func (l *lift) undo(a *Answer) {
	way := l.side.other().times(l.pivot).sign()
	needed := less(a.limit(l.limit), l.terms, a.X) / l.pivot
	if l.whole && !a.Ray {
		needed = way * math.Ceil(way*needed-tightTol)
	}
	if way*(needed-a.X[l.column]) <= 0 {
		return
	}
	a.X[l.column] = needed
	if !a.priced() {
		return
	}
	if a.lifted.column == l.column {
		a.RowStates[a.lifted.row] = model.Basic
	}
	a.lifted.column, a.lifted.row = l.column, l.row
	a.ColumnStates[l.column], a.RowStates[l.row] = model.Basic, l.side.state()
}

func (*lift) kind() recordKind { return kindLift }

func (l *lift) code(c coder) {
	c.row(&l.row)
	c.column(&l.column)
	c.side(&l.side)
	c.Bool(&l.whole)
	c.pivot(&l.pivot)
	c.Float(&l.limit)
	c.rowTerms(&l.terms)
}

// tightRow makes an equation of the only row that stops column j in direction
// s. The column's own dual constraint keeps the row's dual to the right sign.
func (z *reducer) tightRow(j int32, e entry, s side) {
	r, end := &z.rows[e.at], s.times(e.value)
	if r.limit.isPoint() || len(r.entries) == 1 || !z.admit(TightRow, func() string {
		return fmt.Sprintf("only %s stops %s, which gains by moving: made an equation at its %s limit",
			z.rowName(e.at), z.columnName(j), end)
	}) {
		return
	}
	z.makeTight(e.at, end)
}

func (z *reducer) makeTight(i int32, s side) {
	z.tape.push(&tight{row: i, side: s})
	limit := z.rows[i].limit[s]
	z.setLimits(i, interval{limit, limit})
}

// tight is undone by naming the limit that the row was held at.
type tight struct {
	row  int32
	side side
}

func (t *tight) undo(a *Answer) {
	if a.priced() && a.RowStates[t.row] != model.Basic {
		a.RowStates[t.row] = t.side.state()
	}
}

func (*tight) kind() recordKind { return kindTight }

func (t *tight) code(c coder) {
	c.row(&t.row)
	c.side(&t.side)
}
