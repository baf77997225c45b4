package mip

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/mip/symmetry"
)

// presolveWork is the work charged for presolve, per entry of the model.
const presolveWork = 150

// A reduction is a model that has the original's optimum, if that beats the
// incumbent, with the way back to the original.
type reduction struct {
	problem *model.Problem
	steps   []*presolve.Result
	origin  []int // by column: the original column that it stems from

	// After a restart, the last stage's history, and by column its place there.
	history  *branch.History
	previous []int
}

func originalForm(p *model.Problem) *reduction {
	f := &reduction{problem: p, origin: make([]int, len(p.Columns))}
	for j := range f.origin {
		f.origin[j] = j
	}
	return f
}

// prepare presolves f, and solves what falls apart from the rest. It returns nil if f is
// infeasible.
func (j *job) prepare(f *reduction) *reduction {
	f = j.presolve(f)
	if f == nil || j.ray != nil || j.depth > 0 {
		return f
	}
	rest, feasible := j.solveComponents(f.problem)
	switch {
	case !feasible:
		return nil
	case rest == nil:
		return f
	}
	next := j.presolve(&reduction{problem: rest, steps: f.steps, origin: f.origin, history: f.history})
	if next != nil {
		for at, column := range next.previous {
			next.previous[at] = f.previous[column]
		}
	}
	return next
}

// presolve reduces f further. It returns nil if f is infeasible.
func (j *job) presolve(f *reduction) *reduction {
	var skip []presolve.Rule
	if j.depth > 0 {
		skip = []presolve.Rule{"probing", "cancellation", "dominated-column"}
	}
	result := j.reduce(f.problem, skip...)
	if result != nil && j.depth == 0 && j.restarts == 0 {
		result = j.keepSymmetry(result)
	}
	if result == nil {
		return nil
	}
	next := &reduction{problem: result.Problem, steps: append(slices.Clip(f.steps), result), history: f.history, previous: result.OriginalColumns()}
	for _, column := range next.previous {
		next.origin = append(next.origin, f.origin[column])
	}
	return next
}

// reduce presolves p. It returns nil if p is infeasible, and keeps a proof that the
// original is unbounded.
func (j *job) reduce(p *model.Problem, skip ...presolve.Rule) *presolve.Result {
	j.work += presolveWork * int64(p.Nonzeros()+len(p.Columns))
	result, err := presolve.Reduce(j.ctx, p, presolve.Options{Skip: skip})
	if err != nil {
		panic(err) // only a misspelt rule can cause it
	}
	if result.Verdict != nil && result.Verdict.Status == model.Infeasible {
		return nil
	}
	if v := result.Verdict; v != nil && v.Status == model.Unbounded && p == j.original && model.Check(p, v, j.opts.Tolerances).OK() {
		j.best, j.ray = incumbent{v.Values, math.Inf(-1)}, v.Ray
	}
	return result
}

// keepSymmetry presolves again without substitution if that keeps more symmetry.
// Substituting one of several like columns makes them unlike, which costs the
// tree more than the column saves.
func (j *job) keepSymmetry(result *presolve.Result) *presolve.Result {
	const substitution presolve.Rule = "implied-free"
	p := result.Original
	if p.Features() != model.HasIntegers || !slices.ContainsFunc(result.Tallies, func(t presolve.Tally) bool { return t.Rule == substitution }) {
		return result
	}
	count := func(p *model.Problem) int {
		group, work := symmetry.Detect(j.ctx, instance.New(p, nil), symmetryBase)
		j.work += work
		return group.Size()
	}
	all := count(p)
	if all == 0 {
		return result
	}
	if left := count(result.Problem); left < all {
		if gentle := j.reduce(p, substitution); gentle == nil || count(gentle.Problem) > left {
			return gentle
		}
	}
	return result
}

// restore returns a new slice with the original's values for a point of f.
func (f *reduction) restore(x []float64) []float64 {
	x = slices.Clone(x[:len(f.problem.Columns)])
	for _, step := range slices.Backward(f.steps) {
		x = step.RestoreValues(x)
	}
	return x
}

// restrict returns the stage's model within tighter bounds, with some cuts as
// rows. A plain continuous column keeps its own bounds unless it is fixed, since
// those that propagation found would only hinder presolve.
func (s *stage) restrict(lower, upper []float64, cuts []*relax.Cut) *model.Problem {
	p := s.problem.Clone()
	for j := range p.Columns {
		c := &p.Columns[j]
		if s.in.Integer[j] && c.Kind == model.Continuous {
			c.Kind = model.Integer
		}
		if s.in.Integer[j] || s.in.Handled[j] || lower[j] == upper[j] {
			confine(c, lower[j], upper[j])
		}
	}
	for _, cut := range cuts {
		if len(cut.Within) > 0 || int(slices.Max(cut.Index)) >= len(p.Columns) {
			continue
		}
		terms := make([]model.Term, len(cut.Index))
		for t, j := range cut.Index {
			terms[t] = model.Term{Column: int(j), Value: cut.Value[t]}
		}
		p.AddRow("", math.Inf(-1), cut.Upper, terms...)
	}
	return p
}

// confine keeps a column within an interval of its hull.
func confine(c *model.Column, lower, upper float64) {
	if !c.Kind.IsSemi() {
		c.Lower, c.Upper = lower, upper
		return
	}
	plain := model.Continuous
	if c.Kind.IsInteger() {
		plain = model.Integer
	}
	c.Lower, c.Upper = max(c.Lower, lower), min(c.Upper, upper)
	if c.Lower > c.Upper && c.Lower <= c.Upper+instance.Feasibility {
		c.Upper = c.Lower
	}
	switch {
	case lower > instance.Feasibility || upper < -instance.Feasibility:
		c.Kind = plain
	case c.Lower > c.Upper:
		c.Kind, c.Lower, c.Upper = plain, 0, 0
	}
}
