package reduce

import "math"

const (
	// driftRatio is how much larger than a sum a term may be, and still be
	// taken out of it without the sum being computed afresh.
	driftRatio = 1e3

	// sumError bounds the error of a sum, relative to its largest term.
	sumError = 1e-15
)

// An extreme is the least or the greatest value of a row within the bounds.
type extreme struct {
	sum       float64 // of the finite terms
	peak      float64 // the largest size of a term that has been in sum
	unbounded int32   // the count of infinite terms
	stale     bool    // cancellation has spoilt sum
}

func (x *extreme) add(term float64) {
	size := math.Abs(term)
	if size > math.MaxFloat64 {
		x.unbounded++
		return
	}
	x.sum += term
	if size > x.peak {
		x.peak = size
	}
}

func (x *extreme) remove(term float64) {
	size := math.Abs(term)
	if size > math.MaxFloat64 {
		x.unbounded--
		return
	}
	x.sum -= term
	if size > driftRatio && size > driftRatio*math.Abs(x.sum) {
		x.stale = true
	}
}

// An activity is the range of a row within the bounds, indexed by side.
type activity [2]extreme

func (a *activity) add(value float64, bound *interval) {
	terms := bound.times(value)
	a[lower].add(terms[lower])
	a[upper].add(terms[upper])
}

func (a *activity) remove(value float64, bound *interval) {
	terms := bound.times(value)
	a[lower].remove(terms[lower])
	a[upper].remove(terms[upper])
}

// at returns one end of the range.
func (a *activity) at(s side) float64 {
	if x := &a[s&1]; x.unbounded == 0 {
		return x.sum
	}
	return s.sign() * inf
}

// without returns the extreme, which is on side s, less one of its terms. It
// errs outwards.
func (x *extreme) without(s side, term float64) float64 {
	switch {
	case x.unbounded == 0:
		return x.sum - term + s.sign()*sumError*x.peak
	case x.unbounded == 1 && !finite(term):
		return x.sum + s.sign()*sumError*x.peak
	default:
		return s.sign() * inf
	}
}

// current returns row i with its activity fit for use.
func (g *program) current(i int32) *row {
	r := &g.rows[i]
	if r.activity[lower].stale || r.activity[upper].stale {
		g.recount(r)
	}
	return r
}

func (g *program) recount(r *row) {
	g.work += len(r.entries)
	r.activity = activity{}
	for _, e := range r.entries {
		r.activity.add(e.value, &g.columns[e.at].bound)
	}
}

// implies returns the bound on side s that the row and the other columns'
// bounds put on a column with coefficient a. It is infinite if there is none.
func (r *row) implies(a float64, bound *interval, s side) float64 {
	end := s.times(a)
	limit := r.limit.at(end)
	if !finite(limit) {
		return s.sign() * inf
	}
	return (limit - r.activity[end.other()&1].without(end.other(), a*bound.at(s.other()))) / a
}

// scale is what tolerances at one of the row's limits are relative to.
func (r *row) scale(s side) float64 {
	if size := math.Abs(r.limit.at(s)); size > r.unit {
		return size
	}
	return r.unit
}

// isImplied reports whether column j would keep to its bound on side s even if
// that bound were dropped.
func (g *program) isImplied(j int32, s side) bool {
	c := &g.columns[j]
	bound := c.bound.at(s)
	if !finite(bound) {
		return true
	}
	g.work += len(c.entries)
	for _, e := range c.entries {
		if !beyond(g.current(e.at).implies(e.value, &c.bound, s), bound, s) {
			return true
		}
	}
	return false
}

// locks counts, up to two, the rows that can stop column j from moving in
// direction s, and returns the place in the column of one of them.
func (g *program) locks(j int32, s side) (count, place int) {
	entries := g.columns[j].entries
	for k := range entries {
		if e := &entries[k]; finite(g.rows[e.at].limit.at(s.times(e.value))) {
			if count++; count == 2 {
				g.work += k
				return count, place
			}
			place = k
		}
	}
	g.work += len(entries)
	return count, place
}
