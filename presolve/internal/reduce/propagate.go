package reduce

// A propagation derives bounds on variables from constraints, in sweeps. It
// serves for columns and rows, and for duals and columns.
//
// A constraint that has supplied a bound is pinned. Every other constraint can
// be tested against the derived bounds, and dropped if they imply it, with no
// risk that the argument is circular.
type propagation struct {
	bound  []interval // by variable
	pinned []bool     // by constraint
	offers []offer    // by variable: the best of this sweep
}

type offer struct {
	bound  interval
	source [2]int32 // 1 + the constraint, or 0
}

func newPropagation(variables, constraints int) *propagation {
	return &propagation{
		bound: make([]interval, variables), pinned: make([]bool, constraints), offers: make([]offer, variables),
	}
}

// reach returns one end of the range of a line within the derived bounds.
func (p *propagation) reach(line []entry, s side) (a activity) {
	x := &a[s]
	for k := range line {
		e := &line[k]
		if x.add(e.value * p.bound[e.at].at(s.times(e.value))); x.unbounded > 1 {
			break
		}
	}
	return a
}

// derive offers the bounds that follow from a constraint's limit on side s.
func (p *propagation) derive(constraint int32, line []entry, s side, limit float64) {
	a := p.reach(line, s.other())
	if a[s.other()].unbounded > 1 {
		return
	}
	for _, e := range line {
		end, o := s.times(e.value), &p.offers[e.at]
		best := p.bound[e.at].at(end)
		if o.source[end] != 0 {
			best = o.bound[end]
		}
		rest := a.without(s.other(), e.value*p.bound[e.at].at(end.other()))
		if value := (limit - rest) / e.value; -hugeBound < value && value < hugeBound && beyond(best, value, end) {
			o.bound[end], o.source[end] = value, constraint+1
		}
	}
}

// accept ends a sweep, and reports whether any bound moved. It takes no bound
// that crosses the other, where the arithmetic would prove anything.
func (p *propagation) accept() (moved bool) {
	for k := range p.offers {
		o := &p.offers[k]
		for _, s := range bothSides {
			if o.source[s] != 0 && !beyond(p.bound[k][s.other()], o.bound[s], s) {
				p.bound[k][s], p.pinned[o.source[s]-1], moved = o.bound[s], true, true
			}
		}
		o.source = [2]int32{}
	}
	return moved
}

// sweeps is how many steps of reasoning a derived bound may rest on.
const sweeps = 2
