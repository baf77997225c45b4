package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

// dualRatio is the bound-flipping ratio test with Harris's tolerance.
//
// Along the dual step θ the objective rises with a slope that starts at the
// leaving variable's violation. At each breakpoint a reduced cost changes sign;
// a boxed variable can flip to its other bound there, which lowers the slope by
// |α| times its width. The step ends where the slope would turn negative.
// Breakpoints closer than the tolerance form a group, and its largest α enters.
type dualRatio struct {
	points []breakpoint
	groups []int        // where each group ends in points
	passed []breakpoint // the variables to flip
}

// A breakpoint is at θ = slack/alpha.
type breakpoint struct {
	variable     int32
	alpha, slack float64 // alpha is positive; slack is d with the feasible sign positive
}

// A pivot is acceptable at this share of the largest one on the way, or of 1.
const pivotShare = 0.1

// choose returns the entering variable, which is −1 if there is none, and
// whether anything blocks the step: if not, the row proves infeasibility.
func (r *dualRatio) choose(v *vertex, row packedRow, out departure, leastPivot float64) (in rowTerm, blocked bool) {
	r.passed = nil
	points, theta := r.collect(v, row, out.sign, leastPivot)
	if len(points) == 0 {
		return rowTerm{variable: -1}, false
	}
	slope := math.Abs(out.excess(v))
	points = nearest(v, points, theta, slope)
	blocked = r.group(v, points, theta, slope)
	best := r.pick(points)
	return rowTerm{best.variable, best.alpha * out.sign * float64(v.move[best.variable])}, blocked
}

// collect lists the breakpoints, and returns the longest step that keeps every
// reduced cost within tolerance.
func (r *dualRatio) collect(v *vertex, row packedRow, sign, leastPivot float64) ([]breakpoint, float64) {
	points, count := sparse.Resize(r.points, len(row)), 0
	r.points = points
	move, d := v.move, v.d
	for _, t := range row {
		alpha := t.alpha * sign * float64(move[t.variable])
		points[count].variable, points[count].alpha = t.variable, alpha
		count += oneIf(alpha > leastPivot)
	}
	points = points[:count]
	theta, tolerance := math.Inf(1), v.dualTol
	for at := range points {
		p := &points[at]
		p.slack = d[p.variable] * float64(move[p.variable])
		if p.slack+tolerance < theta*p.alpha {
			theta = (p.slack + tolerance) / p.alpha
		}
	}
	v.work += int64(len(row) + 3*count)
	return points, max(theta, 0)
}

// nearest moves to the front, and returns, a set of breakpoints that holds all
// those up to the end of the step. It widens its reach by a constant factor, so
// that only a few passes see every breakpoint.
func nearest(v *vertex, points []breakpoint, theta, slope float64) []breakpoint {
	const widening = 8
	count := 0
	for reach := 2*theta + v.dualTol; ; reach *= widening {
		for at := count; at < len(points); at++ {
			if p := points[at]; p.slack <= reach*p.alpha {
				points[at], points[count] = points[count], p
				count++
				slope -= p.alpha * (v.upper[p.variable] - v.lower[p.variable])
			}
		}
		v.work += int64(len(points) - count)
		if slope <= 0 || count == len(points) || math.IsInf(reach, 1) {
			return points[:max(count, 1)]
		}
	}
}

// group orders points into groups up to the one where the slope runs out, and
// reports whether it does.
func (r *dualRatio) group(v *vertex, points []breakpoint, theta, slope float64) bool {
	r.groups = r.groups[:0]
	for count := 0; count < len(points); {
		first, next := count, math.Inf(1)
		for at := count; at < len(points); at++ {
			p := points[at]
			if !(p.slack > theta*p.alpha) {
				points[at], points[count] = points[count], p
				count++
				slope -= p.alpha * (v.upper[p.variable] - v.lower[p.variable])
			} else if p.slack+v.dualTol < next*p.alpha {
				next = (p.slack + v.dualTol) / p.alpha
			}
		}
		v.work += int64(len(points) - first)
		if count > first {
			r.groups = append(r.groups, count)
		}
		if slope <= v.primalTol {
			return true
		}
		// Growing by a least factor bounds the passes when there are many flips.
		theta = max(next, theta*(1+0x1p-50))
	}
	return false
}

// pick returns the largest pivot of the last group that has an acceptable one,
// and records the groups before it as passed.
func (r *dualRatio) pick(points []breakpoint) breakpoint {
	if len(r.groups) == 0 {
		return points[0]
	}
	largest := 0.0
	for _, p := range points[:r.groups[len(r.groups)-1]] {
		if p.alpha > largest {
			largest = p.alpha
		}
	}
	acceptable := pivotShare * min(largest, 1)
	for g := len(r.groups) - 1; ; g-- {
		start := 0
		if g > 0 {
			start = r.groups[g-1]
		}
		best := points[start]
		for _, p := range points[start:r.groups[g]] {
			if p.alpha > best.alpha {
				best = p
			}
		}
		if best.alpha >= acceptable || g == 0 {
			r.passed = points[:start]
			return best
		}
	}
}
