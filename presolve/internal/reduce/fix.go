package reduce

import (
	"fmt"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve/internal/wire"
)

// eitherBound stands, in a fix, for the state that the reduced cost will choose.
const eitherBound = model.Basic

// fixedColumn removes a column whose bounds meet.
func (z *reducer) fixedColumn(j int32) {
	c := &z.columns[j]
	if width := c.bound.width(); width > 0 && width*z.largest(c.entries) > tightTol {
		return // a narrow range, but in large units
	}
	value := c.bound[lower]
	if z.admit(FixedColumn, func() string {
		return fmt.Sprintf("%s can only be %s: removed", z.columnName(j), short(value))
	}) {
		z.fixColumn(j, value, eitherBound)
	}
}

// fixAtBound removes column j at its finite bound on side s.
func (z *reducer) fixAtBound(j int32, s side) { z.fixColumn(j, z.columns[j].bound[s], s.state()) }

func (z *reducer) fixColumn(j int32, value float64, state model.State) {
	c := &z.columns[j]
	if c.bound.isPoint() {
		state = eitherBound
	}
	z.tape.push(&fix{column: j, state: state, value: value, cost: c.cost, terms: z.tape.save(c.entries, none)})
	z.dropColumn(j, value)
}

// fix is undone by pricing the column, which comes back nonbasic.
type fix struct {
	column      int32
	state       model.State
	value, cost float64
	terms       []term
}

func (f *fix) undo(a *Answer) {
	a.X[f.column] = a.limit(f.value)
	if !a.priced() {
		return
	}
	d, state := less(a.cost(f.cost), f.terms, a.Y), f.state
	if state == eitherBound {
		state = FixedState(d)
	}
	a.D[f.column], a.ColumnStates[f.column] = d, state
}

func (*fix) kind() recordKind { return kindFix }

func (f *fix) code(c coder) {
	c.column(&f.column)
	wire.Index(c.Codec, &f.state, int(model.AtZero)+1)
	c.Floats(&f.value, &f.cost)
	c.columnTerms(&f.terms)
}

// restingPlace returns where a nonbasic column may sit: at its bound on side s
// if that is finite, or else at the other, or else at zero.
func restingPlace(bound *interval, s side) (float64, model.State) {
	for _, end := range [...]side{s, s.other()} {
		if finite(bound[end]) {
			return bound[end], end.state()
		}
	}
	return 0, model.AtZero
}
