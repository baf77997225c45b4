package main

import (
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
)

// printedAnswer is the output of "solve --json", as a user's script reads it.
type printedAnswer struct {
	Status    string
	Objective float64
	Bound     *float64
	Columns   []struct {
		Name        string
		Value       float64
		ReducedCost float64 `json:"reduced_cost"`
	}
	Rows []struct {
		Name string
		Dual float64
	}
}

var exitOfStatus = map[string]int{"optimal": 0, "infeasible": 3, "unbounded": 4}

// TestCorpus runs the real command, with no choices made, on every small case.
func TestCorpus(t *testing.T) {
	for _, folder := range []string{
		"dialects/mps", "dialects/lp", "dialects/tableau", "textbook", "papers", "models/wild", "models/compressed",
	} {
		t.Run(folder, func(t *testing.T) {
			values := printedValues(t, folder)
			for _, c := range corpus.Cases(t, folder) {
				t.Run(c.Name, func(t *testing.T) {
					t.Parallel()
					got := lpkit(t, "solve", c.Path, "--json")
					if c.Status == "error" {
						checkRefusal(t, c, got)
					} else {
						checkValues(t, checkAnswer(t, c, got), values[c.Name])
					}
				})
			}
		})
	}
}

func checkRefusal(t *testing.T, c corpus.Case, got outcome) {
	if got.code != 2 || got.stdout != "" || !strings.Contains(got.stderr, fmt.Sprintf("%s:%s: ", c.Name, c.Stderr)) {
		t.Errorf("want an error at line %s, got %+v", c.Stderr, got)
	}
}

func checkAnswer(t *testing.T, c corpus.Case, got outcome) printedAnswer {
	var a printedAnswer
	if err := json.Unmarshal([]byte(got.stdout), &a); err != nil {
		t.Fatalf("exit %d with no answer: %s", got.code, got.stderr)
	}
	if a.Status != c.Status || got.code != exitOfStatus[c.Status] {
		t.Fatalf("%s with exit %d, want %s", a.Status, got.code, c.Status)
	}
	if c.Status == "optimal" && !a.reaches(c) {
		t.Errorf("objective %v, want %v", a.Objective, c.Objective)
	}
	if c.Stderr == "warn" && !regexp.MustCompile(regexp.QuoteMeta(c.Name)+`:\d+: warning: `).MatchString(got.stderr) {
		t.Errorf("want a warning with its line, got %q", got.stderr)
	}
	return a
}

// reaches reports whether the answer has the expected optimum or, after a tree
// search, holds it between objective and bound within the default gap.
func (a printedAnswer) reaches(c corpus.Case) bool {
	if c.Matches(a.Objective, 1e-6) || a.Bound == nil {
		return c.Matches(a.Objective, 1e-6)
	}
	between := (c.Objective-a.Objective)*(c.Objective-*a.Bound) <= 0 || c.Matches(*a.Bound, 1e-6)
	return between && c.Matches(a.Objective, 1e-4)
}

// A printedValue is a figure that a book gives for one row or column.
type printedValue struct {
	kind, name string
	value      float64
}

// printedValues returns a folder's values.tsv by file, if it has one.
func printedValues(t *testing.T, folder string) map[string][]printedValue {
	text, err := os.ReadFile(filepath.Join(corpus.Path(t, folder), "values.tsv"))
	if os.IsNotExist(err) {
		return nil
	}
	must(t, err)
	values := map[string][]printedValue{}
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		cells := strings.Split(line, "\t")
		value, err := strconv.ParseFloat(cells[3], 64)
		must(t, err)
		values[cells[0]] = append(values[cells[0]], printedValue{cells[1], cells[2], value})
	}
	return values
}

func checkValues(t *testing.T, a printedAnswer, want []printedValue) {
	got := map[[2]string]float64{}
	for _, c := range a.Columns {
		got[[2]string{"value", c.Name}], got[[2]string{"reduced_cost", c.Name}] = c.Value, c.ReducedCost
	}
	for _, r := range a.Rows {
		got[[2]string{"dual", r.Name}] = r.Dual
	}
	for _, w := range want {
		value, found := got[[2]string{w.kind, w.name}]
		if !found || math.Abs(value-w.value) > 1e-6*max(1, math.Abs(w.value)) {
			t.Errorf("%s of %s is %v, want %v", w.kind, w.name, value, w.value)
		}
	}
}
