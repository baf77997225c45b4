package main

import (
	"encoding/json"
	"encoding/xml"
	"math"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
)

//go:generate go run . map --cost A1=0:2 --cost A2=0:2 --svg ../../docs/farm-map.svg ../../testdata/models/farm-prices.lp

var farmModel = filepath.Join("..", "..", "testdata", "models", "farm-prices.lp")

// printed runs a command that must succeed, and reads its JSON.
func printed[T any](t *testing.T, args ...string) (value T) {
	t.Helper()
	got := lpkit(t, append(args, "--json")...)
	if got.code != 0 {
		t.Fatalf("%v: %+v", args, got)
	}
	must(t, json.Unmarshal([]byte(got.stdout), &value))
	return value
}

func TestFarmMapInDocsIsCurrent(t *testing.T) {
	want, err := os.ReadFile(filepath.Join("..", "..", "docs", "farm-map.svg"))
	must(t, err)
	if got := lpkit(t, "map", "--cost", "A1=0:2", "--cost", "A2=0:2", "--svg", "-", farmModel); got.stdout != string(want) {
		t.Errorf("docs/farm-map.svg is out of date: run \"go generate ./cmd/lpkit\"\n%s", got.stderr)
	}
}

func TestFarmMapHasSlatersRegions(t *testing.T) {
	text, err := os.ReadFile(corpus.Path(t, "papers/farm-prices-map.tsv"))
	must(t, err)
	var plans [][4]float64 // the return's three numbers, and the area
	for _, line := range strings.Split(strings.TrimSpace(string(text)), "\n")[1:] {
		var plan [4]float64
		for k, field := range strings.Split(line, "\t")[:len(plan)] {
			plan[k], err = strconv.ParseFloat(field, 64)
			must(t, err)
		}
		plans = append(plans, plan)
	}
	type region struct {
		Area      float64
		Objective struct{ Constant, X, Y float64 }
	}
	for top, count := range map[string]int{"2": 13, "50": 14, "1e9": 14} {
		regions := printed[struct{ Regions []region }](t, "map", "--cost", "A1=0:"+top, "--cost", "A2=0:"+top, farmModel).Regions
		if len(regions) != count {
			t.Errorf("prices to %s give %d regions, not %d", top, len(regions), count)
		}
		for _, plan := range plans[:count] {
			if !slices.ContainsFunc(regions, func(r region) bool {
				miss := max(math.Abs(r.Objective.Constant-plan[0]), math.Abs(r.Objective.X-plan[1]), math.Abs(r.Objective.Y-plan[2]))
				return miss < 1e-6 && (top != "2" || math.Abs(r.Area-plan[3]) < 1e-6)
			}) {
				t.Errorf("prices to %s give no region %v", top, plan)
			}
		}
	}
}

// TestExactPivotsSolveTheTextbook runs both ways of starting on each small LP.
func TestExactPivotsSolveTheTextbook(t *testing.T) {
	for _, c := range corpus.Cases(t, "textbook") {
		for _, method := range []string{"--rule=dantzig", "--big-m"} {
			got := lpkit(t, "pivot", "--at", "optimum", "--json", method, c.Path)
			if got.code == 2 && strings.Contains(got.stderr, "does not support") {
				break
			}
			var answer struct {
				Status    string
				Objective float64
			}
			if err := json.Unmarshal([]byte(got.stdout), &answer); err != nil || answer.Status != c.Status || c.Status == "optimal" && !c.Matches(answer.Objective, 1e-8) {
				t.Errorf("%s %s: got %+v, %s", c.Name, method, answer, got.stderr)
			}
		}
	}
}

func TestDrawingsKeepNamesAsText(t *testing.T) {
	const name = `<b>&"x"`
	path := filepath.Join(t.TempDir(), "odd.mps")
	deck := "NAME\nROWS\n N cost\n N " + name + "\n G need\nCOLUMNS\n " + name + " cost 1 need 1\n y cost 2 need 1\n " +
		"y " + name + " -1\nRHS\n RHS need 4\nENDATA\n"
	must(t, os.WriteFile(path, []byte(deck), 0o666))
	for _, args := range [][]string{
		{"map", "--cost", name + "=-1:5", "--cost", "y"},
		{"sweep", "--cost", name + "=-1:5"},
		{"sweep", "--tradeoff", "cost", "--tradeoff", name},
	} {
		var drawing struct {
			Texts []string `xml:"text"`
		}
		must(t, xml.Unmarshal([]byte(lpkit(t, append(args, "--svg", "-", path)...).stdout), &drawing))
		if !strings.Contains(drawing.Texts[0], name) {
			t.Errorf("%v has the title %q", args, drawing.Texts[0])
		}
	}
}
