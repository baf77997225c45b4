package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

var searchFlags = []option.Flag{
	{Name: "gap", Kind: option.Number, Usage: "end a tree search within the share `G` of the optimum (default 1e-4)"},
	{Name: "abs-gap", Kind: option.Number, Usage: "end a tree search within `G` of the optimum (default 1e-6)"},
	{Name: "node-limit", Kind: option.Whole, Usage: "stop a tree search after `N` nodes"},
	{Name: "threads", Kind: option.Whole, Usage: "search a tree with `N` threads (default: one for each core)"},
	{Name: "start", Kind: option.Text, Usage: "begin a tree search with the solution, whole or in part, in `FILE`"},
	{Name: "relax", Usage: "ignore integrality, semi-continuity, sets and indicator rows"},
	{Name: "fixed-duals", Usage: "give the duals of the LP left when the integers are fixed at their values"},
}

func applySearchFlags(c *call, p *model.Problem, opts *solve.Options) error {
	opts.NodeLimit, opts.Threads = c.flags.Int("node-limit"), c.flags.Int("threads")
	opts.Relax, opts.FixedDuals = c.flags.Bool("relax"), c.flags.Bool("fixed-duals")
	if c.flags.IsSet("node-limit") && opts.NodeLimit < 1 {
		return fmt.Errorf("--node-limit needs 1 or more, not %d", opts.NodeLimit)
	}
	if opts.Threads < 0 {
		return fmt.Errorf("--threads needs 0 or more, not %d", opts.Threads)
	}
	var gapErr, absoluteErr, startErr error
	opts.Gap, gapErr = c.gapFlag("gap")
	opts.AbsoluteGap, absoluteErr = c.gapFlag("abs-gap")
	if c.flags.IsSet("start") {
		opts.Start, startErr = c.readStart(c.flags.String("start"), p)
	}
	return cmp.Or(gapErr, absoluteErr, startErr)
}

// gapFlag returns the value of a gap, or nil if it is not given.
func (c *call) gapFlag(flag string) (*float64, error) {
	if !c.flags.IsSet(flag) {
		return nil, nil
	}
	gap, err := c.nonNegative(flag)
	return &gap, err
}

// readStart returns the values in a solution file, with NaN for those left out.
func (c *call) readStart(path string, p *model.Problem) ([]float64, error) {
	file, err := c.readSolution(path, p)
	if err != nil {
		return nil, err
	}
	if file.Values == nil {
		return nil, &model.ParseError{File: displayName(path), Err: errors.New("it holds no values to start from")}
	}
	for j, given := range file.Given {
		if !given {
			file.Values[j] = math.NaN()
		}
	}
	var warnings []model.Warning
	if len(file.Unknown) > 0 {
		message := fmt.Sprintf("the model has no column %q", file.Unknown[0])
		warnings = append(warnings, model.Warning{File: displayName(path), Message: message, Repeats: len(file.Unknown) - 1})
	}
	if p.Features() == 0 || c.flags.Bool("relax") {
		warnings = append(warnings, model.Warning{File: displayName(path), Message: "not used, since there is no tree to search; see --read-basis"})
	}
	return file.Values, c.warn(warnings...)
}

// noteStart says what became of --start.
func (c *call) noteStart(prefix string, p solve.Progress) {
	if math.IsInf(p.Objective, 0) {
		c.note("%sthe start led to no feasible solution, so the search begins without one", prefix)
	} else {
		c.note("%sthe start gives a solution with objective %s", prefix, number.Short(p.Objective))
	}
}

// gap returns the relative gap of a search under way, or NaN if it has none.
func (p progressLine) gap() float64 {
	if p.Nodes == 0 && p.Bound == 0 {
		return math.NaN()
	}
	return math.Abs(p.Objective-p.Bound) / max(1, math.Abs(p.Objective))
}

// fixedDualsNote follows the duals of a discrete model.
const fixedDualsNote = `
These duals and reduced costs are those of the LP that is left when every
discrete choice is fixed as it is here. They price small changes that keep those
choices. They do not say how the optimum moves, since a change of any size may
make other choices better, and they do not prove this solution optimal.
`

// hasFixedDuals reports whether the answer's duals are those of --fixed-duals.
func (a answer) hasFixedDuals() bool {
	return a.Searched && a.Duals != nil && a.problem.Features().Any(model.AnyDiscrete)
}

// numberCell returns the cell for a number, with all the digits of a whole one.
func numberCell(value float64) report.Cell {
	if value == math.Trunc(value) && math.Abs(value) < min(1<<53, math.MaxInt) {
		return report.Int(int(value))
	}
	return report.Number(value)
}
