package handler

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A set is a special ordered set: its members are zero outside one window of
// width neighbours.
type set struct {
	members  []int32
	width    int
	repeated bool // some column is a member twice
}

func extractSets(p *model.Problem) []Handler {
	var handlers []Handler
	for _, sos := range p.SOS {
		if len(sos.Members) <= sos.Type {
			continue
		}
		h := &set{width: sos.Type}
		for _, member := range sos.Members {
			h.members = append(h.members, int32(member.Column))
		}
		h.repeated = len(slices.Compact(slices.Sorted(slices.Values(h.members)))) < len(h.members)
		handlers = append(handlers, h)
	}
	return handlers
}

func (h *set) Columns() []int32 { return h.members }

// span returns the first and last places of the members that pass a test; last
// is negative if none does.
func (h *set) span(test func(j int32) bool) (first, last int) {
	first, last = len(h.members), -1
	for at, j := range h.members {
		if test(j) {
			first, last = min(first, at), at
		}
	}
	return first, last
}

func (h *set) Propagate(d *domain.Domain) {
	first, last := h.span(func(j int32) bool { return outside(0, d.Lower[j], d.Upper[j]) > instance.Feasibility })
	if last < 0 {
		return
	}
	for at, j := range h.members {
		if at <= last-h.width || at >= first+h.width {
			d.Fix(j, 0)
		}
	}
}

// heaviest returns the start of the window that holds most of x, and the total
// size of the members outside it.
func (h *set) heaviest(x []float64) (start int, stray float64) {
	best := 0.0
	for at := range len(h.members) - h.width + 1 {
		weight := 0.0
		for _, j := range h.members[at : at+h.width] {
			weight += math.Abs(x[j])
		}
		if weight > best {
			start, best = at, weight
		}
	}
	for at, j := range h.members {
		if at < start || at >= start+h.width {
			stray += math.Abs(x[j])
		}
	}
	return start, stray
}

func (h *set) Violation(x []float64) float64 {
	_, stray := h.heaviest(x)
	return stray
}

// Separate returns Σ xⱼ/boundⱼ ≤ 1 over nonzero members of which no two share
// a window, each with its bound on the side where it is.
func (h *set) Separate(d *domain.Domain, x []float64) *relax.Cut {
	var best *relax.Cut
	for start := 0; start < h.width && !h.repeated; start++ {
		cut := &relax.Cut{Upper: 1}
		for at := start; at < len(h.members); at += h.width {
			j := h.members[at]
			bound, global := domain.AtMost(j, d.Upper[j]), d.GlobalUpper[j]
			if x[j] < 0 {
				bound, global = domain.AtLeast(j, d.Lower[j]), d.GlobalLower[j]
			}
			size := math.Abs(bound.Value)
			if math.Abs(x[j]) <= instance.Feasibility || size > largestSwing || size < 1/largestSwing {
				continue
			}
			cut.Index, cut.Value = append(cut.Index, j), append(cut.Value, 1/bound.Value)
			if bound.Value != global {
				cut.Within = append(cut.Within, bound)
			}
		}
		if len(cut.Index) > 1 && (best == nil || cut.Violation(x) > best.Violation(x)) {
			best = cut
		}
	}
	return best
}

// Branch splits at the centre of mass of x: one part keeps the windows that
// start at or before a place, and the other those that start after it.
func (h *set) Branch(d *domain.Domain, x []float64) (Split, bool) {
	free := func(j int32) bool { return !d.Settled(domain.AtLeast(j, 0)) || !d.Settled(domain.AtMost(j, 0)) }
	first, last := h.span(func(j int32) bool { return free(j) && math.Abs(x[j]) > instance.Epsilon })
	if last-first < h.width {
		if first, last = h.span(free); last-first < h.width {
			return Split{}, false
		}
	}
	mass, moment := 0.0, 0.0
	for at := first; at <= last; at++ {
		size := math.Abs(x[h.members[at]]) + instance.Epsilon
		mass, moment = mass+size, moment+size*float64(at)
	}
	centre := moment/mass - float64(h.width-1)/2
	place := min(max(int(centre), first), last-h.width)
	split := Split{zeros(d, h.members[place+h.width:]), zeros(d, h.members[:place+1])}
	if centre > float64(place)+0.5 {
		split[0], split[1] = split[1], split[0]
	}
	return split, true
}

// zeros returns the changes that fix columns at zero.
func zeros(d *domain.Domain, columns []int32) []domain.Change {
	var changes []domain.Change
	for _, j := range columns {
		for _, c := range [2]domain.Change{domain.AtLeast(j, 0), domain.AtMost(j, 0)} {
			if !d.Settled(c) {
				changes = append(changes, c)
			}
		}
	}
	return changes
}

func (h *set) Pin(x, lower, upper []float64) {
	start, _ := h.heaviest(x)
	for at, j := range h.members {
		if at < start || at >= start+h.width {
			confine(lower, upper, j, 0, 0)
		}
	}
}
