package main

import (
	"bufio"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

type sweepJSON struct {
	Parameter string        `json:"parameter"`
	Present   *report.Float `json:"present,omitempty"`
	Segments  []segmentJSON `json:"segments"`
}

type segmentJSON struct {
	From          report.Float     `json:"from"`
	To            report.Float     `json:"to"`
	Status        string           `json:"status"`
	ObjectiveFrom report.Float     `json:"objective_from"`
	ObjectiveTo   report.Float     `json:"objective_to"`
	Slope         report.Float     `json:"slope"`
	Objectives    []objectiveJSON  `json:"objectives,omitempty"`
	Change        string           `json:"change,omitempty"`
	Columns       []namedValueJSON `json:"columns"`
	ColumnsTo     []namedValueJSON `json:"columns_to,omitzero"`
	proofJSON
}

// planMoves reports whether the plan moves within a piece.
func (s *sweepResult) planMoves() bool { return s.dial.Kind == sensitivity.RHS }

// present returns where the model's own data lie on the parameter, if anywhere.
func (s *sweepResult) present() (float64, bool) {
	if s.traded != nil {
		return 0, false
	}
	return s.dial.Present(s.problem)
}

func (s *sweepResult) json() any {
	out := sweepJSON{Parameter: s.dial.name}
	if present, ok := s.present(); ok {
		out.Present = new(report.Float(present))
	}
	for k, g := range s.segments {
		segment := segmentJSON{
			From: report.Float(g.From), To: report.Float(g.To), Status: g.Status.String(), Slope: report.Float(g.Slope),
			ObjectiveFrom: report.Float(g.ObjectiveFrom), ObjectiveTo: report.Float(g.ObjectiveTo), Change: s.change(k),
			Columns: planJSON(s.problem, s.view.listed, g.ValuesFrom), proofJSON: newProofJSON(s.problem, g.Duals, g.Farkas, g.Ray),
		}
		if s.planMoves() {
			segment.ColumnsTo = planJSON(s.problem, s.view.listed, g.ValuesTo)
		}
		for _, o := range s.traded {
			segment.Objectives = append(segment.Objectives, objectiveJSON{o.Name, report.Float(tradedValue(o, g))})
		}
		out.Segments = append(out.Segments, segment)
	}
	return out
}

func tradedValue(o model.Objective, g sensitivity.Segment) float64 {
	if g.ValuesFrom == nil {
		return math.NaN()
	}
	return o.At(g.ValuesFrom)
}

// change says how piece k differs from the one before, or why it has no optimum.
func (s *sweepResult) change(k int) string {
	const most = 3
	g := s.segments[k]
	if g.Status != model.Optimal || k == 0 {
		return whyNoOptimum(s.problem, g.Farkas, g.Ray, most)
	}
	before := s.segments[k-1]
	return describeShift(s.problem, [2][]float64{midwayPlan(before), midwayPlan(g)}, [2][]float64{before.Duals, g.Duals}, most)
}

func midwayPlan(g sensitivity.Segment) []float64 {
	plan := make([]float64, len(g.ValuesFrom))
	for j := range plan {
		plan[j] = (g.ValuesFrom[j] + g.ValuesTo[j]) / 2
	}
	return plan
}

func (s *sweepResult) table() *report.Table {
	headings := []string{"from", "to", "status", "objective_from", "objective_to", "slope"}
	for _, o := range s.traded {
		headings = append(headings, o.Name)
	}
	for _, j := range s.view.listed {
		if name := s.problem.Columns[j].Name; s.planMoves() {
			headings = append(headings, name+" from", name+" to")
		} else {
			headings = append(headings, name)
		}
	}
	table := report.NewTable(headings...)
	for _, g := range s.segments {
		cells := []report.Cell{
			report.Number(g.From), report.Number(g.To), report.Text(g.Status.String()),
			report.Number(g.ObjectiveFrom), report.Number(g.ObjectiveTo), report.Number(g.Slope),
		}
		for _, o := range s.traded {
			cells = append(cells, report.Number(tradedValue(o, g)))
		}
		for _, j := range s.view.listed {
			if cells = append(cells, report.Number(orNaN(g.ValuesFrom, j))); s.planMoves() {
				cells = append(cells, report.Number(orNaN(g.ValuesTo, j)))
			}
		}
		table.Add(cells...)
	}
	return table
}

func (s *sweepResult) heading() string {
	if s.traded == nil {
		return "Sweep of " + s.dial.course(s.problem)
	}
	term := func(o model.Objective) string {
		if o.Weight == 1 {
			return report.Printable(o.Name)
		}
		return "(" + number.Short(o.Weight) + " " + report.Printable(o.Name) + ")"
	}
	return fmt.Sprintf("Trade-off, to %s (1-t) %s + t %s", s.problem.Sense, term(s.traded[0]), term(s.traded[1]))
}

func (s *sweepResult) writeText(w *bufio.Writer, all bool) error {
	fmt.Fprintf(w, "%s: %s\n\n", s.heading(), report.Count(len(s.segments), "piece"))
	count := len(s.segments)
	if !all && count > longList {
		count = shortList
	}
	if err := writeTables(w, s.pieceTable(count), s.planTable(count)); err != nil {
		return err
	}
	for _, g := range s.segments {
		if steady := s.view.steadyColumns(s.problem, g.ValuesFrom); steady != "" {
			fmt.Fprintf(w, "\nIn every plan: %s\n", steady)
			break
		}
	}
	if count < len(s.segments) {
		fmt.Fprintf(w, "\nThese are the first %d pieces; --all, --json and --csv give the rest.\n", count)
	}
	if s.view.partial && s.view.shown == nil {
		w.WriteString("\nMany columns change; --column PATTERN shows some, and --json and --csv all.\n")
	}
	return nil
}

func (s *sweepResult) pieceTable(count int) *report.Table {
	figures := []string{"objective from", "objective to", "slope"}
	if s.traded != nil {
		figures = []string{s.traded[0].Name, s.traded[1].Name}
	}
	table := report.NewTable()
	table.Add(textCells(append(append([]string{"piece", "from", "to", "status"}, figures...), "change")...)...)
	for k, g := range s.segments[:count] {
		cells := []report.Cell{report.Int(k + 1), report.Number(g.From), report.Number(g.To), report.Text(g.Status.String())}
		values := []float64{g.ObjectiveFrom, g.ObjectiveTo, g.Slope}
		if s.traded != nil {
			values = []float64{tradedValue(s.traded[0], g), tradedValue(s.traded[1], g)}
		}
		for _, value := range values {
			cells = append(cells, report.Number(planValue(value)))
		}
		table.Add(append(cells, report.Text(s.change(k)))...)
	}
	return table
}

// planTable has a line for each piece's plan or, if plans move, for each
// breakpoint's.
func (s *sweepResult) planTable(count int) *report.Table {
	table := report.NewTable()
	if len(s.view.shown) == 0 {
		return table
	}
	headings := []string{"piece"}
	if s.planMoves() {
		headings[0] = "at"
	}
	for _, j := range s.view.shown {
		headings = append(headings, s.problem.Columns[j].Name)
	}
	table.Add(textCells(headings...)...)
	add := func(label report.Cell, plan []float64) {
		cells := []report.Cell{label}
		for _, j := range s.view.shown {
			cells = append(cells, report.Number(planValue(plan[j])))
		}
		table.Add(cells...)
	}
	for k, g := range s.segments[:count] {
		switch {
		case g.Status != model.Optimal:
		case !s.planMoves():
			add(report.Int(k+1), g.ValuesFrom)
		case g.From < g.To && (k == 0 || s.segments[k-1].Status != model.Optimal):
			add(report.Number(g.From), g.ValuesFrom)
			fallthrough
		default:
			add(report.Number(g.To), g.ValuesTo)
		}
	}
	return table
}
