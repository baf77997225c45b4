package solve_test

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
	"github.com/lpkit-go/lpkit/solve/internal/mip"
)

func ExampleSolve_integer() {
	p := &model.Problem{Sense: model.Maximize}
	tables, chairs := p.AddColumn("tables", 8, 0, model.Inf()), p.AddColumn("chairs", 5, 0, model.Inf())
	p.Columns[tables].Kind, p.Columns[chairs].Kind = model.Integer, model.Integer
	p.AddRow("labour", -model.Inf(), 6, model.Term{Column: tables, Value: 1}, model.Term{Column: chairs, Value: 1})
	p.AddRow("wood", -model.Inf(), 45, model.Term{Column: tables, Value: 9}, model.Term{Column: chairs, Value: 5})

	s, err := solve.Solve(context.Background(), p, solve.Options{Gap: new(0.0)})
	if err != nil {
		fmt.Println(err)
		return
	}
	fmt.Println(s.Status, s.Objective, s.Values, "bound", s.Bound)
	// Output: optimal 40 [5 0] bound 40
}

// TestSearchOptionsOnRandomModels checks that fixed duals are optimal for the LP
// with the choices fixed, that the relaxation bounds the optimum, that an optimum
// given as the start is taken, and that an infeasible relaxation gives weights.
func TestSearchOptionsOnRandomModels(t *testing.T) {
	for seed := range uint64(400) {
		p := modeltest.Random(rand.New(rand.NewPCG(seed, 13)), modeltest.Shape{Rows: 5, Columns: 7, Features: model.AnyDiscrete, Bounded: true})
		if p.Features() == 0 {
			continue
		}
		solved := func(opts solve.Options) *model.Solution {
			s, err := solve.Solve(t.Context(), p, opts)
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			return s
		}
		s, relaxed := solved(solve.Options{FixedDuals: true}), solved(solve.Options{Relax: true})
		if s.Status != model.Optimal {
			if s.Status != model.Infeasible || (s.Farkas != nil) != (relaxed.Status == model.Infeasible) {
				t.Errorf("seed %d: %v with weights %v, and the relaxation is %v", seed, s.Status, s.Farkas, relaxed.Status)
			}
			continue
		}
		if err := model.CheckDuals(mip.FixChoices(p, s.Values), s.Values, s.Duals, model.Tolerances{}).Err(); err != nil {
			t.Errorf("seed %d: fixed duals: %v", seed, err)
		}
		if relaxed.Status != model.Optimal || p.Sense.Sign()*(relaxed.Objective-s.Objective) > 1e-9 {
			t.Errorf("seed %d: the relaxation is %v at %v, and the optimum %v", seed, relaxed.Status, relaxed.Objective, s.Objective)
		}
		started := math.NaN()
		solved(solve.Options{Start: s.Values, Progress: func(now solve.Progress) {
			if now.Stage == solve.StageStart {
				started = now.Objective
			}
		}})
		if !(math.Abs(started-s.Objective) < 1e-9) {
			t.Errorf("seed %d: the start gave %v, want %v", seed, started, s.Objective)
		}
	}
}

func TestBadSearchOptionsAreRefused(t *testing.T) {
	p := &model.Problem{Columns: []model.Column{{Upper: 1, Kind: model.Integer}}}
	for name, opts := range map[string]solve.Options{
		"negative gap":   {Gap: new(-1.0)},
		"NaN gap":        {AbsoluteGap: new(math.NaN())},
		"negative limit": {NodeLimit: -1},
		"threads":        {Threads: 1 << 20},
		"start's length": {Start: []float64{0, 1}},
		"method":         {Method: solve.Barrier},
	} {
		if _, err := solve.Solve(t.Context(), p, opts); err == nil {
			t.Errorf("%s: no error", name)
		}
	}
}
