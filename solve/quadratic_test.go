package solve_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve"
)

var interiorCases = flag.Uint64("interior-cases", 1000, "random models in each test of the barrier method")

// checkedAnswer solves p, and fails unless the answer is a verdict with its proof.
func checkedAnswer(t *testing.T, p *model.Problem, opts solve.Options) *model.Solution {
	t.Helper()
	s, err := solve.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	tol := model.Tolerances{Feasibility: opts.FeasibilityTol, Optimality: opts.OptimalityTol, Gap: opts.OptimalityTol}
	if err := model.Check(p, s, tol).Err(); err != nil || s.Status == model.Limit {
		t.Errorf("%s by %v: %v (%s): %v", p.Name, opts.Method, s.Status, s.Reason, err)
	}
	return s
}

func sameOutcome(a, b *model.Solution, tolerance float64) bool {
	return a.Status == b.Status &&
		(a.Status != model.Optimal || math.Abs(a.Objective-b.Objective) <= tolerance*max(1, math.Abs(a.Objective)))
}

func publicModel(t *testing.T, c corpus.Case) *model.Problem {
	t.Helper()
	deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return deck.Problem
}

// nearestPoint minimises (x−3)² + (y−2)² + (z+1)² with x + y ≤ 3, x − y ≤ 5 and z ≥ 0.
func nearestPoint() *model.Problem {
	p := &model.Problem{Constant: 14}
	for j, cost := range []float64{-6, -4, 2} {
		p.AddColumn("xyz"[j:j+1], cost, 0, model.Inf())
		p.Quadratic = append(p.Quadratic, model.QuadTerm{I: j, J: j, Value: 1})
	}
	p.AddRow("sum", -model.Inf(), 3, model.Term{Column: 0, Value: 1}, model.Term{Column: 1, Value: 1})
	p.AddRow("difference", -model.Inf(), 5, model.Term{Column: 0, Value: 1}, model.Term{Column: 1, Value: -1})
	return p
}

func TestQuadraticAnswerIsClean(t *testing.T) {
	s := checkedAnswer(t, nearestPoint(), solve.Options{NoPresolve: true})
	got := slices.Concat(s.Values, s.Duals, s.ReducedCosts, []float64{s.Objective})
	for k, want := range []float64{2, 1, 0, -2, 0, 0, 0, 2, 3} {
		if math.Abs(got[k]-want) > 1e-14*math.Abs(want) {
			t.Fatalf("values, duals, reduced costs and objective are %v", got)
		}
	}
}

func TestQuadraticRefusals(t *testing.T) {
	saddle := nearestPoint()
	saddle.Quadratic[1].Value = -1
	var unsupported *solve.UnsupportedError
	_, err := solve.Solve(t.Context(), saddle, solve.Options{Method: solve.Barrier})
	if !errors.As(err, &unsupported) || !strings.Contains(err.Error(), "not convex (see y * y)") {
		t.Errorf("a saddle gave %v", err)
	}
	if _, err = solve.Solve(t.Context(), nearestPoint(), solve.Options{Method: solve.Dual}); !errors.As(err, &unsupported) {
		t.Errorf("the dual simplex method gave %v", err)
	}
}

func TestBarrierStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	s, err := solve.Solve(ctx, nearestPoint(), solve.Options{NoPresolve: true, Progress: func(solve.Progress) { cancel() }})
	if err != nil || s.Status != model.Limit || s.Reason != "interrupted" || s.Duals != nil {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestRandomQuadraticsAgreeInAnyDisguise(t *testing.T) {
	seen := map[model.Status]int{}
	seeds := []uint64{2674, 6892, 9848, 21914} // unbounded, and the iterates leap far out along the ray
	for seed := range *interiorCases {
		seeds = append(seeds, seed)
	}
	for _, seed := range seeds {
		rng := rand.New(rand.NewPCG(seed, 8))
		size := 3 + int(seed%20)
		p := modeltest.Random(rng, modeltest.Shape{Rows: size, Columns: size, Features: model.HasQuadraticObjective})
		p.Name = fmt.Sprint("seed ", seed)
		plain := checkedAnswer(t, p, solve.Options{NoPresolve: true})
		disguised := checkedAnswer(t, modeltest.Rescale(rng, p, 100), solve.Options{NoPresolve: seed%2 == 0})
		if !sameOutcome(plain, disguised, 1e-6) {
			t.Errorf("seed %d: %v %v, but in disguise %v %v", seed, plain.Status, plain.Objective, disguised.Status, disguised.Objective)
		}
		seen[plain.Status]++
	}
	if seen[model.Optimal] == 0 || seen[model.Infeasible] == 0 || seen[model.Unbounded] == 0 {
		t.Errorf("the verdicts were only %v", seen)
	}
}

func TestBarrierAgreesWithSimplex(t *testing.T) {
	for seed := range *interiorCases {
		p := modeltest.Random(rand.New(rand.NewPCG(seed, 9)), modeltest.Shape{Rows: 15, Columns: 15})
		want := checkedAnswer(t, p, solve.Options{Method: solve.Dual})
		got := checkedAnswer(t, p, solve.Options{Method: solve.Barrier, NoPresolve: true})
		if !sameOutcome(want, got, 1e-9) || got.Status == model.Optimal && got.Basis == nil {
			t.Fatalf("seed %d: %+v, want %+v", seed, got, want)
		}
	}
}

func TestPublicQuadraticPrograms(t *testing.T) {
	for _, c := range corpus.Cases(t, "models/qp") {
		if c.Name == "liswet8.qps.gz" {
			// The published 7144.7006 has its point misplaced: there is a feasible
			// point at a tenth of it.
			c.Objective = 714.47006
		}
		if s := checkedAnswer(t, publicModel(t, c), solve.Options{}); s.Status != model.Optimal || !c.Matches(s.Objective, 1e-5) {
			t.Errorf("%s: %v %.10g, want %.10g", c.Name, s.Status, s.Objective, c.Objective)
		}
	}
}

func TestBarrierOnNetlib(t *testing.T) {
	for _, c := range corpus.Cases(t, "models/netlib") {
		s := checkedAnswer(t, publicModel(t, c), solve.Options{Method: solve.Barrier})
		if s.Status != model.Optimal || s.Basis == nil || !c.Matches(s.Objective, 1e-7) {
			t.Errorf("%s: %v %.10g, want %.10g", c.Name, s.Status, s.Objective, c.Objective)
		}
	}
}
