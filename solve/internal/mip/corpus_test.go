package mip

import (
	"path/filepath"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve/internal/mip/cuts"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

func TestDiscreteCasesOfTheCorpus(t *testing.T) {
	solved := 0
	for _, folder := range []string{"dialects/lp", "dialects/mps", "dialects/tableau", "textbook", "papers", "models/wild"} {
		for _, c := range corpus.Cases(t, folder) {
			if c.Status == "error" {
				continue
			}
			deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
			if err != nil {
				t.Fatal(err)
			}
			p := deck.Problem
			if features := p.Features(); features == 0 || features&^model.AnyDiscrete != 0 {
				continue
			}
			solved++
			s := Solve(t.Context(), p, Options{Gap: 1e-6})
			if s.Status.String() != c.Status || s.Status == model.Optimal && !c.Matches(s.Objective, 1e-6) {
				t.Errorf("%s: %v %v; want %s %v", c.Name, s.Status, s.Objective, c.Status, c.Objective)
			}
		}
	}
	if t.Log(solved, "cases"); solved == 0 {
		t.Error("the corpus has no discrete case")
	}
}

// TestNoCutRemovesAPublishedOptimum finds a point with the published objective,
// and holds to it every cut of the model as read.
func TestNoCutRemovesAPublishedOptimum(t *testing.T) {
	quick := []string{
		"bell5", "blend2", "dcmulti", "egout", "fiber", "flugpl", "gen", "gesa2", "gt2", "khb05250", "lseu",
		"mod008", "p0033", "p0201", "p0282", "p0548", "pp08a", "rgn", "set1ch", "stein27", "vpm1",
	}
	checked := 0
	for _, c := range corpus.Cases(t, "models/miplib3") {
		if !slices.ContainsFunc(quick, func(name string) bool { return filepath.Base(c.Path) == name+".mps.gz" }) {
			continue
		}
		deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		s := Solve(t.Context(), deck.Problem, Options{})
		if s.Status != model.Optimal || !c.Matches(s.Objective, 1e-7) {
			t.Fatalf("%s: %v %v; want %v", c.Name, s.Status, s.Objective, c.Objective)
		}
		separateRounds(t.Context(), bareWorker(t.Context(), deck.Problem), cuts.Separators(), 10, func(cut *relax.Cut) {
			if checked++; removes(cut, s.Values) {
				t.Fatalf("%s: a cut removes the optimum by %v", c.Name, cut.Violation(s.Values))
			}
		})
	}
	if t.Log(checked, "cuts checked"); checked < 1000 {
		t.Errorf("only %d cuts were found", checked)
	}
}
