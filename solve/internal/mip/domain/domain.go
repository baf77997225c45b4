// Package domain keeps the bounds of the columns at a node of the search, and
// tightens them by propagation: from the activities of rows, from the objective
// and its cutoff, from learned conflicts and from constraint handlers.
//
// Changes are made in levels. Those of level 0 hold for the whole search and
// are never undone. Later ones go on a trail with their reasons, so that they
// can be undone, and so that an infeasibility can be traced to its causes.
package domain

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// A Change is the condition that a column is at least, or at most, a value.
type Change struct {
	Value  float64
	Column int32
	Upper  bool
}

// AtLeast returns the condition x[j] ≥ value.
func AtLeast(j int32, value float64) Change { return Change{Value: value, Column: j} }

// AtMost returns the condition x[j] ≤ value.
func AtMost(j int32, value float64) Change { return Change{Value: value, Column: j, Upper: true} }

// side numbers the bound that a change is about: 2j below and 2j+1 above.
func (c Change) side() int32 {
	if c.Upper {
		return 2*c.Column + 1
	}
	return 2 * c.Column
}

// A Propagator deduces bounds from a constraint that is not a linear row.
type Propagator interface {
	// Columns lists the columns whose bounds matter to it.
	Columns() []int32
	// Propagate calls d.Tighten with what follows from the bounds of those
	// columns, and from nothing else.
	Propagate(d *Domain)
}

type cause uint8

const (
	given        cause = iota // a decision, or a deduction that cannot be traced
	fromRowUpper              // the upper limit of a row
	fromRowLower
	fromConflict
	fromPropagator
)

// A reason says where a change, or an infeasibility, came from.
type reason struct {
	index int32 // of the row, conflict or propagator
	cause cause
}

// A step is one entry of the trail.
type step struct {
	Change
	old      float64
	reason   reason
	previous int32 // the step that last moved the same bound, or none
}

const none = -1

// A Domain is a box of bounds. The exported slices are for reading only.
type Domain struct {
	Lower, Upper             []float64
	GlobalLower, GlobalUpper []float64 // as at level 0

	in     *instance.Instance
	trail  []step
	latest []int32 // by side: the last step that moved it, or none
	levels []int32 // the trail's length as each level began

	infeasible bool
	failure    reason
	acting     reason // the propagator that is running, if any

	rows        rowSet
	conflicts   conflictSet
	propagators propagatorSet
	analysis    analysis

	moved   worklist // columns whose bounds moved since Moved was last called
	pending []Change // hold everywhere, and wait for a return to level 0
	proved  []Change // made at level 0 since Proved was last called
	globals int64
	work    int64
}

// New returns the domain of the instance's own bounds, with every row and
// propagator waiting for [Domain.Propagate].
func New(in *instance.Instance, propagators []Propagator) *Domain {
	return newDomain(in, in.Lower, in.Upper, propagators)
}

// Fork returns an independent domain with d's global bounds and conflicts.
func (d *Domain) Fork() *Domain {
	fork := newDomain(d.in, d.GlobalLower, d.GlobalUpper, d.propagators.all)
	d.conflicts.shared, fork.conflicts.shared = true, true
	for _, c := range d.conflicts.all {
		fork.addConflict(c.conditions)
	}
	return fork
}

func newDomain(in *instance.Instance, lower, upper []float64, propagators []Propagator) *Domain {
	n := in.Columns()
	d := &Domain{
		Lower: slices.Clone(lower), Upper: slices.Clone(upper),
		GlobalLower: slices.Clone(lower), GlobalUpper: slices.Clone(upper),
		in: in, latest: slices.Repeat([]int32{none}, 2*n), moved: newWorklist(n),
		infeasible: in.LP.Crossed(),
	}
	d.conflicts.watchers = make([][]watcher, 2*n)
	d.propagators = newPropagatorSet(n, propagators)
	d.buildRows()
	return d
}

// Level returns the number of open levels.
func (d *Domain) Level() int { return len(d.levels) }

// Infeasible reports whether the box is known to hold no solution that beats
// the cutoff.
func (d *Domain) Infeasible() bool { return d.infeasible }

// Work returns a count of the entries visited so far.
func (d *Domain) Work() int64 { return d.work }

// Fixed reports whether column j has one value left.
func (d *Domain) Fixed(j int32) bool { return d.Lower[j] == d.Upper[j] }

// Binary reports whether column j is an integer with global bounds 0 and 1.
func (d *Domain) Binary(j int32) bool {
	return d.in.Integer[j] && d.GlobalLower[j] == 0 && d.GlobalUpper[j] == 1
}

// Holds reports whether the bounds imply c.
func (d *Domain) Holds(c Change) bool {
	if c.Upper {
		return d.Upper[c.Column] <= c.Value
	}
	return d.Lower[c.Column] >= c.Value
}

// Settled reports whether imposing c would change nothing: it holds, or its
// column is fixed within tolerance of it.
func (d *Domain) Settled(c Change) bool {
	return d.Holds(c) || d.Fixed(c.Column) && math.Abs(d.Lower[c.Column]-c.Value) <= instance.Feasibility
}

// Opposite returns the closed condition that holds wherever c does not.
func (d *Domain) Opposite(c Change) Change {
	if d.in.Integer[c.Column] {
		if c.Upper {
			c.Value++
		} else {
			c.Value--
		}
	}
	c.Upper = !c.Upper
	return c
}

// Push opens a level. The domain must not be infeasible.
func (d *Domain) Push() { d.levels = append(d.levels, int32(len(d.trail))) }

// Try opens a level, makes changes and propagates them. It reports whether the
// domain is still feasible.
func (d *Domain) Try(changes ...Change) bool {
	d.Push()
	for _, c := range changes {
		d.Tighten(c)
	}
	return d.Propagate()
}

// Backtrack undoes all changes above the given level.
func (d *Domain) Backtrack(level int) {
	if level >= len(d.levels) {
		return
	}
	keep := int(d.levels[level])
	for at := len(d.trail) - 1; at >= keep; at-- {
		s := &d.trail[at]
		d.latest[s.side()] = s.previous
		d.setBound(Change{s.old, s.Column, s.Upper})
		d.shiftRows(s.Column, s.Upper, s.Value, s.old, false)
	}
	d.trail, d.levels, d.infeasible = d.trail[:keep], d.levels[:level], false
	d.conflicts.next = min(d.conflicts.next, keep)
	d.rows.waiting.clear()
	d.propagators.waiting.clear()
}

// Tighten imposes c at the present level, rounded if its column is integer.
func (d *Domain) Tighten(c Change) {
	if d.in.Integer[c.Column] {
		if c.Upper {
			c.Value = instance.Floor(c.Value)
		} else {
			c.Value = instance.Ceil(c.Value)
		}
	}
	d.apply(c, d.acting)
}

// Fix imposes x[j] = value at the present level.
func (d *Domain) Fix(j int32, value float64) {
	d.Tighten(AtLeast(j, value))
	d.Tighten(AtMost(j, value))
}

// Fail declares the box infeasible.
func (d *Domain) Fail() { d.fail(d.acting) }

func (d *Domain) fail(why reason) {
	if !d.infeasible {
		d.infeasible, d.failure = true, why
	}
}

func (d *Domain) apply(c Change, why reason) {
	if d.infeasible || d.Holds(c) {
		return
	}
	old, other := d.Lower[c.Column], d.Upper[c.Column]
	excess := c.Value - other
	if c.Upper {
		old, other = other, old
		excess = other - c.Value
	}
	if excess > instance.Feasibility {
		d.Fail()
		return
	}
	if excess > 0 {
		if c.Value = other; old == other {
			return
		}
	}
	d.setBound(c)
	if len(d.levels) == 0 {
		d.GlobalLower[c.Column], d.GlobalUpper[c.Column] = d.Lower[c.Column], d.Upper[c.Column]
		d.proved, d.globals = append(d.proved, c), d.globals+1
		d.conflicts.sides = append(d.conflicts.sides, c.side())
	} else {
		d.trail = append(d.trail, step{c, old, why, d.latest[c.side()]})
		d.latest[c.side()] = int32(len(d.trail) - 1)
	}
	d.shiftRows(c.Column, c.Upper, old, c.Value, true)
	d.propagators.wake(c.Column)
}

func (d *Domain) setBound(c Change) {
	if c.Upper {
		d.Upper[c.Column] = c.Value
	} else {
		d.Lower[c.Column] = c.Value
	}
	d.moved.add(c.Column)
}

// visitsPerItem caps one propagation, relative to the number of rows and
// propagators, since bounds can creep towards a limit without end.
const visitsPerItem = 50

// Propagate tightens bounds until nothing more follows, and reports whether the
// domain is still feasible.
func (d *Domain) Propagate() bool {
	d.checkNewConflicts()
	for visits := visitsPerItem * (len(d.rows.state) + len(d.propagators.all)); visits > 0; visits-- {
		d.propagateConflicts()
		if d.infeasible {
			return false
		}
		if i, ok := d.rows.waiting.take(); ok {
			d.propagateRow(i)
		} else if k, ok := d.propagators.waiting.take(); ok {
			d.work += int64(len(d.propagators.all[k].Columns()))
			d.acting = reason{k, fromPropagator}
			d.propagators.all[k].Propagate(d)
			d.acting = reason{}
		} else {
			break
		}
	}
	return !d.infeasible
}

// Prove records a change that holds for the whole search. It takes effect at
// the next [Domain.Settle].
func (d *Domain) Prove(c Change) {
	if j := c.Column; c.Upper && c.Value < d.GlobalUpper[j] || !c.Upper && c.Value > d.GlobalLower[j] {
		d.pending = append(d.pending, c)
	}
}

// Unsettled reports whether there is work for [Domain.Settle].
func (d *Domain) Unsettled() bool {
	return len(d.pending) > 0 || d.rows.newCutoff || d.conflicts.crowded()
}

// Settle returns to level 0, makes the changes that were waiting for that, and
// reports whether the domain is still feasible.
func (d *Domain) Settle() bool {
	d.Backtrack(0)
	for _, c := range d.pending {
		d.Tighten(c)
	}
	d.pending = d.pending[:0]
	if d.rows.newCutoff {
		d.rows.newCutoff = false
		d.rows.waiting.add(d.objectiveRow())
	}
	if d.conflicts.crowded() {
		d.forgetConflicts()
	}
	return d.Propagate()
}

// Proved returns the changes made at level 0 since the last call. The slice is
// valid until the next change.
func (d *Domain) Proved() []Change {
	proved := d.proved
	d.proved = d.proved[:0]
	return proved
}

// Moved returns a column whose bounds have moved since it was last returned.
func (d *Domain) Moved() (j int32, ok bool) { return d.moved.take() }

// Depth returns the number of changes above level 0.
func (d *Domain) Depth() int { return len(d.trail) }

// LevelLength returns the number of changes on the last level.
func (d *Domain) LevelLength() int {
	if len(d.levels) == 0 {
		return 0
	}
	return len(d.trail) - int(d.levels[len(d.levels)-1])
}

// GlobalChanges returns a count of all changes made at level 0.
func (d *Domain) GlobalChanges() int64 { return d.globals }

// At returns the change at a place on the trail, and the row that implied it or
// a negative number.
func (d *Domain) At(place int) (c Change, row int32) {
	s := &d.trail[place]
	if s.reason.cause == fromRowUpper || s.reason.cause == fromRowLower {
		return s.Change, s.reason.index
	}
	return s.Change, none
}

// Clamp returns the value nearest to v that is within the bounds of column j.
func (d *Domain) Clamp(j int32, v float64) float64 {
	return math.Max(d.Lower[j], math.Min(d.Upper[j], v))
}
