package sensitivity

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// analyze returns nil for a model with no optimum.
func analyze(t *testing.T, p *model.Problem) *Analysis {
	t.Helper()
	a, err := Analyze(t.Context(), p, Options{})
	if _, none := errors.AsType[*NoOptimumError](err); err != nil && !none {
		t.Fatal(err)
	}
	return a
}

// withDatum returns p with the cost or limit that a range is about set to value.
func withDatum(p *model.Problem, kind Kind, index int, r Range, value float64) *model.Problem {
	if kind == Cost {
		return moved(p, Single(Cost, index, 0, 0), value)
	}
	q := p.Clone()
	for _, limit := range []*float64{&q.Rows[index].Lower, &q.Rows[index].Upper} {
		if *limit == r.Present {
			*limit = value
		}
	}
	return q
}

// checkRange holds a range against fresh solves just inside its ends. If tight
// is set, the basis must also give way just outside them.
func checkRange(t *testing.T, p *model.Problem, a *Analysis, kind Kind, index int, tight bool) {
	t.Helper()
	var r Range
	var slope float64
	if s := a.Solution(); kind == Cost {
		r, slope = a.CostRange(index), s.Values[index]
	} else {
		r, slope = a.RHSRange(index), s.Duals[index]
	}
	line := func(value float64) float64 { return a.Solution().Objective + slope*(value-r.Present) }
	for k, end := range []End{r.Lower, r.Upper} {
		outwards, reach := float64(2*k-1), 100*max(1, math.Abs(r.Present))
		within := r.Present + outwards*0.999*min(outwards*(end.At-r.Present), reach)
		claim{status: model.Optimal, objective: line(within)}.check(t, withDatum(p, kind, index, r, within))
		if outwards*(end.At-r.Present) < 0 || !math.IsInf(end.At, 0) && !near(end.Objective, line(end.At), 1e-6) {
			t.Errorf("item %d has the range %+v", index, r)
		}
		if !tight || end.Blocker == nil {
			continue
		}
		lp, err := solve.NewLP(withDatum(p, kind, index, r, end.At+outwards*0.01*max(1, math.Abs(end.At))), solve.Options{Basis: a.Solution().Basis})
		if err != nil {
			t.Fatal(err)
		}
		s := lp.Solve(t.Context())
		if s.Status == model.Optimal && s.Iterations == 0 && slices.Equal(s.Basis.Columns, a.Solution().Basis.Columns) && slices.Equal(s.Basis.Rows, a.Solution().Basis.Rows) {
			t.Errorf("the basis holds beyond the range %+v of item %d of kind %d", r, index, kind)
		}
	}
}

func TestRangesOfSeededModels(t *testing.T) {
	forSeededModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem) {
		a := analyze(t, p)
		for _, kind := range []Kind{Cost, RHS} {
			if items := movable(rng, p, kind); a != nil {
				for _, index := range items[:min(3, len(items))] {
					checkRange(t, p, a, kind, index, true)
				}
			}
		}
	})
}

// checkTwoSided compares a row's prices with the slopes of sweeps that start at
// its right-hand side.
func checkTwoSided(t *testing.T, p *model.Problem, a *Analysis, row int) {
	t.Helper()
	up, down, err := a.TwoSided(t.Context(), row)
	if err != nil {
		t.Fatal(err)
	}
	for k, got := range []float64{down, up} {
		direction := float64(2*k - 1)
		segments, err := Sweep(t.Context(), p, Parameter{Kind: RHS, Moves: []Move{{row, RHS.Value(p, row), direction}}, High: 1}, Options{})
		if err != nil {
			t.Fatal(err)
		}
		first := segments[slices.IndexFunc(segments, func(s Segment) bool { return s.To > 1e-7 })]
		want := direction * first.Slope
		if first.Status == model.Infeasible {
			want = direction * p.Sense.Sign() * math.Inf(1)
		}
		if !near(got, want, 1e-6) {
			t.Errorf("row %d, direction %v: got %v, but a sweep gives %v", row, direction, got, want)
		}
	}
}

func TestTwoSidedPricesOfSeededModels(t *testing.T) {
	forSeededModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem) {
		if a := analyze(t, p); a != nil {
			for _, row := range movable(rng, p, RHS) {
				checkTwoSided(t, p, a, row)
			}
		}
	})
}

// Another plan is optimal just when a small change to the costs, one way or the
// other, moves the plan.
func TestAlternativesOfSeededModels(t *testing.T) {
	seen := map[[2]bool]int{}
	forSeededModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem) {
		a := analyze(t, p)
		if a == nil {
			return
		}
		got, err := a.HasAlternative(t.Context())
		tilt := Parameter{Kind: Cost}
		for j, c := range p.Columns {
			tilt.Moves = append(tilt.Moves, Move{j, c.Cost, rng.NormFloat64()})
		}
		want := false
		for _, by := range []float64{-1e-5, 1e-5} {
			s := fresh(t, moved(p, tilt, by))
			want = want || s.Status != model.Optimal || !slices.EqualFunc(s.Values, a.Solution().Values, func(u, v float64) bool { return near(u, v, 1e-7) })
		}
		if seen[[2]bool{len(a.Tied()) > 0, got}]++; err != nil || got != want {
			t.Errorf("got %v, %v; want %v", got, err, want)
		}
	})
	if len(seen) != 3 {
		t.Errorf("ties and alternatives: %v", seen)
	}
}

func TestFinalTableau(t *testing.T) {
	p := van()
	for _, c := range p.Columns { // labour as a ≥ row, which must change only its column of the inverse
		c.Entries[1].Value *= -1
	}
	p.Rows[1].Lower, p.Rows[1].Upper = -280, model.Inf()
	a := analyze(t, p)
	fancy, fine, capacity, labour := Item{Index: 0}, Item{Index: 1}, Item{true, 0}, Item{true, 1}
	for name, c := range map[string][2][]Entry{
		"row":            {a.TableauRow(fancy), {{capacity, -4}, {labour, 0.2}}},
		"column":         {a.TableauColumn(labour), {{fancy, 0.2}, {fine, -0.2}}},
		"inverse row":    {a.InverseRow(fine), {{capacity, 5}, {labour, 0.2}}},
		"inverse column": {a.InverseColumn(0), {{fancy, -4}, {fine, 5}}},
		"prices":         {{{capacity, a.Price(capacity)}, {labour, a.Price(labour)}}, {{capacity, 500}, {labour, 60}}},
		"coefficient":    {{{fancy, a.CoefficientEffect(0, 0)}}, {{fancy, -4000}}},
	} {
		if !slices.EqualFunc(c[0], c[1], func(e, f Entry) bool { return e.Item == f.Item && near(e.Value, f.Value, 1e-12) }) {
			t.Errorf("%s: got %v, want %v", name, c[0], c[1])
		}
	}
}
