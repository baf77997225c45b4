package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// A step looks at jumpColumns columns from each of jumpRows violated rows.
	jumpRows, jumpColumns = 4, 12
	// A column may not move back for leastTenure steps, and up to extraTenure more.
	leastTenure, extraTenure = 3, 10
	// leastRelief is the fall in weighted violation that counts as one.
	leastRelief = 1e-9
	// pollSteps is the number of steps between looks at the context.
	pollSteps = 256
)

// Jump is the feasibility jump of Luteberget and Sartor (2023), which needs no LP. It moves
// one column at a time to where the weighted violation of its rows is least. Where no move
// helps, the violated rows gain weight. The objective is one more row, held to the cutoff.
// Each call goes on from where the last one stopped.
type Jump struct {
	in  *instance.Instance
	x   []float64
	row []jumpRow // the objective is the last

	violated []int32
	free     [][2]int // by column: the step from which it may fall, and rise
	costly   []int32  // the columns with a cost
	steps    int
	kinks    []kink
	work     int64
}

type jumpRow struct {
	activity, lower, upper float64
	weight, unit           float64 // the weight grows by the unit
	place                  int32   // in violated, or −1
}

func (r *jumpRow) violation(activity float64) float64 {
	if miss := max(r.lower-activity, activity-r.upper); miss > instance.Feasibility {
		return miss
	}
	return 0
}

// A kink is a step at which a row becomes satisfied or violated, and the slope rises.
type kink struct{ step, rise float64 }

type move struct {
	column       int32
	step, relief float64
}

// Applies implements [Heuristic].
func (h *Jump) Applies(e *Env) bool {
	return len(e.In.Integers) > 0 && !slices.Contains(e.In.Handled, true)
}

// Run implements [Heuristic]. Each solution earns it more work.
func (h *Jump) Run(ctx context.Context, e *Env, work int64) {
	if h.in == nil {
		h.setUp(e)
	}
	h.restart(e)
	last := e.Work() + mostEarned*work
	for limit := h.work + work; h.work < limit; h.steps++ {
		if h.steps%pollSteps == 0 && ctx.Err() != nil {
			break
		}
		if len(h.violated) > 0 {
			h.advance(e)
			continue
		}
		if !e.Submit(h.x) || !h.mayImprove() || e.Work()+h.work > last {
			break
		}
		copy(h.x, e.Incumbent())
		h.restart(e)
		limit = max(limit, h.work+work/solutionsPerCall)
	}
	e.Charge(h.work)
	h.work = 0
}

// After a solution, at least one part in solutionsPerCall of a call's work is left, until the
// call has taken mostEarned times its work.
const solutionsPerCall, mostEarned = 4, 50

// mayImprove reports whether to go on after a solution. With continuous columns each
// would take an LP, and along an unbounded column there might be no last one.
func (h *Jump) mayImprove() bool {
	unbounded := func(j int32) bool { return !instance.Finite(h.in.Upper[j] - h.in.Lower[j]) }
	return len(h.costly) > 0 && len(h.in.Integers) == h.in.Columns() && !slices.ContainsFunc(h.costly, unbounded)
}

func (h *Jump) setUp(e *Env) {
	in := e.In
	*h = Jump{in: in, x: make([]float64, in.Columns()), free: make([][2]int, in.Columns())}
	for i, lower := range in.RowLower {
		_, values := in.Rows.Line(i)
		h.addRow(values, lower, in.RowUpper[i])
	}
	h.addRow(in.LP.Cost, math.Inf(-1), math.Inf(1))
	for j, cost := range in.LP.Cost {
		if cost != 0 {
			h.costly = append(h.costly, int32(j))
		}
	}
	if best := e.Incumbent(); best != nil {
		copy(h.x, best)
	}
}

// addRow measures a row's violation in units of its mean coefficient.
func (h *Jump) addRow(values []float64, lower, upper float64) {
	total, count := 0.0, 0.0
	for _, value := range values {
		if value != 0 {
			total, count = total+math.Abs(value), count+1
		}
	}
	unit := max(1, count) / cmp.Or(total, 1)
	h.row = append(h.row, jumpRow{lower: lower, upper: upper, weight: unit, unit: unit})
}

// restart brings the point within the global bounds, and sums the rows afresh.
func (h *Jump) restart(e *Env) {
	for j, value := range h.x {
		h.x[j] = max(e.Domain.GlobalLower[j], min(e.Domain.GlobalUpper[j], value))
	}
	h.violated = h.violated[:0]
	objective := len(h.row) - 1
	h.row[objective].upper = e.LP.Cutoff() - h.in.LP.Constant
	for i := range h.row {
		r := &h.row[i]
		r.activity, r.place = 0, -1
		if i < objective {
			h.shift(int32(i), h.in.Rows.Dot(i, h.x))
		} else {
			h.shift(int32(i), h.in.Objective(h.x)-h.in.LP.Constant)
		}
	}
	h.work += 2 * h.in.Size()
}

func (h *Jump) shift(i int32, by float64) {
	r := &h.row[i]
	r.activity += by
	switch violated := r.violation(r.activity) > 0; {
	case violated && r.place < 0:
		r.place, h.violated = int32(len(h.violated)), append(h.violated, i)
	case !violated && r.place >= 0:
		last := h.violated[len(h.violated)-1]
		h.violated[r.place], h.row[last].place = last, r.place
		h.violated, r.place = h.violated[:len(h.violated)-1], -1
	}
}

// advance makes the best of a sample of moves. If that is no relief, it raises the
// weights, and makes the best move for one row whatever its effect.
func (h *Jump) advance(e *Env) {
	best := move{relief: math.Inf(-1)}
	var last move
	for range min(jumpRows, len(h.violated)) {
		last = h.bestFor(e, h.violated[e.Random.IntN(len(h.violated))])
		if last.relief > best.relief {
			best = last
		}
	}
	if best.relief <= leastRelief {
		for _, i := range h.violated {
			h.row[i].weight += h.row[i].unit
		}
		h.work += int64(len(h.violated))
		best = last
	}
	if best.step != 0 {
		h.make(best, leastTenure+e.Random.IntN(extraTenure))
	}
}

func (h *Jump) make(m move, tenure int) {
	h.x[m.column] += m.step
	rows, values := h.in.LP.A.Line(int(m.column))
	for t, i := range rows {
		h.shift(i, values[t]*m.step)
	}
	h.shift(int32(len(h.row)-1), h.in.LP.Cost[m.column]*m.step)
	h.work += 4 * int64(len(rows))
	if m.step > 0 {
		h.free[m.column][0] = h.steps + tenure
	} else {
		h.free[m.column][1] = h.steps + tenure
	}
}

// bestFor returns the best move among some columns that can help a violated row.
func (h *Jump) bestFor(e *Env, i int32) move {
	columns, values := h.costly, []float64(nil)
	if int(i) < len(h.row)-1 {
		columns, values = h.in.Rows.Line(int(i))
	}
	best, r := move{relief: math.Inf(-1)}, &h.row[i]
	h.work += 20
	if len(columns) == 0 {
		return best
	}
	at, tried := e.Random.IntN(len(columns)), 0
	for seen := 0; seen < len(columns) && tried < jumpColumns; seen++ {
		if at++; at == len(columns) {
			at = 0
		}
		j := columns[at]
		value := h.in.LP.Cost[j]
		if values != nil {
			value = values[at]
		}
		h.work += 2
		room, side := e.Domain.GlobalLower[j]-h.x[j], 0
		if (value > 0) == (r.activity < r.lower) {
			room, side = e.Domain.GlobalUpper[j]-h.x[j], 1
		}
		if room == 0 || h.free[j][side] > h.steps {
			continue
		}
		tried++
		if m := h.jump(j, room, r.violation(r.activity)/math.Abs(value)); m.relief > best.relief {
			best = m
		}
	}
	return best
}

// jump returns the best move of a column within its room, which has a sign. If none is a
// relief, it returns the move by the distance that is wanted.
func (h *Jump) jump(j int32, room, wanted float64) move {
	whole := func(distance float64) float64 {
		if h.in.Integer[j] {
			distance = max(1, instance.Ceil(distance))
		}
		return math.Copysign(min(distance, math.Abs(room)), room)
	}
	if h.in.Integer[j] && math.Abs(room) == 1 {
		return h.rate(j, room)
	}
	distance := h.lowestPoint(j, math.Copysign(1, room))
	if distance == 0 {
		return h.rate(j, whole(wanted))
	}
	m := h.rate(j, whole(distance))
	if h.in.Integer[j] && distance > 1 {
		if short := h.rate(j, whole(instance.Floor(distance))); short.relief > m.relief {
			return short
		}
	}
	return m
}

// lowestPoint returns how far a column can go one way while the weighted violation falls.
func (h *Jump) lowestPoint(j int32, way float64) float64 {
	h.kinks = h.kinks[:0]
	slope := 0.0
	note := func(r *jumpRow, value float64) {
		enter, leave := (r.lower-r.activity)/value, (r.upper-r.activity)/value
		if value < 0 {
			enter, leave = leave, enter
		}
		rise := r.weight * math.Abs(value)
		if enter > instance.Epsilon {
			slope, h.kinks = slope-rise, append(h.kinks, kink{enter, rise})
		}
		if leave <= instance.Epsilon {
			slope += rise
		} else if instance.Finite(leave) {
			h.kinks = append(h.kinks, kink{leave, rise})
		}
	}
	rows, values := h.in.LP.A.Line(int(j))
	for t, i := range rows {
		note(&h.row[i], way*values[t])
	}
	if cost := h.in.LP.Cost[j]; cost != 0 {
		note(&h.row[len(h.row)-1], way*cost)
	}
	h.work += 20 * int64(len(rows)+1)
	if slope >= 0 {
		return 0
	}
	slices.SortFunc(h.kinks, func(a, b kink) int { return cmp.Compare(a.step, b.step) })
	for _, k := range h.kinks {
		if slope += k.rise; slope >= -leastRelief*k.rise {
			return k.step
		}
	}
	return 0
}

func (h *Jump) rate(j int32, step float64) move {
	relief := func(r *jumpRow, value float64) float64 {
		return r.weight * (r.violation(r.activity) - r.violation(r.activity+value*step))
	}
	m := move{j, step, relief(&h.row[len(h.row)-1], h.in.LP.Cost[j])}
	rows, values := h.in.LP.A.Line(int(j))
	for t, i := range rows {
		m.relief += relief(&h.row[i], values[t])
	}
	h.work += 3*int64(len(rows)) + 10
	return m
}
