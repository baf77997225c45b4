package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// mostParityRows caps the rows of the system modulo two.
	mostParityRows = 1500
	// mostHalfCuts caps the sums that one round tries.
	mostHalfCuts = 100
	// mostHalfCost is the total slack below which a sum is worth rounding; at
	// one its cut is no longer violated.
	mostHalfCost = 0.9
)

// zeroHalf looks for sets of whole rows whose sum has an odd limit, and even
// coefficients on the columns that are off their bounds. Half that sum, rounded
// down, is violated. The sets come from elimination modulo two.
type zeroHalf struct {
	rows    []int32 // of the relaxation, least slack first
	columns []int32 // off their bounds, most room first
	odd     []bitset
	members []bitset // the rows that each sum is made of
}

func (z *zeroHalf) Separate(r *Round) {
	z.build(r)
	limitBit, tried := len(z.columns), 0
	pivoted := make([]bool, len(z.rows))
	for column := range z.columns {
		pivot := -1
		for k := range z.rows {
			if !pivoted[k] && z.odd[k].has(column) {
				pivot = k
				break
			}
		}
		if r.work += 2 * int64(len(z.rows)); r.spent() {
			break
		}
		if pivot >= 0 {
			pivoted[pivot] = true
			z.eliminate(r, pivot, column)
		}
	}
	for k := range z.rows {
		if tried < mostHalfCuts && z.odd[k].has(limitBit) && z.cost(r, k) < mostHalfCost {
			tried++
			z.round(r, k)
		}
	}
}

func (z *zeroHalf) build(r *Round) {
	n := int32(r.in.Columns())
	z.rows, z.columns = z.rows[:0], z.columns[:0]
	for k := range int32(len(r.variables)) {
		switch v := &r.variables[k]; {
		case !v.integer:
		case k < n && v.room > instance.Integrality:
			z.columns = append(z.columns, k)
		case k >= n && v.room < mostHalfCost:
			z.rows = append(z.rows, k-n)
		}
	}
	slices.SortStableFunc(z.columns, func(a, b int32) int { return cmp.Compare(r.variables[b].room, r.variables[a].room) })
	slices.SortStableFunc(z.rows, func(a, b int32) int { return cmp.Compare(r.variables[n+a].room, r.variables[n+b].room) })
	z.rows = z.rows[:min(len(z.rows), mostParityRows)]
	place := make([]int32, n) // one more than each column's place in columns
	for at, j := range z.columns {
		place[j] = int32(at + 1)
	}
	z.odd, z.members = newBitsets(len(z.rows), len(z.columns)+1), newBitsets(len(z.rows), len(z.rows))
	for k, i := range z.rows {
		z.members[k].add(k)
		row, limit := r.lp.Row(int(i)), r.variables[n+i].nearerBound()
		for t, j := range row.Index {
			if !isOdd(row.Value[t]) {
				continue
			}
			limit -= r.variables[j].nearerBound()
			if place[j] > 0 {
				z.odd[k].add(int(place[j] - 1))
			}
		}
		if isOdd(limit) {
			z.odd[k].add(len(z.columns))
		}
		r.work += 3 * int64(len(row.Index))
	}
}

// nearerBound returns the bound nearer to the value, or zero if there is none.
func (v *variable) nearerBound() float64 {
	switch {
	case v.upper-v.value < v.value-v.lower:
		return v.upper
	case instance.Finite(v.lower):
		return v.lower
	default:
		return 0
	}
}

func isOdd(whole float64) bool { return math.Abs(whole) < farthestBound && int64(whole)&1 == 1 }

func (z *zeroHalf) eliminate(r *Round, pivot, column int) {
	for k := range z.rows {
		if k != pivot && z.odd[k].has(column) {
			z.odd[k].toggle(z.odd[pivot])
			z.members[k].toggle(z.members[pivot])
			r.work += int64(len(z.odd[k]) + len(z.members[k]))
		}
	}
}

// cost returns the slack of a sum's rows plus the room of its odd columns.
func (z *zeroHalf) cost(r *Round, k int) float64 {
	total := 0.0
	for at := range z.odd[k].members() {
		if at < len(z.columns) {
			total += r.variables[z.columns[at]].room
		}
	}
	for at := range z.members[k].members() {
		total += r.variables[r.in.Columns()+int(z.rows[at])].room
	}
	return total
}

func (z *zeroHalf) round(r *Round, k int) {
	r.sum.Clear()
	for at := range z.members[k].members() {
		i, weight := int(z.rows[at]), 0.5
		if v := &r.variables[r.in.Columns()+i]; v.nearerBound() != v.upper {
			weight = -weight
		}
		r.addRow(i, weight)
	}
	r.round(1)
}
