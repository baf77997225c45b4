package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// crashPivotShare is the least size of a crash pivot, relative to its column.
const crashPivotShare = 0.5

// crash replaces the logical variables of equations, which can never stay basic
// to any purpose, by columns without cost. The duals remain zero, so the basis
// is as dual feasible as before. A column is taken only if it has no entry in an
// earlier pivot row, which keeps the basis triangular.
func crash(v *vertex) {
	lp := v.lp
	taken := make([]bool, lp.m)
	changed := false
	for _, bounds := range [...]int{0, 1} {
		for j := range lp.n {
			if lp.cost[j] != 0 || v.state[j] == model.Basic || finiteBounds(v, j) != bounds {
				continue
			}
			if i := crashRow(v, j, taken); i >= 0 {
				taken[i], changed = true, true
				v.rest(lp.n+i, model.AtLower)
				v.makeBasic(j, i)
			}
		}
	}
	if changed {
		v.discard()
	}
}

func finiteBounds(v *vertex, k int) int {
	return oneIf(!math.IsInf(v.lower[k], 0)) + oneIf(!math.IsInf(v.upper[k], 0))
}

// crashRow returns the shortest equation in which column j may be the pivot, or −1.
func crashRow(v *vertex, j int, taken []bool) int {
	index, value := v.lp.a.Line(j)
	largest := 0.0
	for t, i := range index {
		if taken[i] {
			return -1
		}
		largest = max(largest, math.Abs(value[t]))
	}
	best, shortest := -1, math.MaxInt
	for t, i := range index {
		k := v.lp.n + int(i)
		if length := len(v.byRow.row(i)); v.lower[k] == v.upper[k] && v.basic[i] == int32(k) &&
			math.Abs(value[t]) >= crashPivotShare*largest && length < shortest {
			best, shortest = int(i), length
		}
	}
	return best
}
