package reduce

import (
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// singletonColumn removes a column that is in one row. If it is implied free, the
// row goes with it. Otherwise, if it has no cost, it is the row's slack and is
// folded into the limits. Passing a cost through an equation to the other columns
// would be valid too, but leaves the dual simplex method a worse start.
func (z *reducer) singletonColumn(j int32) {
	c := &z.columns[j]
	e := c.entries[0]
	r := &z.rows[e.at]
	if len(r.entries) == 1 || r.limit.isFree() {
		return
	}
	if z.isImpliedFree(j) && z.substituteFree(j, 0) {
		return
	}
	if c.cost != 0 || !r.limit.isPoint() && c.integer {
		return
	}
	if !z.affordsCopy(r) || !z.isSafePivot(e, math.Abs(e.value)) ||
		!z.staysWhole(j, e, r.limit[lower]) || !z.admit(SingletonColumn, func() string {
		return fmt.Sprintf("%s is only the slack of %s: removed, and the row's limits widened", z.columnName(j), z.rowName(e.at))
	}) {
		return
	}
	s := &slack{
		row: e.at, column: j, pivot: e.value, limit: r.limit, bound: c.bound,
		terms: z.tape.save(r.entries, j),
	}
	z.tape.push(s)
	z.dropColumn(j, 0)
	z.setLimits(e.at, sumOf(r.limit, c.bound.times(-e.value)))
}

// affordsCopy reports whether a row may be saved on the tape once more. A long
// row with many slacks would otherwise take quadratic time and space.
func (z *reducer) affordsCopy(r *row) bool {
	const shortRow = 32
	if len(r.entries) <= shortRow {
		return true
	}
	if r.copies == maxCopies {
		return false
	}
	r.copies++
	return true
}

// maxCopies is how often one long row may be tried as the row of a slack.
const maxCopies = 8

// sumOf returns the range of x + y for x in u and y in v.
func sumOf(u, v interval) (sum interval) {
	for _, s := range bothSides {
		if sum[s] = v[s]; finite(v[s]) {
			sum[s] = plus(u[s], v[s])
		}
	}
	return sum
}

// slack is undone by splitting the rest of the row, rest = activity − pivot·x,
// between the row's activity and the column.
type slack struct {
	row, column  int32
	pivot        float64
	limit, bound interval
	terms        []term // the rest of the row
}

func (s *slack) undo(a *Answer) {
	pair := pair{first: a.limits(s.limit), second: a.limits(s.bound), ratio: -s.pivot}
	state := model.Basic
	if a.priced() {
		state = a.RowStates[s.row]
	}
	parts := pair.split(-less(0, s.terms, a.X), state, a.Vertex)
	a.X[s.column] = parts.second
	if !a.priced() {
		return
	}
	a.D[s.column] = -s.pivot * a.Y[s.row]
	a.RowStates[s.row], a.ColumnStates[s.column] = parts.firstState, parts.secondState
	if s.limit.isPoint() && parts.firstState != model.Basic {
		a.RowStates[s.row] = FixedState(a.Y[s.row])
	}
}

func (*slack) kind() recordKind { return kindSlack }

func (s *slack) code(c coder) {
	c.row(&s.row)
	c.column(&s.column)
	c.pivot(&s.pivot)
	c.interval(&s.limit)
	c.interval(&s.bound)
	c.rowTerms(&s.terms)
}
