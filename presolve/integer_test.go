package presolve_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
)

// branch solves an integer model, whose integers are bounded, by plain branching.
// It shares none of presolve's reasoning, as the real tree search might.
func branch(p *model.Problem) (*model.Solution, error) {
	relaxed := p.Clone()
	for j := range relaxed.Columns {
		relaxed.Columns[j].Kind = model.Continuous
	}
	s, err := solveWhole(relaxed)
	if err != nil || s.Status == model.Infeasible {
		return &model.Solution{Status: model.Infeasible, Searched: true}, err
	}
	s.Duals, s.ReducedCosts, s.Basis, s.Searched, s.Bound = nil, nil, nil, true, s.Objective
	for j, x := range s.Values {
		if p.Columns[j].Kind != model.Integer || math.Abs(x-math.Round(x)) < 1e-9 {
			continue
		}
		down, up := p.Clone(), p.Clone()
		down.Columns[j].Upper, up.Columns[j].Lower = math.Floor(x), math.Ceil(x)
		a, err := branch(down)
		if err != nil || a.Status == model.Unbounded {
			return a, err
		}
		b, err := branch(up)
		if err != nil || b.Status != model.Infeasible && (a.Status == model.Infeasible || p.Sense.Sign()*(b.Objective-a.Objective) < 0) {
			return b, err
		}
		return a, nil
	}
	return s, nil
}

func checkAgainstBranching(r *presolve.Result) (model.Status, error) {
	want, err := branch(r.Original)
	if err != nil {
		return model.Failed, err
	}
	if r.Verdict != nil {
		return want.Status, agree(r.Original, r.Verdict, want)
	}
	reduced, err := branch(r.Problem)
	if err != nil {
		return model.Failed, err
	}
	return want.Status, agree(r.Original, r.Restore(reduced), want)
}

// randomIntegerModel is mixed, or else binary with the small like-signed rows
// that give probing and dominance something to find.
func randomIntegerModel(rng *rand.Rand) *model.Problem {
	for {
		p := randomModel(rng, model.HasIntegers, rng.IntN(3) == 0)
		if rng.IntN(3) == 0 {
			p = randomBinaryModel(rng)
		}
		if p.Features() != 0 {
			boundIntegers(p)
			return p
		}
	}
}

// boundIntegers makes sure that branching ends.
func boundIntegers(p *model.Problem) {
	for j := range p.Columns {
		if c := &p.Columns[j]; c.Kind.IsInteger() {
			c.Lower, c.Upper = max(c.Lower, -4.5), min(c.Upper, 7.5)
		}
	}
}

func randomBinaryModel(rng *rand.Rand) *model.Problem {
	p, n := new(model.Problem), 4+rng.IntN(6)
	for j := range n {
		p.AddColumn(string(rune('a'+j)), float64(rng.IntN(8)-3), 0, 1)
		if p.Columns[j].Kind = model.Integer; rng.IntN(6) == 0 {
			p.Columns[j].Kind, p.Columns[j].Upper = model.Continuous, float64(1+rng.IntN(3))
		}
	}
	for i := range 2 + rng.IntN(n) {
		var terms []model.Term
		for _, j := range rng.Perm(n)[:2+rng.IntN(3)] {
			terms = append(terms, model.Term{Column: j, Value: []float64{1, 1, 1, 1, 1, -1, 2, -3, 5}[rng.IntN(9)]})
		}
		limit := float64(rng.IntN(5)+1) / 2
		limits := [][2]float64{{-model.Inf(), limit}, {-model.Inf(), 1}, {1, model.Inf()}, {0, model.Inf()}, {1, 1}}[rng.IntN(5)]
		p.AddRow(string(rune('A'+i)), limits[0], limits[1], terms...)
	}
	return p
}

func TestIntegerModelsKeepTheirAnswers(t *testing.T) {
	seen := eachCase(t, randomIntegerModel, checkAgainstBranching)
	for rule := range discreteRules {
		if seen.rules[rule] == 0 {
			t.Errorf("%s never applied", rule)
		}
	}
}

// randomPackingModel has rows that each allow one of two or three binaries, or of their
// complements, to be true. They overlap enough to merge.
func randomPackingModel(rng *rand.Rand) *model.Problem {
	p, n := new(model.Problem), 5+rng.IntN(4)
	signs := make([]float64, n)
	for j := range n {
		signs[j] = []float64{1, 1, -1}[rng.IntN(3)]
		p.Columns[p.AddColumn(string(rune('a'+j)), -signs[j]*float64(4+rng.IntN(6)), 0, 1)].Kind = model.Integer
	}
	for i := range n + rng.IntN(n) {
		var terms []model.Term
		limit, way := 1.0, float64(2*rng.IntN(2)-1)
		for _, j := range rng.Perm(n)[:2+rng.IntN(2)] {
			sign := signs[j] * []float64{1, -1}[rng.IntN(20)/19]
			terms, limit = append(terms, model.Term{Column: j, Value: way * sign}), limit+min(0, sign)
		}
		least := []float64{-model.Inf(), limit}[rng.IntN(12)/11]
		p.AddRow(string(rune('A'+i)), min(way*least, way*limit), max(way*least, way*limit), terms...)
	}
	return p
}

func TestMergedCliquesKeepTheAnswers(t *testing.T) {
	if merged := eachCase(t, randomPackingModel, checkAgainstBranching).rules["clique-merging"]; merged < *cases/10 {
		t.Errorf("cliques merged only %d times", merged)
	}
}
