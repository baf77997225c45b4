package solve_test

import (
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve"
)

func TestPublicLinearPrograms(t *testing.T) {
	for _, c := range append(corpus.Cases(t, "models/netlib"), corpus.Cases(t, "models/infeasible")...) {
		t.Run(c.Status+"/"+c.Name, func(t *testing.T) {
			t.Parallel()
			deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			p, rng := deck.Problem, rand.New(rand.NewPCG(1, 1))
			expectLinear(t, c, p, solve.Options{})
			expectLinear(t, c, modeltest.Shuffle(rng, p), solve.Options{})
			if p.Nonzeros() < 20_000 {
				expectLinear(t, c, p, solve.Options{Method: solve.Primal, NoPresolve: true})
				expectLinear(t, c, modeltest.Rescale(rng, p, 100), solve.Options{Method: solve.Dual, NoPresolve: true})
			}
		})
	}
}

func expectLinear(t *testing.T, c corpus.Case, p *model.Problem, opts solve.Options) {
	t.Helper()
	s, err := solve.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	if err := model.Check(p, s, model.Tolerances{}).Err(); err != nil {
		t.Fatalf("%v method: %v: %v (%s)", opts.Method, s.Status, err, s.Reason)
	}
	if c.Name == "cplex2.mps.gz" {
		return // feasible within the tolerance: either verdict stands, once checked
	}
	if s.Status.String() != c.Status || s.Status == model.Optimal && !c.Matches(s.Objective, 1e-7) {
		t.Errorf("%v method: %v %.12g, want %s %.12g", opts.Method, s.Status, s.Objective, c.Status, c.Objective)
	}
}
