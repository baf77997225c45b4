package race

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// assignment returns the relaxation of a three-way assignment, on which the simplex
// method needs far more work than the barrier.
func assignment(size int) *form.LP { return form.New(assignmentModel(size)) }

func assignmentModel(size int) *model.Problem {
	p, rng := &model.Problem{}, rand.New(rand.NewPCG(1, 2))
	for range 3 * size * size {
		p.AddRow("", 1, 1)
	}
	for at := range size * size * size {
		i, j, k := at%size, at/size%size, at/size/size
		column := p.AddColumn("", rng.Float64(), 0, model.Inf())
		for side, row := range []int{i*size + j, j*size + k, k*size + i} {
			p.Columns[column].Entries = append(p.Columns[column].Entries, model.Entry{Row: side*size*size + row, Value: 1})
		}
	}
	return p
}

func solved(ctx context.Context, lp *form.LP, opts Options) (Result, *simplex.Solver) {
	engine := simplex.New(lp, simplex.Options{})
	return Run(ctx, engine, opts), engine
}

func TestTheSameMethodWinsOnEveryRun(t *testing.T) {
	lp := assignment(17)
	alone, want := solved(t.Context(), lp, Options{Method: Dual})
	for _, threads := range []int{1, 2} {
		first, engine := solved(t.Context(), lp, Options{Threads: threads})
		if first.Status != simplex.Optimal || math.Abs(engine.Objective()-want.Objective()) > 1e-7 || first.Iterations > alone.Iterations/4 {
			t.Fatalf("%d threads: %+v at %v; the simplex method gave %+v at %v", threads, first, engine.Objective(), alone, want.Objective())
		}
		if second, again := solved(t.Context(), lp, Options{Threads: threads}); second != first || !slices.Equal(again.Values(), engine.Values()) {
			t.Errorf("%d threads: %+v, then %+v", threads, first, second)
		}
	}
}

func TestTheBarrierServesAnUnboundedProgramToo(t *testing.T) {
	p := assignmentModel(17)
	sold, bought := p.AddColumn("", -5, 0, model.Inf()), p.AddColumn("", 1, 0, model.Inf())
	p.AddRow("", -model.Inf(), 0, model.Term{Column: sold, Value: 1}, model.Term{Column: bought, Value: -1})
	alone, _ := solved(t.Context(), form.New(p), Options{Method: Dual})
	refuse := func(_, _ []float64) bool {
		t.Error("an optimum for other costs was offered")
		return false
	}
	if raced, _ := solved(t.Context(), form.New(p), Options{Accept: refuse}); raced.Status != simplex.Unbounded || raced.Iterations > alone.Iterations/4 {
		t.Errorf("the race gave %+v, and the simplex method %+v", raced, alone)
	}
}

func TestARaceStopsWithItsContext(t *testing.T) {
	for _, threads := range []int{1, 2} {
		ctx, stop := context.WithCancel(t.Context())
		result, _ := solved(ctx, assignment(17), Options{Threads: threads, Progress: func(int, float64, float64) { stop() }})
		if stop(); result.Status != simplex.Interrupted {
			t.Errorf("%d threads: %v", threads, result.Status)
		}
	}
}

// A route is right whatever basis its helpers give, so the test is that an optimum
// needs no further pivot.
func TestSiftingAndDualisingLeadToTheOptimalBasis(t *testing.T) {
	ways := map[string]func(*route, context.Context, *form.LP) []model.State{"sifting": (*route).sift, "dualising": (*route).dualise}
	for name, way := range ways {
		for seed := range uint64(300) {
			shape := modeltest.Shape{Rows: 12, Columns: 12, Feasible: seed%3 > 0, Bounded: seed%2 == 0}
			if seed%50 == 0 { // more than a working set holds
				shape.Columns = 6 * spareColumns
			}
			lp := form.New(modeltest.Random(rand.New(rand.NewPCG(seed, 4)), shape))
			want, plain := solved(t.Context(), lp, Options{Method: AsItIs})
			r := route{engine: simplex.New(lp, simplex.Options{})}
			if states := way(&r, t.Context(), lp); states != nil {
				r.engine.SetStates(states)
			}
			status := r.engine.Solve(t.Context())
			if status != want.Status || status == simplex.Optimal && (r.engine.Iterations() > 0 || math.Abs(r.engine.Objective()-plain.Objective()) > 1e-6) {
				t.Errorf("%s, seed %d: %v at %v after %d pivots, want %v at %v", name, seed, status, r.engine.Objective(), r.engine.Iterations(), want.Status, plain.Objective())
			}
		}
	}
}
