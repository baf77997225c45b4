package transform_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
	"github.com/lpkit-go/lpkit/transform"
)

// forRandomModels calls test with seeded models and their answers.
func forRandomModels(t *testing.T, shape modeltest.Shape, test func(seed uint64, p *model.Problem, s *model.Solution)) {
	shape.Rows, shape.Columns = 6, 6
	for seed := range uint64(400) {
		p := modeltest.Random(rand.New(rand.NewPCG(seed, 5)), shape)
		test(seed, p, exactAnswer(t, p, nil))
	}
}

func exactAnswer(t *testing.T, p *model.Problem, err error) *model.Solution {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
	s, err := solve.Solve(t.Context(), p, solve.Options{Threads: 1, Gap: new(0.0)})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func sameAnswer(a, b *model.Solution, sign float64) bool {
	return a.Status == b.Status && (a.Status != model.Optimal || math.Abs(a.Objective-sign*b.Objective) < 1e-6)
}

func TestDualObeysTheDualityTheorem(t *testing.T) {
	forRandomModels(t, modeltest.Shape{}, func(seed uint64, p *model.Problem, primal *model.Solution) {
		q, err := transform.Dual(p)
		dual := exactAnswer(t, q, err)
		switch {
		case primal.Status == model.Optimal && !sameAnswer(primal, dual, 1),
			primal.Status == model.Unbounded && dual.Status != model.Infeasible,
			primal.Status == model.Infeasible && dual.Status == model.Optimal:
			t.Fatalf("seed %d: primal %v %g, dual %v %g", seed, primal.Status, primal.Objective, dual.Status, dual.Objective)
		case dual.Status == model.Optimal && !model.CheckPoint(p, dual.Duals, model.Tolerances{}).OK():
			t.Fatalf("seed %d: the dual's shadow prices are not a plan of the primal", seed)
		}
		again, err := transform.Dual(q)
		if !sameAnswer(primal, exactAnswer(t, again, err), 1) {
			t.Fatalf("seed %d: the dual of the dual has another answer", seed)
		}
	})
}

func TestStandardFormKeepsTheAnswer(t *testing.T) {
	for _, shape := range []modeltest.Shape{{}, {Features: model.HasIntegers, Bounded: true, Feasible: true}} {
		forRandomModels(t, shape, func(seed uint64, p *model.Problem, want *model.Solution) {
			q, err := transform.Standard(p)
			if !sameAnswer(want, exactAnswer(t, q, err), 1) {
				t.Fatalf("seed %d: the answer changed", seed)
			}
			if slices.ContainsFunc(q.Rows, func(r model.Row) bool { return !r.IsEquation() }) ||
				slices.ContainsFunc(q.Columns, func(c model.Column) bool { return c.Lower != 0 || c.Upper != model.Inf() }) {
				t.Fatalf("seed %d: not in standard form", seed)
			}
		})
	}
}

func TestRewritingKeepsTheAnswer(t *testing.T) {
	forRandomModels(t, modeltest.Shape{Features: model.AnyDiscrete, Bounded: true}, func(seed uint64, p *model.Problem, want *model.Solution) {
		q := transform.GenericNames(transform.BoundsToRows(transform.Negate(p)))
		if !sameAnswer(want, exactAnswer(t, q, nil), -1) {
			t.Fatalf("seed %d: the answer changed", seed)
		}
	})
}

func TestDroppingAColumnFixesItAtZero(t *testing.T) {
	refused := 0
	forRandomModels(t, modeltest.Shape{Features: model.AnyDiscrete, Bounded: true}, func(seed uint64, p *model.Problem, _ *model.Solution) {
		j := int(seed) % len(p.Columns)
		q, err := transform.Drop(p, nil, []int{j})
		if err != nil {
			refused++
			return
		}
		p.Columns[j].Lower, p.Columns[j].Upper = 0, 0
		if !sameAnswer(exactAnswer(t, p, nil), exactAnswer(t, q, nil), 1) {
			t.Fatalf("seed %d: the answers differ", seed)
		}
	})
	if refused == 0 || refused > 200 {
		t.Errorf("%d drops were refused; only indicators and inner members of sets should be", refused)
	}
}

func TestPerturbLoosensByDistinctAmounts(t *testing.T) {
	forRandomModels(t, modeltest.Shape{Feasible: true}, func(seed uint64, p *model.Problem, _ *model.Solution) {
		q, _, err := transform.Perturb(p, transform.PerturbOptions{Size: 1e-3, Seed: seed})
		if err != nil {
			t.Fatal(err)
		}
		seen := map[float64]bool{}
		for i, r := range p.Rows {
			if r.IsEquation() != q.Rows[i].IsEquation() {
				t.Fatalf("seed %d: an equation was widened", seed)
			}
			for _, share := range []float64{(r.Lower - q.Rows[i].Lower) / (1 + math.Abs(r.Lower)), (q.Rows[i].Upper - r.Upper) / (1 + math.Abs(r.Upper))} {
				if !r.IsEquation() && (share < 0.5e-3 || share > 1e-3 || seen[share]) {
					t.Fatalf("seed %d: row %d moved by the share %g", seed, i, share)
				}
				seen[share] = true
			}
		}
	})
}
