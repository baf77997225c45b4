package mip

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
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
	solver     *simplex.Solver // over the continuous columns; nil if there are none
	work       int64
}

func newPolisher(p *model.Problem, opts simplex.Options) *polisher {
	linear, handlers := handler.Extract(p)
	lp := form.New(linear)
	h := &polisher{whole: lp, handlers: handlers, integer: make([]bool, lp.Columns())}
	part := &form.LP{A: sparse.NewMatrix(lp.Rows(), 0, 0)}
	for j := range linear.Columns {
		if h.integer[j] = linear.Columns[j].Kind.IsInteger(); h.integer[j] {
			continue
		}
		rows, values := lp.A.Line(j)
		part.A.Index, part.A.Value = append(part.A.Index, rows...), append(part.A.Value, values...)
		part.A.EndLine()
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

// polish returns the polished point and how its LP ended. If that has no
// solution, only the integers are changed.
func (h *polisher) polish(ctx context.Context, point []float64) ([]float64, simplex.Status) {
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
		return x, simplex.Optimal
	}
	lower, upper := slices.Clone(lp.Lower[:n]), slices.Clone(lp.Upper[:n])
	for _, constraint := range h.handlers {
		constraint.Pin(x, lower, upper)
	}
	for k, j := range h.continuous {
		h.solver.SetBounds(k, lower[j], upper[j])
	}
	for i, by := range shift {
		h.solver.SetBounds(len(h.continuous)+i, lp.Lower[n+i]-by, lp.Upper[n+i]-by)
	}
	status := h.solver.Solve(ctx)
	if status == simplex.Optimal || status == simplex.Unbounded {
		for k, j := range h.continuous {
			x[j] = max(lower[j], min(upper[j], h.solver.Values()[k])) + 0
		}
	}
	return x, status
}

// A judge decides whether points of a stage are solutions of the original.
type judge struct {
	job              *job
	stage            *stage
	reduced, initial *polisher // made when first needed
	drift            []float64 // where the local method last ran away, if it did
	work             int64
}

// A verdict is what became of a point.
type verdict struct {
	incumbent           // its objective is infinite if the point is no solution
	point     []float64 // the same solution in the stage's columns

	// final says that no other point with the same discrete choices is better.
	final bool
}

func (g *judge) Work() int64 { return g.work + g.reduced.Work() + g.initial.Work() }

// try polishes a point of the stage and, unless its objective is above toBeat,
// checks it on the original.
func (g *judge) try(x []float64, toBeat float64) verdict {
	if g.stage.quadratic {
		return g.tryCurved(x)
	}
	if g.reduced == nil {
		g.reduced = newPolisher(g.stage.problem, g.job.opts.Simplex)
	}
	point, status := g.reduced.polish(g.job.ctx, x)
	v := verdict{point: point, final: status == simplex.Optimal || status == simplex.Infeasible}
	if v.objective = g.stage.in.Objective(point); v.objective >= toBeat && status == simplex.Optimal {
		return v
	}
	// A point that fails its check rules out its choices only if nothing else
	// about it could have been different.
	v.objective, v.final = math.Inf(1), status == simplex.Infeasible || g.reduced.solver == nil
	g.work += 10 * g.stage.in.Size()
	if len(g.stage.steps) > 0 && !model.CheckPoint(g.stage.problem, point[:len(g.stage.problem.Columns)], g.job.opts.Tolerances).OK() {
		return v
	}
	v.incumbent = g.tryOriginal(g.stage.restore(point), false)
	if v.values != nil {
		v.final = v.final || status == simplex.Optimal
	} else if len(g.stage.steps) > 0 {
		v.final = false
	}
	return v
}

// tryOriginal checks a point of the original, which it takes over. It polishes
// the point first if asked to, or if it fails as it stands.
func (g *judge) tryOriginal(x []float64, polish bool) incumbent {
	p := g.job.original
	if polish && p.Features().Any(model.AnyQuadratic) {
		if polished := g.descend(p, x); polished != nil {
			x = polished
		}
	} else if polish {
		if g.initial == nil {
			g.initial = newPolisher(p, g.job.opts.Simplex)
		}
		x, _ = g.initial.polish(g.job.ctx, x)
		x = x[:len(p.Columns)]
	}
	for j := range p.Columns {
		if p.Columns[j].Kind.IsInteger() {
			x[j] = math.Round(x[j]) + 0
		}
	}
	switch {
	case model.CheckPoint(p, x, g.job.opts.Tolerances).OK():
		return incumbent{x, p.Sense.Sign() * p.ObjectiveAt(x)}
	case polish:
		return incumbent{objective: math.Inf(1)}
	default:
		return g.tryOriginal(x, true)
	}
}
