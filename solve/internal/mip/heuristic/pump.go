package heuristic

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	mostPumps = 100
	// objectiveFade is what is left of the objective's weight after each pump.
	objectiveFade = 0.8
	// A cycle is broken by rounding each column the other way with this
	// chance, plus its distance from its target.
	flipChance = 0.02
)

// Pump is the objective feasibility pump of Achterberg and Berthold (2007). It
// alternates between rounding a solution of the relaxation and finding the
// solution nearest to that rounding.
type Pump struct{}

// Applies implements [Heuristic]. The pump ignores a cutoff, so it is of no use under one.
func (Pump) Applies(e *Env) bool { return math.IsInf(e.LP.Cutoff(), 1) && len(e.In.Integers) > 0 }

// Run implements [Heuristic].
func (Pump) Run(ctx context.Context, e *Env, work int64) {
	lp, limit := e.LP.Simplex.Clone(), e.Work()+work
	lp.SetCutoff(math.Inf(1))
	lp.SetIterationLimit(e.iterationLimit())
	x, weight, seen := slices.Clone(e.X), 1.0, map[uint64]bool{}
	for range mostPumps {
		target := pumpTarget(e, x, false)
		if seen[fingerprint(e, target)] {
			target = pumpTarget(e, x, true)
		}
		seen[fingerprint(e, target)] = true
		if e.propagateTowards(ctx, target, x, limit) && e.Submit(target) || e.Work() > limit {
			return
		}
		weight *= objectiveFade
		before := lp.Work()
		aim(e, lp, x, target, weight)
		status := lp.Solve(ctx)
		e.Charge(lp.Work() - before + 10*int64(len(x)))
		if status != simplex.Optimal {
			return
		}
		copy(x, lp.Values())
		if len(e.In.Fractional(nil, x)) == 0 && e.Submit(x) {
			return
		}
	}
}

func pumpTarget(e *Env, x []float64, shake bool) []float64 {
	target := slices.Clone(x)
	for _, j := range e.In.Integers {
		target[j] = math.Floor(x[j] + e.threshold())
		if miss := x[j] - target[j]; shake && miss != 0 && e.Random.Float64() < flipChance+math.Abs(miss) {
			target[j] = e.Domain.Clamp(j, target[j]+math.Copysign(1, miss))
		}
	}
	return target
}

func fingerprint(e *Env, target []float64) uint64 {
	hash := uint64(0)
	for _, j := range e.In.Integers {
		hash = (hash ^ uint64(int64(target[j]))) * 0x100000001b3
		hash++
	}
	return hash
}

// aim sets the costs to the distance from the target, plus a multiple of the
// objective. A target between its bounds pulls only from the side that x is on.
func aim(e *Env, lp *simplex.Solver, x, target []float64, weight float64) {
	norm := 0.0
	for _, cost := range e.In.LP.Cost {
		norm += cost * cost
	}
	if norm > 0 {
		weight *= math.Sqrt(float64(len(e.In.Integers)) / norm)
	}
	for j, cost := range e.In.LP.Cost {
		pull, lower, upper := 0.0, e.Domain.Lower[j], e.Domain.Upper[j]
		switch {
		case !e.In.Integer[j]:
		case target[j] <= lower, target[j] < upper && x[j] > target[j] && !math.IsInf(lower, -1):
			pull = 1
		case target[j] >= upper, x[j] < target[j] && !math.IsInf(upper, 1):
			pull = -1
		}
		lp.SetCost(j, pull+weight*cost)
	}
}
