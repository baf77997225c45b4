package solve_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

func TestObjectivesByPriorityWeightAndTolerance(t *testing.T) {
	gold, tin, spare := []model.Term{{Column: 0, Value: 4}}, []model.Term{{Column: 1, Value: 1}}, []model.Term{{Column: 2, Value: 1}}
	for _, c := range []struct {
		name     string
		top, low model.Objective
		status   model.Status
		want     []float64
		hasDuals bool
	}{
		{"ranked", model.Objective{Terms: gold, Priority: 2, Weight: 1}, model.Objective{Terms: tin, Weight: 1}, model.Optimal, []float64{24, 4}, true},
		{"absolute", model.Objective{Terms: gold, Priority: 2, Weight: 1, AbsTol: 4}, model.Objective{Terms: tin, Weight: 1}, model.Optimal, []float64{20, 5}, false},
		{"relative", model.Objective{Terms: gold, Constant: 8, Priority: 2, Weight: 1, AbsTol: 4, RelTol: 0.25}, model.Objective{Terms: tin, Weight: 1}, model.Optimal, []float64{24, 6}, false},
		{"against the sense", model.Objective{Terms: gold, Priority: 2, Weight: 1}, model.Objective{Terms: tin, Weight: -1}, model.Optimal, []float64{24, 0}, true},
		{"blended", model.Objective{Terms: gold, Weight: 1}, model.Objective{Terms: tin, Weight: 5}, model.Optimal, []float64{0, 10}, true},
		{"unbounded below", model.Objective{Terms: gold, Priority: 2, Weight: 1}, model.Objective{Terms: spare, Weight: 1}, model.Unbounded, nil, false},
	} {
		p := &model.Problem{Sense: model.Maximize}
		p.AddColumn("gold", 0, 0, 6)
		p.AddColumn("tin", 0, 0, model.Inf())
		p.AddColumn("spare", 0, 0, model.Inf())
		p.AddRow("cart", -model.Inf(), 10, model.Term{Column: 0, Value: 1}, model.Term{Column: 1, Value: 1})
		p.SetObjectives([]model.Objective{c.top, c.low})
		s, err := solve.Solve(t.Context(), p, solve.Options{})
		if err != nil {
			t.Fatalf("%s: %v", c.name, err)
		}
		if err := model.Check(p, s, model.Tolerances{}).Err(); err != nil {
			t.Errorf("%s: %v", c.name, err)
		}
		if s.Status != c.status || c.want != nil && !slices.Equal(s.ObjectiveValues, c.want) || (s.Duals != nil) != c.hasDuals {
			t.Errorf("%s: got %v %v with duals %v", c.name, s.Status, s.ObjectiveValues, s.Duals)
		}
	}
}

// With small whole data, weights far apart rank objectives as priorities do.
func TestPrioritiesAgreeWithSteepWeights(t *testing.T) {
	for seed := range uint64(300) {
		rng := rand.New(rand.NewPCG(seed, 11))
		p := modeltest.Random(rng, modeltest.Shape{Rows: 4, Columns: 6, Bounded: true, Feasible: true})
		ranked := []model.Objective{{Priority: 1, Weight: 1}, {Weight: 1}}
		for k := range ranked {
			for j := range p.Columns {
				ranked[k].Terms = append(ranked[k].Terms, model.Term{Column: j, Value: float64(rng.IntN(3) - 1)})
			}
		}
		steep := slices.Clone(ranked)
		steep[0].Priority, steep[0].Weight = 0, 1e4
		var values [2][]float64
		for k, objectives := range [][]model.Objective{ranked, steep} {
			p.SetObjectives(objectives)
			s, err := solve.Solve(t.Context(), p, solve.Options{OptimalityTol: 1e-9})
			if err != nil || s.Status != model.Optimal {
				t.Fatalf("seed %d: %v, %v", seed, s, err)
			}
			values[k] = s.ObjectiveValues
		}
		if !slices.EqualFunc(values[0], values[1], func(a, b float64) bool { return math.Abs(a-b) < 1e-6 }) {
			t.Errorf("seed %d: ranked %v, but weighted %v", seed, values[0], values[1])
		}
	}
}
