package cuts

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// longestPath is the most rows added up for one cut.
	longestPath = 6
	// widestMultiple bounds the weight of an added row, and its inverse.
	widestMultiple = 1e4
)

// aggregation rounds single rows, and sums of a few rows chosen to cancel the
// continuous columns that are far from their bounds.
type aggregation struct {
	next  int // the row to start from, so that rounds cut short take turns
	path  []int32
	paths uint64 // followed so far
}

func (a *aggregation) Separate(r *Round) {
	for range r.lp.Rows() {
		if r.spent() {
			return
		}
		a.next = (a.next + 1) % r.lp.Rows()
		isCut := a.next >= len(r.in.RowLower)
		if room := r.variables[r.in.Columns()+a.next].room; room <= instance.Feasibility || !isCut && instance.Finite(room) {
			a.followPath(r, a.next)
		}
	}
}

func (a *aggregation) followPath(r *Round, first int) {
	a.paths++
	r.sum.Clear()
	r.addRow(first, 1)
	a.path = append(a.path[:0], int32(first))
	v := &r.variables[r.in.Columns()+first]
	for {
		if v.upper-v.value <= v.room+instance.Feasibility || len(a.path) > 1 {
			r.round(1)
		}
		if v.value-v.lower <= v.room+instance.Feasibility || len(a.path) > 1 {
			r.round(-1)
		}
		if v.room > instance.Feasibility || len(a.path) == longestPath || !a.extend(r) {
			return
		}
	}
}

// extend cancels the continuous column that has most room, if a tight row that
// is not yet in the sum can do so.
func (a *aggregation) extend(r *Round) bool {
	bestRoom, bestRow, bestWeight := instance.Feasibility, int32(-1), 0.0
	for _, j := range r.sum.Index {
		v := &r.variables[j]
		room := v.room * a.whim(j)
		if int(j) >= r.in.Columns() || v.integer || v.room <= instance.Feasibility || room <= bestRoom || math.Abs(r.sum.Value[j]) < noise {
			continue
		}
		if i, weight := a.cancellingRow(r, j); i >= 0 {
			bestRoom, bestRow, bestWeight = room, i, weight
		}
	}
	r.work += int64(len(r.sum.Index))
	if bestRow < 0 {
		return false
	}
	a.path = append(a.path, bestRow)
	r.addRow(int(bestRow), bestWeight)
	return true
}

// cancellingRow returns a tight row that holds column j, preferring equations
// and then short rows, with the weight that cancels the column; or −1.
func (a *aggregation) cancellingRow(r *Round, j int32) (row int32, weight float64) {
	rows, values := r.in.LP.A.Line(int(j))
	r.work += 2 * int64(len(rows))
	row, bestCost := -1, math.Inf(1)
	for t, i := range rows {
		v, w := &r.variables[r.in.Columns()+int(i)], -r.sum.Value[j]/values[t]
		if size := math.Abs(w); v.room > instance.Feasibility || size > widestMultiple || size < 1/widestMultiple {
			continue
		}
		cost := float64(r.in.Rows.Start[i+1]-r.in.Rows.Start[i]) * a.whim(^i)
		if v.lower != v.upper {
			cost += float64(r.in.Columns())
		}
		if cost < bestCost && !slices.Contains(a.path, i) {
			row, weight, bestCost = i, w, cost
		}
	}
	return row, weight
}

// whim returns a factor from 1 to 3 that is the same only within a path. It varies the choices
// of columns and rows, since rounds that tried the same sums again would soon find nothing.
func (a *aggregation) whim(key int32) float64 {
	return 1 + float64(scramble(a.paths<<32+uint64(uint32(key)))%64)/32
}
