package barrier

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/internal/ldl"
)

// A newton is the linear system of one iteration, for a diagonal Θ ≥ 0:
//
//	−(Q + Θ) dx + Aᵀ dy = f
//	      A dx          = g.
//
// Vectors hold the columns' part and then the rows'. A column with infinite Θ is
// pinned: its dx is zero and its equation is dropped. The factors are those of a
// regularised system, and refinement removes the difference.
type newton struct {
	p *problem
	*plan
	factor  *ldl.Factor
	refiner ldl.Refiner

	theta   []float64
	square  []float64 // the diagonal of Q
	inverse []float64 // 1/(Q + Θ), regularised, for the eliminated columns
	meets   []bool    // whether a row has an entry in a kept column
	weight  []float64 // one over the error allowed in each equation

	reduced, sums []float64 // workspace; sums is zero between uses
}

// regularisation is what is added to the diagonal before factoring.
type regularisation struct {
	eliminated float64 // the least Q + Θ of an eliminated column
	kept       float64 // added to a kept column, which a row may precede in the pivot order
	row        float64 // added to a row that meets a kept column
}

const (
	// pinnedPivot stands for an infinite Θ in the factors.
	pinnedPivot = 1e100
	// diagonalBump is the share by which each row's diagonal is raised: just over
	// its rounding, so that a dependent row gets a small positive pivot.
	diagonalBump = 2e-15
)

func newNewton(p *problem, pl *plan) (*newton, error) {
	factor, err := ldl.NewFactor(pl.pattern, pl.order)
	if err != nil {
		return nil, err
	}
	n, m := p.columns(), p.rows()
	s := &newton{
		p: p, plan: pl, factor: factor,
		theta: make([]float64, n), square: make([]float64, n), inverse: make([]float64, n),
		meets: make([]bool, m), weight: make([]float64, n+m),
		reduced: make([]float64, len(pl.kept)+m), sums: make([]float64, m),
	}
	for j := range n {
		index, value := p.q.Line(j)
		for e, i := range index {
			if int(i) == j {
				s.square[j] = value[e]
			}
		}
	}
	for _, j := range pl.kept {
		index, _ := p.a.Line(j)
		for _, i := range index {
			s.meets[i] = true
		}
	}
	return s, nil
}

// factorize forms and factors the matrix for the present Θ.
func (s *newton) factorize(ctx context.Context, r regularisation) error {
	k, kept := s.pattern, len(s.kept)
	for j, at := range s.slot {
		if diagonal := s.theta[j] + s.square[j]; at < 0 {
			s.inverse[j] = 1 / max(diagonal, r.eliminated)
		} else {
			k.Value[k.Start[at]] = -min(diagonal+r.kept, pinnedPivot)
		}
	}
	a, sums := s.p.a, s.sums
	for i := range sums {
		columns, coefficients := s.short.Line(i)
		for t, j := range columns {
			scaled := coefficients[t] * s.inverse[j]
			index, value := a.Line(int(j))
			for e := len(index) - 1; e >= 0 && int(index[e]) >= i; e-- {
				sums[index[e]] += scaled * value[e]
			}
		}
		index, value := k.Line(kept + i)
		for e, at := range index {
			value[e], sums[int(at)-kept] = sums[int(at)-kept], 0
		}
		value[0] *= 1 + diagonalBump
		if s.meets[i] {
			value[0] += r.row
		}
	}
	return s.factor.Factorize(ctx, k.Value, kept)
}

// Approximate solves the regularised system.
func (s *newton) Approximate(out, rhs []float64) {
	a, n := s.p.a, s.p.columns()
	dy := s.reduced[len(s.kept):]
	copy(dy, rhs[n:])
	for j, at := range s.slot {
		if at < 0 {
			a.AddTo(dy, j, rhs[j]*s.inverse[j])
		} else {
			s.reduced[at] = rhs[j]
		}
	}
	s.factor.Solve(s.reduced)
	for j, at := range s.slot {
		switch {
		case at < 0:
			out[j] = (a.Dot(j, dy) - rhs[j]) * s.inverse[j]
		case s.theta[j] > math.MaxFloat64:
			out[j] = 0
		default:
			out[j] = s.reduced[at]
		}
	}
	copy(out[n:], dy)
}

// Multiply applies the true system.
func (s *newton) Multiply(out, d []float64) {
	p, n := s.p, s.p.columns()
	dy, rows, linear := d[n:], out[n:], p.isLinear()
	clear(rows)
	for j, theta := range s.theta {
		if theta > math.MaxFloat64 {
			out[j] = 0
			continue
		}
		dx := d[j]
		total := -theta * dx
		index, value := p.a.Line(j)
		for e, i := range index {
			total += value[e] * dy[i]
			rows[i] += value[e] * dx
		}
		if !linear {
			total -= p.q.Dot(j, d)
		}
		out[j] = total
	}
}

// allow sets the lengths of error that refinement accepts in the two blocks.
func (s *newton) allow(columns, rows float64) {
	n := s.p.columns()
	fill(s.weight[:n], 1/columns)
	fill(s.weight[n:], 1/rows)
}

// solve sets d to the solution for rhs, refined by at most refinementSteps corrections.
func (s *newton) solve(d, rhs []float64) {
	s.refiner.Solve(s, d, rhs, s.weight, refinementSteps)
}
