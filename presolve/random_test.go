package presolve_test

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
	"time"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
	"github.com/lpkit-go/lpkit/solve"
)

var (
	cases  = flag.Int("cases", 4000, "random models of each kind")
	spread = flag.Float64("spread", 10, "the most by which a random model's units are changed")
	first  = flag.Int("first", 0, "the seed of the first random model")
)

// A coverage counts what the random models have exercised.
type coverage struct {
	rules    map[presolve.Rule]int
	statuses map[model.Status]int
}

// eachCase reduces seeded models, and has check judge each result.
func eachCase(t *testing.T, generate func(*rand.Rand) *model.Problem, check func(*presolve.Result) (model.Status, error)) coverage {
	t.Helper()
	seen, faults := coverage{map[presolve.Rule]int{}, map[model.Status]int{}}, 0
	for seed := *first; seed < *first+*cases && faults < 3; seed++ {
		rng := rand.New(rand.NewPCG(uint64(seed), 4))
		p, opts := generate(rng), randomOptions(rng)
		var log strings.Builder
		opts.Explain = func(rule presolve.Rule, reason string) {
			seen.rules[rule]++
			fmt.Fprintf(&log, "%s: %s\n", rule, reason)
		}
		r, err := presolve.Reduce(t.Context(), p, opts)
		if err == nil {
			err = r.Problem.Validate()
		}
		var status model.Status
		if err == nil {
			status, err = check(r)
		}
		if seen.statuses[status]++; err != nil {
			faults++
			t.Errorf("seed %d: %v\n%s%s", seed, err, describe(p), log.String())
		}
	}
	t.Logf("%v\n%v", seen.statuses, seen.rules)
	return seen
}

// randomOptions often leaves rules out, so that the later ones get their turn.
func randomOptions(rng *rand.Rand) (opts presolve.Options) {
	if rng.IntN(3) == 0 {
		for _, rule := range presolve.Rules() {
			if rng.IntN(3) == 0 {
				opts.Skip = append(opts.Skip, rule)
			}
		}
	}
	if rng.IntN(10) == 0 {
		opts.StopAfter = 1 + rng.IntN(6)
	}
	return opts
}

func describe(p *model.Problem) string {
	var text strings.Builder
	fmt.Fprintln(&text, p.Sense, p.Quadratic, p.SOS)
	for _, c := range p.Columns {
		fmt.Fprintf(&text, "%s %s cost %v in [%v, %v]\n", c.Name, c.Kind, c.Cost, c.Lower, c.Upper)
	}
	for i, terms := range p.RowTerms() {
		fmt.Fprintf(&text, "%s: %v <=", p.Rows[i].Name, p.Rows[i].Lower)
		for _, term := range terms {
			fmt.Fprintf(&text, " %+g %s", term.Value, p.Columns[term.Column].Name)
		}
		fmt.Fprintln(&text, " <=", p.Rows[i].Upper, p.Rows[i].Indicator)
	}
	return text.String()
}

func randomModel(rng *rand.Rand, features model.Features, bounded bool) *model.Problem {
	size := 3 + rng.IntN(10)
	if features != 0 {
		size = 3 + rng.IntN(6)
	}
	p := modeltest.Random(rng, modeltest.Shape{
		Rows: size, Columns: size, Features: features, Bounded: bounded, Feasible: rng.IntN(2) == 0,
	})
	if rng.IntN(4) == 0 {
		p = modeltest.Rescale(rng, p, *spread)
	}
	return p
}

func solveWhole(p *model.Problem) (*model.Solution, error) {
	const patience = 10 * time.Minute // after which a solve counts as hung
	ctx, cancel := context.WithTimeout(context.Background(), patience)
	defer cancel()
	s, err := solve.Solve(ctx, p, solve.Options{NoPresolve: true, Threads: 1, Gap: new(0.0)})
	if err == nil && (s.Status == model.Failed || s.Status == model.Limit) {
		err = errors.New("the solver failed: " + s.Reason)
	}
	return s, err
}

// throughPresolve answers the original by way of the reduced model alone.
func throughPresolve(r *presolve.Result) (restored, reduced *model.Solution, err error) {
	// Tightened bounds leave no weights, so only a continuous model must have a proof.
	if r.Doubt != "" && !r.Original.Features().Any(model.AnyDiscrete) {
		return nil, nil, errors.New("no proof that " + r.Doubt)
	}
	if reduced, err = solveWhole(r.Problem); err != nil {
		return nil, nil, err
	}
	restored = r.Restore(reduced)
	if r.Doubt != "" && restored.Status != model.Infeasible {
		return nil, nil, errors.New("a false doubt: " + r.Doubt)
	}
	if r.Verdict != nil {
		if err := agree(r.Original, r.Verdict, restored); err != nil {
			return nil, nil, fmt.Errorf("verdict: %w", err)
		}
	}
	return restored, reduced, nil
}

// agree checks got on p, and compares it with want.
func agree(p *model.Problem, got, want *model.Solution) error {
	if got.Status != want.Status {
		return fmt.Errorf("got %v, want %v", got.Status, want.Status)
	}
	if got.Status == model.Optimal && math.Abs(got.Objective-want.Objective) > 1e-6*max(1, math.Abs(want.Objective)) {
		return fmt.Errorf("got optimum %v, want %v", got.Objective, want.Objective)
	}
	for k, value := range want.ObjectiveValues {
		if math.Abs(got.ObjectiveValues[k]-value) > 1e-4*max(1, math.Abs(value)) {
			return fmt.Errorf("got objectives %v, want %v", got.ObjectiveValues, want.ObjectiveValues)
		}
	}
	return model.Check(p, got, model.Tolerances{}).Err()
}

func checkAgainstSolver(r *presolve.Result) (model.Status, error) {
	want, err := solveWhole(r.Original)
	if err != nil {
		return model.Failed, err
	}
	got, reduced, err := throughPresolve(r)
	if err == nil {
		err = agree(r.Original, got, want)
	}
	if err != nil || got.Status != model.Optimal || r.Original.Features() != 0 {
		return want.Status, err
	}
	if err := checkBasis(r.Original, got); err != nil {
		return want.Status, err
	}
	bare := r.Restore(&model.Solution{Status: model.Limit, Basis: reduced.Basis}).Basis
	if basics := countBasic(bare.Columns) + countBasic(bare.Rows); basics != len(bare.Rows) {
		return want.Status, fmt.Errorf("without its duals, the basis comes back with %d basic items", basics)
	}
	reduced.Basis = nil
	return want.Status, agree(r.Original, r.Restore(reduced), want)
}

func TestLinearModelsKeepTheirAnswers(t *testing.T) {
	seen := eachCase(t, func(rng *rand.Rand) *model.Problem { return randomModel(rng, 0, rng.IntN(5) == 0) }, checkAgainstSolver)
	for _, rule := range presolve.Rules() {
		if seen.rules[rule] == 0 && !discreteRules[rule] {
			t.Errorf("%s never applied", rule)
		}
	}
	for _, status := range []model.Status{model.Optimal, model.Infeasible, model.Unbounded} {
		if seen.statuses[status] == 0 {
			t.Errorf("no model was %v", status)
		}
	}
}

var discreteRules = map[presolve.Rule]bool{
	"bound-rounding": true, "limit-rounding": true, "coefficient-strengthening": true, "stuffing": true,
	"cancellation": true, "probing": true, "clique-merging": true,
}
