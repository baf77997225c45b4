package mip

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/cuts"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// bareWorker returns a worker at the root of p, with no presolve and no cutoff.
func bareWorker(ctx context.Context, p *model.Problem) *worker {
	w := newSearch(newJob(ctx, p, Options{NoPresolve: true}), originalForm(p)).workers[0]
	w.settle()
	w.search.table = implied.Build(ctx, w.in, w.dom)
	w.search.table.Probe(probeBase, func() bool { return true })
	w.settle()
	return w
}

// solutions returns the best point of p for each assignment of its integers that
// has one. The optimum is among them.
func solutions(ctx context.Context, p *model.Problem) [][]float64 {
	var found [][]float64
	polisher, x := newPolisher(p, simplex.Options{}), make([]float64, len(p.Columns))
	var visit func(j int)
	visit = func(j int) {
		if j == len(x) || p.Columns[j].Kind != model.Integer {
			made := polisher.polish(ctx, x)
			if made.status == simplex.Optimal && model.CheckPoint(p, made.x, model.Tolerances{}).OK() {
				found = append(found, made.x)
			}
			return
		}
		for x[j] = p.Columns[j].Lower; x[j] <= p.Columns[j].Upper; x[j]++ {
			visit(j + 1)
		}
	}
	visit(0)
	return found
}

// networkModel ships one or two goods over arcs whose capacity is bought in whole modules.
// Its rows are in units of their own, and some nodes may take more than they need.
func networkModel(rng *rand.Rand) *model.Problem {
	const nodes, arcs = 4, 6
	p, goods := &model.Problem{}, 1+rng.IntN(2)
	for range arcs {
		p.Columns[p.AddColumn("", float64(5+rng.IntN(20)), 0, float64(1+rng.IntN(4)/3))].Kind = model.Integer
	}
	balances := make([][]model.Term, goods*nodes)
	for arc := range arcs {
		head := 1 + arc%(nodes-1)
		tail := (head + 1 + rng.IntN(nodes-1)) % nodes
		capacity := []model.Term{{Column: arc, Value: -float64(8 + 4*rng.IntN(4))}}
		for good := range goods {
			flow := p.AddColumn("", float64(rng.IntN(3)), 0, model.Inf())
			capacity = append(capacity, model.Term{Column: flow, Value: 1})
			balances[good*nodes+head] = append(balances[good*nodes+head], model.Term{Column: flow, Value: 1})
			balances[good*nodes+tail] = append(balances[good*nodes+tail], model.Term{Column: flow, Value: -1})
		}
		p.AddRow("", -model.Inf(), 0, capacity...)
	}
	for at, terms := range balances {
		if demand := float64(rng.IntN(9)) / 2; at%nodes > 0 {
			p.AddRow("", demand, demand+float64(rng.IntN(4)/3), terms...)
		}
	}
	return modeltest.Rescale(rng, p, 2)
}

// separateRounds runs some separators for a few rounds, and calls check with
// every cut that they find.
func separateRounds(ctx context.Context, w *worker, separators []cuts.Separator, rounds int, check func(*relax.Cut)) {
	round := cuts.NewRound(w.in, w.dom, w.lp, w.search.table, w.cutter.pool, separators)
	seen := map[*relax.Cut]bool{}
	for ; rounds > 0 && !w.exhausted && w.lp.Solve(ctx) == simplex.Optimal; rounds-- {
		round.Run(ctx, w.cutter.separatorAllowance())
		for c := range w.cutter.pool.All() {
			if !seen[c] {
				seen[c] = true
				check(c)
			}
		}
		w.lp.AddCuts(w.cutter.pool.Select(w.lp, rootCuts))
	}
}

func removes(c *relax.Cut, x []float64) bool { return c.Violation(x) > 1e-6*max(1, math.Abs(c.Upper)) }

func TestNoCutRemovesASolution(t *testing.T) {
	families := len(cuts.Separators())
	counts := make([]int, families+1) // each family alone, then all together
	for seed := *firstSeed; seed < *firstSeed+*cases/10; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), 6))
		p := knapsackModel(rng, 5+rng.IntN(4))
		if seed%3 == 0 {
			p = networkModel(rng)
		}
		points := solutions(t.Context(), p)
		for family := range counts {
			separators := cuts.Separators()
			if family < families {
				separators = separators[family : family+1]
			}
			separateRounds(t.Context(), bareWorker(t.Context(), p), separators, 5, func(c *relax.Cut) {
				counts[family]++
				if at := slices.IndexFunc(points, func(x []float64) bool { return removes(c, x) }); at >= 0 {
					t.Fatalf("seed %d, family %d: %+v removes %v", seed, family, *c, points[at])
				}
			})
		}
	}
	t.Log("cuts checked, by family:", counts)
	if *cases >= 1000 && slices.Contains(counts, 0) {
		t.Errorf("some family found no cut: %v", counts)
	}
}

func meets(x []float64, c domain.Change) bool {
	return c.Upper && x[c.Column] <= c.Value+1e-9 || !c.Upper && x[c.Column] >= c.Value-1e-9
}

// TestNoConflictHoldsASolution dives at random until the domain or the LP fails,
// again and again, so that later conflicts rest on earlier ones.
func TestNoConflictHoldsASolution(t *testing.T) {
	learned := 0
	for seed := *firstSeed; seed < *firstSeed+*cases/10; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), 7))
		p := knapsackModel(rng, 9)
		points, w := solutions(t.Context(), p), bareWorker(t.Context(), p)
		if len(points) == 0 {
			continue
		}
		cutoff := w.in.Objective(points[rng.IntN(len(points))]) + 0.25
		points = slices.DeleteFunc(points, func(x []float64) bool { return w.in.Objective(x) > cutoff })
		w.dom.SetCutoff(cutoff)
		w.lp.SetCutoff(cutoff)
		for range 30 {
			if w.settle(); w.exhausted {
				t.Fatalf("seed %d: the root is infeasible, but has %v", seed, points[0])
			}
			conflict := diveToConflict(t.Context(), w, rng)
			learned += min(1, len(conflict))
			for _, x := range points {
				if len(conflict) > 0 && !slices.ContainsFunc(conflict, func(c domain.Change) bool { return !meets(x, c) }) {
					t.Fatalf("seed %d: %v meets the conflict %v", seed, x, conflict)
				}
			}
		}
	}
	if t.Log(learned, "conflicts checked"); *cases >= 1000 && learned < 100 {
		t.Errorf("only %d conflicts were learned", learned)
	}
}

func diveToConflict(ctx context.Context, w *worker, rng *rand.Rand) []domain.Change {
	for _, at := range rng.Perm(len(w.in.Integers)) {
		j := w.in.Integers[at]
		if w.dom.Fixed(j) {
			continue
		}
		c := domain.AtMost(j, w.dom.Lower[j])
		if rng.IntN(2) == 0 {
			c = w.dom.Opposite(c)
		}
		if !w.dom.Try(c) {
			return w.dom.Learn()
		}
		if status := w.lp.Solve(ctx); status == simplex.Infeasible || status == simplex.Cutoff {
			return w.lp.Learn(status)
		}
	}
	return nil
}
