package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lpkit-go/lpkit/cmd/lpkit/internal/console"
	"github.com/lpkit-go/lpkit/cmd/lpkit/internal/flags"
	"github.com/lpkit-go/lpkit/cmd/lpkit/internal/frame"
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
	"github.com/lpkit-go/lpkit/solve"
)

func init() { register(presolveCommand) }

func presolveCommand() *frame.Command {
	var f presolveFlags
	return &frame.Command{
		Name:    "presolve",
		Group:   frame.FiltersGroup,
		Summary: "make a model smaller, and keep the way back",
		Details: `
The result is a plain model with the same optimum, which any solver reads. It
ends in a trail of comments, by which solve and postsolve answer for the
original, duals included. A model that presolve finds infeasible is written
whole, with a note of the rows at fault.

The rules are empty-row, singleton-row, redundant-row, forcing-row,
parallel-row, dependent-row, tight-row, fixed-column, empty-column, dual-fixing,
dominated-column, parallel-column, singleton-column, doubleton-equation,
implied-free and bound-tightening; and for integer models bound-rounding,
limit-rounding, coefficient-strengthening, cancellation, stuffing, probing and
clique-merging.`,
		Uses: frame.Filters | frame.Timed,
		Flags: []cli.Flag{
			flags.Switch(&f.explain, "explain", "list each reduction, with its reason, on standard error"),
			flags.List(&f.skip, "skip", "leave out `RULE`, which may be a pattern or a list with commas"),
			flags.Given(&f.stops, flags.Whole(&f.stopAfter, "stop-after", "make only the first `N` reductions", flags.AtLeast(0))),
			f.noTrailFlag(),
		},
		Examples: []frame.Example{
			{Line: "lpkit presolve model.lp | lpkit scale | lpkit solve", Effect: "answer in the original names and units"},
			{Line: "lpkit presolve model.mps --explain -o small.mps", Effect: "see what goes, and why"},
		},
		Run: f.run,
	}
}

type presolveFlags struct {
	trailFlags
	explain   bool
	skip      []string
	stopAfter int
	stops     bool // --stop-after is given
}

func (f *presolveFlags) run(ctx context.Context, c *frame.Call) error {
	opts, err := f.options(c.Console)
	if err != nil {
		return err
	}
	p, err := c.Input.Model(ctx, c.File())
	if err != nil {
		return err
	}
	r, err := presolve.Reduce(ctx, p, opts)
	if err != nil {
		return err
	}
	if ctx.Err() != nil {
		c.Console.Note("%v; the reductions made so far are kept", context.Cause(ctx))
	}
	if err := f.write(c.Output, r); err != nil {
		return err
	}
	reportReductions(ctx, c.Console, r)
	return nil
}

func (f *presolveFlags) options(messages *console.Console) (presolve.Options, error) {
	opts := presolve.Options{StopAfter: f.stopAfter}
	rules := presolve.Rules()
	names := match.Names{Kind: "rule", Len: len(rules), At: func(k int) string { return string(rules[k]) }}
	for _, list := range f.skip {
		chosen, err := names.Select(strings.Split(list, ",")...)
		if err != nil {
			return opts, fmt.Errorf("--skip: %w", err)
		}
		for _, k := range chosen {
			opts.Skip = append(opts.Skip, rules[k])
		}
	}
	if f.stops && opts.StopAfter == 0 {
		opts.Skip = rules
	}
	if f.explain {
		count := 0
		opts.Explain = func(rule presolve.Rule, reason string) {
			count++
			messages.Print(fmt.Sprintf("%d %s: %s", count, rule, report.Printable(reason)))
		}
	}
	return opts, nil
}

// reportReductions says what presolve did, and any verdict that it reached.
func reportReductions(ctx context.Context, messages *console.Console, r *presolve.Result) {
	p, q := r.Original, r.Problem
	for _, t := range r.Tallies {
		messages.Log("%s: %s, which removed %s and %s", t.Rule,
			report.Count(t.Times, "reduction"), report.Count(t.Rows, "row"), report.Count(t.Columns, "column"))
	}
	s := r.Verdict
	if r.Doubt != "" {
		s = settleDoubt(ctx, messages, r)
	}
	if s != nil && s.Status == model.Infeasible {
		messages.Note("the model is infeasible: %s; it is written whole, and \"lpkit why\" explains",
			report.Printable(s.Reason+proofRows(p, s.Farkas)))
		return
	}
	messages.Note("presolve keeps %d of %s, %d of %s and %d of %s", len(q.Rows), report.Count(len(p.Rows), "row"),
		len(q.Columns), report.Count(len(p.Columns), "column"), q.Nonzeros(), report.Count(p.Nonzeros(), "nonzero"))
	switch {
	case s == nil:
	case s.Status == model.Unbounded:
		messages.Note("the model is unbounded; \"lpkit why\" explains")
	case s.Status == model.Optimal && r.Doubt == "":
		messages.Note("that solves the model: its optimum is %s", number.Short(s.Objective))
	}
}

// settleDoubt solves a model that presolve suspects to be infeasible.
func settleDoubt(ctx context.Context, messages *console.Console, r *presolve.Result) *model.Solution {
	s, err := solve.Solve(ctx, r.Original, solve.Options{NoPresolve: true, Progress: messages.Solver("")})
	if err != nil {
		return nil
	}
	s.Reason = r.Doubt
	return s
}

// proofRows names the rows of a proof of infeasibility, if it takes several.
func proofRows(p *model.Problem, weights []float64) string {
	const shown = 6
	var names []string
	for i, weight := range weights {
		if weight != 0 {
			names = append(names, p.Rows[i].Name)
		}
	}
	if len(names) < 2 {
		return ""
	}
	return " (the proof adds up rows " + report.Some(names, shown, "and") + ")"
}
