package mip

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"testing/synctest"
	"time"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
)

// sideBySide returns one model that holds several, with no row between them.
func sideBySide(parts ...*model.Problem) *model.Problem {
	p := &model.Problem{Sense: parts[0].Sense}
	for _, part := range parts {
		for _, c := range part.Clone().Columns {
			for e := range c.Entries {
				c.Entries[e].Row += len(p.Rows)
			}
			p.Columns = append(p.Columns, c)
		}
		p.Rows = append(p.Rows, part.Rows...)
	}
	return p
}

func TestComponentsAddUp(t *testing.T) {
	for seed := *firstSeed; seed < *firstSeed+*cases/50; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), 13))
		parts, want := make([]*model.Problem, 3), 0.0
		for k := range parts {
			parts[k] = knapsackModel(rng, 6)
			want += enumerate(t, parts[k])
		}
		p := modeltest.Shuffle(rng, sideBySide(parts...))
		s := Solve(t.Context(), p, Options{})
		if got := signedOutcome(p, s); !agree(got, want) || check(p, s) != nil {
			t.Fatalf("seed %d: %v (%v); the parts add up to %v", seed, got, check(p, s), want)
		}
	}
}

func TestComponentsAreSearchedApart(t *testing.T) {
	parts, want, nodes := make([]*model.Problem, 4), 0.0, 0
	for k := range parts {
		var optimum float64
		parts[k], optimum = splitModel(k, 2, 11)
		want, nodes = want+optimum, nodes+Solve(t.Context(), parts[k], Options{}).Nodes
	}
	if s := Solve(t.Context(), sideBySide(parts...), Options{}); !agree(s.Objective, want) || s.Nodes > 2*nodes {
		t.Errorf("%v after %d nodes; one by one the parts give %v after %d", s.Objective, s.Nodes, want, nodes)
	}
}

// queensModel places n queens so that none attacks another.
func queensModel(n int) *model.Problem {
	p, lines := &model.Problem{}, make([][]model.Term, 6*n)
	for square := range n * n {
		rank, file := square/n, square%n
		p.Columns[p.AddColumn("", 0, 0, 1)].Kind = model.Integer
		for _, line := range []int{rank, n + file, 2*n + rank + file, 5*n + rank - file} {
			lines[line] = append(lines[line], model.Term{Column: square, Value: 1})
		}
	}
	for line, terms := range lines {
		if line < 2*n {
			p.AddRow("", 1, 1, terms...)
		} else {
			p.AddRow("", -model.Inf(), 1, terms...)
		}
	}
	return p
}

func TestJumpFindsAPointWithNoLP(t *testing.T) {
	p := queensModel(20)
	w := bareWorker(t.Context(), p)
	w.restAtZero()
	w.finder.runHeuristic(w.finder.jump, mostJump)
	if x := w.record.best.values; x == nil || !model.CheckPoint(p, x, model.Tolerances{}).OK() || w.lp.Simplex.Iterations() > 0 {
		t.Errorf("the point is %v, after %d iterations", x, w.lp.Simplex.Iterations())
	}
}

func TestSolutionsAreShiftedAsFarAsTheyGo(t *testing.T) {
	p := &model.Problem{Sense: model.Maximize}
	dear, cheap := p.AddColumn("", 5, 0, 3), p.AddColumn("", 1, 0, 9)
	p.Columns[dear].Kind, p.Columns[cheap].Kind = model.Integer, model.Integer
	p.AddRow("", -model.Inf(), 14.5, model.Term{Column: dear, Value: 3}, model.Term{Column: cheap, Value: 2})
	w := bareWorker(t.Context(), p)
	if w.record.Submit([]float64{0, 0}); !slices.Equal(w.record.best.values, []float64{3, 2}) {
		t.Errorf("the origin became %v; want [3 2]", w.record.best.values)
	}
}

// TestAHardTreeStartsAgainOnce takes each tree to have had its trial already.
func TestAHardTreeStartsAgainOnce(t *testing.T) {
	p, want := splitModel(3, 4, 16)
	j := newJob(t.Context(), p, Options{})
	s := newSearch(j, originalForm(p))
	rootWorker{s.workers[0]}.solveRoot()
	s.phase, s.outset = StageTree, outset{work: s.effort().work - trialWork, bound: s.bound}
	if s.review(); s.end != restarting || j.hardness < trialWork {
		t.Fatalf("an untouched tree ended as %v, with hardness %d", s.end, j.hardness)
	}
	if end := newSearch(j, originalForm(p)).run(); end != finished || !agree(j.best.objective, want) {
		t.Errorf("the second search ended as %v with %v; want %v", end, j.best.objective, want)
	}
}

func TestProgressGoesOnThroughSilence(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		var stages []string
		opts, stop := withPulse(Options{Progress: func(p Progress) { stages = append(stages, p.Stage) }}, Progress{Stage: StagePresolve})
		time.Sleep(600 * time.Millisecond)
		opts.Progress(Progress{Stage: StageStart, Objective: math.Inf(1)})
		opts.Progress(Progress{Stage: StageRoot})
		time.Sleep(300 * time.Millisecond)
		stop()
		time.Sleep(time.Minute)
		if want := []string{StagePresolve, StagePresolve, StageStart, StageRoot, StageRoot}; !slices.Equal(stages, want) {
			t.Errorf("the reports were %v; want %v", stages, want)
		}
	})
}
