package reduce

import (
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

const (
	// pivotShare is the least size of a pivot, relative to the largest entry of
	// its row or else of its column. It bounds the growth of entries.
	pivotShare = 0.01

	// pivotFloor is the least size relative to its row in any case. It bounds
	// how much restoring the column magnifies errors in the row's other values.
	pivotFloor = 1e-4

	// fineEntry is the least size of an entry that a substitution may make,
	// unless the model came with finer ones. Solvers lose accuracy on them.
	fineEntry = 1e-4

	// maxFill is the most that one substitution may add to the count of entries.
	maxFill = 16

	// maxUpdates bounds the entries that one substitution may change, unless
	// its row or its column has only two.
	maxUpdates = 400
)

// substituteFreeColumns eliminates columns whose bounds the rows imply, each by
// way of a row that is or may be made an equation. Substitutions that shrink
// the matrix go first, as the others may spoil them.
func (z *reducer) substituteFreeColumns() {
	if z.log.Skip[ImpliedFree] {
		return
	}
	var later []int32
	for j := range int32(len(z.columns)) {
		if z.running() && z.isImpliedFree(j) && !z.substituteFree(j, 0) {
			later = append(later, j)
		}
	}
	z.drain()
	for _, j := range later {
		if z.running() && z.isImpliedFree(j) {
			z.substituteFree(j, maxFill)
		}
	}
}

func (z *reducer) isImpliedFree(j int32) bool {
	c := &z.columns[j]
	return c.movable() && len(c.entries) > 0 && z.isImplied(j, lower) && z.isImplied(j, upper) && !z.isSwitch(j)
}

// isSwitch reports whether an integer column sets a variable bound on a continuous one.
// Cuts rest on such bounds, and a sum of other columns in its place would hide it.
func (z *reducer) isSwitch(j int32) bool {
	return z.columns[j].integer && slices.ContainsFunc(z.columns[j].entries, func(e entry) bool {
		across := z.rows[e.at].entries
		return len(across) == 2 && !(z.columns[across[0].at].integer && z.columns[across[1].at].integer)
	})
}

// substituteFree eliminates an implied-free column by its shortest safe row, if
// that adds at most fill entries.
func (z *reducer) substituteFree(j int32, fill int) bool {
	c := &z.columns[j]
	pressed, end := z.pressedRow(j)
	best := entry{at: none}
	columnMax := z.largest(c.entries)
	for _, e := range c.entries {
		r := &z.rows[e.at]
		if !r.limit.isPoint() && e.at != pressed || best.at != none && len(r.entries) >= len(z.rows[best.at].entries) {
			continue
		}
		if len(c.entries) > 2 && len(r.entries) > 2 && (len(c.entries)-1)*(len(r.entries)-1) > maxUpdates {
			continue
		}
		if z.isSafePivot(e, columnMax) && z.staysWhole(j, e, r.limit[end]) {
			best = e
		}
	}
	if best.at == none || z.makesFineEntries(best, j) || z.fillExceeds(best.at, j, fill) || !z.admit(ImpliedFree, func() string {
		return fmt.Sprintf("the bounds of %s can never bind: %s gives its value, and both are removed",
			z.columnName(j), z.rowName(best.at))
	}) {
		return false
	}
	if !z.rows[best.at].limit.isPoint() {
		z.makeTight(best.at, end)
	}
	z.substitute(best.at, j, best.value)
	return true
}

// pressedRow returns the only row that stops a free column from moving in a
// direction that costs nothing, and the limit at which it does so, or none.
func (z *reducer) pressedRow(j int32) (int32, side) {
	c := &z.columns[j]
	for _, s := range bothSides {
		if s.sign()*c.cost > 0 {
			continue
		}
		if count, place := z.locks(j, s); count == 1 {
			return c.entries[place].at, s.times(c.entries[place].value)
		}
	}
	return none, lower
}

// isSafePivot judges an entry of a column whose largest is columnMax.
func (z *reducer) isSafePivot(e entry, columnMax float64) bool {
	size, rowMax := math.Abs(e.value), z.largest(z.rows[e.at].entries)
	return size >= pivotShare*rowMax || size >= pivotShare*columnMax && size >= pivotFloor*rowMax
}

// staysWhole reports whether column j, if it is an integer, gets a whole value
// from the row of its entry e whenever that row equals rhs.
func (z *reducer) staysWhole(j int32, e entry, rhs float64) bool {
	if !z.columns[j].integer {
		return true
	}
	for _, other := range z.rows[e.at].entries {
		if !z.columns[other.at].integer || !isWhole(other.value/e.value) {
			return false
		}
	}
	return isWhole(rhs / e.value)
}

// makesFineEntries reports whether eliminating column j by the row of its entry
// pivot could make an entry much smaller than any that the model had.
func (z *reducer) makesFineEntries(pivot entry, j int32) bool {
	least := func(line []entry, except int32) float64 {
		found := inf
		for _, e := range line {
			if size := math.Abs(e.value); size < found && e.at != except {
				found = size
			}
		}
		return found
	}
	const leeway = 10
	return leeway*least(z.rows[pivot.at].entries, j)*least(z.columns[j].entries, pivot.at) < z.finest*math.Abs(pivot.value)
}

// fillExceeds reports whether eliminating column j by row i would raise the
// count of entries by more than fill.
func (z *reducer) fillExceeds(i, j int32, fill int) bool {
	across, down := z.rows[i].entries, z.columns[j].entries
	room := fill + len(across) + len(down) - 1
	unknown := (len(across) - 1) * (len(down) - 1)
	for _, d := range down {
		if d.at == i {
			continue
		}
		if unknown <= room {
			return false
		}
		for _, e := range across {
			if e.at != j && z.find(d.at, e.at) < 0 {
				if room--; room < 0 {
					return true
				}
			}
		}
		unknown -= len(across) - 1
	}
	return false
}

// substitute eliminates column j, whose bounds no longer matter, by equation i.
func (z *reducer) substitute(i, j int32, pivot float64) {
	r, c := &z.rows[i], &z.columns[j]
	s := &substitution{
		row: i, column: j, pivot: pivot, rhs: r.limit[lower], cost: c.cost,
		across: z.tape.save(r.entries, j), down: z.tape.save(c.entries, i),
	}
	z.tape.push(s)
	z.dropRow(i)
	z.eliminate(j, s.down, s.across, pivot, s.rhs)
}

// eliminate replaces column j, with entries down, by (rhs − Σ across)/pivot.
func (z *reducer) eliminate(j int32, down, across []term, pivot, rhs float64) {
	z.chargeRow(across, rhs, z.columns[j].cost/pivot)
	z.dropColumn(j, 0)
	for _, d := range down {
		factor := -d.value / pivot
		z.shiftRow(d.at, factor*rhs)
		for _, t := range across {
			z.addToEntry(d.at, t.at, factor*t.value)
		}
	}
}

// substitution is undone by solving the row for the column's value, and the
// column for the row's dual. The column is basic; no other price changes.
type substitution struct {
	row, column      int32
	pivot, rhs, cost float64
	across, down     []term // the rest of the row and of the column
}

func (s *substitution) undo(a *Answer) {
	a.X[s.column] = less(a.limit(s.rhs), s.across, a.X) / s.pivot
	if a.priced() {
		y := less(a.cost(s.cost), s.down, a.Y) / s.pivot
		a.Y[s.row], a.RowStates[s.row] = y, FixedState(y)
		a.D[s.column], a.ColumnStates[s.column] = 0, model.Basic
	}
}

func (*substitution) kind() recordKind { return kindSubstitution }

func (s *substitution) code(c coder) {
	c.row(&s.row)
	c.column(&s.column)
	c.pivot(&s.pivot)
	c.Floats(&s.rhs, &s.cost)
	c.rowTerms(&s.across)
	c.columnTerms(&s.down)
}
