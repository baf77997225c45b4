package presolve_test

import (
	"context"
	"math/rand/v2"
	"reflect"
	"slices"
	"sync"
	"testing"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
)

func TestBadOptionsAreErrors(t *testing.T) {
	for _, opts := range []presolve.Options{{Skip: []presolve.Rule{"guessing"}}, {StopAfter: -1}} {
		if _, err := presolve.Reduce(t.Context(), new(model.Problem), opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
}

func TestAnEndedContextLeavesTheModelWhole(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	p := readModel("../testdata/models/mill.lp")
	if r := must(presolve.Reduce(ctx, p, presolve.Options{})); len(r.Problem.Rows) != len(p.Rows) || r.Tallies != nil {
		t.Errorf("reductions were made: %+v", r.Tallies)
	}
}

func TestTalliesAddUpAndTheOriginalIsUntouched(t *testing.T) {
	for seed := range 200 {
		p := randomIntegerModel(rand.New(rand.NewPCG(uint64(seed), 10)))
		before := describe(p)
		r := must(presolve.Reduce(t.Context(), p, presolve.Options{}))
		rows, columns := len(r.Problem.Rows), len(r.Problem.Columns)
		for _, tally := range r.Tallies {
			rows, columns = rows+tally.Rows, columns+tally.Columns
		}
		if rows != len(p.Rows) || columns != len(p.Columns) || describe(p) != before {
			t.Fatalf("seed %d: %+v\n%s", seed, r.Tallies, before)
		}
	}
}

func TestRestoringIsSafeInParallel(t *testing.T) {
	way := must(presolve.Follow(readModel("testdata/linear-v1.mps")))
	s := must(solveWhole(way.Problem))
	values, want := slices.Clone(s.Values), way.Restore(s)
	var group sync.WaitGroup
	for range 4 {
		group.Go(func() {
			if !reflect.DeepEqual(way.Restore(s), want) || !model.CheckPoint(way.Original, way.RestoreValues(s.Values), model.Tolerances{}).OK() {
				t.Error("the answers differ")
			}
		})
	}
	if group.Wait(); !slices.Equal(values, s.Values) {
		t.Error("the reduced answer was changed")
	}
}

// A row that misses by less than a solver's tolerance is the solver's to judge.
func TestNearMissesAreNotCalledInfeasible(t *testing.T) {
	for miss, infeasible := range map[float64]bool{1e-12: false, 1e-8: false, 5e-7: false, 1e-4: true} {
		p := new(model.Problem)
		x, y := p.AddColumn("x", 1, 0, 0.5), p.AddColumn("y", 1, 0, 0.5)
		p.AddRow("sum", 1+miss, model.Inf(), model.Term{Column: x, Value: 1}, model.Term{Column: y, Value: 1})
		v := must(presolve.Reduce(t.Context(), p, presolve.Options{})).Verdict
		if got := v != nil && v.Status == model.Infeasible; got != infeasible {
			t.Errorf("a miss of %g gives the verdict %+v", miss, v)
		}
	}
}

func TestParityRefutesAModelThatBranchingCannot(t *testing.T) {
	p := new(model.Problem)
	var terms []model.Term
	for _, value := range []float64{2, -4, 6} {
		j := p.AddColumn("", 0, -model.Inf(), model.Inf())
		p.Columns[j].Kind, terms = model.Integer, append(terms, model.Term{Column: j, Value: value})
	}
	p.AddRow("odd", 1, 1, terms...)
	if v := must(presolve.Reduce(t.Context(), p, presolve.Options{})).Verdict; v == nil || v.Status != model.Infeasible || !v.Searched {
		t.Errorf("got the verdict %+v", v)
	}
}

// A chain of equations under one long row takes quadratic time if each link
// costs a pass over that row, and would then run into the limit on work.
func TestALongChainCollapses(t *testing.T) {
	const n = 30_000
	p := new(model.Problem)
	var all []model.Term
	for j := range n {
		all = append(all, model.Term{Column: p.AddColumn("", -1, 0, model.Inf()), Value: 1})
		if j > 0 {
			p.AddRow("", 1, 1, model.Term{Column: j, Value: 1}, model.Term{Column: j - 1, Value: -1})
		}
	}
	p.AddRow("", 0, n*n, all...)
	if r := must(presolve.Reduce(t.Context(), p, presolve.Options{})); r.Verdict == nil || r.Verdict.Objective != -n*n {
		t.Errorf("%d rows are left", len(r.Problem.Rows))
	}
}

// The row misses by 0.03, which the check takes for rounding in terms of 1e10.
func TestAProofThatFailsItsCheckIsOnlyADoubt(t *testing.T) {
	p := new(model.Problem)
	var terms []model.Term
	for _, value := range []float64{1, -1, 1, -1} {
		terms = append(terms, model.Term{Column: p.AddColumn("", 0, 1e10, 1e10), Value: value})
	}
	p.AddRow("gap", 0.03, model.Inf(), terms...)
	r := must(presolve.Reduce(t.Context(), p, presolve.Options{}))
	if r.Verdict != nil || r.Doubt == "" || len(r.Problem.Columns) != len(p.Columns) {
		t.Errorf("got %+v", r)
	}
}
