package mip

// Most trees are small, so the root is at first strengthened only while that gains fast. A
// tree that turns out to be hard is given up once, for a root on which probing, cuts and
// heuristics get work in proportion to that tree's.
const (
	// The tree is judged after trialWork, or after trialRoots times its root's if that is more.
	trialWork, trialRoots = 700e6, 2
	// It is hard if more than mostlyOpen of it is left and no more than fairlyClosed of the
	// gap is closed, or if partlyOpen is left and the bound has not moved.
	mostlyOpen, partlyOpen, fairlyClosed = 0.7, 0.3, 0.4
	// Each kind of work at the next root may take one part in hardShare of that tree's.
	hardShare = 10
)

// An outset is where a search stood when its tree began.
type outset struct {
	work   int64
	bound  float64
	judged bool
}

// looksHard judges the tree, if the time for that has come.
func (s *search) looksHard(effort tally) bool {
	if s.outset.judged || s.hardness > 0 || s.depth > 0 || s.opts.NoPresolve || s.quadratic {
		return false
	}
	if effort.work-s.outset.work < max(trialWork, trialRoots*(s.outset.work-s.work)) {
		return false
	}
	s.outset.judged = true
	left := 0.0
	for _, w := range s.workers {
		left += w.tree.openShare()
	}
	closed := (s.bound - s.outset.bound) / (s.best.objective - s.outset.bound)
	return left > mostlyOpen && !(closed > fairlyClosed) || left > partlyOpen && s.bound == s.outset.bound
}
