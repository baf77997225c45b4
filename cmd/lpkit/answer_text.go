package main

import (
	"bufio"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

// A detail says how much of an answer to list.
type detail uint8

const (
	usualDetail detail = iota // everything, but for text about a large model
	fullDetail
	noDetail
)

func (c *call) detail() detail {
	switch {
	case c.flags.Bool("summary"):
		return noDetail
	case c.flags.Bool("all"):
		return fullDetail
	default:
		return usualDetail
	}
}

func (a answer) writeText(w *bufio.Writer, d detail) error {
	if err := a.summary().WriteText(w); err != nil {
		return err
	}
	if d != noDetail {
		if err := a.writeLists(w, d); err != nil {
			return err
		}
	}
	if a.hasFixedDuals() && d != noDetail {
		w.WriteString(fixedDualsNote)
	}
	if a.Status == model.Infeasible || a.Status == model.Unbounded {
		w.WriteString("\n\"lpkit why\" finds the few rows or columns at fault.\n")
	}
	return nil
}

func (a answer) summary() *report.Table {
	table := report.NewTable()
	line := func(label, text string) { table.Add(report.Text(label), report.Text(text)) }
	line("status", a.Status.String())
	if a.relaxed != 0 {
		line("relaxed", a.relaxed.String())
	}
	if a.Reason != "" {
		line("reason", a.Reason)
	}
	if objective := a.objective(); !math.IsNaN(objective) {
		line("objective", number.Short(objective))
	}
	for k, value := range a.ObjectiveValues {
		line("  "+a.problem.Objectives[k].Name, number.Short(value))
	}
	if bound := a.bound(); !math.IsNaN(bound) && !math.IsInf(bound, 0) {
		line("bound", number.Short(bound))
		if a.Values != nil {
			line("gap", number.Digits(100*a.Gap(), 3)+"%")
		}
	}
	if checked := a.evidence(); checked != "" {
		line("checked", checked)
	}
	work := report.Count(a.Iterations, "iteration")
	if a.Searched {
		work += ", " + report.Count(a.Nodes, "node")
	}
	line("work", fmt.Sprintf("%s, %.3f s", work, a.elapsed.Seconds()))
	return table
}

// evidence says what the independent check confirmed, which is no more than the
// solution's parts can show.
func (a answer) evidence() string {
	switch {
	case a.Status == model.Failed:
		return ""
	case a.Status == model.Optimal && a.Duals != nil && !a.Searched && len(a.problem.Objectives) == 0:
		return "the point is feasible, and the duals prove it optimal"
	case a.Status == model.Infeasible && a.Farkas != nil:
		return "the weighted sum of the rows cannot hold within the bounds"
	case a.Status == model.Unbounded && a.Ray != nil:
		return "the point is feasible, and stays so along a ray that improves it"
	case a.Status == model.Local && a.Duals != nil:
		return "the point is feasible, and meets the Kuhn-Tucker conditions"
	case a.Values != nil:
		return "the point is feasible"
	default:
		return ""
	}
}

// A listing is numbers by row or by column, for people.
type listing struct {
	noun     string
	count    int
	name     func(int) string
	headings []string
	numbers  [][]float64 // under each heading; nil if the answer lacks them

	// The items of interest are those where key is not zero. They are all that
	// a sparse listing shows, and all that a long one samples.
	key    []float64
	sparse bool
	keyed  string // those items, in words
}

func (a answer) listings() []listing {
	p := a.problem
	columns := listing{noun: "column", count: len(p.Columns), name: func(j int) string { return p.Columns[j].Name }}
	rows := listing{noun: "row", count: len(p.Rows), name: func(i int) string { return p.Rows[i].Name }}
	switch {
	case a.Farkas != nil:
		rows.headings, rows.numbers = []string{"weight"}, [][]float64{a.Farkas}
		rows.key, rows.sparse, rows.keyed = a.Farkas, true, "with a weight"
		return []listing{rows}
	case a.Ray != nil:
		columns.headings, columns.numbers = []string{"value", "ray_step"}, [][]float64{a.Values, a.Ray}
		columns.key, columns.keyed = a.Ray, "that the ray moves"
		return []listing{columns}
	case a.Values != nil:
		columns.headings, columns.numbers = []string{"value", "reduced_cost"}, [][]float64{a.Values, a.ReducedCosts}
		columns.key, columns.keyed = a.Values, "with a nonzero value"
		rows.headings, rows.numbers = []string{"activity", "dual"}, [][]float64{a.Activities, a.Duals}
		rows.key, rows.keyed = a.Duals, "with a nonzero dual"
		return []listing{columns, rows}
	default:
		return nil
	}
}

func (a answer) writeLists(w *bufio.Writer, d detail) error {
	cut := false
	for _, l := range a.listings() {
		items, whole := l.items(d)
		shown := items
		if !whole {
			cut, shown = true, items[:min(len(items), shortList)]
		}
		if len(shown) == 0 {
			continue
		}
		w.WriteByte('\n')
		if err := l.table(shown).WriteText(w); err != nil {
			return err
		}
		if len(shown) < len(items) {
			fmt.Fprintf(w, "and %d more %s\n", len(items)-len(shown), l.keyed)
		} else if !whole {
			fmt.Fprintf(w, "These are all the %ss %s.\n", l.noun, l.keyed)
		}
	}
	if cut {
		fmt.Fprintf(w, "\nThe model has %s and %s; --all, --json and --csv give the whole answer.\n",
			report.Count(len(a.problem.Columns), "column"), report.Count(len(a.problem.Rows), "row"))
	}
	return nil
}

// items returns the positions to list, and whether that leaves nothing out.
func (l listing) items(d detail) (positions []int, whole bool) {
	every := !l.sparse && (d == fullDetail || l.count <= longList)
	for k := range l.count {
		if every || l.key != nil && l.key[k] != 0 {
			positions = append(positions, k)
		}
	}
	return positions, every || l.sparse && (d == fullDetail || len(positions) <= longList)
}

func (l listing) table(positions []int) *report.Table {
	headings := []string{l.noun}
	lines := make([][]report.Cell, len(positions))
	for at, k := range positions {
		lines[at] = []report.Cell{report.Text(l.name(k))}
	}
	for h, numbers := range l.numbers {
		if numbers == nil {
			continue
		}
		headings = append(headings, l.headings[h])
		noise := noiseIn(numbers)
		for at, k := range positions {
			value := numbers[k]
			if !l.sparse && math.Abs(value) < noise {
				value = 0
			}
			lines[at] = append(lines[at], numberCell(value))
		}
	}
	table := report.NewTable(headings...)
	for _, line := range lines {
		table.Add(line...)
	}
	return table
}

// noiseIn returns the size below which text shows a number of a list as zero:
// what rounding leaves when numbers like the list's largest cancel.
func noiseIn(numbers []float64) float64 {
	const relative, atMost = 1e-13, 1e-10
	largest := 0.0
	for _, value := range numbers {
		largest = max(largest, math.Abs(value))
	}
	return min(relative*largest, atMost)
}
