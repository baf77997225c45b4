package main

import (
	"bufio"
	"fmt"
	"math"
	"strings"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

// This file holds what rowsum and budget share.

// pointFlags returns the flags of a command that takes a solution apart.
func pointFlags(choice option.Flag, follow string) []option.Flag {
	return []option.Flag{
		choice,
		{Name: "solution", Kind: option.Text, Usage: "take the solution in `FILE`, from any solver, instead of solving"},
		{Name: "follow", Kind: option.Count, Usage: follow},
		{Name: "all", Usage: "list every table and term, however many or small"},
	}
}

// followSteps returns the value of --follow, which no trace in p can exceed.
func (c *call) followSteps(p *model.Problem) int {
	return min(c.flags.Int("follow"), len(p.Rows))
}

// point returns the solution that --solution names, or else the optimum, or else
// the phase 1 solution of an infeasible model.
func (c *call) point(p *model.Problem) (*diagnose.Point, error) {
	solution, err := c.givenOrSolved(p)
	if err != nil {
		return nil, err
	}
	point, err := diagnose.NewPoint(c.ctx, p, solution)
	return point, diagnosisError(err)
}

func (c *call) givenOrSolved(p *model.Problem) (*model.Solution, error) {
	if path := c.flags.String("solution"); c.flags.IsSet("solution") {
		file, err := c.readSolution(path, p)
		switch {
		case err != nil:
			return nil, err
		case file.Values != nil:
			return &model.Solution{Values: file.Values, Duals: file.Duals}, nil
		case file.Status != model.Infeasible:
			return nil, fmt.Errorf("%s holds no values", displayName(path))
		}
		c.note("%s has no values, so the model is solved", displayName(path))
	}
	solution, err := c.optimum(p)
	switch {
	case solution == nil:
		return nil, err
	case solution.Status == model.Infeasible:
		return solution, nil
	case solution.Status == model.Unbounded:
		return nil, exitUnbounded.because("the model is unbounded; \"lpkit why\" explains, and \"lpkit cap\" gives it an optimum to take apart")
	case solution.Status == model.Limit && solution.Values != nil:
		return solution, c.warn(model.Warning{File: p.File, Message: "the solve stopped short of the optimum; this is its best point"})
	}
	return solution, err
}

// positions returns 0, 1, ..., n-1.
func positions(n int) []int {
	all := make([]int, n)
	for k := range all {
		all[k] = k
	}
	return all
}

// writeTraces writes a table for each item of each trace, and then the way that
// the trace went. Of a great many traces it writes the first few.
func writeTraces[T any](c *call, w *bufio.Writer, traces [][]T, write func(T) error, names func(T) (via, name string)) error {
	shown := len(traces)
	if shown > longList && !c.flags.Bool("all") {
		shown = shortList
		fmt.Fprintf(w, "These are the first %d of %d; --all shows the rest.\n\n", shown, len(traces))
	}
	for k, trace := range traces[:shown] {
		var way []string
		for step, item := range trace {
			if k+step > 0 {
				w.WriteByte('\n')
			}
			via, name := names(item)
			if step > 0 {
				way = append(way, report.Printable(via))
			}
			way = append(way, report.Printable(name))
			if err := write(item); err != nil {
				return err
			}
		}
		if len(trace) > 1 {
			fmt.Fprintf(w, "\nFollowed: %s\n", strings.Join(way, " -> "))
		} else if c.flags.Int("follow") > 0 {
			w.WriteString("\nNo term leads further.\n")
		}
	}
	return nil
}

// addTerms adds a line for each term, given largest product first. Of a great many
// it shows the largest that are not zero, and one line for the rest.
func addTerms[T any](c *call, table *report.Table, terms []T, line func(T) (name string, coefficient, factor, product float64)) {
	rest, total := 0, 0.0
	for k, term := range terms {
		name, coefficient, factor, product := line(term)
		if len(terms) > shortList && !c.flags.Bool("all") && (k >= shortList || product == 0) {
			rest, total = rest+1, total+product
			continue
		}
		table.Add(report.Text(name), report.Number(coefficient), report.Number(factor), report.Number(product))
	}
	if rest > 0 {
		addTotal(table, report.Count(rest, "other")+" (see --all)", total)
	}
}

// addTotal adds a line that has only a label and a last column.
func addTotal(table *report.Table, label string, value float64) {
	table.Add(report.Text(label), report.Cell{}, report.Cell{}, report.Number(value))
}

// withoutRounding returns zero for a sum that only rounding keeps from it, given
// the size of its largest term.
func withoutRounding(sum, largest float64) float64 {
	const rounding = 1e-11
	if math.Abs(sum) <= rounding*math.Abs(largest) {
		return 0
	}
	return sum
}

// declaredAt returns a name with its line, if it has one.
func declaredAt(name string, line int) string {
	if line == 0 {
		return report.Printable(name)
	}
	return fmt.Sprintf("%s (line %d)", report.Printable(name), line)
}
