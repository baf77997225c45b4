package local

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// newtonSteps is the most steps of Newton's method, which needs few or fails.
	newtonSteps = 12
	// revisions is the most active sets that it tries in turn.
	revisions = 10
	// settled is the relative change below which a further step is rounding.
	settled = 1e-9
	// faintResidual is the size below which residuals are not magnified further,
	// lest their rounding make a singular system inconsistent.
	faintResidual = 1e-6
)

// newton looks for a Kuhn-Tucker point, starting where a step ends and with its
// active set, which it revises while that takes fewer changes each time. It
// returns its last point and duals, for the caller to check.
func (d *descent) newton(ctx context.Context, s *step) (*point, []float64) {
	at, duals, active := s.to, s.duals, slices.Clone(s.active)
	for count, before := 0, math.MaxInt; count < revisions; count++ {
		var solved bool
		at, duals, solved = d.solveActive(ctx, at, duals, active)
		if !solved {
			break
		}
		x, prices := slices.Clone(at.x), slices.Clone(duals)
		changes := d.revise(at, x, prices, active)
		if changes == 0 || changes > before {
			break
		}
		at, duals, before = d.evaluate(x), prices, changes
	}
	return d.evaluate(d.clamp(slices.Clone(at.x))), duals
}

// revise holds the columns and rows that are past a limit, and frees those whose
// price has the wrong sign. It updates x and duals, and counts the changes.
func (d *descent) revise(at *point, x, duals []float64, active []side) (changes int) {
	n := len(x)
	values, prices := slices.Concat(at.x, at.activities), slices.Concat(at.reducedCosts(duals), duals)
	for k, held := range active {
		margin := lpTolerance * max(1, math.Abs(values[k]))
		switch {
		case held == loose && values[k] < d.lower[k]-margin:
			active[k], values[k] = atLower, d.lower[k]
		case held == loose && values[k] > d.upper[k]+margin:
			active[k], values[k] = atUpper, d.upper[k]
		case d.lower[k] < d.upper[k] && (held == atLower && prices[k] < -lpTolerance || held == atUpper && prices[k] > lpTolerance):
			active[k], prices[k] = loose, 0
		default:
			continue
		}
		changes++
	}
	copy(x, values)
	copy(duals, prices[n:])
	return changes
}

func (at *point) reducedCosts(duals []float64) []float64 {
	costs := slices.Clone(at.gradient)
	for i, y := range duals {
		at.jacobian.AddTo(costs, i, -y)
	}
	return costs
}

// solveActive solves the Kuhn-Tucker equations of an active set by Newton's
// method. With F the loose columns, R the active rows, J their slopes and H
// the Hessian of the Lagrangian, each iteration solves
//
//	H Δx − Jᵀ Δy = Jᵀy − gradient   over F
//	J Δx         = limit − activity  over R.
//
// It returns its last point and duals, and whether they have settled.
func (d *descent) solveActive(ctx context.Context, at *point, duals []float64, active []side) (*point, []float64, bool) {
	n := len(at.x)
	place, unknowns := make([]int, len(active)), 0 // of each column's move and row's dual, or -1
	for k, held := range active {
		if place[k] = -1; (held == loose) == (k < n) {
			place[k] = unknowns
			unknowns++
		}
	}
	for range newtonSteps {
		residual := d.residual(at, duals, active)
		if largest(residual) == 0 {
			return at, duals, true
		}
		change := d.solveSquare(ctx, d.kuhnTucker(at, duals, place, unknowns), residual)
		if change == nil {
			break
		}
		z, size := slices.Concat(at.x, duals), 0.0
		for k, u := range place {
			if u >= 0 {
				z[k] += change[u]
				size = max(size, math.Abs(change[u])/max(1, math.Abs(z[k])))
			}
		}
		if !(largest(z) < horizon) {
			break
		}
		if at, duals = d.evaluate(z[:n:n]), z[n:]; size < settled {
			return at, duals, true
		}
	}
	return at, duals, false
}

// residual returns the right-hand side of Newton's equations.
func (d *descent) residual(at *point, duals []float64, active []side) []float64 {
	n, costs := len(at.x), at.reducedCosts(duals)
	var residual []float64
	for k, held := range active {
		switch {
		case k < n && held == loose:
			residual = append(residual, -costs[k])
		case k >= n && held == atLower:
			residual = append(residual, d.lower[k]-at.activities[k-n])
		case k >= n && held == atUpper:
			residual = append(residual, d.upper[k]-at.activities[k-n])
		}
	}
	return residual
}

// kuhnTucker returns the matrix of Newton's equations, by column.
func (d *descent) kuhnTucker(at *point, duals []float64, place []int, unknowns int) *sparse.Matrix {
	n, columns := len(at.x), make([][]model.Entry, unknowns)
	add := func(equation, unknown int, value float64) {
		if equation >= 0 && unknown >= 0 && value != 0 {
			columns[unknown] = append(columns[unknown], model.Entry{Row: equation, Value: value})
		}
	}
	curve := func(terms []model.QuadTerm, weight float64) {
		for _, t := range terms {
			add(place[t.I], place[t.J], weight*t.Value)
			add(place[t.J], place[t.I], weight*t.Value)
		}
	}
	curve(d.p.Quadratic, d.p.Sense.Sign())
	for i, y := range duals {
		curve(d.p.Rows[i].Quadratic, -y)
		index, value := at.jacobian.Line(i)
		for e, j := range index {
			add(place[n+i], place[j], value[e])
			add(place[j], place[n+i], -value[e])
		}
	}
	m, line := sparse.NewMatrix(unknowns, unknowns, 0), newAccumulator(unknowns)
	for _, entries := range columns {
		for _, e := range entries {
			line.add(e.Row, e.Value)
		}
		line.flush(m)
	}
	return m
}

// solveSquare returns a solution of m z = b, or nil if there is none.
// It poses the system as an LP with no bounds, whose first basis is m itself, so
// that a singular system is solved too if it is consistent.
func (d *descent) solveSquare(ctx context.Context, m *sparse.Matrix, b []float64) []float64 {
	n, size := len(b), largest(b)
	if !(size < math.Inf(1)) {
		return nil
	}
	size = max(size, faintResidual)
	for k := range b {
		b[k] /= size
	}
	lp := simplex.New(&form.LP{
		A: m, Cost: make([]float64, n),
		Lower: append(slices.Repeat([]float64{math.Inf(-1)}, n), b...), Upper: append(slices.Repeat([]float64{math.Inf(1)}, n), b...),
	}, simplex.Options{})
	defer d.charge(lp)
	lp.SetStates(append(slices.Repeat([]model.State{model.Basic}, n), make([]model.State, n)...))
	if lp.SetIterationLimit(n + 1); lp.Solve(ctx) != simplex.Optimal {
		return nil
	}
	z := slices.Clone(lp.Values()[:n])
	for k := range z {
		z[k] *= size
	}
	return z
}
