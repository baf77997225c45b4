package main

import (
	"bufio"
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

type rangingJSON struct {
	Status       string            `json:"status"`
	Objective    report.Float      `json:"objective"`
	Degenerate   bool              `json:"degenerate"`
	Alternative  *bool             `json:"alternative_optima"`
	Columns      []costRangeJSON   `json:"columns"`
	Rows         []rhsRangeJSON    `json:"rows"`
	Coefficients []entryEffectJSON `json:"coefficients,omitempty"`
}

type costRangeJSON struct {
	Name        string       `json:"name"`
	Value       report.Float `json:"value"`
	ReducedCost report.Float `json:"reduced_cost"`
	Cost        report.Float `json:"cost"`
	Lower       report.Float `json:"cost_lower"`
	Upper       report.Float `json:"cost_upper"`
	rangeEndsJSON
	EntersLower *basisItemJSON `json:"enters_at_lower"`
	EntersUpper *basisItemJSON `json:"enters_at_upper"`
}

type rhsRangeJSON struct {
	Name     string        `json:"name"`
	Activity report.Float  `json:"activity"`
	Dual     report.Float  `json:"dual"`
	DualUp   *report.Float `json:"dual_up,omitempty"`
	DualDown *report.Float `json:"dual_down,omitempty"`
	RHS      report.Float  `json:"rhs"`
	Lower    report.Float  `json:"rhs_lower"`
	Upper    report.Float  `json:"rhs_upper"`
	rangeEndsJSON
	LeavesLower *basisItemJSON `json:"leaves_at_lower"`
	LeavesUpper *basisItemJSON `json:"leaves_at_upper"`
}

type rangeEndsJSON struct {
	AtLower report.Float `json:"objective_at_lower"`
	AtUpper report.Float `json:"objective_at_upper"`
}

type basisItemJSON struct {
	Kind string `json:"kind"`
	Name string `json:"name"`
}

type entryEffectJSON struct {
	Row         string       `json:"row"`
	Column      string       `json:"column"`
	Coefficient report.Float `json:"coefficient"`
	Dual        report.Float `json:"dual"`
	Value       report.Float `json:"value"`
	Effect      report.Float `json:"effect"`
}

// basisItemName spells a column by its name, and a row's slack as s(ROW).
func basisItemName(p *model.Problem, item sensitivity.Item) string {
	if item.IsRow {
		return "s(" + p.Rows[item.Index].Name + ")"
	}
	return p.Columns[item.Index].Name
}

func (r *ranging) blockerJSON(end sensitivity.End) *basisItemJSON {
	switch item := end.Blocker; {
	case item == nil:
		return nil
	case item.IsRow:
		return &basisItemJSON{"row", r.problem.Rows[item.Index].Name}
	default:
		return &basisItemJSON{"column", r.problem.Columns[item.Index].Name}
	}
}

func (item rangedItem) endsJSON() rangeEndsJSON {
	return rangeEndsJSON{report.Float(item.Lower.Objective), report.Float(item.Upper.Objective)}
}

func (r *ranging) json() any {
	type float = report.Float
	p, s := r.problem, r.analysis.Solution()
	out := rangingJSON{
		Status: s.Status.String(), Objective: float(s.Objective), Degenerate: len(r.analysis.Degenerate()) > 0, Alternative: r.alternative,
		Columns: []costRangeJSON{}, Rows: []rhsRangeJSON{},
	}
	for _, c := range r.columns {
		out.Columns = append(out.Columns, costRangeJSON{
			Name: p.Columns[c.index].Name, Value: float(s.Values[c.index]), ReducedCost: float(s.ReducedCosts[c.index]),
			Cost: float(c.Present), Lower: float(c.Lower.At), Upper: float(c.Upper.At), rangeEndsJSON: c.endsJSON(),
			EntersLower: r.blockerJSON(c.Lower), EntersUpper: r.blockerJSON(c.Upper),
		})
	}
	for _, row := range r.rows {
		entry := rhsRangeJSON{
			Name: p.Rows[row.index].Name, Activity: float(s.Activities[row.index]), Dual: float(s.Duals[row.index]),
			RHS: float(row.Present), Lower: float(row.Lower.At), Upper: float(row.Upper.At), rangeEndsJSON: row.endsJSON(),
			LeavesLower: r.blockerJSON(row.Lower), LeavesUpper: r.blockerJSON(row.Upper),
		}
		if r.twoSided {
			entry.DualUp, entry.DualDown = new(float(row.up)), new(float(row.down))
		}
		out.Rows = append(out.Rows, entry)
	}
	for _, e := range r.entries {
		out.Coefficients = append(out.Coefficients, entryEffectJSON{
			Row: p.Rows[e.row].Name, Column: p.Columns[e.column].Name, Coefficient: float(e.coefficient(p)),
			Dual: float(s.Duals[e.row]), Value: float(s.Values[e.column]), Effect: float(r.analysis.CoefficientEffect(e.row, e.column)),
		})
	}
	return out
}

func (e rangedEntry) coefficient(p *model.Problem) float64 {
	for _, entry := range p.Columns[e.column].Entries {
		if entry.Row == e.row {
			return entry.Value
		}
	}
	return 0
}

// cells returns the present value and the ends of a range, each number passed
// through shown.
func (r *ranging) cells(item rangedItem, shown func(float64) report.Cell) []report.Cell {
	cells := []report.Cell{shown(item.Present), shown(item.Lower.At), shown(item.Upper.At), shown(item.Lower.Objective), shown(item.Upper.Objective)}
	for _, end := range []sensitivity.End{item.Lower, item.Upper} {
		if cells = append(cells, report.Cell{}); end.Blocker != nil {
			cells[len(cells)-1] = report.Text(basisItemName(r.problem, *end.Blocker))
		}
	}
	return cells
}

func (r *ranging) table() *report.Table {
	p, s := r.problem, r.analysis.Solution()
	table := report.NewTable("kind", "name", "value", "price", "present", "lower", "upper", "objective_at_lower", "objective_at_upper",
		"pivot_at_lower", "pivot_at_upper", "dual_up", "dual_down")
	add := func(kind, name string, value, price float64, rest ...report.Cell) {
		table.Add(append([]report.Cell{report.Text(kind), report.Text(name), report.Number(value), report.Number(price)}, rest...)...)
	}
	for _, c := range r.columns {
		add("column", p.Columns[c.index].Name, s.Values[c.index], s.ReducedCosts[c.index], r.cells(c, report.Number)...)
	}
	for _, row := range r.rows {
		cells := append(r.cells(row, report.Number), report.Number(row.up), report.Number(row.down))
		add("row", p.Rows[row.index].Name, s.Activities[row.index], s.Duals[row.index], cells...)
	}
	for _, e := range r.entries {
		name := p.Rows[e.row].Name + "," + p.Columns[e.column].Name
		add("coefficient", name, math.NaN(), r.analysis.CoefficientEffect(e.row, e.column), report.Number(e.coefficient(p)))
	}
	return table
}

func rangeFigure(value float64) report.Cell { return report.Number(number.Round(planValue(value), 8)) }

func (r *ranging) writeText(w *bufio.Writer) error {
	p, s := r.problem, r.analysis.Solution()
	fmt.Fprintf(w, "objective  %s\n", number.Short(s.Objective))
	for _, remark := range r.remarks() {
		fmt.Fprintln(w, remark)
	}
	w.WriteByte('\n')
	ends := []string{"lower", "upper", "objective_at_lower", "at_upper"}
	columns := report.NewTable(slices.Concat([]string{"column", "value", "cost"}, ends, []string{"enters_at_lower", "at_upper"})...)
	for _, c := range r.columns {
		columns.Add(append([]report.Cell{report.Text(p.Columns[c.index].Name), rangeFigure(s.Values[c.index])}, r.cells(c, rangeFigure)...)...)
	}
	prices := []string{"row", "activity", "dual"}
	if r.twoSided {
		prices = append(prices, "dual_up", "dual_down")
	}
	rows := report.NewTable(slices.Concat(prices, []string{"rhs"}, ends, []string{"leaves_at_lower", "at_upper"})...)
	for _, row := range r.rows {
		cells := []report.Cell{
			report.Text(p.Rows[row.index].Name), rangeFigure(s.Activities[row.index]), rangeFigure(s.Duals[row.index]), rangeFigure(row.up), rangeFigure(row.down),
		}
		rows.Add(append(cells[:len(prices)], r.cells(row, rangeFigure)...)...)
	}
	entries := report.NewTable("row", "column", "coefficient", "dual", "value", "effect_of_a_unit_rise")
	for _, e := range r.entries {
		entries.Add(report.Text(p.Rows[e.row].Name), report.Text(p.Columns[e.column].Name), rangeFigure(e.coefficient(p)),
			rangeFigure(s.Duals[e.row]), rangeFigure(s.Values[e.column]), rangeFigure(r.analysis.CoefficientEffect(e.row, e.column)))
	}
	if err := writeTables(w, columns, rows, entries); err != nil || !r.sampled {
		return err
	}
	fmt.Fprintf(w, "\nThe model has %s and %s; --column, --row, --all, --json and --csv give more.\n",
		report.Count(len(p.Columns), "column"), report.Count(len(p.Rows), "row"))
	return nil
}

// remarks warn that the plan or the prices may not be the only ones.
func (r *ranging) remarks() []string {
	names := func(items []sensitivity.Item) string {
		words := make([]string, len(items))
		for k, item := range items {
			words[k] = report.Printable(basisItemName(r.problem, item))
		}
		return someOf(words, 4)
	}
	var remarks []string
	if items := r.analysis.Degenerate(); len(items) > 0 {
		remarks = append(remarks, "The basis is degenerate (basic at a limit: "+names(items)+").",
			"Its duals may hold one way only, and the plan may hold beyond its cost ranges.")
		if !r.twoSided {
			remarks = append(remarks, "--two-sided gives the true prices.")
		}
	}
	if r.alternative == nil && len(r.analysis.Tied()) > 0 {
		remarks = append(remarks, "There may be alternative optima (no reduced cost: "+names(r.analysis.Tied())+").")
	} else if r.alternative != nil && *r.alternative {
		remarks = append(remarks, "There are alternative optima (no reduced cost: "+names(r.analysis.Tied())+").")
	}
	return remarks
}
