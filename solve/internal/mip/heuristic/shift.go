package heuristic

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// OneOpt moves each integer of a solution in turn as far as its cost wants and its rows
// allow, the dearest first. It returns the new point, or nil if nothing can move.
func OneOpt(in *instance.Instance, solution []float64) []float64 {
	x, activities := slices.Clone(solution), make([]float64, len(in.RowLower))
	for i := range activities {
		activities[i] = in.Rows.Dot(i, x)
	}
	movable := slices.DeleteFunc(slices.Clone(in.Integers), func(j int32) bool { return freeStep(in, j, x, activities) == 0 })
	if len(movable) == 0 {
		return nil
	}
	slices.SortStableFunc(movable, func(j, k int32) int { return cmp.Compare(math.Abs(in.LP.Cost[k]), math.Abs(in.LP.Cost[j])) })
	for _, j := range movable {
		step := freeStep(in, j, x, activities)
		x[j] += step
		in.LP.A.AddTo(activities, int(j), step)
	}
	return x
}

// freeStep returns the whole step by which an integer can improve the objective by itself.
func freeStep(in *instance.Instance, j int32, x, activities []float64) float64 {
	way, room := 1.0, in.Upper[j]-x[j]
	if in.LP.Cost[j] > 0 {
		way, room = -1, x[j]-in.Lower[j]
	}
	if in.LP.Cost[j] == 0 || in.Handled[j] {
		return 0
	}
	rows, values := in.LP.A.Line(int(j))
	for t := 0; t < len(rows) && room > 0; t++ {
		i, rate := rows[t], way*values[t]
		room = min(room, max((in.RowUpper[i]-activities[i])/rate, (in.RowLower[i]-activities[i])/rate))
	}
	if !instance.Finite(room) {
		return 0
	}
	return way * max(0, math.Floor(room+instance.Epsilon))
}
