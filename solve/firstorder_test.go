package solve_test

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

func TestPDHGAgreesWithExactMethods(t *testing.T) {
	undecided := 0
	for seed := range *interiorCases / 4 {
		shape := modeltest.Shape{Rows: 10, Columns: 10}
		if seed%2 == 0 {
			shape.Features = model.HasQuadraticObjective
		}
		p := modeltest.Random(rand.New(rand.NewPCG(seed, 10)), shape)
		want := checkedAnswer(t, p, solve.Options{})
		got, err := solve.Solve(t.Context(), p, solve.Options{Method: solve.PDHG, NoPresolve: seed%3 > 0})
		switch {
		case err != nil:
			t.Fatal(err)
		case got.Status == model.Limit && want.Status != model.Optimal:
			undecided++
			t.Logf("seed %d is %v: %s", seed, want.Status, got.Reason)
		case !sameOutcome(want, got, 1e-5) || !model.Check(p, got, model.Tolerances{}).OK():
			t.Errorf("seed %d: %v %v (%s), want %v %v", seed, got.Status, got.Objective, got.Reason, want.Status, want.Objective)
		}
	}
	if undecided > int(*interiorCases)/200 {
		t.Errorf("%d models with no optimum got no verdict", undecided)
	}
}

func TestPDHGOnPublicModels(t *testing.T) {
	names := []string{"afiro", "bandm", "degen2", "israel", "sc205", "ship04s", "aug3dcqp", "cvxqp2_s", "dual1", "qafiro", "qsc205"}
	for _, c := range append(corpus.Cases(t, "models/netlib"), corpus.Cases(t, "models/qp")...) {
		if name, _, _ := strings.Cut(c.Name, "."); slices.Contains(names, name) {
			s := checkedAnswer(t, publicModel(t, c), solve.Options{Method: solve.PDHG, FeasibilityTol: 1e-4, OptimalityTol: 1e-4})
			if !c.Matches(s.Objective, 2e-4) {
				t.Errorf("%s: %.10g, want %.10g", name, s.Objective, c.Objective)
			}
		}
	}
}

func TestGameReachesALooseTolerance(t *testing.T) {
	boxed := vans()
	boxed.Columns[0].Lower, boxed.Columns[0].Upper, boxed.Columns[1].Lower = -3, 5, -model.Inf()
	for _, p := range []*model.Problem{vans(), boxed, nearestPoint()} {
		want := checkedAnswer(t, p, solve.Options{})
		if got := checkedAnswer(t, p, solve.Options{Method: solve.Game, FeasibilityTol: 5e-3, OptimalityTol: 5e-3}); !sameOutcome(want, got, 1e-2) {
			t.Errorf("%v %v, want %v", got.Status, got.Objective, want.Objective)
		}
	}
}

func TestGameOnTheExcavators(t *testing.T) {
	p := publicModel(t, corpus.Case{Path: corpus.Path(t, "papers/excavators.lp")})
	s, err := solve.Solve(t.Context(), p, solve.Options{Method: solve.Game})
	if err != nil || !model.Check(p, s, model.Tolerances{}).OK() || math.Abs(s.Objective/70.49327354-1) > 0.01 {
		t.Errorf("got %+v, %v", s, err)
	}
}

func TestMatrixFreeMethodsClaimNoMoreThanTheyReach(t *testing.T) {
	for _, method := range []solve.Method{solve.PDHG, solve.Game} {
		ctx, cancel := context.WithCancel(t.Context())
		opts := solve.Options{Method: method, NoPresolve: true, OptimalityTol: 1e-12, Progress: func(solve.Progress) { cancel() }}
		s, err := solve.Solve(ctx, vans(), opts)
		if err != nil || s.Status != model.Limit || s.Duals != nil || !strings.Contains(s.Reason, "relative errors of") {
			t.Errorf("%v: got %+v, %v", method, s, err)
		}
		cancel()
	}
}

func TestGameEndsOnAnInfeasibleModel(t *testing.T) {
	p := vans()
	p.Columns[0].Lower = 20
	if s, err := solve.Solve(t.Context(), p, solve.Options{Method: solve.Game}); err != nil || s.Status != model.Limit || s.Values != nil {
		t.Errorf("got %+v, %v", s, err)
	}
}
