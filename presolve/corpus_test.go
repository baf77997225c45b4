package presolve_test

import (
	"flag"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/presolve"
)

var solveLimit = flag.Int("entries", 12_000, "solve the corpus models that keep at most this many entries")

func reduceFile(t *testing.T, path string) *presolve.Result {
	t.Helper()
	deck, err := modelio.ReadFile(path, modelio.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	r, err := presolve.Reduce(t.Context(), deck.Problem, presolve.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// checkCorpus restores the answer of each model in a folder, with no second
// attempt on the original, and returns the mean share of rows kept.
func checkCorpus(t *testing.T, folder string) float64 {
	t.Helper()
	total, count := 0.0, 0.0
	for _, c := range corpus.Cases(t, folder) {
		t.Run(c.Name, func(t *testing.T) {
			r := reduceFile(t, c.Path)
			total, count = total+float64(len(r.Problem.Rows))/float64(len(r.Original.Rows)), count+1
			if r.Verdict == nil && r.Problem.Nonzeros() > *solveLimit {
				return
			}
			s, _, err := throughPresolve(r)
			if err != nil {
				t.Fatal(err)
			}
			if s.Status.String() != c.Status || s.Status == model.Optimal && !c.Matches(s.Objective, 1e-7) {
				t.Errorf("got %v %v, want %v %v", s.Status, s.Objective, c.Status, c.Objective)
			}
			if err := model.Check(r.Original, s, model.Tolerances{}).Err(); err != nil {
				t.Error(err)
			}
			if s.Status != model.Optimal {
				return
			}
			if err := checkStates(r.Original, s); err != nil {
				t.Error(err)
			}
			if pivots, _ := cleanUpPivots(r.Original, s.Basis); pivots > 0 {
				t.Logf("%d clean-up pivots", pivots)
			}
		})
	}
	return total / count
}

func TestNetlib(t *testing.T) {
	const keptByClp = 0.666
	kept := checkCorpus(t, "models/netlib")
	if t.Logf("mean share of rows kept: %.4f", kept); kept > keptByClp {
		t.Errorf("that is more than clp's %v", keptByClp)
	}
}

func TestKennington(t *testing.T) {
	t.Logf("mean share of rows kept: %.4f", checkCorpus(t, "models/kennington"))
}
