package handler

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A semi keeps a column out of the open interval between zero and its range.
// The relaxation already confines it to the hull of the two.
type semi struct {
	column       [1]int32
	below, above float64 // the ends of the interval; one is zero
}

func extractSemis(p *model.Problem) []Handler {
	var handlers []Handler
	for j := range p.Columns {
		c := &p.Columns[j]
		lower, upper := c.Lower, c.Upper
		if c.Kind.IsInteger() {
			lower, upper = instance.Ceil(lower), instance.Floor(upper)
		}
		if c.Kind.IsSemi() && c.Lower <= c.Upper && (lower > 0 || upper < 0) {
			h := &semi{column: [1]int32{int32(j)}, above: lower}
			if upper < 0 {
				h.below, h.above = upper, 0
			}
			handlers = append(handlers, h)
		}
	}
	return handlers
}

func (h *semi) Columns() []int32 { return h.column[:] }

func (h *semi) Propagate(d *domain.Domain) {
	switch j := h.column[0]; {
	case d.Lower[j] > h.below+instance.Feasibility:
		d.Tighten(domain.AtLeast(j, h.above))
	case d.Upper[j] < h.above-instance.Feasibility:
		d.Tighten(domain.AtMost(j, h.below))
	}
}

func (h *semi) Violation(x []float64) float64 {
	v := x[h.column[0]]
	return math.Max(0, math.Min(v-h.below, h.above-v))
}

// Separate finds nothing: the bounds are the convex hull.
func (h *semi) Separate(*domain.Domain, []float64) *relax.Cut { return nil }

func (h *semi) Branch(d *domain.Domain, x []float64) (Split, bool) {
	j := h.column[0]
	down, up := domain.AtMost(j, h.below), domain.AtLeast(j, h.above)
	open := !d.Settled(down) && !d.Settled(up)
	if h.nearerAbove(x[j]) {
		return Split{{up}, {down}}, open
	}
	return Split{{down}, {up}}, open
}

func (h *semi) nearerAbove(v float64) bool { return h.above-v < v-h.below }

func (h *semi) Pin(x, lower, upper []float64) {
	if j := h.column[0]; h.nearerAbove(x[j]) {
		confine(lower, upper, j, h.above, math.Inf(1))
	} else {
		confine(lower, upper, j, math.Inf(-1), h.below)
	}
}
