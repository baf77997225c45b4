package transform_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve"
	"github.com/lpkit-go/lpkit/transform"
)

func TestCapBoundsOnlyWhatImproves(t *testing.T) {
	inf := model.Inf()
	p := &model.Problem{Sense: model.Maximize}
	p.AddColumn("gains", 1, 0, inf)
	p.AddColumn("loses", -1, 0, inf)
	p.AddColumn("gains by falling", -1, -inf, inf)
	p.AddColumn("starts beyond the cap", 1, 500, inf)
	q, capped, err := transform.Cap(p, transform.CapOptions{At: 100})
	if err != nil || !slices.Equal(capped, []int{0, 2, 3}) {
		t.Fatalf("capped %v, %v", capped, err)
	}
	for j, want := range [][2]float64{{0, 100}, {0, inf}, {-100, inf}, {500, 600}} {
		if c := q.Columns[j]; [2]float64{c.Lower, c.Upper} != want {
			t.Errorf("%s has bounds %v and %v, want %v", c.Name, c.Lower, c.Upper, want)
		}
	}
	if _, _, err := transform.Cap(p, transform.CapOptions{At: math.NaN()}); err == nil {
		t.Error("a cap of NaN is accepted")
	}
}

func TestCappedModelsHaveAnOptimum(t *testing.T) {
	rng, unbounded := rand.New(rand.NewPCG(17, 2)), 0
	for k := range 1000 {
		p := modeltest.Random(rng, modeltest.Shape{Rows: 4, Columns: 5, Feasible: true})
		q, _, err := transform.Cap(p, transform.CapOptions{Sum: k%2 == 0})
		if err != nil {
			t.Fatal(err)
		}
		before, _ := solve.Solve(t.Context(), p, solve.Options{})
		after, _ := solve.Solve(t.Context(), q, solve.Options{})
		if before.Status == model.Unbounded {
			unbounded++
		}
		if after.Status != model.Optimal || before.Status == model.Optimal && math.Abs(before.Objective-after.Objective) > 1e-6 {
			t.Fatalf("%v at %v becomes %v at %v: %+v", before.Status, before.Objective, after.Status, after.Objective, q)
		}
	}
	if unbounded == 0 {
		t.Error("no model was unbounded")
	}
}

func TestDefaultPenaltyAndCapKeepNetlibOptima(t *testing.T) {
	const mostEntries = 6000
	for _, file := range corpus.Cases(t, "models/netlib") {
		deck, err := modelio.ReadFile(file.Path, modelio.ReadOptions{})
		if err != nil {
			t.Fatal(err)
		}
		if deck.Problem.Nonzeros() > mostEntries {
			continue
		}
		t.Run(strings.TrimSuffix(file.Name, ".mps.gz"), func(t *testing.T) {
			relaxed, _ := transform.Artificial(deck.Problem, transform.ArtificialOptions{})
			capped, _, _ := transform.Cap(deck.Problem, transform.CapOptions{})
			for what, p := range map[string]*model.Problem{"artificials": relaxed, "caps": capped} {
				if s, _ := solve.Solve(t.Context(), p, solve.Options{}); s.Status != model.Optimal || !file.Matches(s.Objective, 1e-6) {
					t.Errorf("with %s: %v at %v, want %v", what, s.Status, s.Objective, file.Objective)
				}
			}
		})
	}
}
