package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// The share of the integers that a neighbourhood fixes starts at
	// firstFixed, and moves by fixedStep to keep the search just solvable.
	firstFixed = 0.6
	fixedStep  = 0.1
	leastFixed = 0.3
	mostFixed  = 0.9
)

// A box is a set of bounds, with a count of the integers that it has fixed.
type box struct {
	lower, upper []float64
	fixed, free  int // free counts those that are not fixed globally
}

func globalBox(e *Env) *box {
	b := &box{lower: slices.Clone(e.Domain.GlobalLower), upper: slices.Clone(e.Domain.GlobalUpper)}
	for _, j := range e.In.Integers {
		if b.lower[j] < b.upper[j] {
			b.free++
		}
	}
	return b
}

func (b *box) confine(j int32, lower, upper float64) {
	lower, upper = max(lower, b.lower[j]), min(upper, b.upper[j])
	if b.lower[j] < b.upper[j] && lower <= upper {
		if b.lower[j], b.upper[j] = lower, upper; lower == upper {
			b.fixed++
		}
	}
}

func (b *box) share() float64 { return float64(b.fixed) / float64(max(1, b.free)) }

// A Neighbourhood fixes most integers and searches the rest as a model of its
// own.
type Neighbourhood struct {
	build  func(ctx context.Context, e *Env, share float64) *box
	guided bool // it needs an incumbent
	share  float64
}

// RENS searches the roundings of the relaxation's solution (Berthold, 2014).
func RENS() *Neighbourhood { return &Neighbourhood{build: roundings, share: firstFixed} }

// RINS searches where the relaxation's solution and the incumbent disagree
// (Danna, Rothberg and Le Pape, 2005).
func RINS() *Neighbourhood {
	return &Neighbourhood{build: disagreements, guided: true, share: firstFixed}
}

// Core searches the columns that have the smallest reduced costs at the root.
func Core() *Neighbourhood { return &Neighbourhood{build: cheapest, share: mostFixed} }

// Applies implements [Heuristic].
func (h *Neighbourhood) Applies(e *Env) bool { return !h.guided || e.Incumbent() != nil }

// Run implements [Heuristic].
func (h *Neighbourhood) Run(ctx context.Context, e *Env, work int64) {
	b := h.build(ctx, e, h.share)
	e.Charge(10 * int64(len(b.lower)))
	if b.share() < leastFixed {
		return
	}
	if e.Search(b.lower, b.upper, work) {
		h.share = max(leastFixed, h.share-fixedStep)
	} else {
		h.share = min(mostFixed, h.share+fixedStep)
	}
}

// diveUntil dives until a box built from the relaxation's solution fixes enough.
func diveUntil(ctx context.Context, e *Env, share float64, rule diveRule, build func(x []float64) *box) *box {
	b := build(e.X)
	if b.share() < share {
		e.excursion(func() {
			for steps := b.free; b.share() < share && steps > 0 && e.diveStep(ctx, rule); steps-- {
				b = build(e.LP.X())
				e.Charge(5 * int64(len(b.lower)))
			}
		})
	}
	return b
}

func roundings(ctx context.Context, e *Env, share float64) *box {
	return diveUntil(ctx, e, share, byPseudocost, func(x []float64) *box {
		b := globalBox(e)
		for _, j := range e.In.Integers {
			b.confine(j, instance.Floor(x[j]), instance.Ceil(x[j]))
		}
		return b
	})
}

func disagreements(ctx context.Context, e *Env, share float64) *box {
	return diveUntil(ctx, e, share, byIncumbent, func(x []float64) *box {
		b, best := globalBox(e), e.Incumbent()
		for _, j := range e.In.Integers {
			if math.Abs(x[j]-best[j]) <= instance.Integrality {
				b.confine(j, math.Round(x[j]), math.Round(x[j]))
			}
		}
		return b
	})
}

func cheapest(_ context.Context, e *Env, share float64) *box {
	b, slopes := globalBox(e), e.Root.Slopes
	order := slices.Clone(e.In.Integers)
	slices.SortStableFunc(order, func(j, k int32) int { return cmp.Compare(math.Abs(slopes[k]), math.Abs(slopes[j])) })
	e.Charge(100 * int64(len(order)))
	best := e.Incumbent()
	for _, j := range order {
		if b.share() >= share || math.Abs(slopes[j]) <= instance.Feasibility {
			break
		}
		if value := math.Round(e.Root.Values[j]); best == nil || best[j] == value {
			b.confine(j, value, value)
		}
	}
	return b
}
