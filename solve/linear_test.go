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

// Holding the objective exactly at its optimum and then changing the costs makes
// a basis so ill-conditioned that its solves are noisier than the tolerances.
// The methods must not chase that noise.
func TestWarmSolvesOnTheOptimalFaceEnd(t *testing.T) {
	for _, name := range []string{"sierra", "pilot4", "scfxm3", "ganges", "perold"} {
		deck, err := modelio.ReadFile(corpus.Path(t, "models/netlib/"+name+".mps.gz"), modelio.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		p, rng := deck.Problem, rand.New(rand.NewPCG(2, 2))
		lp, err := solve.NewLP(p, solve.Options{FeasibilityTol: 1e-8, OptimalityTol: 1e-8})
		if err != nil {
			t.Fatal(err)
		}
		var objective []model.Term
		for j, c := range p.Columns {
			objective = append(objective, model.Term{Column: j, Value: c.Cost})
		}
		lp.AddRow("face", -model.Inf(), lp.Solve(t.Context()).Objective-p.Constant, objective...)
		for j := range p.Columns {
			lp.SetCost(j, float64(rng.IntN(4)))
		}
		if s := lp.Solve(t.Context()); s.Status == model.Failed || s.Iterations > 10*(len(p.Rows)+len(p.Columns)) {
			t.Errorf("%s: %v after %d iterations (%s)", name, s.Status, s.Iterations, s.Reason)
		}
	}
}
