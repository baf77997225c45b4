package main

import (
	"bufio"
	"cmp"
	"fmt"
	"slices"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

// finalTableau is some rows and columns of the final tableau or basis inverse.
type finalTableau struct {
	Matrix    string       `json:"matrix"`
	Objective report.Float `json:"objective"`
	Rows      []finalLine  `json:"rows"`
	Columns   []finalLine  `json:"columns"`
}

// A finalLine is the nonzeros of one row or column.
type finalLine struct {
	Name    string           `json:"name"`
	Value   *report.Float    `json:"value,omitempty"` // of a row's basic variable
	Price   *report.Float    `json:"price,omitempty"` // of a column, in the objective's line
	Entries []namedValueJSON `json:"entries"`
}

// showFinalTableau reports the parts that --row, --column and --inverse choose.
func (c *call) showFinalTableau(p *model.Problem) error {
	for _, flag := range []string{"rule", "big-m", "pivot", "basic", "finish"} {
		if c.flags.IsSet(flag) {
			return fmt.Errorf("--%s does not go with --row, --column or --inverse, which are about the final tableau", flag)
		}
	}
	if _, err := c.choice("at", "optimum"); err != nil {
		return fmt.Errorf("with --row, --column or --inverse, %w", err)
	}
	rows, rowErr := selectVariables(p, c.flags.Strings("row"))
	columns, columnErr := c.finalColumns(p)
	if err := cmp.Or(rowErr, columnErr); err != nil {
		return err
	}
	if len(rows)+len(columns) == 0 {
		rows, _ = selectVariables(p, []string{"*"})
	}
	a, err := c.analyze(p)
	if err != nil {
		return err
	}
	if len(rows) > 0 && len(p.Rows) > 0 && !slices.ContainsFunc(rows, a.IsBasic) {
		return fmt.Errorf("%s is not basic, so it has no row; --column gives its column", basisItemName(p, rows[0]))
	}
	t, err := c.newFinalTableau(p, a, rows, columns)
	if err != nil {
		return err
	}
	return c.report(forms{text: t.writeText, json: func() any { return t }, csv: t.table})
}

// selectVariables finds columns by name, and slacks as s(ROW) or by the row's name.
func selectVariables(p *model.Problem, patterns []string) ([]sensitivity.Item, error) {
	n := len(p.Columns)
	item := func(k int) sensitivity.Item {
		if k >= n {
			return sensitivity.Item{IsRow: true, Index: k - n}
		}
		return sensitivity.Item{Index: k}
	}
	variables := match.Names{Kind: "variable", Len: n + len(p.Rows), At: func(k int) string { return basisItemName(p, item(k)) }}
	var items []sensitivity.Item
	for _, pattern := range patterns {
		found, err := variables.Select(pattern)
		if err != nil {
			if found, _ = variables.Select("s(" + pattern + ")"); len(found) == 0 {
				return nil, err
			}
		}
		for _, k := range found {
			items = append(items, item(k))
		}
	}
	return items, nil
}

// finalColumns returns what --column chooses: variables, or for the inverse, rows.
func (c *call) finalColumns(p *model.Problem) ([]sensitivity.Item, error) {
	patterns := c.flags.Strings("column")
	if !c.flags.Bool("inverse") {
		return selectVariables(p, patterns)
	}
	rows, err := match.Rows(p).Select(patterns...)
	items := make([]sensitivity.Item, len(rows))
	for k, i := range rows {
		items[k] = sensitivity.Item{IsRow: true, Index: i}
	}
	return items, err
}

func (c *call) newFinalTableau(p *model.Problem, a *sensitivity.Analysis, rows, columns []sensitivity.Item) (*finalTableau, error) {
	t := &finalTableau{Matrix: "tableau", Objective: report.Float(a.Solution().Objective), Rows: []finalLine{}, Columns: []finalLine{}}
	variable := func(item sensitivity.Item) string { return basisItemName(p, item) }
	row, column, price, heading := a.TableauRow, a.TableauColumn, a.Price, variable
	if c.flags.Bool("inverse") {
		t.Matrix, row = "inverse", a.InverseRow
		column = func(item sensitivity.Item) []sensitivity.Entry { return a.InverseColumn(item.Index) }
		price = func(item sensitivity.Item) float64 { return a.Solution().Duals[item.Index] }
		heading = func(item sensitivity.Item) string { return p.Rows[item.Index].Name }
	}
	named := func(entries []sensitivity.Entry, name func(sensitivity.Item) string) []namedValueJSON {
		list := make([]namedValueJSON, len(entries))
		for k, e := range entries {
			list[k] = namedValueJSON{Name: name(e.Item), Value: new(report.Float(e.Value))}
		}
		return list
	}
	for _, item := range rows {
		if a.IsBasic(item) && c.ctx.Err() == nil {
			t.Rows = append(t.Rows, finalLine{Name: variable(item), Value: new(report.Float(a.Level(item))), Entries: named(row(item), heading)})
		}
	}
	for _, item := range columns {
		if c.ctx.Err() == nil {
			t.Columns = append(t.Columns, finalLine{Name: heading(item), Price: new(report.Float(price(item))), Entries: named(column(item), variable)})
		}
	}
	return t, c.ctx.Err()
}

func (t *finalTableau) writeText(w *bufio.Writer) error {
	fmt.Fprintf(w, "objective  %s\n", number.Short(float64(t.Objective)))
	across, priced := "variable", "z - c is"
	if t.Matrix == "inverse" {
		across, priced = "row", "the shadow price is"
	}
	for _, line := range slices.Concat(t.Rows, t.Columns) {
		table := report.NewTable("basic", "entry")
		if name := report.Printable(line.Name); line.Value != nil {
			fmt.Fprintf(w, "\nRow of %s in the %s; its value is %s\n", name, t.Matrix, number.Short(planValue(float64(*line.Value))))
			table = report.NewTable(across, "entry")
		} else {
			fmt.Fprintf(w, "\nColumn of %s in the %s; %s %s\n", name, t.Matrix, priced, number.Short(planValue(float64(*line.Price))))
		}
		for _, e := range line.Entries {
			table.Add(report.Text(e.Name), report.Number(float64(*e.Value)))
		}
		if err := writeTables(w, table); err != nil {
			return err
		}
	}
	return nil
}

func (t *finalTableau) table() *report.Table {
	table := report.NewTable("row", "column", "entry")
	for _, line := range t.Rows {
		for _, e := range line.Entries {
			table.Add(report.Text(line.Name), report.Text(e.Name), report.Number(float64(*e.Value)))
		}
	}
	for _, line := range t.Columns {
		for _, e := range line.Entries {
			table.Add(report.Text(e.Name), report.Text(line.Name), report.Number(float64(*e.Value)))
		}
	}
	return table
}
