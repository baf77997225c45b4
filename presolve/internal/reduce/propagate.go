package reduce

import "math"

// A propagation derives bounds on variables from constraints, in sweeps. It
// serves for columns and rows, and for duals and columns.
//
// A constraint that has supplied a bound is pinned. Every other constraint can
// be tested against the derived bounds, and dropped if they imply it, with no
// risk that the argument is circular.
type propagation struct {
	bound   []interval // by variable
	pinned  []bool     // by constraint
	offers  []offer    // by variable: the best of this sweep
	offered []int32    // the variables that have one
}

type offer struct {
	bound  interval
	source [2]int32 // 1 + the constraint, or 0
}

// newPropagation returns the reducer's propagation, with no constraint pinned and
// the bounds yet to be set.
func (z *reducer) newPropagation(variables, constraints int) *propagation {
	p := &z.derived
	if p.bound == nil {
		n := max(variables, constraints)
		p.bound, p.offers, p.pinned = make([]interval, n), make([]offer, n), make([]bool, n)
	}
	clear(p.pinned)
	return p
}

// reach returns one end of the range of a line within the derived bounds. It
// gives up once more than spare terms are infinite.
func (p *propagation) reach(line []entry, s side, spare int32) (x extreme) {
	for k := range line {
		e := &line[k]
		if x.add(e.value * p.bound[e.at].at(s.times(e.value))); x.unbounded > spare {
			break
		}
	}
	return x
}

// derive offers the bounds that follow from a constraint's limit on side s.
func (p *propagation) derive(constraint int32, line []entry, s side, limit float64) {
	x := p.reach(line, s.other(), 1)
	if x.unbounded > 1 {
		return
	}
	room := s.sign() * (limit - x.sum)
	for _, e := range line {
		end, own := s.times(e.value), &p.bound[e.at]
		if x.unbounded == 1 && finite(own.at(end.other())) || x.unbounded == 0 && math.Abs(e.value)*own.width() <= room {
			continue
		}
		o, best := &p.offers[e.at], own.at(end)
		if o.source[end] != 0 {
			best = o.bound[end]
		}
		rest := x.without(s.other(), e.value*own.at(end.other()))
		if value := (limit - rest) / e.value; -hugeBound < value && value < hugeBound && beyond(best, value, end) {
			if o.source == [2]int32{} {
				p.offered = append(p.offered, e.at)
			}
			o.bound[end], o.source[end] = value, constraint+1
		}
	}
}

// accept ends a sweep, and reports whether any bound moved. It takes no bound
// that crosses the other, where the arithmetic would prove anything.
func (p *propagation) accept() (moved bool) {
	for _, k := range p.offered {
		o := &p.offers[k]
		for _, s := range bothSides {
			if o.source[s] != 0 && !beyond(p.bound[k][s.other()], o.bound[s], s) {
				p.bound[k][s], p.pinned[o.source[s]-1], moved = o.bound[s], true, true
			}
		}
		o.source = [2]int32{}
	}
	p.offered = p.offered[:0]
	return moved
}

// sweeps is how many steps of reasoning a derived bound may rest on.
const sweeps = 2
