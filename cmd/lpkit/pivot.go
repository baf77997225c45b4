package main

import (
	"bufio"
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/tableau"
)

func init() {
	register(&command{
		name:    "pivot",
		group:   solvingGroup,
		summary: "show the simplex tableau, step by step",
		details: `
A small model is solved in exact fractions, with each tableau and ratio test
shown. s(ROW) is a row's slack and a(ROW) its artificial. The last line of a
tableau holds z - c, and the objective at its right.

For a model of any size, --row, --column and --inverse give parts of the final
tableau and of the basis inverse, in decimals.`,
		shared: reports | hasCSV | solves,
		flags: []option.Flag{
			{Name: "at", Kind: option.Text, Usage: "show only the tableau at `PLACE`: start or optimum"},
			{Name: "rule", Kind: option.Text, Usage: "choose pivots by `RULE`: dantzig (the default) or bland"},
			{Name: "big-m", Usage: "charge M for artificials, in place of two phases"},
			{Name: "pivot", Kind: option.List, Usage: "make the pivot `ENTER[,LEAVE]`; without LEAVE, the ratio test decides"},
			{Name: "basic", Kind: option.List, Usage: "start at the basis of the variables `NAME,...`"},
			{Name: "read-basis", Kind: option.Text, Usage: "start at the basis in the MPS basis file `FILE`"},
			{Name: "finish", Usage: "go on by the rule from a given basis, or after the given pivots"},
			{Name: "condensed", Usage: "leave out the columns of the basic variables"},
			{Name: "decimal", Usage: "show decimals, not fractions"},
			{Name: "row", Kind: option.List, Usage: "give the final tableau's rows of the basic variables that match `PATTERN`"},
			{Name: "column", Kind: option.List, Usage: "give the final tableau's columns of the variables that match `PATTERN`"},
			{Name: "inverse", Usage: "give the basis inverse instead: all of it, or the parts that --row and --column choose"},
		},
		examples: []example{
			{"lpkit pivot vans.lp", "show every step to the optimum"},
			{"lpkit pivot --pivot fine --pivot fancy,labor vans.lp", "make two pivots of your own"},
			{"lpkit pivot --column wheat farm.mps", "see what a unit of wheat would displace"},
		},
		run: runPivot,
	})
}

// A pivotPlace is which tableaux to show.
type pivotPlace int

const (
	everyTableau pivotPlace = iota - 1
	firstTableau
	lastTableau
)

// A pivotRun is a walk through exact tableaux.
type pivotRun struct {
	problem   *model.Problem
	opts      tableau.PivotOptions
	place     pivotPlace
	byRule    bool // it goes on when the user's own pivots run out
	condensed bool
	decimal   bool

	pivots int           // made so far
	last   *tableau.Step // the latest one shown
}

func runPivot(c *call) error {
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	if err := c.refuse(p, model.AnyDiscrete|model.AnyQuadratic|model.HasSeveralObjectives); err != nil {
		return err
	}
	if c.flags.IsSet("row") || c.flags.IsSet("column") || c.flags.Bool("inverse") {
		return c.showFinalTableau(p)
	}
	run, err := c.newPivotRun(p)
	if err != nil {
		return err
	}
	err = c.output(func(w *bufio.Writer) error { return run.write(c, w) })
	switch {
	case errors.Is(err, tableau.ErrTooLargeToPivot):
		return fmt.Errorf("%w; --row, --column and --inverse give parts of the final tableau", err)
	case err != nil || run.place == firstTableau || !run.last.Last || run.last.Status == model.Failed:
		return err
	default:
		return verdict(run.last.Status)
	}
}

func (c *call) newPivotRun(p *model.Problem) (*pivotRun, error) {
	place, placeErr := c.choice("at", "start", "optimum")
	rule, ruleErr := c.choice("rule", "dantzig", "bland")
	if err := errors.Join(placeErr, ruleErr); err != nil {
		return nil, err
	}
	run := &pivotRun{
		problem: p, place: pivotPlace(place), condensed: c.flags.Bool("condensed"), decimal: c.flags.Bool("decimal"),
		opts: tableau.PivotOptions{BigM: c.flags.Bool("big-m"), Bland: rule == 1},
	}
	given := slices.ContainsFunc([]string{"pivot", "basic", "read-basis"}, c.flags.IsSet)
	run.byRule = !given || c.flags.Bool("finish") || run.place == lastTableau
	for _, spec := range c.flags.Strings("pivot") {
		names := append(splitVariables(spec), "")
		if len(names) > 3 {
			return nil, fmt.Errorf("--pivot takes ENTER or ENTER,LEAVE, not %q", spec)
		}
		run.opts.Choices = append(run.opts.Choices, tableau.Choice{Enter: names[0], Leave: names[1]})
	}
	for _, spec := range c.flags.Strings("basic") {
		run.opts.Basic = append(run.opts.Basic, splitVariables(spec)...)
	}
	if !c.flags.IsSet("read-basis") {
		return run, nil
	}
	if run.opts.Basic != nil {
		return nil, errors.New("give --basic or --read-basis, not both")
	}
	var err error
	run.opts.Basis, err = c.readBasis(c.flags.String("read-basis"), p)
	return run, err
}

// splitVariables splits a list at the commas that no brackets enclose.
func splitVariables(list string) []string {
	var names []string
	depth, start := 0, 0
	for at, r := range list {
		switch {
		case strings.ContainsRune("([{", r):
			depth++
		case strings.ContainsRune(")]}", r):
			depth--
		case r == ',' && depth <= 0:
			names, start = append(names, strings.TrimSpace(list[start:at])), at+1
		}
	}
	return append(names, strings.TrimSpace(list[start:]))
}

// walk passes on the tableaux to show, without the move from the last of them.
func (run *pivotRun) walk(c *call, show func(*tableau.Step)) error {
	choices := len(run.opts.Choices)
	var definitions []string
	return tableau.Pivot(c.ctx, run.problem, run.opts, func(step *tableau.Step) bool {
		c.progress("%d pivots", run.pivots)
		shown := *step
		stop := run.place == firstTableau || !run.byRule && choices == 0
		if stop && !step.Last {
			shown.Enter, shown.Leave, shown.Ratios, shown.Notes = -1, -1, nil, nil
		}
		if step.Definitions != nil {
			definitions = step.Definitions
		}
		if run.place != lastTableau || step.Last {
			shown.Definitions, definitions = definitions, nil
			run.last = &shown
			show(&shown)
		}
		if step.Chosen {
			choices--
		}
		if !stop && step.Leave >= 0 {
			run.pivots++
		}
		return !stop
	})
}

// write prints text as it goes, so that a refused pivot follows the tableau that
// it was meant for.
func (run *pivotRun) write(c *call, w *bufio.Writer) error {
	switch {
	case c.flags.Bool("json"):
		var steps []pivotStepJSON
		if err := run.walk(c, func(step *tableau.Step) { steps = append(steps, run.stepJSON(step)) }); err != nil {
			return err
		}
		return report.WriteJSON(w, run.json(steps))
	case c.flags.Bool("csv"):
		table := report.NewTable()
		if err := run.walk(c, func(step *tableau.Step) { run.addRecords(table, step) }); err != nil {
			return err
		}
		return table.WriteCSV(w)
	}
	separator := ""
	err := run.walk(c, func(step *tableau.Step) {
		w.WriteString(separator)
		run.writeStep(w, step)
		separator = "\n"
	})
	if err != nil {
		c.console.clearProgress()
		return errors.Join(err, w.Flush())
	}
	return run.writeVerdict(w)
}
