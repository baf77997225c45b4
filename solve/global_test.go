package solve_test

import (
	"context"
	"errors"
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/lpformat"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

var (
	globalCases = flag.Uint64("global-cases", 300, "random models in each test of the global search")
	globalFirst = flag.Uint64("global-first", 0, "the seed of the first of them")
)

// gridReach is how far from zero brute force looks.
const gridReach = 3

// curvedModel returns a tiny model with products and squares of any sign. Its
// columns are of any kind, and if endless is set some lack a bound.
func curvedModel(rng *rand.Rand, endless bool) *model.Problem {
	p, n := &model.Problem{Sense: model.Sense(rng.IntN(2))}, 2+rng.IntN(3)
	small := func() float64 { return float64(rng.IntN(7) - 3) }
	discrete := rng.IntN(2) == 0
	for range n {
		lower := float64(rng.IntN(gridReach+2) - gridReach)
		c := &p.Columns[p.AddColumn("", small(), lower, min(gridReach, lower+float64(1+rng.IntN(4))))]
		if discrete {
			c.Kind = model.Kind(rng.IntN(4))
		}
		if endless && rng.IntN(2) == 0 {
			c.Upper = math.Inf(1)
		}
		if endless && !c.Kind.IsSemi() && rng.IntN(4) == 0 {
			c.Lower = math.Inf(-1)
		}
	}
	p.Quadratic = curvedTerms(rng, n)
	for range 1 + rng.IntN(3) {
		var terms []model.Term
		for j := range n {
			terms = append(terms, model.Term{Column: j, Value: small()})
		}
		limit := small()
		limits := [][2]float64{{math.Inf(-1), limit + 3}, {limit - 3, math.Inf(1)}, {math.Inf(-1), limit}, {limit, limit + 2}, {limit, limit}}[rng.IntN(5)]
		p.Rows[p.AddRow("", limits[0], limits[1], terms...)].Quadratic = curvedTerms(rng, n)
	}
	if rng.IntN(8) == 0 { // a second-order cone, if the bounds of its axis allow
		p.Rows[p.AddRow("", math.Inf(-1), -float64(rng.IntN(2)))].Quadratic = model.MergeQuadratic([]model.QuadTerm{
			{I: 0, J: 0, Value: 1}, {I: rng.IntN(n), J: n - 1, Value: -2},
		})
		p.Columns[n-1].Lower, p.Columns[n-1].Upper = 0, max(2, p.Columns[n-1].Upper)
	}
	if discrete && rng.IntN(3) == 0 {
		p.Columns[0].Kind, p.Columns[0].Lower, p.Columns[0].Upper = model.Integer, 0, 1
		p.Rows[0].Indicator = &model.Indicator{Column: 0, Value: rng.IntN(2)}
	}
	if discrete && rng.IntN(4) == 0 {
		p.SOS = []model.SOS{{Type: 1, Members: []model.Member{{Column: n - 2, Weight: 1}, {Column: n - 1, Weight: 2}}}}
	}
	return p
}

// curvedTerms returns nothing, a convex or concave block, or any terms.
func curvedTerms(rng *rand.Rand, n int) []model.QuadTerm {
	var terms []model.QuadTerm
	kind, sign := rng.IntN(4), float64(2*rng.IntN(2)-1)
	for range min(kind, 1) * (1 + rng.IntN(3)) {
		i, j, u, v := rng.IntN(n), rng.IntN(n), float64(1+rng.IntN(2)), float64(rng.IntN(5)-2)
		if kind == 1 {
			terms = append(terms, model.QuadTerm{I: i, J: i, Value: sign * u * u}, model.QuadTerm{I: j, J: j, Value: sign * v * v})
			v *= 2 * sign
		}
		terms = append(terms, model.QuadTerm{I: i, J: j, Value: u * v})
	}
	return model.MergeQuadratic(terms)
}

// bestOnGrid returns the least objective, in the minimising sense, over the
// feasible points of a grid that holds all whole numbers within gridReach.
func bestOnGrid(p *model.Problem) float64 {
	x, best := make([]float64, len(p.Columns)), math.Inf(1)
	spacing := []float64{2: 0.125, 3: 0.25, 4: 0.5}[len(x)]
	var visit func(j int)
	visit = func(j int) {
		if j == len(x) {
			if objective := p.Sense.Sign() * p.ObjectiveAt(x); objective < best && model.CheckPoint(p, x, model.Tolerances{}).OK() {
				best = objective
			}
			return
		}
		lower, upper := p.Columns[j].Hull()
		step := spacing
		if p.Columns[j].Kind.IsInteger() {
			step = 1
		}
		for x[j] = max(lower, -gridReach); x[j] <= min(upper, gridReach); x[j] += step {
			visit(j + 1)
		}
	}
	visit(0)
	return best
}

func asText(p *model.Problem) string {
	var text strings.Builder
	if _, err := lpformat.Write(&text, p, lpformat.WriteOptions{}); err != nil {
		return err.Error()
	}
	return text.String()
}

// An answer's own check shows that it is no better than the truth. The grid shows
// that it is no worse.
func TestGlobalSearchAgainstBruteForce(t *testing.T) {
	const tolerance = 1e-5
	for seed := *globalFirst; seed < *globalFirst+*globalCases; seed++ {
		rng, endless := rand.New(rand.NewPCG(seed, 8)), seed%4 == 3
		p := curvedModel(rng, endless)
		opts := solve.Options{Gap: new(1e-6), Threads: 1, NoPresolve: seed%3 == 0, NodeLimit: 3000}
		s, err := solve.Solve(t.Context(), p, opts)
		if err != nil {
			t.Fatalf("seed %d: %v", seed, err)
		}
		best, sign := bestOnGrid(p), p.Sense.Sign()
		allowed := best + tolerance*max(1, math.Abs(best))
		right := model.Check(p, s, model.Tolerances{}).OK()
		switch s.Status {
		case model.Optimal:
			right = right && sign*s.Objective <= allowed && s.Gap() <= tolerance
		case model.Infeasible:
			right = right && math.IsInf(best, 1)
		default:
			right = right && (endless || s.Gap() <= 100*tolerance) && (s.Status == model.Unbounded || sign*s.Bound <= allowed)
		}
		if !right {
			t.Errorf("seed %d: %v (%s) at %v, bound %v; the grid has %v\n%s", seed, s.Status, s.Reason, s.Objective, s.Bound, sign*best, asText(p))
		} else if !endless && s.Status != model.Limit {
			if other, _ := solve.Solve(t.Context(), modeltest.Rescale(rng, modeltest.Shuffle(rng, p), 30), opts); !sameOutcome(s, other, 10*tolerance) {
				t.Errorf("seed %d: %v at %v, but %v at %v in disguise\n%s", seed, s.Status, s.Objective, other.Status, other.Objective, asText(p))
			}
		}
	}
}

func fromText(t *testing.T, text string) *model.Problem {
	t.Helper()
	p, _, err := lpformat.Read(strings.NewReader(strings.ReplaceAll(text, ";", "\n")+"\nEnd\n"), lpformat.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return p
}

// anyAnswer is checkedAnswer for a solve that may end without a verdict.
func anyAnswer(t *testing.T, p *model.Problem, opts solve.Options) *model.Solution {
	t.Helper()
	s, err := solve.Solve(t.Context(), p, opts)
	if err != nil {
		t.Fatal(err)
	}
	if err := model.Check(p, s, model.Tolerances{}).Err(); err != nil {
		t.Errorf("%v (%s): %v\n%s", s.Status, s.Reason, err, asText(p))
	}
	return s
}

func TestGlobalVerdicts(t *testing.T) {
	for name, c := range map[string]struct {
		text   string
		status model.Status
		values []float64
		reason string
	}{
		"disc":           {"Max;3 x + 4 y;st;[ x^2 + y^2 ] <= 25", model.Optimal, []float64{3, 4}, ""},
		"circle":         {"Max;3 x + 4 y;st;[ x^2 + y^2 ] = 25;Bounds;x free;y free", model.Optimal, []float64{3, 4}, ""},
		"hyperbola":      {"Min;x + 4 y;st;[ x * y ] >= 9", model.Optimal, []float64{6, 1.5}, ""},
		"free block":     {"Min;-3 x - 5.5 y + [ 2 x^2 + 2 x * y + 2 y^2 ] / 2;st;x + y <= 9;Bounds;x free;y free;General;x y", model.Optimal, []float64{0, 3}, ""},
		"cone":           {"Min;3 z - x - 2 y;st;[ x^2 + y^2 - z^2 ] <= 0;x + y >= 1;x - y = 0;Bounds;x free;y free", model.Optimal, []float64{math.Sqrt2 / 2, 0.5, 0.5}, ""},
		"switched":       {"Min;x + [ - 6 b * x ] / 2;st;b = 1 -> x <= 7;Binary;b", model.Optimal, []float64{7, 1}, ""},
		"apart":          {"Min;x;st;[ x * y ] >= 5;x + y <= 4", model.Infeasible, nil, "quadratic rows"},
		"no whole root":  {"Min;x;st;[ x^2 ] = 2;General;x", model.Infeasible, nil, ""},
		"falling square": {"Min;x + [ - 2 x^2 ] / 2;st;x - y <= 1", model.Unbounded, nil, ""},
		"linear ray":     {"Max;x + z;st;[ x * y ] >= 1;Bounds;x <= 2;y <= 2;General;z", model.Unbounded, nil, ""},
		"far and empty":  {"Min;x + [ 6 x * y ] / 2;st;2 x + y <= 3;2 x + 2 y + [ - 3 x^2 - x * y ] >= 1;2 x + 2 y + [ - 3 x^2 - x * y ] <= 3;Bounds;x free;General;x", model.Limit, nil, "no proof"},
		"no ray":         {"Max;x;st;- y + [ x^2 ] = 0", model.Limit, nil, "column x has no upper bound"},
		"convex, no ray": {"Min;x;st;- y + [ x^2 ] <= 0;Bounds;x free", model.Limit, nil, "column x has no lower bound"},
	} {
		t.Run(name, func(t *testing.T) {
			s := anyAnswer(t, fromText(t, c.text), solve.Options{Threads: 1})
			near := func(a, b float64) bool { return math.Abs(a-b) <= 1e-9 }
			if s.Status != c.status || !strings.Contains(s.Reason, c.reason) || c.values != nil && !slices.EqualFunc(s.Values, c.values, near) {
				t.Errorf("got %v (%s) at %v, want %v (%s) at %v", s.Status, s.Reason, s.Values, c.status, c.reason, c.values)
			}
		})
	}
}

func TestLocalMethodStaysInItsValley(t *testing.T) {
	p := fromText(t, "Max;[ 2 x^2 ] / 2;st;reach: x <= 2;Bounds;-3 <= x")
	for _, c := range []struct{ start, end, dual float64 }{{1, 2, 4}, {-1, -3, 0}} {
		s := anyAnswer(t, p, solve.Options{Local: true, Start: []float64{c.start}})
		if s.Status != model.Local || s.Values[0] != c.end || math.Abs(s.Duals[0]-c.dual) > 1e-9 {
			t.Errorf("from %v: %v at %v with duals %v", c.start, s.Status, s.Values, s.Duals)
		}
	}
	if s := anyAnswer(t, p, solve.Options{Local: true, Start: []float64{0}}); s.Objective < 4 {
		t.Errorf("it stayed at %v, where the objective is least", s.Values)
	}
	p.Columns[0].Kind = model.Integer
	var unsupported *solve.UnsupportedError
	if _, err := solve.Solve(t.Context(), p, solve.Options{Local: true}); !errors.As(err, &unsupported) {
		t.Errorf("an integer column gave %v", err)
	}
}

func TestLocalMethodFindsKuhnTuckerPoints(t *testing.T) {
	feasible, found := 0, 0
	for seed := *globalFirst; seed < *globalFirst+*globalCases; seed++ {
		p := curvedModel(rand.New(rand.NewPCG(seed, 9)), false)
		if features := p.Features(); features == 0 || features.Any(model.AnyDiscrete) || math.IsInf(bestOnGrid(p), 1) {
			continue
		}
		s := anyAnswer(t, p, solve.Options{Local: true})
		if feasible++; s.Status == model.Local && model.CheckDuals(p, s.Values, s.Duals, model.Tolerances{}).OK() {
			found++
		} else if s.Status != model.Limit {
			t.Errorf("seed %d: %v with duals %v\n%s", seed, s.Status, s.Duals, asText(p))
		} else {
			t.Logf("seed %d: %s", seed, s.Reason)
		}
	}
	if found < feasible*95/100 {
		t.Errorf("it converged on only %d of %d feasible models", found, feasible)
	}
}

func TestGlobalSearchStopsWithItsContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	for _, opts := range []solve.Options{{}, {Local: true}} {
		if s, err := solve.Solve(ctx, fromText(t, "Min;x + 4 y;st;[ x * y ] >= 9"), opts); err != nil || s.Status != model.Limit || s.Reason != "interrupted" {
			t.Errorf("got %+v, %v", s, err)
		}
	}
}
