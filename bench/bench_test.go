package main

import (
	"bufio"
	"bytes"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve"
)

func TestJudge(t *testing.T) {
	nan := math.NaN()
	hundred := corpus.Case{Status: "optimal", Objective: 100}
	for name, c := range map[string]struct {
		answer answer
		want   corpus.Case
		sense  model.Sense
		grade  grade
	}{
		"right":                  {answer{model.Optimal, 100.00001, 100, 0}, hundred, model.Minimize, proved},
		"within the gap":         {answer{model.Optimal, 100.009, 100, 0}, hundred, model.Minimize, proved},
		"beyond the gap":         {answer{model.Optimal, 100.02, nan, 0}, hundred, model.Minimize, wrong},
		"better than possible":   {answer{model.Optimal, 99.999, nan, 0}, hundred, model.Minimize, wrong},
		"no objective":           {answer{model.Optimal, nan, nan, 0}, hundred, model.Minimize, wrong},
		"wrong status":           {answer{model.Infeasible, nan, nan, 0}, hundred, model.Minimize, wrong},
		"honest limit":           {answer{model.Limit, 105, 95, 0}, hundred, model.Minimize, stopped},
		"bound past the optimum": {answer{model.Limit, 105, 101, 0}, hundred, model.Minimize, wrong},
		"rounded bound":          {answer{model.Limit, 105, 100.0005, 1e-3}, hundred, model.Minimize, stopped},
		"limit when maximising":  {answer{model.Limit, 105, 110, 0}, hundred, model.Maximize, wrong},
		"open problem":           {answer{model.Limit, 105, 95, 0}, corpus.Case{Status: "open", Objective: nan}, model.Minimize, stopped},
		"silence":                {noAnswer(), hundred, model.Minimize, failed},
	} {
		if got, fault := judge(c.answer, c.want, c.sense, 1e-6, 1e-4); got != c.grade {
			t.Errorf("%s: %v (%s), want %v", name, got, fault, c.grade)
		}
	}
}

func TestShiftedMean(t *testing.T) {
	if got := shiftedMean([]float64{0, 3}, 1); math.Abs(got-1) > 1e-12 {
		t.Errorf("got %v, want 1", got)
	}
}

func TestRunGradesEveryInstalledSolver(t *testing.T) {
	corpus.Peer(t, "go")
	folder := t.TempDir()
	if err := os.CopyFS(folder, os.DirFS("../testdata/models")); err != nil {
		t.Fatal(err)
	}
	const expected = "file\tstatus\tobjective\nvans.lp\toptimal\t22800\nknapsack.lp\toptimal\t51\n" +
		"overbooked.lp\tinfeasible\t\nrunaway.lp\tunbounded\t\ndiet.mps\toptimal\t8\n" // the last is false
	if err := os.WriteFile(filepath.Join(folder, "expected.tsv"), []byte(expected), 0o666); err != nil {
		t.Fatal(err)
	}
	var out strings.Builder
	if err := dispatch(t.Context(), &out, []string{"run", folder, "-repeats", "2"}); !errors.Is(err, errFaults) {
		t.Fatalf("error %v after\n%s", err, &out)
	}
	if !regexp.MustCompile(`\nlpkit +5 +4 +0 +0 +1 `).MatchString(out.String()) {
		t.Errorf("lpkit should have proved four and been called wrong on one:\n%s", &out)
	}
	for _, fault := range regexp.MustCompile(`(?m)^\S+ on (\w+): .*`).FindAllStringSubmatch(out.String(), -1) {
		if fault[1] != "diet" {
			t.Errorf("a right answer was misread: %s", fault[0])
		}
	}
}

func TestDeckIsCleanMPS(t *testing.T) {
	var text bytes.Buffer
	w := bufio.NewWriter(&text)
	writeDeck(w, 1000)
	if err := w.Flush(); err != nil {
		t.Fatal(err)
	}
	deck, err := modelio.Read(&text, "deck", modelio.ReadOptions{Format: modelio.FixedMPS})
	if err != nil {
		t.Fatal(err)
	}
	if p := deck.Problem; len(p.Columns) != 1000 || p.Nonzeros() != 5000 || len(deck.Warnings) > 0 {
		t.Errorf("%d columns, %d entries, warnings %v", len(p.Columns), p.Nonzeros(), deck.Warnings)
	}
}

func TestPlantedModelsAreWhatTheyClaim(t *testing.T) {
	corpus.Peer(t, "glpsol")
	o := oracle{path: filepath.Join(t.TempDir(), "oracle")}
	for name, c := range map[string]struct {
		generate func(*rand.Rand) *model.Problem
		want     model.Status
	}{
		"degenerate":        {middling(func(planted) {}), model.Optimal},
		"contradicted":      {middling(planted.contradict), model.Infeasible},
		"open":              {middling(planted.openRay), model.Unbounded},
		"integer":           {integer(func(planted) {}), model.Optimal},
		"integer, stranded": {integer(planted.strand), model.Infeasible},
		"integer, open":     {integer(planted.openRay), model.Unbounded},
	} {
		decided := 0 // glpsol may run out of time, which says nothing of the model
		for seed := range uint64(4) {
			a, err := o.answer(t.Context(), c.generate(rand.New(rand.NewPCG(seed, 0))))
			if a.status == c.want {
				decided++
			} else if err != nil || a.status != model.Failed {
				t.Errorf("%s: %v, error %v", name, a.status, err)
			}
		}
		if decided == 0 {
			t.Errorf("%s: glpsol decided no case", name)
		}
	}
}

func TestAssessCatchesFaults(t *testing.T) {
	p := plant(rand.New(rand.NewPCG(1, 1)), 5, 5, 0).finish()
	s, err := solve.Solve(t.Context(), p, solve.Options{})
	if err != nil {
		t.Fatal(err)
	}
	assess := func(objective float64) finding {
		tr := trial{base: p, problem: p, want: corpus.Case{Status: "optimal", Objective: objective}}
		found, _ := tr.assess(s, 1e-6)
		return found
	}
	if assess(s.Objective) != agreed || assess(s.Objective+1) != wrongAnswer || assess(s.Objective-1) != wrongAnswer {
		t.Error("the objective is not compared")
	}
	s.Duals = nil
	if assess(s.Objective) != wrongAnswer {
		t.Error("the evidence is not checked")
	}
}

func TestDifferentialFindsNoFault(t *testing.T) {
	corpus.Peer(t, "glpsol")
	var out strings.Builder
	if err := dispatch(t.Context(), &out, []string{"differential", "-cases", "100", "-save", t.TempDir()}); err != nil {
		t.Errorf("%v\n%s", err, &out)
	}
}
