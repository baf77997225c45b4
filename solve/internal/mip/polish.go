package mip

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// A polisher makes a point's integers exactly whole, and finds the best values
// of the other columns for them. The integers are moved into the rows' limits
// and are not variables of its LP, so that no tolerance on one can open a row
// with a big coefficient.
type polisher struct {
	whole      *form.LP
	integer    []bool
	handlers   []handler.Handler
	continuous []int
	mixed      []bool          // by row: it has a continuous column. The others are left to the check
	solver     *simplex.Solver // over the continuous columns; nil if there are none
	work       int64
}

func newPolisher(p *model.Problem, opts simplex.Options) *polisher {
	linear, handlers := handler.Extract(p)
	lp := form.New(linear)
	h := &polisher{whole: lp, handlers: handlers, integer: make([]bool, lp.Columns()), mixed: make([]bool, lp.Rows())}
	part := &form.LP{A: sparse.NewMatrix(lp.Rows(), 0, 0)}
	for j := range linear.Columns {
		if h.integer[j] = linear.Columns[j].Kind.IsInteger(); h.integer[j] {
			continue
		}
		rows, values := lp.A.Line(j)
		part.A.Index, part.A.Value = append(part.A.Index, rows...), append(part.A.Value, values...)
		part.A.EndLine()
		for _, i := range rows {
			h.mixed[i] = true
		}
		part.Cost = append(part.Cost, lp.Cost[j])
		part.Lower, part.Upper = append(part.Lower, lp.Lower[j]), append(part.Upper, lp.Upper[j])
		h.continuous = append(h.continuous, j)
	}
	if len(h.continuous) > 0 {
		part.Lower, part.Upper = append(part.Lower, lp.Lower[lp.Columns():]...), append(part.Upper, lp.Upper[lp.Columns():]...)
		h.solver = simplex.New(part, opts)
	}
	return h
}

// startNear takes what it can of the basis of a relaxation, if that has been solved and has
// the same rows and columns. On a large model a cold start would cost as much as the root.
func (h *polisher) startNear(relaxation *simplex.Solver, in *instance.Instance) {
	n, m := h.whole.Columns(), h.whole.Rows()
	if h.solver == nil || relaxation == nil || relaxation.Iterations() == 0 || in.Columns() != n || len(in.RowLower) != m {
		return
	}
	states := make([]model.State, 0, len(h.continuous)+m)
	for _, j := range h.continuous {
		states = append(states, relaxation.States()[j])
	}
	for i := range m {
		states = append(states, relaxation.States()[n+i])
	}
	h.solver.SetStates(states)
}

// Work returns the work done so far.
func (h *polisher) Work() int64 {
	switch {
	case h == nil:
		return 0
	case h.solver == nil:
		return h.work
	default:
		return h.work + h.solver.Work()
	}
}

// A polished point is one whose integers are whole.
type polished struct {
	x      []float64
	status simplex.Status // of its LP. If that has no solution, only the integers are changed
	strays bool           // the LP has a solution only within its tolerance, or none
}

func (h *polisher) polish(ctx context.Context, point []float64) polished {
	lp, n := h.whole, h.whole.Columns()
	x, shift := make([]float64, n), make([]float64, lp.Rows())
	copy(x, point)
	h.work += int64(2*len(lp.Lower) + len(lp.A.Index))
	for j, integer := range h.integer {
		if integer {
			if x[j] = math.Round(x[j]) + 0; x[j] != 0 {
				lp.A.AddTo(shift, j, x[j])
			}
		}
	}
	if h.solver == nil {
		return polished{x: x, status: simplex.Optimal}
	}
	lower, upper := slices.Clone(lp.Lower[:n]), slices.Clone(lp.Upper[:n])
	for _, constraint := range h.handlers {
		constraint.Pin(x, lower, upper)
	}
	for k, j := range h.continuous {
		h.solver.SetBounds(k, lower[j], upper[j])
	}
	for i, by := range shift {
		if h.mixed[i] {
			h.solver.SetBounds(len(h.continuous)+i, lp.Lower[n+i]-by, lp.Upper[n+i]-by)
		} else {
			h.solver.SetBounds(len(h.continuous)+i, math.Inf(-1), math.Inf(1))
		}
	}
	if !h.wholeRowsHold(shift) {
		return polished{x: x, status: simplex.Infeasible}
	}
	status := h.solver.Solve(ctx)
	strays := status == simplex.Infeasible || status == simplex.Optimal && h.solver.Sharpen(ctx) == simplex.Infeasible
	if status == simplex.Optimal || status == simplex.Unbounded {
		h.solver.Refine()
		for k, j := range h.continuous {
			x[j] = max(lower[j], min(upper[j], h.solver.Values()[k])) + 0
		}
	}
	return polished{x, status, strays}
}

// toleranceBuysSteps reports whether the proof that the LP has no exact solution
// is a sum of inequalities in which the integers all but cancel. A
// tolerance then lets some integer go whole steps too far. Otherwise the miss is
// what rounded data leave, and is forgiven.
func (h *polisher) toleranceBuysSteps() bool {
	const noise, faint = 1e-13, 1e-4 // what is left of a coefficient, relative to its terms
	lp, n, weights := h.whole, h.whole.Columns(), h.solver.Farkas()
	for i, weight := range weights {
		if weight != 0 && lp.Lower[n+i] == lp.Upper[n+i] {
			return false
		}
	}
	left := 0.0
	for j, integer := range h.integer {
		rows, values := lp.A.Line(j)
		sum, size := 0.0, 0.0
		for t, i := range rows {
			sum, size = sum+weights[i]*values[t], size+math.Abs(weights[i]*values[t])
		}
		if integer && size > 0 {
			left = max(left, math.Abs(sum)/size)
		}
	}
	return noise < left && left < faint
}

// wholeRowsHold reports whether the rows of integers alone come near enough to their
// limits that only the check can tell.
func (h *polisher) wholeRowsHold(activities []float64) bool {
	const near = 1e-5 // relative
	n := h.whole.Columns()
	for i, activity := range activities {
		miss := max(h.whole.Lower[n+i]-activity, activity-h.whole.Upper[n+i])
		if !h.mixed[i] && miss > near*max(1, math.Abs(activity)) {
			return false
		}
	}
	return true
}

// rulesOut reports whether a check shows that the integers alone break a row.
func (h *polisher) rulesOut(check model.Report) bool {
	return slices.ContainsFunc(check.Violations, func(v model.Violation) bool { return v.Kind == model.RowViolation && !h.mixed[v.Index] })
}
