package simplex

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// primalRatio is Harris's two-pass ratio test. In phase 1 the step goes on past
// variables that become feasible, for as long as the sum of violations falls.
type primalRatio struct {
	hard []blocker // bounds that may not be crossed
	soft []blocker // violated bounds, reached from outside
}

// A blocker is a basic variable that reaches a bound after some step. Position
// −1 stands for the entering variable's own other bound.
type blocker struct {
	position   int
	side       model.State
	step, rate float64 // rate is the size of its change for each unit of step
}

func (b blocker) isRay() bool { return math.IsInf(b.step, 1) }

// choose returns what ends the step of a variable that moves the given way.
func (r *primalRatio) choose(v *vertex, column *sparse.Vector, entering int, way, leastPivot float64, phaseOne bool) blocker {
	longest := r.collect(v, column, way, leastPivot, phaseOne)
	best := blocker{position: -1, step: v.upper[entering] - v.lower[entering]}
	if best.step > longest {
		for _, b := range r.hard {
			if b.step <= longest && b.rate > best.rate {
				best = b
			}
		}
	}
	v.work += int64(4 * len(column.Index))
	return r.passSoft(best, math.Abs(v.d[entering]))
}

// collect lists the blockers, and returns the longest step that keeps the hard
// ones within tolerance.
func (r *primalRatio) collect(v *vertex, column *sparse.Vector, way, leastPivot float64, phaseOne bool) float64 {
	r.hard, r.soft = r.hard[:0], r.soft[:0]
	longest, tolerance := math.Inf(1), v.primalTol
	for _, position := range column.Index {
		row, rate := &v.rows[position], -way*column.Value[position]
		ahead, behind, side, other := row.upper-row.value, row.lower-row.value, model.AtUpper, model.AtLower
		if rate < 0 {
			ahead, behind, side, other, rate = -behind, -ahead, other, side, -rate
		}
		if rate <= leastPivot || phaseOne && ahead < -tolerance {
			continue
		}
		if phaseOne && behind > tolerance {
			r.soft = append(r.soft, blocker{int(position), other, behind / rate, rate})
		}
		if ahead <= longest*rate && !math.IsInf(ahead, 1) {
			r.hard = append(r.hard, blocker{int(position), side, ahead / rate, rate})
			longest = min(longest, max(0, ahead+tolerance)/rate)
		}
	}
	return longest
}

// passSoft walks the soft blockers before the hard one, and stops early where
// the sum of violations ceases to fall.
func (r *primalRatio) passSoft(hard blocker, slope float64) blocker {
	soft := slices.DeleteFunc(r.soft, func(b blocker) bool { return b.step > hard.step })
	slices.SortFunc(soft, func(a, b blocker) int { return cmp.Compare(a.step, b.step) })
	largest := 0.0
	for at, b := range soft {
		slope -= b.rate
		largest = max(largest, b.rate)
		if slope > 0 && (at < len(soft)-1 || !hard.isRay()) {
			continue
		}
		for soft[at].rate < pivotShare*min(largest, 1) {
			at--
		}
		return soft[at]
	}
	return hard
}
