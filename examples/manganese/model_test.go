package main

import (
	"bytes"
	"math"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve"
)

// optimum is the cost over 13 years, as the README gives it.
const optimum = 1449914.684

func expectOptimum(t *testing.T, solver string, got float64) {
	t.Helper()
	if math.Abs(got-optimum) > 1e-6*optimum {
		t.Errorf("%s gives %.10g, want %.10g", solver, got, float64(optimum))
	}
}

func TestMethodsAgreeOnTheWrittenModel(t *testing.T) {
	var text bytes.Buffer
	if err := write(&text, 13); err != nil || !strings.Contains(text.String(), "invented") {
		t.Fatalf("got %v, and the text %.80q", err, text.String())
	}
	deck, err := modelio.Read(&text, "manganese.lp", modelio.ReadOptions{})
	if err != nil || len(deck.Warnings) > 0 {
		t.Fatal(err, deck)
	}
	for _, method := range []solve.Method{solve.Barrier, solve.PDHG} {
		s, err := solve.Solve(t.Context(), deck.Problem, solve.Options{Method: method})
		if err != nil || s.Status != model.Optimal {
			t.Fatalf("%v: %+v, %v", method, s, err)
		}
		expectOptimum(t, method.String(), s.Objective)
	}
}

func TestClpAgrees(t *testing.T) {
	corpus.Peer(t, "clp")
	path := filepath.Join(t.TempDir(), "manganese.mps")
	if _, err := modelio.WriteFile(path, build(13), modelio.WriteOptions{}); err != nil {
		t.Fatal(err)
	}
	output, err := exec.CommandContext(t.Context(), "clp", path, "-barrier").CombinedOutput()
	found := regexp.MustCompile(`Optimal objective (\S+)`).FindSubmatch(output)
	if err != nil || found == nil {
		t.Fatalf("%v\n%s", err, output)
	}
	objective, err := strconv.ParseFloat(string(found[1]), 64)
	if err != nil {
		t.Fatal(err)
	}
	expectOptimum(t, "clp", objective)
}

func TestLongerPlansCostMore(t *testing.T) {
	last := 0.0
	for _, years := range []int{1, 2, 11, 40} {
		s, err := solve.Solve(t.Context(), build(years), solve.Options{})
		if err != nil || s.Status != model.Optimal || s.Objective <= last {
			t.Fatalf("%d years, after a cost of %v: %+v, %v", years, last, s, err)
		}
		last = s.Objective
	}
	if err := write(&bytes.Buffer{}, 0); err == nil {
		t.Error("a plan for no years was written")
	}
}
