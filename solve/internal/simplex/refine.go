package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// This file does iterative refinement with residuals in twice the working
// precision, which makes the solutions of a well-conditioned basis correct to
// the last digit: 8 comes out as 8.

// A wideSum is a sum of products held as a float and its rounding error.
type wideSum struct{ high, low float64 }

func (s *wideSum) addProduct(a, b float64) {
	product := float64(a * b)
	sum := s.high + product
	part := sum - s.high
	s.low += (s.high - (sum - part)) + (product - part) + math.FMA(a, b, -product)
	s.high = sum
}

func (s *wideSum) value() float64 { return s.high + s.low }

// normalise lists a residual and scales it to a largest entry near 1, out of
// reach of the factorization's drop tolerance. It returns the factor to undo that.
func normalise(residual *sparse.Vector) float64 {
	residual.Relist()
	_, exponent := math.Frexp(largestEntry(residual))
	exponent = max(exponent, -900)
	factor := math.Ldexp(1, -exponent)
	for _, i := range residual.Index {
		residual.Value[i] *= factor
	}
	return 1 / factor
}

// corrected adds a correction to a value, and returns zero if they cancel: the
// value was only rounding error.
func corrected(value, correction float64) float64 {
	const cancelled = 1e-6 // relative to the correction
	if sum := value + correction; math.Abs(sum) > cancelled*math.Abs(correction) {
		return sum
	}
	return 0
}

// refine corrects the basic entries of z, by variable, so that [A −I] z = 0.
func (v *vertex) refine(z []float64) {
	lp, residual := v.lp, &v.scratch
	sums := make([]wideSum, lp.m)
	for j, x := range z[:lp.n] {
		if x == 0 {
			continue
		}
		index, value := lp.a.Line(j)
		for t, i := range index {
			sums[i].addProduct(-value[t], x)
		}
	}
	for i := range sums {
		sums[i].addProduct(1, z[lp.n+i])
		residual.Value[i] = sums[i].value()
	}
	factor := normalise(residual)
	v.factor.Solve(residual)
	for _, position := range residual.Index {
		k := v.basic[position]
		z[k] = corrected(z[k], factor*residual.Value[position])
	}
	residual.Clear()
}

// refineTransposed corrects y, by row, so that Bᵀy has the given entries.
func (v *vertex) refineTransposed(y []float64, target func(position int) float64) {
	residual := &v.scratch
	for position, k := range v.basic {
		residual.Value[position] = v.lp.wideDifference(target(position), int(k), y)
	}
	factor := normalise(residual)
	v.factor.SolveTransposed(residual)
	for _, i := range residual.Index {
		y[i] = corrected(y[i], factor*residual.Value[i])
	}
	residual.Clear()
}

// wideDifference returns c − a_kᵀy.
func (p *program) wideDifference(c float64, k int, y []float64) float64 {
	if k >= p.n {
		return c + y[k-p.n]
	}
	sum := wideSum{high: c}
	index, value := p.a.Line(k)
	for t, i := range index {
		sum.addProduct(-value[t], y[i])
	}
	return sum.value()
}

// Refine improves the values and duals of the present basis to full precision.
// It costs about as much as a few dense iterations.
func (s *Solver) Refine() {
	v, lp := &s.v, s.v.lp
	v.refreshDuals()
	v.refreshPrimal()
	z := make([]float64, len(v.x))
	v.values(z)
	v.refine(z)
	for position, k := range v.basic {
		v.rows[position].value = z[k]
	}
	y := z[:lp.m]
	copy(y, v.d[lp.n:])
	v.refineTransposed(y, func(position int) float64 { return v.cost[v.basic[position]] })
	for i := range y {
		if v.state[lp.n+i] == model.Basic {
			y[i] = 0
		}
	}
	v.priceAll(y)
	s.out.invalidate()
}
