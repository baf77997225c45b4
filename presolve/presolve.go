// Package presolve makes a model smaller or better scaled, and maps answers back.
//
// [Reduce] and [Scale] each return a [Result]: a new model, and the way back
// from its solutions to those of the original. Values, duals, reduced costs,
// bases, Farkas weights and rays all make the trip.
//
// The way back can travel with the new model, as a trail of comment lines in its
// file. [Result.WithTrail] writes one and [Follow] reads it.
package presolve

import (
	"context"
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve/internal/reduce"
)

// A Rule is the name of a kind of reduction, such as "singleton-row".
type Rule string

// Rules lists the rules.
func Rules() []Rule {
	rules := make([]Rule, reduce.RuleCount)
	for rule := range reduce.RuleCount {
		rules[rule] = Rule(rule.String())
	}
	return rules
}

// Options control [Reduce]. The zero value applies every rule.
type Options struct {
	Skip      []Rule // rules to leave out
	StopAfter int    // the most reductions to make; 0 for no limit

	// Explain, if set, is told of each reduction as it is made, in words that
	// name its rows and columns.
	Explain func(rule Rule, reason string)
}

// A Tally is what one rule did.
type Tally struct {
	Rule          Rule
	Times         int
	Rows, Columns int // removed
}

// Reduce returns a smaller model with the same status and optimum as p, which
// must be valid (see [model.Problem.Validate]) and is not changed. If ctx ends,
// the result holds the reductions made until then. The only error is a fault in
// the options.
//
// Of a model with discrete features, the reduced form keeps an optimal solution,
// but neither every feasible one nor the same relaxation.
func Reduce(ctx context.Context, p *model.Problem, opts Options) (*Result, error) {
	inner, err := opts.resolve()
	if err != nil {
		return nil, err
	}
	out := reduce.Run(ctx, p, inner)
	if out == nil {
		r := unreduced(p)
		r.solveIfTrivial()
		return r, nil
	}
	r := &Result{Original: p, Problem: out.Problem, stages: []stage{out.Tape}}
	if out.Conflict != "" {
		return r.refuted(out), nil
	}
	for rule, t := range out.Tallies {
		if t.Times > 0 {
			r.Tallies = append(r.Tallies, Tally{Rule(reduce.Rule(rule).String()), t.Times, t.Rows, t.Columns})
		}
	}
	r.solveIfTrivial()
	return r, nil
}

func (o Options) resolve() (reduce.Options, error) {
	inner := reduce.Options{StopAfter: o.StopAfter}
	if o.StopAfter < 0 {
		return inner, fmt.Errorf("presolve cannot stop after %d reductions", o.StopAfter)
	}
	for _, rule := range o.Skip {
		at := slices.Index(Rules(), rule)
		if at < 0 {
			return inner, fmt.Errorf("presolve has no rule %q", rule)
		}
		inner.Skip[at] = true
	}
	if o.Explain != nil {
		inner.Explain = func(rule reduce.Rule, reason string) { o.Explain(Rule(rule.String()), reason) }
	}
	return inner, nil
}

func unreduced(p *model.Problem) *Result {
	q := *p
	q.Trail = nil
	return &Result{Original: p, Problem: &q}
}

// refuted returns the result for a model that the rules found infeasible. It
// keeps the model whole, so that any solver reaches the verdict from the
// original rows.
func (r *Result) refuted(out *reduce.Outcome) *Result {
	p := r.Original
	whole := unreduced(p)
	verdict := &model.Solution{Status: model.Infeasible, Reason: out.Conflict, Farkas: r.restoreProof(out.Weights)}
	switch {
	case model.CheckFarkas(p, verdict.Farkas).OK():
		whole.Verdict = verdict
	case p.Features().Any(model.HasIntegers):
		verdict.Farkas, verdict.Searched, verdict.Bound = nil, true, p.Sense.Sign()*model.Inf()
		whole.Verdict = verdict
	default:
		whole.Doubt = out.Conflict
	}
	return whole
}

// solveIfTrivial gives the verdict on a model that has no rows left, and no
// columns but those that improve without limit.
func (r *Result) solveIfTrivial() {
	q := r.Problem
	if len(q.Rows) > 0 || q.Features()&^model.HasIntegers != 0 {
		return
	}
	n := len(q.Columns)
	s := &model.Solution{Status: model.Optimal, Values: make([]float64, n), Duals: []float64{}, Basis: &model.Basis{}}
	if n > 0 {
		s = &model.Solution{Status: model.Unbounded, Values: s.Values, Ray: make([]float64, n)}
	}
	for j := range q.Columns {
		c := &q.Columns[j]
		switch cost := q.Sense.Sign() * c.Cost; {
		case cost < 0 && math.IsInf(c.Upper, 1):
			s.Values[j], s.Ray[j] = max(c.Lower, 0), 1
		case cost > 0 && math.IsInf(c.Lower, -1):
			s.Values[j], s.Ray[j] = min(c.Upper, 0), -1
		default:
			return
		}
	}
	if s = r.Restore(s); model.Check(r.Original, s, model.Tolerances{}).OK() {
		r.Verdict = s
	}
}
