package simplex_test

import (
	"context"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

var cases = flag.Int("cases", 1500, "random models in each property test")

func randomModel(seed int, shape modeltest.Shape) (*rand.Rand, *model.Problem) {
	rng := rand.New(rand.NewPCG(uint64(seed), 2))
	shape.Rows = []int{4, 12, 60}[seed%3]
	shape.Columns = shape.Rows + 2
	p := modeltest.Random(rng, shape)
	p.Sense = model.Minimize
	return rng, p
}

// solveAndCheck holds the engine's own answer, with no second try, to the
// independent check.
func solveAndCheck(t *testing.T, seed int, p *model.Problem, s *simplex.Solver) *model.Solution {
	t.Helper()
	status, n := s.Solve(t.Context()), len(p.Columns)
	answer := &model.Solution{}
	switch status {
	case simplex.Optimal:
		answer.Status, answer.Duals = model.Optimal, s.ReducedCosts()[n:]
		answer.Values, answer.Objective = s.Values()[:n], s.Objective()
	case simplex.Infeasible:
		answer.Status, answer.Farkas = model.Infeasible, s.Farkas()
	case simplex.Unbounded:
		answer.Status, answer.Values, answer.Ray = model.Unbounded, s.Values()[:n], s.Ray()
	}
	if err := model.Check(p, answer, model.Tolerances{}).Err(); err != nil {
		t.Fatalf("seed %d: %v: %v", seed, status, err)
	}
	return answer
}

func TestBothMethodsProveTheSameVerdict(t *testing.T) {
	seen := map[model.Status]int{}
	for seed := range *cases {
		rng, p := randomModel(seed, modeltest.Shape{Feasible: seed%2 == 0})
		want := solveAndCheck(t, seed, p, simplex.New(form.New(p), simplex.Options{}))
		seen[want.Status]++
		q := modeltest.Rescale(rng, modeltest.Shuffle(rng, p), 100)
		for _, primal := range []bool{false, true} {
			got := solveAndCheck(t, seed, q, simplex.New(form.New(q), simplex.Options{Primal: primal}))
			if got.Status != want.Status || math.Abs(got.Objective-want.Objective) > 1e-6*(1+math.Abs(want.Objective)) {
				t.Fatalf("seed %d, primal %v: %v %g, want %v %g", seed, primal, got.Status, got.Objective, want.Status, want.Objective)
			}
		}
	}
	if len(seen) != 3 {
		t.Errorf("not every verdict was met: %v", seen)
	}
}

func TestWarmSolvesAfterEachKindOfChange(t *testing.T) {
	for seed := range *cases / 3 {
		rng, p := randomModel(seed, modeltest.Shape{Feasible: true, Bounded: seed%2 == 0})
		s := simplex.New(form.New(p), simplex.Options{})
		for range 12 {
			solveAndCheck(t, seed, p, s)
			s = change(rng, p, s)
		}
	}
}

// change makes the same random change to a problem and its solver.
func change(rng *rand.Rand, p *model.Problem, s *simplex.Solver) *simplex.Solver {
	j, amount := rng.IntN(len(p.Columns)), float64(rng.IntN(7)-3)
	switch c := &p.Columns[j]; rng.IntN(7) {
	case 0:
		c.Cost = amount
		s.SetCost(j, amount)
	case 1, 2:
		c.Lower, c.Upper = amount, amount+[]float64{0, 2, model.Inf()}[rng.IntN(3)]
		s.SetBounds(j, c.Lower, c.Upper)
	case 3:
		p.AddRow("", amount, model.Inf(), model.Term{Column: j, Value: 3})
		s.AddRows(&sparse.Matrix{Start: []int32{0, 1}, Index: []int32{int32(j)}, Value: []float64{3}, Width: len(p.Columns)},
			[]float64{amount}, []float64{model.Inf()})
	case 4:
		if len(p.Rows) > 0 {
			deleteRow(p, s, rng.IntN(len(p.Rows)))
		}
	case 5:
		states := make([]model.State, s.Columns()+s.Rows())
		for k := range states {
			states[k] = model.State(rng.IntN(4))
		}
		s.SetStates(states)
	default:
		return s.Clone()
	}
	return s
}

func deleteRow(p *model.Problem, s *simplex.Solver, row int) {
	drop := make([]bool, len(p.Rows))
	drop[row] = true
	s.DeleteRows(drop)
	p.Rows = slices.Delete(p.Rows, row, row+1)
	for j := range p.Columns {
		entries := slices.DeleteFunc(p.Columns[j].Entries, func(e model.Entry) bool { return e.Row == row })
		for k := range entries {
			if entries[k].Row > row {
				entries[k].Row--
			}
		}
		p.Columns[j].Entries = entries
	}
}

func TestCutoffIsProvedAndRestoreReturns(t *testing.T) {
	cutoffs := 0
	for seed := range *cases / 3 {
		rng, p := randomModel(seed, modeltest.Shape{Feasible: true, Bounded: true})
		s := simplex.New(form.New(p), simplex.Options{})
		optimum := solveAndCheck(t, seed, p, s).Objective
		var saved simplex.Snapshot
		s.Save(&saved)
		q := p.Clone()
		for range 3 {
			j := rng.IntN(len(p.Columns))
			q.Columns[j].Lower = q.Columns[j].Upper
			s.SetBounds(j, q.Columns[j].Lower, q.Columns[j].Upper)
		}
		s.SetCutoff(optimum + 0.5)
		if s.Solve(t.Context()) == simplex.Cutoff {
			cutoffs++
			truth := solveAndCheck(t, seed, q, simplex.New(form.New(q), simplex.Options{}))
			if bound := s.Objective(); bound <= optimum+0.5 || truth.Status == model.Optimal && bound > truth.Objective+1e-7 {
				t.Fatalf("seed %d: cut off at %g with bound %g; the optimum is %g", seed, optimum+0.5, bound, truth.Objective)
			}
		}
		s.Restore(&saved)
		before := s.Iterations()
		if solveAndCheck(t, seed, p, s); s.Iterations() != before {
			t.Fatalf("seed %d: the restored basis was not optimal", seed)
		}
	}
	if cutoffs == 0 {
		t.Error("no solve was cut off")
	}
}

func TestStopsAtALimit(t *testing.T) {
	var p model.Problem
	for range 5 {
		p.AddRow("", 1, model.Inf(), model.Term{Column: p.AddColumn("", 1, 0, model.Inf()), Value: 1})
	}
	s := simplex.New(form.New(&p), simplex.Options{})
	ended, cancel := context.WithCancel(t.Context())
	cancel()
	if status := s.Solve(ended); status != simplex.Interrupted {
		t.Errorf("with an ended context: %v", status)
	}
	s.SetIterationLimit(2)
	if status := s.Solve(t.Context()); status != simplex.IterationLimit || s.Objective() != 2 {
		t.Errorf("after 2 iterations: %v with bound %g, want the limit and 2", status, s.Objective())
	}
}
