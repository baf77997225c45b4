package main

import (
	"bufio"
	"fmt"
	"slices"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

func init() {
	register(&command{
		name:    "budget",
		group:   diagnosisGroup,
		summary: "show what a column's reduced cost is made of, to trace a wrong price",
		details: `
Each term is a coefficient times a row's shadow price, largest first. Then come
their sum, the column's cost, and the reduced cost, which is the cost less the
sum. An infeasible model is shown at the prices of its phase 1 solution, and an
integer model at those that it has with its integers fixed. Without --column it
shows every column.`,
		shared: reports | hasCSV | solves,
		flags: pointFlags(
			option.Flag{Name: "column", Kind: option.List, Usage: "show the columns that match `PATTERN`; may be repeated"},
			"go on up to `N` times, by the row of the largest term, to the column that sets that row's price"),
		examples: []example{
			{"lpkit budget farm.lp --column prod_soy", "see why no soybeans are grown"},
			{"lpkit budget farm.lp --column prod_soy --follow 3", "trace the price that keeps them out"},
		},
		run: runBudget,
	})
}

func runBudget(c *call) error {
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	columns, err := match.Columns(p).Select(c.flags.Strings("column")...)
	if err != nil {
		return err
	}
	if len(columns) == 0 {
		columns = positions(len(p.Columns))
	}
	point, err := c.point(p)
	if err != nil {
		return err
	}
	traces := make([][]diagnose.Budget, len(columns))
	for k, j := range columns {
		if traces[k], err = point.FollowColumn(c.ctx, j, c.followSteps(p)); err != nil {
			return diagnosisError(err)
		}
	}
	return c.report(forms{
		text: func(w *bufio.Writer) error {
			if point.PhaseOne {
				w.WriteString("The model is infeasible. These prices are rates of change of the least total\nby which its limits are missed, and costs play no part.\n\n")
			}
			if p.Features().Any(model.AnyDiscrete) {
				w.WriteString("These prices hold with every discrete choice fixed as it is.\n\n")
			}
			return writeTraces(c, w, traces,
				func(b diagnose.Budget) error { return c.writeBudget(w, b) },
				func(b diagnose.Budget) (string, string) { return b.Via, b.Name })
		},
		json: func() any { return newBudgetsJSON(slices.Concat(traces...), point.PhaseOne) },
		csv:  func() *report.Table { return budgetTable(slices.Concat(traces...)) },
	})
}

func (c *call) writeBudget(w *bufio.Writer, b diagnose.Budget) error {
	title := fmt.Sprintf("Column %s = %s", declaredAt(b.Name, b.Line), number.Short(b.Value))
	if b.Via != "" {
		title += ", which sets the price of " + report.Printable(b.Via)
	}
	fmt.Fprintln(w, title)
	table := report.NewTable("row", "coefficient", "shadow price", "product")
	table.Indent = "  "
	addTerms(c, table, b.Terms, func(t diagnose.BudgetTerm) (string, float64, float64, float64) {
		return t.Name, t.Coefficient, t.Dual, t.Product
	})
	largest := 0.0
	if len(b.Terms) > 0 {
		largest = b.Terms[0].Product
	}
	addTotal(table, "sum", withoutRounding(b.Charge, largest))
	addTotal(table, "cost", b.Cost)
	addTotal(table, "reduced cost", withoutRounding(b.ReducedCost, largest))
	return table.WriteText(w)
}

type budgetsJSON struct {
	Columns  []budgetJSON `json:"columns"`
	PhaseOne bool         `json:"phase_one"`
}

type budgetJSON struct {
	Name        string           `json:"name"`
	Terms       []budgetTermJSON `json:"terms"`
	Cost        report.Float     `json:"cost"`
	ReducedCost report.Float     `json:"reduced_cost"`
	Value       report.Float     `json:"value"`
	Line        int              `json:"line"`
	Via         string           `json:"via,omitempty"`
}

type budgetTermJSON struct {
	Row         string       `json:"row"`
	Coefficient report.Float `json:"coefficient"`
	Dual        report.Float `json:"dual"`
	Product     report.Float `json:"product"`
}

func newBudgetsJSON(budgets []diagnose.Budget, phaseOne bool) budgetsJSON {
	out := budgetsJSON{make([]budgetJSON, len(budgets)), phaseOne}
	for k, b := range budgets {
		terms := make([]budgetTermJSON, len(b.Terms))
		for at, t := range b.Terms {
			terms[at] = budgetTermJSON{t.Name, report.Float(t.Coefficient), report.Float(t.Dual), report.Float(t.Product)}
		}
		out.Columns[k] = budgetJSON{b.Name, terms, report.Float(b.Cost), report.Float(b.ReducedCost), report.Float(b.Value), b.Line, b.Via}
	}
	return out
}

func budgetTable(budgets []diagnose.Budget) *report.Table {
	table := report.NewTable("column", "row", "coefficient", "dual", "product", "cost", "reduced_cost")
	for _, b := range budgets {
		for _, t := range b.Terms {
			table.Add(report.Text(b.Name), report.Text(t.Name), report.Number(t.Coefficient), report.Number(t.Dual),
				report.Number(t.Product), report.Number(b.Cost), report.Number(b.ReducedCost))
		}
		if none := (report.Cell{}); len(b.Terms) == 0 {
			table.Add(report.Text(b.Name), none, none, none, none, report.Number(b.Cost), report.Number(b.ReducedCost))
		}
	}
	return table
}
