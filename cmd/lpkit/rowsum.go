package main

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

func init() {
	register(&command{
		name:    "rowsum",
		group:   diagnosisGroup,
		summary: "show what a row's activity is made of, to trace a wrong quantity",
		details: `
Each term is a coefficient times a column's value, largest first. Then come
their sum, the limit and the slack. An infeasible model is shown at its phase 1
solution, which misses the limits by the least total. Without --row it shows
every row, or of an infeasible model those that miss their limits.`,
		shared: reports | hasCSV | solves,
		flags: pointFlags(
			option.Flag{Name: "row", Kind: option.List, Usage: "show the rows that match `PATTERN`, or the objective by its name; may be repeated"},
			"go on up to `N` times, by the column of the largest term, to the row that holds that column"),
		examples: []example{
			{"lpkit rowsum farm.lp --row corn", "see who supplies and who uses the corn"},
			{"lpkit rowsum farm.lp --row pork --follow 3 --solution farm.sol", "trace too much pork in another solver's answer"},
		},
		run: runRowSum,
	})
}

func runRowSum(c *call) error {
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	rows, err := selectRowsOrObjective(p, c.flags.Strings("row"))
	if err != nil {
		return err
	}
	point, err := c.point(p)
	if err != nil {
		return err
	}
	if len(rows) == 0 && point.PhaseOne {
		rows = point.Violated()
	}
	if len(rows) == 0 {
		rows = positions(len(p.Rows))
	}
	traces := make([][]diagnose.RowSum, len(rows))
	for k, i := range rows {
		traces[k] = point.FollowRow(i, c.followSteps(p))
	}
	return c.report(forms{
		text: func(w *bufio.Writer) error {
			if point.PhaseOne {
				w.WriteString("The model is infeasible. These values miss its limits by the least total.\n\n")
			}
			return writeTraces(c, w, traces,
				func(sum diagnose.RowSum) error { return c.writeRowSum(w, sum) },
				func(sum diagnose.RowSum) (string, string) { return sum.Via, sum.Name })
		},
		json: func() any { return newRowSumsJSON(slices.Concat(traces...), point.PhaseOne) },
		csv:  func() *report.Table { return rowSumTable(slices.Concat(traces...)) },
	})
}

// selectRowsOrObjective also takes the objective, by its exact name, if no row has it.
func selectRowsOrObjective(p *model.Problem, patterns []string) ([]int, error) {
	var chosen []int
	if slices.Contains(patterns, p.ObjectiveName) && !slices.ContainsFunc(p.Rows, func(r model.Row) bool { return r.Name == p.ObjectiveName }) {
		chosen = []int{diagnose.Objective}
		patterns = slices.DeleteFunc(slices.Clone(patterns), func(pattern string) bool { return pattern == p.ObjectiveName })
	}
	rows, err := match.Rows(p).Select(patterns...)
	return append(chosen, rows...), err
}

func (c *call) writeRowSum(w *bufio.Writer, sum diagnose.RowSum) error {
	title := "Row " + declaredAt(sum.Name, sum.Line)
	if sum.Row == diagnose.Objective {
		title = "Objective " + declaredAt(sum.Name, sum.Line)
	}
	if sum.Via != "" {
		title += ", which holds " + report.Printable(sum.Via)
	}
	fmt.Fprintln(w, title)
	table := report.NewTable("column", "coefficient", "value", "product")
	table.Indent = "  "
	addTerms(c, table, sum.Terms, func(t diagnose.RowTerm) (string, float64, float64, float64) {
		return t.Name, t.Coefficient, t.Value, t.Product
	})
	largest := 0.0
	if len(sum.Terms) > 0 {
		largest = sum.Terms[0].Product
	}
	if sum.Constant != 0 {
		addTotal(table, "constant", sum.Constant)
	}
	addTotal(table, "sum", withoutRounding(sum.Activity, largest))
	if sum.Lower == sum.Upper {
		addTotal(table, "must equal", sum.Upper)
	} else {
		if !math.IsInf(sum.Lower, 0) {
			addTotal(table, "lower limit", sum.Lower)
		}
		if !math.IsInf(sum.Upper, 0) {
			addTotal(table, "upper limit", sum.Upper)
		}
	}
	if !math.IsInf(sum.Slack, 1) {
		addTotal(table, "slack", withoutRounding(sum.Slack, largest))
	} else if !math.IsInf(sum.Lower, 0) || !math.IsInf(sum.Upper, 0) {
		table.Add(report.Text("switched off"))
	}
	return table.WriteText(w)
}

type rowSumsJSON struct {
	Rows     []rowSumJSON `json:"rows"`
	PhaseOne bool         `json:"phase_one"`
}

type rowSumJSON struct {
	Name     string           `json:"name"`
	Terms    []rowSumTermJSON `json:"terms"`
	Activity report.Float     `json:"activity"`
	Slack    report.Float     `json:"slack"`
	Lower    report.Float     `json:"lower"`
	Upper    report.Float     `json:"upper"`
	Line     int              `json:"line"`
	Via      string           `json:"via,omitempty"`
}

type rowSumTermJSON struct {
	Column      string       `json:"column"`
	Coefficient report.Float `json:"coefficient"`
	Value       report.Float `json:"value"`
	Product     report.Float `json:"product"`
}

func newRowSumsJSON(sums []diagnose.RowSum, phaseOne bool) rowSumsJSON {
	out := rowSumsJSON{make([]rowSumJSON, len(sums)), phaseOne}
	for k, sum := range sums {
		terms := make([]rowSumTermJSON, len(sum.Terms))
		for at, t := range sum.Terms {
			terms[at] = rowSumTermJSON{t.Name, report.Float(t.Coefficient), report.Float(t.Value), report.Float(t.Product)}
		}
		out.Rows[k] = rowSumJSON{
			sum.Name, terms, report.Float(sum.Activity), report.Float(sum.Slack),
			report.Float(sum.Lower), report.Float(sum.Upper), sum.Line, sum.Via,
		}
	}
	return out
}

func rowSumTable(sums []diagnose.RowSum) *report.Table {
	table := report.NewTable("row", "column", "coefficient", "value", "product", "activity", "slack")
	for _, sum := range sums {
		for _, t := range sum.Terms {
			table.Add(report.Text(sum.Name), report.Text(t.Name), report.Number(t.Coefficient), report.Number(t.Value),
				report.Number(t.Product), report.Number(sum.Activity), report.Number(sum.Slack))
		}
		if none := (report.Cell{}); len(sum.Terms) == 0 {
			table.Add(report.Text(sum.Name), none, none, none, none, report.Number(sum.Activity), report.Number(sum.Slack))
		}
	}
	return table
}
