package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// A neighbourhood first leaves at most firstFree of the integers free, and
	// never more than mostFree.
	firstFree = 0.4
	mostFree  = 0.7
	// firstVicinity is the share that a [Vicinity] first leaves free.
	firstVicinity = 0.1
	// It grows by wideStep after a search that took less than easyShare of its
	// work, and otherwise grows or shrinks by narrowStep.
	wideStep   = 2
	narrowStep = 1.3
	easyShare  = 0.3
	// mostAttempts caps the searches of one call.
	mostAttempts = 4
)

// A box is a set of bounds within the global ones.
type box struct {
	lower, upper []float64
	fixed        []int32 // the integers that it fixes, and the global bounds do not
	free         int     // how many it leaves free
}

// newBox confines each integer to an interval, where its global bounds allow.
func newBox(e *Env, interval func(j int32) (lower, upper float64)) *box {
	b := &box{lower: slices.Clone(e.Domain.GlobalLower), upper: slices.Clone(e.Domain.GlobalUpper)}
	for _, j := range e.In.Integers {
		if b.lower[j] == b.upper[j] {
			continue
		}
		lower, upper := interval(j)
		if lower, upper = max(lower, b.lower[j]), min(upper, b.upper[j]); lower <= upper {
			b.lower[j], b.upper[j] = lower, upper
		}
		if lower == upper {
			b.fixed = append(b.fixed, j)
		} else {
			b.free++
		}
	}
	e.Charge(8 * int64(len(b.lower)))
	return b
}

// widen frees fixed integers until the given number are free, taking first those
// with the smallest reduced costs, and otherwise at random.
func (b *box) widen(e *Env, free int) {
	if free <= b.free {
		return
	}
	slopes := e.LP.Prices().Slopes
	e.Random.Shuffle(len(b.fixed), func(s, t int) { b.fixed[s], b.fixed[t] = b.fixed[t], b.fixed[s] })
	price := func(j int32) float64 {
		if math.Abs(b.lower[j]-e.X[j]) > instance.Integrality {
			return 0
		}
		return max(math.Abs(slopes[j]), instance.Feasibility)
	}
	slices.SortStableFunc(b.fixed, func(j, k int32) int { return cmp.Compare(price(j), price(k)) })
	e.Charge(200 * int64(len(b.fixed)))
	for _, j := range b.fixed[:min(len(b.fixed), free-b.free)] {
		b.lower[j], b.upper[j] = e.Domain.GlobalLower[j], e.Domain.GlobalUpper[j]
	}
}

// A Neighbourhood fixes most integers and searches the rest as a model of its
// own. It adapts its size to stay just solvable: a dive makes it smaller, and
// freeing the cheapest columns larger.
type Neighbourhood struct {
	around func(e *Env, x []float64) *box
	rule   diveRule // nil if the box does not depend on the relaxation's solution
	needs  int      // solutions
	sized  bool     // it makes a box of the size that is wanted
	free   float64  // the share of the integers to leave free; zero until first run
}

// RENS searches the roundings of the relaxation's solution (Berthold, 2014).
func RENS() *Neighbourhood { return &Neighbourhood{around: roundings, rule: byPseudocost} }

// RINS searches where the relaxation's solution and the incumbent disagree
// (Danna, Rothberg and Le Pape, 2005).
func RINS() *Neighbourhood {
	return &Neighbourhood{around: disagreements, rule: byIncumbent, needs: 1}
}

func roundings(e *Env, x []float64) *box {
	return newBox(e, func(j int32) (float64, float64) { return instance.Floor(x[j]), instance.Ceil(x[j]) })
}

func disagreements(e *Env, x []float64) *box {
	best := e.Incumbent()
	return newBox(e, func(j int32) (float64, float64) {
		if math.Abs(x[j]-best[j]) > instance.Integrality {
			return math.Inf(-1), math.Inf(1)
		}
		return math.Round(x[j]), math.Round(x[j])
	})
}

// Applies implements [Heuristic].
func (h *Neighbourhood) Applies(e *Env) bool { return len(e.Solutions()) >= h.needs }

// Run implements [Heuristic]. While searches are easy it tries wider ones.
func (h *Neighbourhood) Run(ctx context.Context, e *Env, work int64) {
	began := e.Work()
	for range mostAttempts {
		b := h.build(ctx, e, began+work)
		if b == nil {
			return
		}
		widest := h.free == mostFree
		if !e.Search(b.lower, b.upper, work) {
			h.free /= narrowStep
			return
		}
		if float64(e.Work()-began) > easyShare*float64(work) || widest {
			h.free = min(mostFree, h.free*narrowStep)
			return
		}
		h.free = min(mostFree, h.free*wideStep)
	}
}

// build returns a box of about the present size, or nil if it cannot fix enough
// before the work reaches a limit.
func (h *Neighbourhood) build(ctx context.Context, e *Env, limit int64) *box {
	if h.sized {
		h.free = cmp.Or(h.free, firstVicinity)
		e.wanted = int(math.Ceil(h.free * float64(len(e.In.Integers))))
		return h.around(e, e.X)
	}
	b := h.around(e, e.X)
	total := float64(b.free + len(b.fixed))
	if total == 0 {
		return nil
	}
	if h.free == 0 {
		h.free = min(firstFree, float64(b.free+1)/total)
	}
	wanted := int(math.Ceil(h.free * total))
	if b.free > wanted && h.rule != nil {
		e.dive(ctx, h.rule, limit-e.Work(), func() bool {
			b = h.around(e, e.LP.X())
			return b.free > wanted
		})
	}
	if float64(b.free) > mostFree*total {
		return nil
	}
	b.widen(e, wanted)
	return b
}
