package main

import (
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// A tuning is some of the flags of solve, with the options that they set.
type tuning struct {
	flags []option.Flag
	apply func(c *call, p *model.Problem, opts *solve.Options) error
}

// tunings has an entry for each part of the solver that users can steer.
func tunings() []tuning {
	return []tuning{
		{methodFlags, applyMethodFlags},
		{searchFlags, applySearchFlags},
		{localFlags, applyLocalFlags},
		{multiplierFlags, checkMultiplierFlags},
		{goalFlags, applyGoalFlags},
	}
}

func tuningFlags() []option.Flag {
	var flags []option.Flag
	for _, t := range tunings() {
		flags = append(flags, t.flags...)
	}
	return flags
}

// solveOptions returns the solver's options for p, with progress shown. A
// command that lacks the tuning flags gets the defaults.
func (c *call) solveOptions(p *model.Problem) (solve.Options, error) {
	opts := solve.Options{Progress: c.solverProgress("")}
	for _, t := range tunings() {
		if err := t.apply(c, p, &opts); err != nil {
			return opts, err
		}
	}
	return opts, nil
}

// optimum solves p for a command that cannot go on without an optimum.
func (c *call) optimum(p *model.Problem) (*model.Solution, error) {
	opts, err := c.solveOptions(p)
	if err != nil {
		return nil, err
	}
	s, err := solve.Solve(c.ctx, p, opts)
	if err != nil {
		return nil, err
	}
	return s, needOptimum(s)
}

var methodFlags = []option.Flag{
	{Name: "method", Kind: option.Text, Usage: "solve by `METHOD`: auto (the default), dual, primal, barrier, pdhg, game or multipliers"},
	{Name: "no-presolve", Usage: "solve the model without reducing it first"},
	{Name: "feasibility-tolerance", Kind: option.Number, Usage: "let a row or bound be missed by `T`"},
	{Name: "optimality-tolerance", Kind: option.Number, Usage: "let a dual or reduced cost have the wrong sign by `T`"},
	{Name: "read-basis", Kind: option.Text, Usage: "start from the basis in the MPS basis file `FILE`"},
}

func applyMethodFlags(c *call, p *model.Problem, opts *solve.Options) error {
	var methodErr, feasibilityErr, optimalityErr, basisErr error
	if c.flags.IsSet("method") && !c.usesMultipliers() {
		if opts.Method, methodErr = solve.ParseMethod(c.flags.String("method")); methodErr != nil {
			methodErr = fmt.Errorf("%w, %s", methodErr, multipliersMethod) // which ends its list
		}
	}
	opts.NoPresolve = c.flags.Bool("no-presolve")
	opts.FeasibilityTol, feasibilityErr = c.tolerance("feasibility-tolerance")
	opts.OptimalityTol, optimalityErr = c.tolerance("optimality-tolerance")
	if c.flags.IsSet("read-basis") {
		opts.Basis, basisErr = c.readBasis(c.flags.String("read-basis"), p)
	}
	return cmp.Or(methodErr, feasibilityErr, optimalityErr, basisErr)
}

// solverProgress returns a function that shows the solver's progress, each line
// after a prefix.
func (c *call) solverProgress(prefix string) func(solve.Progress) {
	return func(p solve.Progress) {
		if p.Stage == solve.StageStart {
			c.noteStart(prefix, p)
			return
		}
		c.progress("%s%v", prefix, progressLine(p))
	}
}

// A progressLine is formatted only if it is shown, which most are not.
type progressLine solve.Progress

func (p progressLine) String() string {
	parts := []string{fmt.Sprintf("%s: %d iterations", p.Stage, p.Iterations)}
	add := func(label string, value float64, digits int) {
		if !math.IsInf(value, 0) && !math.IsNaN(value) {
			parts = append(parts, label+" "+number.Digits(value, digits))
		}
	}
	if p.Nodes > 0 {
		parts = append(parts, fmt.Sprint(p.Nodes, " nodes"))
	}
	add("objective", p.Objective, 9)
	if p.Nodes > 0 || p.Bound != 0 {
		add("bound", p.Bound, 9)
	}
	if gap := p.gap(); gap < math.Inf(1) {
		parts = append(parts, "gap "+number.Digits(100*gap, 3)+"%")
	}
	if p.Infeasibility > 0 {
		add("infeasibility", p.Infeasibility, 3)
	}
	return strings.Join(parts, ", ")
}
