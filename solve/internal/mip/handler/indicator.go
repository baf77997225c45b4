package handler

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// largestSwing is the largest distance from a row's limit to the bound on its
// activity that still gives a numerically sound cut.
const largestSwing = 1e6

// An indicator confines a column, which stands for a row's activity, while a
// binary has a given value.
type indicator struct {
	columns      [2]int32 // the binary, then the activity
	on           float64
	lower, upper float64
}

// extractIndicators turns each indicator row into an equation that defines a
// new free column as its activity.
func extractIndicators(p *model.Problem) (*model.Problem, []Handler) {
	if !p.Features().Any(model.HasIndicators) {
		return p, nil
	}
	linear := *p
	linear.Columns, linear.Rows = slices.Clone(p.Columns), slices.Clone(p.Rows)
	var handlers []Handler
	for i := range linear.Rows {
		r := &linear.Rows[i]
		if r.Indicator == nil {
			continue
		}
		j := linear.AddColumn("", 0, -model.Inf(), model.Inf())
		linear.Columns[j].Entries = []model.Entry{{Row: i, Value: -1}}
		handlers = append(handlers, &indicator{
			columns: [2]int32{int32(r.Indicator.Column), int32(j)},
			on:      float64(r.Indicator.Value), lower: r.Lower, upper: r.Upper,
		})
		r.Indicator, r.Lower, r.Upper = nil, 0, 0
	}
	return &linear, handlers
}

func (h *indicator) Columns() []int32 { return h.columns[:] }

// set returns the change that gives the binary a value.
func (h *indicator) set(value float64) domain.Change {
	return domain.Change{Value: value, Column: h.columns[0], Upper: value == 0}
}

func (h *indicator) Propagate(d *domain.Domain) {
	activity := h.columns[1]
	lower, upper := max(h.lower, d.Lower[activity]), min(h.upper, d.Upper[activity])
	switch {
	case lower > upper+instance.Feasibility || math.IsInf(lower, 1) || math.IsInf(upper, -1):
		d.Tighten(h.set(1 - h.on))
	case d.Holds(h.set(h.on)):
		d.Tighten(domain.AtLeast(activity, h.lower))
		d.Tighten(domain.AtMost(activity, h.upper))
	}
}

func (h *indicator) Violation(x []float64) float64 {
	share := 1 - math.Abs(x[h.columns[0]]-h.on)
	if share <= instance.Integrality {
		return 0
	}
	return share * outside(x[h.columns[1]], h.lower, h.upper)
}

// Separate returns the facet of the convex hull of the two cases that joins the
// violated limit to the activity's bound on that side, if it has one.
func (h *indicator) Separate(d *domain.Domain, x []float64) *relax.Cut {
	activity := h.columns[1]
	sign, limit, bound := 1.0, h.upper, d.GlobalUpper[activity]
	if x[activity] < h.lower {
		sign, limit, bound = -1, -h.lower, -d.GlobalLower[activity]
	}
	swing := bound - limit
	if !(swing > instance.Feasibility && swing < largestSwing) {
		return nil
	}
	if h.on == 0 {
		return &relax.Cut{Index: h.columns[:], Value: []float64{-swing, sign}, Upper: limit}
	}
	return &relax.Cut{Index: h.columns[:], Value: []float64{swing, sign}, Upper: bound}
}

func (h *indicator) Branch(d *domain.Domain, _ []float64) (Split, bool) {
	return Split{{h.set(h.on)}, {h.set(1 - h.on)}}, !d.Fixed(h.columns[0])
}

func (h *indicator) Pin(x, lower, upper []float64) {
	if x[h.columns[0]] == h.on {
		confine(lower, upper, h.columns[1], h.lower, h.upper)
	}
}
