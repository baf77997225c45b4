package sensitivity

import (
	"flag"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

var cases = flag.Int("cases", 400, "the number of seeded models in each property test")

// forSeededModels runs a check on small degenerate models. Some are infeasible
// or unbounded, and some are rescaled so that their ties are spoilt by rounding.
func forSeededModels(t *testing.T, check func(t *testing.T, rng *rand.Rand, p *model.Problem)) {
	for seed := range uint64(*cases) {
		rng := rand.New(rand.NewPCG(seed, 7))
		size := 4 + int(seed%5)*3
		p := modeltest.Random(rng, modeltest.Shape{Rows: size, Columns: size + 2, Feasible: seed%7 != 0, Bounded: seed%3 == 0})
		if seed%4 == 0 {
			p = modeltest.Rescale(rng, p, 10)
		}
		if check(t, rng, p); t.Failed() {
			t.Fatalf("that was seed %d", seed)
		}
	}
}

// movable lists the items of a kind, in a random order.
func movable(rng *rand.Rand, p *model.Problem, kind Kind) []int {
	if kind == Cost {
		return rng.Perm(len(p.Columns))
	}
	var rows []int
	for _, i := range rng.Perm(len(p.Rows)) {
		if !p.Rows[i].IsFree() {
			rows = append(rows, i)
		}
	}
	return rows
}

// randomParameter moves one of the items, or all of them along a direction.
func randomParameter(rng *rand.Rand, p *model.Problem, kind Kind, items []int) Parameter {
	low, high := -float64(rng.IntN(9)), float64(1+rng.IntN(8))
	if rng.IntN(2) == 0 {
		present := kind.Value(p, items[0])
		return Single(kind, items[0], present+low, present+high)
	}
	direction := Parameter{Kind: kind, Low: low, High: high}
	for _, index := range items {
		direction.Moves = append(direction.Moves, Move{index, kind.Value(p, index), float64(rng.IntN(3) - 1)})
	}
	return direction
}

// moved returns a copy of p with a parameter set.
func moved(p *model.Problem, t Parameter, value float64) *model.Problem {
	q := p.Clone()
	for _, m := range t.Moves {
		datum := m.Base + m.Rate*value
		if t.Kind == Cost {
			q.Columns[m.Index].Cost = datum
			continue
		}
		r, shift := &q.Rows[m.Index], datum-RHS.Value(p, m.Index)
		r.Lower, r.Upper = r.Lower+shift, r.Upper+shift
	}
	return q
}

func fresh(t *testing.T, p *model.Problem) *model.Solution {
	t.Helper()
	s, err := solve.Solve(t.Context(), p, solve.Options{FeasibilityTol: 1e-8, OptimalityTol: 1e-8})
	if err != nil {
		t.Fatal(err)
	}
	return s
}

func near(a, b, tolerance float64) bool {
	return a == b || math.Abs(a-b) <= tolerance*max(1, min(math.Abs(a), math.Abs(b)))
}

// A claim is what a sweep or a map says of one point.
type claim struct {
	status                     model.Status
	objective                  float64
	values, duals, ray, farkas []float64
}

// check holds a claim against a fresh solve of q, and checks its evidence.
func (c claim) check(t *testing.T, q *model.Problem) {
	t.Helper()
	s := fresh(t, q)
	if s.Status != c.status || c.status == model.Optimal && !near(s.Objective, c.objective, 1e-7) {
		t.Errorf("claimed %v %v, but a fresh solve gives %v %v", c.status, c.objective, s.Status, s.Objective)
		return
	}
	var reports []model.Report
	if c.values != nil {
		reports = append(reports, model.Check(q, &model.Solution{Status: model.Local, Values: c.values, Objective: s.Objective}, model.Tolerances{}))
	}
	if c.duals != nil {
		reports = append(reports, model.CheckDuals(q, s.Values, c.duals, model.Tolerances{}))
	}
	if c.ray != nil {
		reports = append(reports, model.CheckRay(q, s.Values, c.ray))
	}
	if c.farkas != nil {
		reports = append(reports, model.CheckFarkas(q, c.farkas))
	}
	for _, report := range reports {
		if !report.OK() {
			t.Errorf("the evidence for %v fails: %v", c.status, report.Err())
		}
	}
}

// dense maximises the first line subject to the others, each of which ends with
// its upper limit.
func dense(lines ...[]float64) *model.Problem {
	p := &model.Problem{Sense: model.Maximize}
	for _, cost := range lines[0] {
		p.AddColumn("", cost, 0, model.Inf())
	}
	for _, line := range lines[1:] {
		var terms []model.Term
		for j := range lines[0] {
			terms = append(terms, model.Term{Column: j, Value: line[j]})
		}
		p.AddRow("", -model.Inf(), line[len(line)-1], terms...)
	}
	return p
}

func van() *model.Problem {
	return dense([]float64{2000, 1700}, []float64{1, 1, 12}, []float64{25, 20, 280})
}
