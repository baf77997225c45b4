package main

import (
	"bufio"
	"context"
	"errors"
	"strings"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
)

func init() {
	register(&command{
		name:    "repair",
		group:   filtersGroup,
		summary: "make a model feasible by the least change to its limits",
		details: `
It writes the repaired model, and lists the changes on standard error; with
--list, --json or --csv it writes the list instead. The limits of rows may move,
and so may bounds other than zero, except those of binary and semi-continuous
columns. If no such change is enough, the exit code is 3.`,
		shared: filters | solves | hasJSON | hasCSV,
		flags: []option.Flag{
			{Name: "measure", Kind: option.Text, Usage: "make `WHAT` least: the total change (total, the default), the total in proportion to the limits (relative), or the number of changes (count)"},
			trustFlag,
			{Name: "keep-bounds", Usage: "move no bound, only the limits of rows"},
			{Name: "move-zeros", Usage: "let bounds of zero move too, so that a column may change sign"},
			{Name: "list", Usage: "write the list of changes, not the model"},
		},
		examples: []example{
			{"lpkit repair model.lp | lpkit solve", "solve the nearest feasible model"},
			{"lpkit repair model.lp --measure count --trust 'balance*' --list", "see the fewest limits that must move"},
		},
		run: runRepair,
	})
}

func runRepair(c *call) error {
	measure, err := c.choice("measure", "total", "relative", "count")
	if err != nil {
		return err
	}
	if c.flags.Bool("keep-bounds") && c.flags.Bool("move-zeros") {
		return errors.New("give --keep-bounds or --move-zeros, not both")
	}
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	shared, err := c.conflictOptions(p)
	if err != nil {
		return err
	}
	r, err := diagnose.Repair(c.ctx, p, diagnose.RepairOptions{
		Measure: diagnose.Measure(max(measure, 0)), Trusted: shared.Trusted, Progress: shared.Progress,
		KeepBounds: c.flags.Bool("keep-bounds"), MoveZeros: c.flags.Bool("move-zeros"),
	})
	if err != nil {
		return diagnosisError(err)
	}
	if c.flags.Bool("list") || c.flags.Bool("json") || c.flags.Bool("csv") {
		err = c.report(repairForms(r))
	} else {
		c.console.remark(abridgedRepair(r))
		err = c.writeChanged(p, r.Problem)
	}
	if err != nil || r.Least {
		return err
	}
	return context.Cause(c.ctx)
}

func abridgedRepair(r *diagnose.Repaired) string {
	lines := strings.Split(strings.TrimSuffix(r.String(), "\n"), "\n")
	if len(r.Changes) > longList {
		hidden := len(r.Changes) - shortList
		lines = append(lines[:len(lines)-hidden], "  and "+report.Count(hidden, "other")+"; --list shows them all")
	}
	return strings.Join(lines, "\n")
}

type repairJSON struct {
	Measure string             `json:"measure"`
	Size    report.Float       `json:"size"`
	Least   bool               `json:"least"`
	Changes []repairChangeJSON `json:"changes"`
}

type repairChangeJSON struct {
	Kind string       `json:"kind"`
	Name string       `json:"name"`
	Side string       `json:"side"`
	From report.Float `json:"from"`
	To   report.Float `json:"to"`
	Line int          `json:"line"`
}

func repairForms(r *diagnose.Repaired) forms {
	data := repairJSON{r.Measure.String(), report.Float(r.Size), r.Least, []repairChangeJSON{}}
	table := report.NewTable("kind", "name", "side", "from", "to", "line")
	for _, change := range r.Changes {
		kind := "bound"
		if change.IsRow {
			kind = "row"
		}
		data.Changes = append(data.Changes, repairChangeJSON{kind, change.Name, change.Side.String(), report.Float(change.From), report.Float(change.To), change.Line})
		table.Add(report.Text(kind), report.Text(change.Name), report.Text(change.Side.String()), report.Number(change.From), report.Number(change.To), report.Int(change.Line))
	}
	return forms{
		text: func(w *bufio.Writer) error { w.WriteString(r.String()); return nil },
		json: func() any { return data },
		csv:  func() *report.Table { return table },
	}
}
