package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// A conflict is kept if it has at most shortConflict conditions plus one
	// for every columnsPerCondition integer columns, up to longestConflict.
	longestConflict     = 300
	shortConflict       = 10
	columnsPerCondition = 20
	// causesPerCondition caps the causes followed, relative to that length.
	causesPerCondition = 10
	// proofMargin is how much an inequality must be violated by, relative to
	// the sizes of its terms, before anything is learned from it.
	proofMargin = 1e-9
)

// A suspect is a step that raised the least value of an inequality.
type suspect struct {
	rise float64
	step int32
}

// An analysis is the workspace for tracing an infeasibility. Between uses no
// step is blamed.
type analysis struct {
	blamed     []bool // by step
	count      int
	suspects   []suspect
	least      float64 // of the inequality being explained
	size       float64 // of its terms
	conditions []Change
}

// Learn traces an infeasibility found by propagation, and stores the conflict.
// It returns the conflict's conditions, valid until the next call, or nil.
func (d *Domain) Learn() []Change {
	if !d.infeasible || len(d.trail) == 0 || d.failure.cause == given || !d.Learning() {
		return nil
	}
	defer d.chargeConflicts(d.work)
	d.beginAnalysis()
	if !d.explain(d.failure, int32(len(d.trail))) {
		return nil
	}
	return d.resolve()
}

// LearnFrom is [Domain.Learn] for an inequality proof·x ≤ limit that every
// improving solution meets, and that the box violates.
func (d *Domain) LearnFrom(proof *sparse.Vector, limit float64) []Change {
	if len(d.trail) == 0 {
		return nil
	}
	defer d.chargeConflicts(d.work)
	d.beginAnalysis()
	d.beginInequality()
	for _, j := range proof.Index {
		if a := proof.Value[j]; a != 0 {
			d.addTerm(j, a, int32(len(d.trail)))
		}
	}
	d.work += 8 * int64(len(proof.Index))
	spare := d.spare(limit)
	if !(spare > 0) {
		return nil
	}
	d.blameSuspects(spare)
	return d.resolve()
}

func (d *Domain) beginAnalysis() {
	a := &d.analysis
	a.blamed, a.count = sparse.Resize(a.blamed, len(d.trail)), 0
	clear(a.blamed)
	d.work += int64(len(d.trail))
}

func (d *Domain) beginInequality() {
	a := &d.analysis
	a.suspects, a.least, a.size = a.suspects[:0], 0, 0
}

// spare returns how far the inequality's least value could fall and still be
// above the limit.
func (d *Domain) spare(limit float64) float64 {
	return d.analysis.least - limit - instance.Feasibility - proofMargin*d.analysis.size
}

// addTerm adds the least value that value·x[j] had just before a step.
func (d *Domain) addTerm(j int32, value float64, before int32) {
	a := &d.analysis
	bound, at := d.GlobalLower[j], d.latest[2*j]
	if value < 0 {
		bound, at = d.GlobalUpper[j], d.latest[2*j+1]
	}
	for at >= before {
		at = d.trail[at].previous
	}
	if at != none {
		if local := d.trail[at].Value; a.blamed[at] {
			bound = local
		} else {
			a.suspects = append(a.suspects, suspect{value * (local - bound), at})
			bound = local
		}
	}
	a.least += value * bound
	a.size += math.Abs(value * bound)
}

// blameSuspects blames all but those whose rises together fit within spare,
// letting off the smallest first.
func (d *Domain) blameSuspects(spare float64) {
	a := &d.analysis
	if spare > 0 {
		slices.SortFunc(a.suspects, func(s, t suspect) int {
			if s.rise != t.rise {
				return cmp.Compare(s.rise, t.rise)
			}
			return int(t.step - s.step)
		})
		d.work += 50 * int64(len(a.suspects))
	}
	for _, s := range a.suspects {
		if s.rise < spare {
			spare -= s.rise
		} else {
			d.blame(s.step)
		}
	}
}

func (d *Domain) blame(at int32) {
	if a := &d.analysis; !a.blamed[at] {
		a.blamed[at] = true
		a.count++
	}
}

// explain blames earlier steps that together imply the step at a place, or the
// infeasibility if the place is the end of the trail.
func (d *Domain) explain(why reason, place int32) bool {
	implied := Change{Column: none}
	if int(place) < len(d.trail) {
		implied = d.trail[place].Change
	}
	switch why.cause {
	case fromConflict:
		d.explainConflict(why.index, implied, place)
		return true
	case fromPropagator:
		d.explainPropagator(why.index, place)
		return true
	}
	h, terms, sign := d.half(2*why.index + int32(why.cause-fromRowUpper))
	d.beginInequality()
	own := 0.0 // the implied column's term, one unit past its bound
	for _, t := range terms {
		if t.column == implied.Column {
			own = sign * t.value * d.Opposite(implied).Value
		} else {
			d.addTerm(t.column, sign*t.value, place)
		}
	}
	d.work += 8 * int64(len(terms))
	if !instance.Finite(d.analysis.least) {
		return false
	}
	d.blameSuspects(d.spare(h.limit - own))
	return true
}

// explainPropagator blames all the bounds that a propagator saw.
func (d *Domain) explainPropagator(k, place int32) {
	columns := d.propagators.all[k].Columns()
	for _, j := range columns {
		for _, at := range d.latest[2*j : 2*j+2] {
			for at >= place {
				at = d.trail[at].previous
			}
			if at != none {
				d.blame(at)
			}
		}
	}
	d.work += 8 * int64(len(columns))
}

func (d *Domain) explainConflict(k int32, implied Change, place int32) {
	for _, c := range d.conflicts.all[k].conditions {
		if c.Column == implied.Column && c.Upper != implied.Upper {
			continue
		}
		// Find the first step that made the condition hold.
		first := int32(none)
		for at := d.latest[c.side()]; at != none; at = d.trail[at].previous {
			if s := &d.trail[at]; at < place && (c.Upper && s.old > c.Value || !c.Upper && s.old < c.Value) {
				first = at
				break
			}
		}
		if first != none {
			d.blame(first)
		}
	}
}

// anyBlamed reports whether a step in a range is blamed. It looks backwards, so
// it passes only the steps that resolve is about to.
func (a *analysis) anyBlamed(from, to int32) bool {
	for at := to - 1; at >= from; at-- {
		if a.blamed[at] {
			return true
		}
	}
	return false
}

// resolve replaces blamed steps by their causes, latest first, until one is
// left in the last level that has any: the first unique implication point.
// Steps on continuous columns are replaced at every level.
func (d *Domain) resolve() []Change {
	a := &d.analysis
	longest := min(shortConflict+len(d.in.Integers)/columnsPerCondition, longestConflict)
	a.conditions = a.conditions[:0]
	levelStart := int32(none)
	for at := int32(len(d.trail) - 1); at >= 0 && a.count > 0; at-- {
		if !a.blamed[at] {
			continue
		}
		if a.count > causesPerCondition*longest || len(a.conditions) >= longest {
			return nil
		}
		a.count--
		if levelStart == none {
			level, _ := slices.BinarySearch(d.levels, at+1)
			levelStart = d.levels[level-1]
		}
		s := &d.trail[at]
		shared := at > levelStart && a.anyBlamed(levelStart, at)
		if s.reason.cause != given && (shared || !d.in.Integer[s.Column]) && d.explain(s.reason, at) {
			continue
		}
		if !slices.ContainsFunc(a.conditions, func(c Change) bool { return c.side() == s.side() }) {
			a.conditions = append(a.conditions, s.Change)
		}
	}
	if len(a.conditions) == 0 {
		return nil
	}
	d.addConflict(a.conditions)
	if s := &d.conflicts; s.shared && len(a.conditions) > 1 && len(a.conditions) <= longestShared {
		s.journal = append(s.journal, slices.Clone(a.conditions))
	}
	return a.conditions
}
