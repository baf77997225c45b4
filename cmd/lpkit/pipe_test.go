package main

import (
	"encoding/json"
	"flag"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
)

var pipeBytes = flag.Int64("pipe-bytes", 8000, "take the corpus models of up to this size through presolve, scale and other solvers")

// TestPipeOnTheCorpus solves each stage of presolve | scale with lpkit and with
// clp, and maps cbc's solution of the last one back.
func TestPipeOnTheCorpus(t *testing.T) {
	clp, cbc := corpus.Peer(t, "clp"), corpus.Peer(t, "cbc")
	t.Setenv("OPENBLAS_NUM_THREADS", "1")
	for _, c := range slices.Concat(corpus.Cases(t, "models/netlib"), corpus.Cases(t, "models/kennington")) {
		if info, err := os.Stat(c.Path); err == nil && info.Size() > *pipeBytes {
			continue
		}
		t.Run(c.Name, func(t *testing.T) {
			dir := t.TempDir()
			small, scaled := filepath.Join(dir, "small.mps"), filepath.Join(dir, "scaled.mps")
			theirs, ours := filepath.Join(dir, "cbc.sol"), filepath.Join(dir, "original.sol")
			succeed(t, "lpkit", "presolve", c.Path, "-o", small)
			succeed(t, "lpkit", "scale", small, "-o", scaled)
			requireProvedOptimum(t, c, succeed(t, "lpkit", "solve", scaled, "--json"))

			for _, stage := range []string{small, scaled} {
				log := succeed(t, clp, stage, "-dualsimplex")
				found := regexp.MustCompile(`Optimal objective (\S+)`).FindStringSubmatch(log)
				if found == nil {
					t.Fatalf("clp on %s:\n%s", stage, log)
				}
				if optimum, _ := strconv.ParseFloat(found[1], 64); !c.Matches(optimum, 1e-6) {
					t.Errorf("clp solves %s to %v, want %v", stage, optimum, c.Objective)
				}
			}
			succeed(t, cbc, scaled, "-dualsimplex", "-printingOptions", "all", "-solution", theirs)
			requireProvedOptimum(t, c, succeed(t, "lpkit", "postsolve", scaled, "--solution", theirs, "--json", "--write-solution", ours))
			succeed(t, "lpkit", "verify", c.Path, "--solution", ours)
		})
	}
}

// succeed runs a program that must exit with 0, and returns its output.
func succeed(t *testing.T, program string, args ...string) string {
	t.Helper()
	got := outcomeOf(t, process(t, program, args...))
	if got.code != 0 {
		t.Fatalf("%s %s: exit %d: %.400s%.400s", program, strings.Join(args, " "), got.code, got.stderr, got.stdout)
	}
	if program == "lpkit" && args[0] == "postsolve" && got.stderr != "" {
		t.Log(got.stderr)
	}
	return got.stdout
}

// requireProvedOptimum relies on lpkit printing only duals that pass the check.
func requireProvedOptimum(t *testing.T, c corpus.Case, output string) {
	t.Helper()
	var got struct {
		Status, Reason string
		Objective      float64
		Rows           []struct{ Dual *float64 }
	}
	must(t, json.Unmarshal([]byte(output), &got))
	if got.Status != "optimal" || !c.Matches(got.Objective, 1e-6) || got.Rows[0].Dual == nil {
		t.Errorf("got %s %v (%s), want the optimum %v with duals", got.Status, got.Objective, got.Reason, c.Objective)
	}
}
