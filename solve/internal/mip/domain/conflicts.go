package domain

import (
	"cmp"
	"slices"
)

// conflictCapacity is the number of conflicts at which the less useful half are
// forgotten.
const conflictCapacity = 2000

// longestShared is the most conditions in a conflict that is worth passing to another domain.
const longestShared = 12

// A conflict is a set of conditions that no improving solution meets all of.
// Its first two are watched: nothing follows while neither holds.
type conflict struct {
	conditions []Change
	lastUsed   int64
}

// A watcher points to a conflict from one of its watched bounds.
type watcher struct {
	value    float64 // of the watched condition
	conflict int32
}

type conflictSet struct {
	all      []conflict
	watchers [][]watcher // by side
	checked  int         // conflicts from here on are new
	next     int         // steps of the trail from here on are not yet seen
	sides    []int32     // moved at level 0, and not yet seen
	clock    int64
	paused   bool

	journal [][]Change // the short ones learned since the last call of Learned
	shared  bool

	work     int64 // spent on learning and propagating them
	failures int   // infeasibilities that they have found
}

// ConflictAccount returns the work that conflicts have cost, and the number of
// boxes that they have shown to be infeasible.
func (d *Domain) ConflictAccount() (work int64, failures int) {
	return d.conflicts.work, d.conflicts.failures
}

func (s *conflictSet) crowded() bool {
	return len(s.all) >= conflictCapacity || s.paused && len(s.all) > 0
}

// Learning reports whether infeasibilities are being traced.
func (d *Domain) Learning() bool { return !d.conflicts.paused }

// SetLearning resumes learning, or pauses it and forgets the conflicts at the
// next [Domain.Settle].
func (d *Domain) SetLearning(on bool) { d.conflicts.paused = !on }

func (s *conflictSet) watch(k int32, c Change) {
	s.watchers[c.side()] = append(s.watchers[c.side()], watcher{c.Value, k})
}

// Learned returns the short conflicts since the last call, once the domain has been forked.
func (d *Domain) Learned() [][]Change {
	journal := d.conflicts.journal
	d.conflicts.journal = nil
	return journal
}

// Teach stores a conflict that another domain has learned.
func (d *Domain) Teach(conditions []Change) {
	if d.Learning() {
		d.addConflict(conditions)
	}
}

// addConflict stores conditions that are ordered from the latest made.
func (d *Domain) addConflict(conditions []Change) {
	if len(conditions) == 1 {
		d.Prove(d.Opposite(conditions[0]))
		return
	}
	s := &d.conflicts
	s.clock++
	s.watch(int32(len(s.all)), conditions[0])
	s.watch(int32(len(s.all)), conditions[1])
	s.all = append(s.all, conflict{slices.Clone(conditions), s.clock})
}

// checkNewConflicts propagates the conflicts learned since the last call, which
// backtracking may have left with a single open condition.
func (d *Domain) checkNewConflicts() {
	s := &d.conflicts
	for ; s.checked < len(s.all) && !d.infeasible; s.checked++ {
		open, count := 0, 0
		for at, c := range s.all[s.checked].conditions {
			if !d.Holds(c) {
				open, count = at, count+1
			}
		}
		if count <= 1 {
			d.enforce(int32(s.checked), open)
		}
	}
}

// enforce rules out one condition of a conflict whose others all hold.
func (d *Domain) enforce(k int32, at int) {
	c := &d.conflicts.all[k]
	last := c.conditions[at]
	switch opposite := d.Opposite(last); {
	case d.Holds(last):
		d.fail(reason{k, fromConflict})
		d.conflicts.failures++
	case !d.Holds(opposite):
		d.apply(opposite, reason{k, fromConflict})
	default:
		return
	}
	c.lastUsed = d.conflicts.clock
}

func (d *Domain) propagateConflicts() {
	s := &d.conflicts
	defer d.chargeConflicts(d.work)
	for !d.infeasible {
		if last := len(s.sides) - 1; last >= 0 {
			side := s.sides[last]
			s.sides = s.sides[:last]
			d.visitWatchers(side)
		} else if s.next < len(d.trail) {
			s.next++
			d.visitWatchers(d.trail[s.next-1].side())
		} else {
			return
		}
	}
}

func (d *Domain) chargeConflicts(since int64) { d.conflicts.work += d.work - since }

// visitWatchers moves each watch on a tightened bound to a condition that does
// not hold, or enforces the conflict if there is none.
func (d *Domain) visitWatchers(side int32) {
	s := &d.conflicts
	watchers := s.watchers[side]
	if len(watchers) == 0 {
		return
	}
	kept := watchers[:0]
	for _, w := range watchers {
		if d.infeasible || !d.Holds(Change{w.value, side >> 1, side&1 == 1}) || !d.rewatch(w.conflict, side) {
			kept = append(kept, w)
		}
	}
	d.work += 3 * int64(len(watchers))
	s.watchers[side] = kept
}

// rewatch reports whether conflict k has moved its watch away from a side.
func (d *Domain) rewatch(k, side int32) bool {
	conditions := d.conflicts.all[k].conditions
	if conditions[0].side() == side {
		conditions[0], conditions[1] = conditions[1], conditions[0]
	}
	d.work += 20
	if d.Holds(d.Opposite(conditions[0])) {
		return false
	}
	for at := 2; at < len(conditions); at++ {
		if !d.Holds(conditions[at]) {
			conditions[1], conditions[at] = conditions[at], conditions[1]
			d.conflicts.watch(k, conditions[1])
			d.work += 3 * int64(at)
			return true
		}
	}
	d.work += 3 * int64(len(conditions))
	d.enforce(k, 0)
	return false
}

// forgetConflicts keeps the half most lately used. It runs at level 0, where no
// step refers to a conflict.
func (d *Domain) forgetConflicts() {
	s := &d.conflicts
	slices.SortStableFunc(s.all, func(a, b conflict) int { return cmp.Compare(b.lastUsed, a.lastUsed) })
	for side := range s.watchers {
		s.watchers[side] = s.watchers[side][:0]
	}
	old := s.all
	if s.all = nil; s.paused {
		old = nil
	}
	for _, c := range old[:len(old)/2] {
		c.conditions = slices.DeleteFunc(c.conditions, d.Holds)
		switch len(c.conditions) {
		case 0:
			d.Fail()
		case 1:
			d.Tighten(d.Opposite(c.conditions[0]))
		default:
			s.watch(int32(len(s.all)), c.conditions[0])
			s.watch(int32(len(s.all)), c.conditions[1])
			s.all = append(s.all, c)
		}
	}
	s.checked = len(s.all)
}
