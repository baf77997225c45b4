package local

import "math"

const (
	// firstReach is the first radius, as a share of a column's unit.
	firstReach = 0.25
	// linearReach is how far a column in no quadratic term may move in a step,
	// relative to its size. Its tangents are exact, so this only keeps LPs bounded.
	linearReach = 1e3
	// No radius falls below evenness times the largest, and the region has
	// collapsed once that is below leastReach.
	evenness   = 1e-4
	leastReach = 1e-11
	// The region shrinks after a step that gains less than poor times what was
	// predicted, and may grow after one that gains more than good times that.
	poor, good = 0.25, 0.5
)

// A region is the box around the present point in which tangents are trusted.
// Each column has its own radius, which grows while the column keeps its
// direction and shrinks when it turns back.
type region struct {
	unit, reach []float64 // a radius is their product; the unit of a linear column is zero
	heading     []float64 // the last move
}

func newRegion(g *program, x []float64) region {
	r := region{unit: make([]float64, len(x)), reach: make([]float64, len(x)), heading: make([]float64, len(x))}
	for j, nonlinear := range g.nonlinear {
		width, size := g.upper[j]-g.lower[j], max(1, math.Abs(x[j]))
		if !nonlinear || width == 0 {
			continue
		}
		if r.unit[j], r.reach[j] = min(width, linearReach*size), firstReach; math.IsInf(width, 1) {
			r.unit[j] = size
		}
	}
	return r
}

// radius returns how far column j may move from the value x.
func (r *region) radius(j int, x float64) float64 {
	if r.unit[j] == 0 {
		return linearReach * max(1, math.Abs(x))
	}
	return r.unit[j] * r.reach[j]
}

func (r *region) collapsed() bool {
	widest := largest(r.reach)
	return widest > 0 && widest < leastReach
}

// adapt resizes the region after a move that gained ratio times its prediction.
func (r *region) adapt(move []float64, ratio float64) {
	const atEdge = 0.99
	used := 0.0 // the largest share of its radius that a column moved
	for j, unit := range r.unit {
		if unit > 0 {
			used = max(used, math.Abs(move[j])/(unit*r.reach[j]))
		}
	}
	for j, unit := range r.unit {
		switch {
		case unit == 0:
		case !(ratio > acceptable):
			r.reach[j] *= max(used, evenness) / 3
		case ratio < poor || move[j]*r.heading[j] < 0:
			r.reach[j] /= 2
		case ratio > good && math.Abs(move[j]) >= atEdge*unit*r.reach[j]:
			r.reach[j] *= 2
		}
	}
	if ratio > acceptable {
		r.heading = move
	}
	least := evenness * min(1, largest(r.reach))
	for j, unit := range r.unit {
		if unit > 0 {
			r.reach[j] = max(r.reach[j], least)
		}
	}
}
