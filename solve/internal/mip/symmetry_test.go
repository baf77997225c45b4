package mip

import (
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/symmetry"
)

// machineModel assigns jobs to identical machines, each of which may buy whole
// units of overtime. Some jobs come in several copies.
func machineModel(rng *rand.Rand, jobs, machines int) *model.Problem {
	p := &model.Problem{Sense: model.Maximize}
	integer := func(cost, upper float64) model.Term {
		j := p.AddColumn("", cost, 0, upper)
		p.Columns[j].Kind = model.Integer
		return model.Term{Column: j, Value: 1}
	}
	loads, total := make([][]model.Term, machines), 0.0
	for range jobs {
		size := float64(10 + rng.IntN(30))
		worth, choices := size+float64(rng.IntN(6)), make([]model.Term, machines)
		copies := float64(1 + rng.IntN(3)/2*2)
		for k := range choices {
			choices[k] = integer(worth, copies)
			loads[k] = append(loads[k], model.Term{Column: choices[k].Column, Value: size})
		}
		p.AddRow("", -model.Inf(), copies, choices...)
		total += copies * size
	}
	for _, load := range loads {
		overtime := model.Term{Column: integer(-7, 3).Column, Value: -5}
		p.AddRow("", -model.Inf(), 0.6*total/float64(machines), append(load, overtime)...)
	}
	return p
}

func TestFindsTheSymmetryOfIdenticalMachines(t *testing.T) {
	rng := rand.New(rand.NewPCG(3, 11))
	p := modeltest.Shuffle(rng, machineModel(rng, 3, 4))
	if g, _ := symmetry.Detect(t.Context(), instance.New(p, nil), symmetryBase); g == nil || g.Size() != 23 {
		t.Errorf("the group is %+v; want the 23 permutations of four machines that move some", g)
	}
	for j := range p.Columns {
		p.Columns[j].Entries[0].Value += float64(j) / 64
	}
	if g, _ := symmetry.Detect(t.Context(), instance.New(p, nil), symmetryBase); g != nil {
		t.Errorf("%d symmetries remain when no two columns are alike", g.Size())
	}
}

// TestSymmetryKeepsTheOptimum compares each model with a copy whose rows are
// scaled apart, which hides its symmetry. Both begin at the tree, with no
// incumbent to cover for a subtree wrongly skipped.
func TestSymmetryKeepsTheOptimum(t *testing.T) {
	var nodes [2]int
	for seed := *firstSeed; seed < *firstSeed+*cases/100; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), 12))
		p := machineModel(rng, 4+rng.IntN(3), 2+rng.IntN(3))
		var optima [2]float64
		for k, q := range []*model.Problem{modeltest.Shuffle(rng, p), modeltest.Rescale(rng, p, 2)} {
			w := bareWorker(t.Context(), q)
			w.finder.schedule.Work, w.cutter.cutWork = 1<<62, 1<<62
			rootWorker{w}.plantRoot(w.search.bound)
			w.search.searchTree()
			optima[k], nodes[k] = w.record.best.objective, nodes[k]+w.nodes
		}
		if !agree(optima[0], optima[1]) {
			t.Fatalf("seed %d: %v with symmetry, and %v without", seed, optima[0], optima[1])
		}
	}
	if t.Log("nodes with and without:", nodes); nodes[0] > nodes[1] {
		t.Errorf("symmetry took %d nodes, against %d without", nodes[0], nodes[1])
	}
}
