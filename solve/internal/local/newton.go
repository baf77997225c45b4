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
	// settled is the relative change below which a further step is rounding.
	settled = 1e-9
	// faintResidual is the size below which residuals are not magnified further,
	// lest their rounding make a singular system inconsistent.
	faintResidual = 1e-6
)

// newton solves the Kuhn-Tucker equations of a step's active set, starting where
// the step ends. With F the loose columns, R the active rows, J their slopes and
// H the Hessian of the Lagrangian, each iteration solves
//
//	H Δx − Jᵀ Δy = Jᵀy − gradient   over F
//	J Δx         = limit − activity  over R.
//
// It returns its last point and duals, for the caller to check.
func (d *descent) newton(ctx context.Context, s *step) (*point, []float64) {
	at, duals, n := s.to, slices.Clone(s.duals), len(s.move)
	place, unknowns := make([]int, len(s.active)), 0 // of each column's move and row's dual, or -1
	for k, held := range s.active {
		if place[k] = -1; (held == loose) == (k < n) {
			place[k] = unknowns
			unknowns++
		}
	}
	for count := 0; count < newtonSteps && unknowns > 0; count++ {
		change := d.solveSquare(ctx, d.kuhnTucker(at, duals, place, unknowns), d.residual(at, duals, s.active))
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
			break
		}
	}
	return d.evaluate(d.clamp(slices.Clone(at.x))), duals
}

// residual returns the right-hand side of Newton's equations.
func (d *descent) residual(at *point, duals []float64, active []side) []float64 {
	n := len(at.x)
	priced := make([]float64, n)
	for i, y := range duals {
		at.jacobian.AddTo(priced, i, y)
	}
	var residual []float64
	for k, held := range active {
		switch {
		case k < n && held == loose:
			residual = append(residual, priced[k]-at.gradient[k])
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

// solveSquare returns a solution of m z = b, or nil if there is none or b is zero.
// It poses the system as an LP with no bounds, whose first basis is m itself, so
// that a singular system is solved too if it is consistent.
func (d *descent) solveSquare(ctx context.Context, m *sparse.Matrix, b []float64) []float64 {
	n, size := len(b), largest(b)
	if !(size > 0 && size < math.Inf(1)) {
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
