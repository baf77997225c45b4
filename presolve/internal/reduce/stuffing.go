package reduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

// A filler is a continuous column, in one inequality only, that earns by using
// up that row's room.
type filler struct {
	column int32
	full   side    // the bound at which it uses most
	rate   float64 // earnings for each unit of room
	size   float64 // the room that it can use
}

// stuffSingletons solves the continuous knapsack among the fillers of each
// inequality. In order of their rates, those that fit whatever the other
// columns do are full, and those for which no room can be left are empty.
func (z *reducer) stuffSingletons() {
	var fillers []filler
	for i := range int32(len(z.rows)) {
		r := &z.rows[i]
		s, ok := r.onlySide()
		if !ok || len(r.entries) < 2 || !z.running() {
			continue
		}
		fillers = fillers[:0]
		var rest activity // with the fillers empty
		for _, e := range r.entries {
			c, full := &z.columns[e.at], s.times(e.value)
			bound := c.bound
			if len(c.entries) == 1 && c.movable() && !c.integer && full.sign()*c.cost < 0 && finite(bound.width()) {
				fillers = append(fillers, filler{e.at, full, math.Abs(c.cost / e.value), math.Abs(e.value) * bound.width()})
				bound[full] = bound[full.other()]
			}
			rest.add(e.value, &bound)
		}
		z.stuff(i, fillers, s.sign()*(r.limit[s]-rest.at(s)), s.sign()*(r.limit[s]-rest.at(s.other())))
	}
}

// stuff fixes fillers, given the least and the most room that they can have.
func (z *reducer) stuff(i int32, fillers []filler, least, most float64) {
	slices.SortStableFunc(fillers, func(a, b filler) int { return cmp.Compare(b.rate, a.rate) })
	for _, f := range fillers {
		s, why := f.full, "always has"
		if most <= 0 {
			s, why = s.other(), "never has"
		}
		if (f.size <= least || most <= 0) && z.admit(Stuffing, func() string {
			return fmt.Sprintf("after better columns, %s %s room for %s: fixed at its %s bound",
				z.rowName(i), why, z.columnName(f.column), s)
		}) {
			z.fixAtBound(f.column, s)
		}
		least, most = least-f.size, most-f.size
	}
}
