package curve

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

// sumOfSquares returns the terms of some squares of random sums, so that with
// fewer squares than columns its matrix is singular.
func sumOfSquares(rng *rand.Rand, columns, squares int) []model.QuadTerm {
	var terms []model.QuadTerm
	for range squares {
		sum := make([]float64, columns)
		for j := range sum {
			sum[j] = float64(rng.IntN(7) - 3)
		}
		for i, a := range sum {
			for j, b := range sum {
				terms = append(terms, model.QuadTerm{I: i, J: j, Value: a * b})
			}
		}
	}
	return model.MergeQuadratic(terms)
}

func TestConvexBlocksBecomeEqualSumsOfSquares(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 0))
		n := 2 + rng.IntN(7)
		p := &model.Problem{Quadratic: sumOfSquares(rng, n, 1+rng.IntN(n+2))}
		for range n {
			p.AddColumn("", 0, math.Inf(-1), math.Inf(1))
		}
		linear, curves := Lift(t.Context(), p)
		x := make([]float64, len(linear.Columns))
		for j := range n {
			x[j] = rng.NormFloat64()
		}
		sums := linear.ActivitiesAt(x)
		for j := n; j < len(x); j++ {
			for _, e := range linear.Columns[j].Entries {
				x[j] = sums[e.Row] // the row that defines it
			}
		}
		for _, c := range curves {
			if !c.IsConvex() {
				t.Fatalf("seed %d: a convex block needs branching on %v", seed, c.Factors())
			}
			x[c.Product()] = x[c.Factors()[0]] * x[c.Factors()[0]]
		}
		if got, want := linear.ObjectiveAt(x), p.ObjectiveAt(x[:n]); math.Abs(got-want) > 1e-9*max(1, want) {
			t.Errorf("seed %d: the squares add up to %v, and the block to %v", seed, got, want)
		}
	}
}

func TestQuotientsOfIntervals(t *testing.T) {
	inf := math.Inf(1)
	for _, c := range []struct{ top, bottom, want interval }{
		{interval{2, 6}, interval{1, 2}, interval{1, 6}},
		{interval{-6, 2}, interval{2, inf}, interval{-3, 1}},
		{interval{2, 6}, interval{-1, 2}, interval{1, inf}},
		{interval{0, 6}, interval{0, 2}, interval{-inf, inf}},
		{interval{2, 6}, interval{-2, -1}, interval{inf, -inf}},
	} {
		if got := c.top.overPositive(c.bottom); got != c.want {
			t.Errorf("%v over %v is %v, want %v", c.top, c.bottom, got, c.want)
		}
	}
}
