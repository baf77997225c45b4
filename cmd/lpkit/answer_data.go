package main

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

// objective returns the objective of the answer's point, or NaN if it has no
// point or, being unbounded, only an arbitrary one.
func (a answer) objective() float64 {
	if a.Values == nil || a.Status == model.Unbounded || a.Status == model.Failed {
		return math.NaN()
	}
	return a.Objective
}

// isSearch reports whether the answer has a bound, a gap and a count of nodes.
func (a answer) isSearch() bool {
	return a.Searched || a.relaxed == 0 && a.problem.Features().Any(model.AnyDiscrete)
}

// bound returns the best objective that a search has not ruled out, or NaN.
func (a answer) bound() float64 {
	switch {
	case a.Status == model.Optimal && !a.Searched && a.isSearch():
		return a.Objective // the duals left nothing to search
	case a.Searched && a.Status != model.Infeasible && a.Status != model.Unbounded:
		return a.Bound
	default:
		return math.NaN()
	}
}

func (a answer) gap() float64 {
	if math.IsNaN(a.bound()) {
		return math.NaN()
	}
	return a.Gap()
}

type answerJSON struct {
	File       string          `json:"file"`
	Status     string          `json:"status"`
	Reason     string          `json:"reason,omitempty"`
	Objective  report.Float    `json:"objective"`
	Objectives []objectiveJSON `json:"objectives,omitempty"`
	Bound      *report.Float   `json:"bound,omitempty"`
	Gap        *report.Float   `json:"gap,omitempty"`
	Nodes      *int            `json:"nodes,omitempty"`
	Iterations int             `json:"iterations"`
	Seconds    report.Float    `json:"seconds"`

	Columns []answerColumnJSON `json:"columns,omitzero"`
	Rows    []answerRowJSON    `json:"rows,omitzero"`
	Farkas  []weightJSON       `json:"farkas,omitzero"`
	Ray     []stepJSON         `json:"ray,omitzero"`
}

type objectiveJSON struct {
	Name  string       `json:"name"`
	Value report.Float `json:"value"`
}

type answerColumnJSON struct {
	Name        string       `json:"name"`
	Value       report.Float `json:"value"`
	ReducedCost report.Float `json:"reduced_cost"`
}

type answerRowJSON struct {
	Name     string       `json:"name"`
	Activity report.Float `json:"activity"`
	Dual     report.Float `json:"dual"`
}

type weightJSON struct {
	Name   string       `json:"name"`
	Weight report.Float `json:"weight"`
}

type stepJSON struct {
	Name string       `json:"name"`
	Step report.Float `json:"step"`
}

func (a answer) json(d detail) answerJSON {
	p := a.problem
	out := answerJSON{
		File: a.file, Status: a.Status.String(), Reason: a.Reason, Objective: report.Float(a.objective()),
		Iterations: a.Iterations, Seconds: report.Float(a.seconds()),
	}
	for k, value := range a.ObjectiveValues {
		out.Objectives = append(out.Objectives, objectiveJSON{p.Objectives[k].Name, report.Float(value)})
	}
	if a.isSearch() {
		out.Bound, out.Gap, out.Nodes = new(report.Float(a.bound())), new(report.Float(a.gap())), new(a.Nodes)
	}
	if d == noDetail {
		return out
	}
	out.Columns, out.Rows = make([]answerColumnJSON, len(a.Values)), make([]answerRowJSON, len(a.Activities))
	for j, value := range a.Values {
		out.Columns[j] = answerColumnJSON{p.Columns[j].Name, report.Float(value), report.Float(orNaN(a.ReducedCosts, j))}
	}
	for i, activity := range a.Activities {
		out.Rows[i] = answerRowJSON{p.Rows[i].Name, report.Float(activity), report.Float(orNaN(a.Duals, i))}
	}
	out.Farkas = nonzeros(a.Farkas, func(i int, weight report.Float) weightJSON { return weightJSON{p.Rows[i].Name, weight} })
	out.Ray = nonzeros(a.Ray, func(j int, step report.Float) stepJSON { return stepJSON{p.Columns[j].Name, step} })
	return out
}

// seconds returns the time taken, without digits that are only noise.
func (a answer) seconds() float64 { return float64(a.elapsed.Microseconds()) / 1e6 }

// orNaN returns an element of a part that a solution may lack.
func orNaN(numbers []float64, k int) float64 {
	if numbers == nil {
		return math.NaN()
	}
	return numbers[k]
}

// nonzeros returns an entry for each number that is not zero, or nil for nil.
func nonzeros[T any](numbers []float64, entry func(int, report.Float) T) []T {
	if numbers == nil {
		return nil
	}
	entries := []T{}
	for k, value := range numbers {
		if value != 0 {
			entries = append(entries, entry(k, report.Float(value)))
		}
	}
	return entries
}

// table returns the answer for CSV, with a record for each of its parts.
func (a answer) table(d detail) *report.Table {
	p := a.problem
	table := report.NewTable("kind", "name", "value", "reduced_cost", "dual")
	add := func(kind, name string, value float64, prices ...report.Cell) {
		if !math.IsNaN(value) {
			table.Add(append([]report.Cell{report.Text(kind), report.Text(name), report.Number(value)}, prices...)...)
		}
	}
	table.Add(report.Text("status"), report.Text(a.Status.String()))
	add("objective", p.ObjectiveName, a.objective())
	add("bound", p.ObjectiveName, a.bound())
	for k, value := range a.ObjectiveValues {
		add("objectives", p.Objectives[k].Name, value)
	}
	if d == noDetail {
		return table
	}
	for j, value := range a.Values {
		add("column", p.Columns[j].Name, value, report.Number(orNaN(a.ReducedCosts, j)))
	}
	for i, activity := range a.Activities {
		add("row", p.Rows[i].Name, activity, report.Cell{}, report.Number(orNaN(a.Duals, i)))
	}
	for i, weight := range a.Farkas {
		if weight != 0 {
			add("farkas", p.Rows[i].Name, weight)
		}
	}
	for j, step := range a.Ray {
		if step != 0 {
			add("ray", p.Columns[j].Name, step)
		}
	}
	return table
}
