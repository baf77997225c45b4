package sensitivity

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// MultiplierOptions control [Multipliers].
type MultiplierOptions struct {
	Solver solve.Options

	// Guess has a multiplier for each row, with the sign of a shadow price; only
	// their ratios matter. If it is nil, each inequality that some activities
	// supply gets the reciprocal of their total, as Kantorovich chose. If there
	// is no such row, each inequality gets the reciprocal of its total use.
	Guess []float64

	// Adjusted, if set, is called for each plan on the way.
	Adjusted func(Stage)
}

// A Stage is one plan on the way of [Multipliers].
type Stage struct {
	Weight    float64 // the μ from which the plan is best
	Objective float64 // the model's own
	Values    []float64

	// Multipliers are those under which the plan became best, divided by μ so
	// that they tend to the shadow prices. At μ = 0 they are not divided.
	Multipliers []float64
}

// Multipliers solves a linear program by Kantorovich's method of resolving
// multipliers. With guessed multipliers λ it optimises μ·c·x + λ·(b − Ax) over
// the model's own rows, and sweeps μ up from 0 until the guess no longer counts.
// Every plan on the way is feasible and better than the one before, and a good
// guess leaves few. The answer is checked, as that of [solve.Solve] is.
func Multipliers(ctx context.Context, p *model.Problem, opts MultiplierOptions) (*model.Solution, error) {
	plain, err := plainLP(p)
	if err != nil {
		return nil, err
	}
	guess := opts.Guess
	if guess == nil {
		guess = firstGuess(plain)
	}
	if len(guess) != len(p.Rows) {
		return nil, fmt.Errorf("there are %d multipliers for %d rows", len(guess), len(p.Rows))
	}
	path, unit := guessToObjective(plain, guess)
	o, err := newOracle(plain, opts.Solver, path)
	if err != nil {
		return nil, err
	}
	var best *model.Solution
	trace(ctx, o, func(s stretch) {
		if s.fact.outcome != isSupport {
			return
		}
		best = s.fact.solution
		if opts.Adjusted != nil {
			opts.Adjusted(stageOf(plain, s, guess, unit))
		}
	})
	return finishMultipliers(ctx, o, opts.Solver, best)
}

// guessToObjective returns the parameter s that takes the costs from −Aᵀλ/unit,
// at 0, to the model's own at 1, so that μ = unit·s/(1−s). The unit makes the
// two of one size, which keeps the breakpoints apart.
func guessToObjective(p *model.Problem, guess []float64) (path Parameter, unit float64) {
	start := make([]float64, len(p.Columns))
	costSize, guessSize := 0.0, 0.0
	for j, c := range p.Columns {
		for _, e := range c.Entries {
			start[j] -= guess[e.Row] * e.Value
		}
		costSize, guessSize = max(costSize, math.Abs(c.Cost)), max(guessSize, math.Abs(start[j]))
	}
	unit = 1
	if costSize > 0 && guessSize > 0 {
		unit = guessSize / costSize
	}
	path = Parameter{Kind: Cost, High: 1}
	for j, c := range p.Columns {
		path.Moves = append(path.Moves, Move{Index: j, Base: start[j] / unit, Rate: c.Cost - start[j]/unit})
	}
	return path, unit
}

func stageOf(p *model.Problem, s stretch, guess []float64, unit float64) Stage {
	at, values := s.from.at.X, s.fact.solution.Values
	stage := Stage{Weight: unit * at / (1 - at), Objective: p.ObjectiveAt(values), Values: values, Multipliers: slices.Clone(guess)}
	for i, dual := range s.from.solution.Duals {
		if at == 0 {
			stage.Multipliers[i] += unit * dual
		} else {
			stage.Multipliers[i] = ((1-at)*guess[i]/unit + dual) / at
		}
	}
	return stage
}

// finishMultipliers solves the model itself from the last basis, which takes no
// pivots if the sweep reached its end, and holds the answer to the caller's
// tolerances.
func finishMultipliers(ctx context.Context, o *oracle, opts solve.Options, best *model.Solution) (*model.Solution, error) {
	opts.Basis = o.lp.Basis()
	if best != nil {
		opts.Basis = best.Basis
	}
	lp, err := solve.NewLP(o.p, opts)
	if err != nil {
		return nil, err
	}
	s := lp.Solve(ctx)
	s.Iterations += o.lp.iterations
	if s.Status == model.Limit && s.Values == nil && best != nil {
		s.SetPoint(o.p, best.Values)
	}
	return s, nil
}

// firstGuess returns the multipliers that [MultiplierOptions] describes.
func firstGuess(p *model.Problem) []float64 {
	// way is 1 for a row with only an upper limit, and -1 with only a lower.
	way, supply, use := make([]float64, len(p.Rows)), make([]float64, len(p.Rows)), make([]float64, len(p.Rows))
	for i, r := range p.Rows {
		if math.IsInf(r.Lower, -1) {
			way[i]++
		}
		if math.IsInf(r.Upper, 1) {
			way[i]--
		}
	}
	for _, c := range p.Columns {
		for _, e := range c.Entries {
			supply[e.Row] += max(0, -way[e.Row]*e.Value)
			use[e.Row] += max(0, way[e.Row]*e.Value)
		}
	}
	totals := supply
	if !slices.ContainsFunc(supply, func(total float64) bool { return total > 0 }) {
		totals = use
	}
	guess := make([]float64, len(p.Rows))
	for i, total := range totals {
		if total > 0 {
			guess[i] = -p.Sense.Sign() * way[i] / total
		}
	}
	return guess
}
