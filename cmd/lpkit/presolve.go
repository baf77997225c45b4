package main

import (
	"context"
	"fmt"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
	"github.com/lpkit-go/lpkit/solve"
)

func init() {
	register(&command{
		name:    "presolve",
		group:   filtersGroup,
		summary: "make a model smaller, and keep the way back",
		details: `
The result is a plain model with the same optimum, which any solver reads. It
ends in a trail of comments, by which solve and postsolve answer for the
original, duals included. A model that presolve finds infeasible is written
whole, with a note of the rows at fault.

The rules are empty-row, singleton-row, redundant-row, forcing-row,
parallel-row, dependent-row, tight-row, fixed-column, empty-column, dual-fixing,
dominated-column, parallel-column, singleton-column, doubleton-equation,
implied-free and bound-tightening; and for integer models bound-rounding,
limit-rounding, coefficient-strengthening, cancellation, stuffing and probing.`,
		shared: filters | timed,
		flags: []option.Flag{
			{Name: "explain", Usage: "list each reduction, with its reason, on standard error"},
			{Name: "skip", Kind: option.List, Usage: "leave out `RULE`, which may be a pattern or a list with commas"},
			{Name: "stop-after", Kind: option.Whole, Usage: "make only the first `N` reductions"},
			noTrailFlag,
		},
		examples: []example{
			{"lpkit presolve model.lp | lpkit scale | lpkit solve", "answer in the original names and units"},
			{"lpkit presolve model.mps --explain -o small.mps", "see what goes, and why"},
		},
		run: runPresolve,
	})
}

func runPresolve(c *call) error {
	opts, err := c.presolveOptions()
	if err != nil {
		return err
	}
	p, err := c.readModel()
	if err != nil {
		return err
	}
	r, err := presolve.Reduce(c.ctx, p, opts)
	if err != nil {
		return err
	}
	if c.ctx.Err() != nil {
		c.note("%v; the reductions made so far are kept", context.Cause(c.ctx))
	}
	if err := c.writeResult(r); err != nil {
		return err
	}
	c.reportReductions(r)
	return nil
}

func (c *call) presolveOptions() (presolve.Options, error) {
	opts := presolve.Options{StopAfter: c.flags.Int("stop-after")}
	if opts.StopAfter < 0 {
		return opts, fmt.Errorf("--stop-after needs 0 or more, not %d", opts.StopAfter)
	}
	rules := presolve.Rules()
	names := match.Names{Kind: "rule", Len: len(rules), At: func(k int) string { return string(rules[k]) }}
	for _, list := range c.flags.Strings("skip") {
		chosen, err := names.Select(strings.Split(list, ",")...)
		if err != nil {
			return opts, fmt.Errorf("--skip: %w", err)
		}
		for _, k := range chosen {
			opts.Skip = append(opts.Skip, rules[k])
		}
	}
	if c.flags.IsSet("stop-after") && opts.StopAfter == 0 {
		opts.Skip = rules
	}
	if count := 0; c.flags.Bool("explain") {
		opts.Explain = func(rule presolve.Rule, reason string) {
			count++
			c.console.print(fmt.Sprintf("%d %s: %s", count, rule, report.Printable(reason)))
		}
	}
	return opts, nil
}

// reportReductions says what presolve did, and any verdict that it reached.
func (c *call) reportReductions(r *presolve.Result) {
	p, q := r.Original, r.Problem
	for _, t := range r.Tallies {
		c.console.log("%s: %s, which removed %s and %s", t.Rule,
			report.Count(t.Times, "reduction"), report.Count(t.Rows, "row"), report.Count(t.Columns, "column"))
	}
	s := r.Verdict
	if r.Doubt != "" {
		s = c.settleDoubt(r)
	}
	if s != nil && s.Status == model.Infeasible {
		c.note("the model is infeasible: %s; it is written whole, and \"lpkit why\" explains",
			report.Printable(s.Reason+proofRows(p, s.Farkas)))
		return
	}
	c.note("presolve keeps %d of %s, %d of %s and %d of %s", len(q.Rows), report.Count(len(p.Rows), "row"),
		len(q.Columns), report.Count(len(p.Columns), "column"), q.Nonzeros(), report.Count(p.Nonzeros(), "nonzero"))
	switch {
	case s == nil:
	case s.Status == model.Unbounded:
		c.note("the model is unbounded; \"lpkit why\" explains")
	case s.Status == model.Optimal && r.Doubt == "":
		c.note("that solves the model: its optimum is %s", number.Short(s.Objective))
	}
}

// settleDoubt solves a model that presolve suspects to be infeasible.
func (c *call) settleDoubt(r *presolve.Result) *model.Solution {
	s, err := solve.Solve(c.ctx, r.Original, solve.Options{NoPresolve: true, Progress: c.solverProgress("")})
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
	switch {
	case len(names) < 2:
		return ""
	case len(names) > shown:
		names = append(names[:shown], fmt.Sprint(len(names)-shown, " more"))
	}
	last := len(names) - 1
	return " (the proof adds up rows " + strings.Join(names[:last], ", ") + " and " + names[last] + ")"
}
