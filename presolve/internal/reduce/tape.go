package reduce

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve/internal/wire"
)

// A Shape is the size of a model.
type Shape struct{ Rows, Columns int }

// A Tape is the way back from a reduced model. It does not change once made.
type Tape struct {
	From          Shape   // of the model before reduction
	Rows, Columns []int32 // the original position of each one that is left
	records       []record
	spare         []term // room for the records' terms
}

// A term is an entry that a record has saved.
type term struct {
	at    int32
	value float64
}

// A record is what it takes to undo one reduction.
type record interface {
	undo(a *Answer)
	kind() recordKind
	code(c coder)
}

// recordKind tags a record in a trail. Stored trails depend on these numbers,
// and on the layout and meaning of each record: add kinds, and change none.
type recordKind uint8

const (
	kindFix recordKind = iota
	kindLift
	kindTight
	kindRowBound
	kindForcing
	kindSubstitution
	kindBoundTransfer
	kindSlack
	kindRowMerge
	kindColumnMerge
	kindAggregation
	kindCount
)

func newRecord(kind recordKind) record {
	return [kindCount]func() record{
		blank[fix], blank[lift], blank[tight], blank[rowBound], blank[forcing], blank[substitution],
		blank[boundTransfer], blank[slack], blank[rowMerge], blank[columnMerge], blank[aggregation],
	}[kind]()
}

func blank[T any, P interface {
	*T
	record
}]() record {
	return P(new(T))
}

func (t *Tape) push(r record) { t.records = append(t.records, r) }

// save copies the entries of a line, but for the one that crosses line except.
func (t *Tape) save(line []entry, except int32) []term {
	if len(t.spare) < len(line) {
		t.spare = make([]term, max(len(line), chunk))
	}
	n := 0
	for _, e := range line {
		if e.at != except {
			t.spare[n] = term{e.at, e.value}
			n++
		}
	}
	saved := t.spare[:n:n]
	t.spare = t.spare[n:]
	return saved
}

// none stands for no row or column.
const none = -1

// Undo turns an answer to the reduced model into one to the model before it.
// It replaces the answer's slices and does not write to the old ones.
func (t *Tape) Undo(a *Answer) {
	a.X = spread(a.X, t.Columns, t.From.Columns, 0)
	if a.priced() {
		a.D = spread(a.D, t.Columns, t.From.Columns, 0)
		a.Y = spread(a.Y, t.Rows, t.From.Rows, 0)
		a.ColumnStates = spread(a.ColumnStates, t.Columns, t.From.Columns, model.AtLower)
		a.RowStates = spread(a.RowStates, t.Rows, t.From.Rows, model.Basic)
	}
	a.lifted.column = none
	for _, r := range slices.Backward(t.records) {
		r.undo(a)
	}
}

func spread[T comparable](values []T, to []int32, n int, fill T) []T {
	out := make([]T, n)
	var zero T
	if fill != zero {
		for k := range out {
			out[k] = fill
		}
	}
	for k, at := range to {
		out[at] = values[k]
	}
	return out
}

// Shape returns the size of the reduced model.
func (t *Tape) Shape() Shape { return Shape{len(t.Rows), len(t.Columns)} }

// Code writes the tape, or reads it, given the shape of the model before it.
func (t *Tape) Code(c *wire.Codec, from Shape) {
	if c.Reading() {
		t.From = from
	}
	var lastRow, lastColumn int32
	wire.Slice(c, &t.Rows, func(i *int32) { wire.Next(c, i, &lastRow, from.Rows) })
	wire.Slice(c, &t.Columns, func(j *int32) { wire.Next(c, j, &lastColumn, from.Columns) })
	wire.Slice(c, &t.records, func(r *record) {
		var kind recordKind
		if !c.Reading() {
			kind = (*r).kind()
		}
		if wire.Index(c, &kind, int(kindCount)); c.Reading() {
			*r = newRecord(kind)
		}
		(*r).code(coder{c, from})
	})
}

// A coder codes the fields of records, and checks their positions.
type coder struct {
	*wire.Codec
	shape Shape
}

func (c coder) row(i *int32)    { wire.Index(c.Codec, i, c.shape.Rows) }
func (c coder) column(j *int32) { wire.Index(c.Codec, j, c.shape.Columns) }
func (c coder) side(s *side)    { wire.Index(c.Codec, s, len(bothSides)) }

func (c coder) interval(v *interval) { c.Floats(&v[lower], &v[upper]) }

func (c coder) sides(v *[2]bool) {
	c.Bool(&v[lower])
	c.Bool(&v[upper])
}

// pivot codes a number that undoing divides by.
func (c coder) pivot(v *float64) {
	c.Float(v)
	c.Require(*v != 0 && !math.IsInf(*v, 0))
}

func (c coder) rowTerms(terms *[]term)    { c.terms(terms, c.shape.Columns) }
func (c coder) columnTerms(terms *[]term) { c.terms(terms, c.shape.Rows) }

func (c coder) terms(terms *[]term, limit int) {
	var last int32
	wire.Slice(c.Codec, terms, func(t *term) {
		wire.Next(c.Codec, &t.at, &last, limit)
		c.Float(&t.value)
	})
}
