package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// Crossover searches where the latest solutions disagree (Rothberg, 2007).
func Crossover() *Neighbourhood { return &Neighbourhood{around: differences, needs: 3} }

func differences(e *Env, _ []float64) *box {
	solutions := e.Solutions()
	best, other := solutions[len(solutions)-1], solutions[e.Random.IntN(len(solutions)-1)]
	return newBox(e, func(j int32) (float64, float64) {
		if best[j] != other[j] {
			return math.Inf(-1), math.Inf(1)
		}
		return best[j], best[j]
	})
}

// Vicinity frees the integers that are few rows away from one at which the incumbent differs
// from the relaxation. In a model of many periods or places, that is one region of it.
func Vicinity() *Neighbourhood { return &Neighbourhood{around: vicinity, needs: 1, sized: true} }

func vicinity(e *Env, x []float64) *box {
	in, best := e.In, e.Incumbent()
	reached, crossed := make([]bool, in.Columns()), make([]bool, len(in.RowLower))
	seeds := slices.DeleteFunc(slices.Clone(in.Integers), func(j int32) bool { return math.Abs(x[j]-best[j]) < 0.1 })
	var open []int32
	for left := e.wanted; left > 0 && len(open)+len(seeds) > 0; {
		if len(open) == 0 {
			open = append(open, takeAny(e, &seeds))
		}
		j := open[0]
		if open = open[1:]; reached[j] {
			continue
		}
		if reached[j] = true; in.Integer[j] && e.Domain.GlobalLower[j] < e.Domain.GlobalUpper[j] {
			left--
		}
		rows, _ := in.LP.A.Line(int(j))
		for _, i := range rows {
			if columns, _ := in.Rows.Line(int(i)); !crossed[i] && len(columns) <= e.wanted {
				crossed[i], open = true, append(open, columns...)
			}
		}
	}
	e.Charge(4 * in.Size())
	return newBox(e, func(j int32) (float64, float64) {
		if reached[j] {
			return math.Inf(-1), math.Inf(1)
		}
		return best[j], best[j]
	})
}

func takeAny(e *Env, list *[]int32) int32 {
	at, last := e.Random.IntN(len(*list)), len(*list)-1
	taken := (*list)[at]
	(*list)[at], *list = (*list)[last], (*list)[:last]
	return taken
}

// firstRadius is the number of binaries that local branching first lets change.
const firstRadius = 10

// LocalBranching searches the solutions that differ from the incumbent in few binaries
// (Fischetti and Lodi, 2003).
type LocalBranching struct{ radius float64 }

// Applies implements [Heuristic].
func (h *LocalBranching) Applies(e *Env) bool {
	return e.Incumbent() != nil && slices.ContainsFunc(e.In.Integers, e.Domain.Binary)
}

// Run implements [Heuristic].
func (h *LocalBranching) Run(_ context.Context, e *Env, work int64) {
	if h.radius == 0 {
		h.radius = firstRadius
	}
	best, distance := e.Incumbent(), &relax.Cut{Upper: math.Round(h.radius)}
	for _, j := range e.In.Integers {
		if e.Domain.Binary(j) {
			distance.Index, distance.Value = append(distance.Index, j), append(distance.Value, 1-2*best[j])
			distance.Upper -= best[j]
		}
	}
	if e.Search(e.Domain.GlobalLower, e.Domain.GlobalUpper, work, distance) {
		h.radius *= narrowStep
	} else {
		h.radius = max(2, h.radius/narrowStep)
	}
}
