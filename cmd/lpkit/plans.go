package main

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

const (
	// planNoise is the least difference between two plans that is reported,
	// relative to the larger of 1 and the values.
	planNoise = 1e-9
	// planColumns is the most columns that a table of plans shows unasked.
	planColumns = 8
)

func planDiffers(a, b float64) bool {
	return math.Abs(a-b) > planNoise*max(1, math.Abs(a), math.Abs(b))
}

// planValue returns a value for people, without the dust that rounding leaves.
func planValue(value float64) float64 {
	if math.Abs(value) < planNoise/100 {
		return 0
	}
	return value
}

func planText(value float64) string { return number.Digits(planValue(value), 6) }

// varyingColumns returns the columns that are not the same in all the plans. Nil
// plans are skipped.
func varyingColumns(plans [][]float64) []int {
	plans = slices.DeleteFunc(slices.Clone(plans), func(plan []float64) bool { return plan == nil })
	if len(plans) == 0 {
		return nil
	}
	var varying []int
	for j, first := range plans[0] {
		if slices.ContainsFunc(plans, func(plan []float64) bool { return planDiffers(plan[j], first) }) {
			varying = append(varying, j)
		}
	}
	return varying
}

// A planView says which columns the reports on some plans list.
type planView struct {
	listed  []int // in JSON and CSV: those of --column, or else all
	shown   []int // in text and drawings: those of --column, or else the few that vary
	partial bool  // shown leaves out columns that vary
}

// chosenColumns returns the columns of --column, or nil if it is not given.
func (c *call) chosenColumns(p *model.Problem) ([]int, error) {
	if !c.flags.IsSet("column") {
		return nil, nil
	}
	return match.Columns(p).Select(c.flags.Strings("column")...)
}

func newPlanView(p *model.Problem, chosen []int, plans [][]float64) planView {
	varying := varyingColumns(plans)
	if chosen != nil {
		return planView{chosen, chosen, slices.ContainsFunc(varying, func(j int) bool { return !slices.Contains(chosen, j) })}
	}
	view := planView{listed: firstIndices(len(p.Columns)), shown: varying}
	if len(varying) > planColumns {
		view.shown, view.partial = nil, true
	}
	return view
}

func firstIndices(count int) []int {
	indices := make([]int, count)
	for k := range indices {
		indices[k] = k
	}
	return indices
}

// steadyColumns describes what a plan has beyond the columns that are shown, if
// those are all that vary.
func (v planView) steadyColumns(p *model.Problem, plan []float64) string {
	var parts []string
	for j, value := range plan {
		if !v.partial && planValue(value) != 0 && !slices.Contains(v.shown, j) {
			parts = append(parts, report.Printable(p.Columns[j].Name)+" = "+planText(value))
		}
	}
	return someOf(parts, planColumns)
}

// someOf joins the first few words of a list, and counts the rest.
func someOf(words []string, most int) string {
	if len(words) > most+1 {
		return fmt.Sprintf("%s and %d more", strings.Join(words[:most], ", "), len(words)-most)
	}
	return strings.Join(words, ", ")
}

// A planShift is how one plan, or one set of shadow prices, differs from another.
type planShift struct{ starts, stops, rises, falls []string }

func shiftBetween(names match.Names, before, after []float64) planShift {
	var shift planShift
	for k := range min(len(before), len(after)) {
		list := &shift.falls
		switch {
		case !planDiffers(before[k], after[k]):
			continue
		case !planDiffers(before[k], 0):
			list = &shift.starts
		case !planDiffers(after[k], 0):
			list = &shift.stops
		case after[k] > before[k]:
			list = &shift.rises
		}
		*list = append(*list, report.Printable(names.At(k)))
	}
	return shift
}

// describeShift says in a few words how a plan differs from another: by the
// columns that it starts and stops using and the rows that gain and lose a
// price, or if there are none, by the columns that move.
func describeShift(p *model.Problem, values, duals [2][]float64, most int) string {
	columns, rows := shiftBetween(match.Columns(p), values[0], values[1]), shiftBetween(match.Rows(p), duals[0], duals[1])
	var parts []string
	add := func(verb string, names []string) {
		if len(names) > 0 {
			parts = append(parts, verb+" "+someOf(names, most))
		}
	}
	add("starts", columns.starts)
	add("stops", columns.stops)
	add("binds", rows.starts)
	add("frees", rows.stops)
	if len(parts) == 0 {
		add("raises", columns.rises)
		add("lowers", columns.falls)
	}
	return strings.Join(parts, "; ")
}

// A namedValueJSON is a column's value or a row's shadow price.
type namedValueJSON struct {
	Name  string        `json:"name"`
	Value *report.Float `json:"value,omitempty"`
	Dual  *report.Float `json:"dual,omitempty"`
}

func planJSON(p *model.Problem, listed []int, plan []float64) []namedValueJSON {
	columns := []namedValueJSON{}
	if plan != nil {
		for _, j := range listed {
			columns = append(columns, namedValueJSON{Name: p.Columns[j].Name, Value: new(report.Float(plan[j]))})
		}
	}
	return columns
}

// proofJSON holds what shows that a piece is right: the shadow prices that are
// not zero, or the reason for which it has no optimum.
type proofJSON struct {
	Rows   []namedValueJSON `json:"rows,omitzero"`
	Farkas []weightJSON     `json:"farkas,omitzero"`
	Ray    []stepJSON       `json:"ray,omitzero"`
}

func newProofJSON(p *model.Problem, duals, farkas, ray []float64) proofJSON {
	return proofJSON{
		Rows: nonzeros(duals, func(i int, dual report.Float) namedValueJSON {
			return namedValueJSON{Name: p.Rows[i].Name, Dual: &dual}
		}),
		Farkas: nonzeros(farkas, func(i int, weight report.Float) weightJSON { return weightJSON{p.Rows[i].Name, weight} }),
		Ray:    nonzeros(ray, func(j int, step report.Float) stepJSON { return stepJSON{p.Columns[j].Name, step} }),
	}
}

// whyNoOptimum names the rows or columns in a proof that there is no optimum.
func whyNoOptimum(p *model.Problem, farkas, ray []float64, most int) string {
	if rows := nonzeros(farkas, func(i int, _ report.Float) string { return report.Printable(p.Rows[i].Name) }); len(rows) > 0 {
		return "cannot meet " + someOf(rows, most)
	}
	if columns := nonzeros(ray, func(j int, _ report.Float) string { return report.Printable(p.Columns[j].Name) }); len(columns) > 0 {
		return "no limit on " + someOf(columns, most)
	}
	return ""
}

// explainNoOptimum gives an analysis's lack of an optimum its exit code.
func explainNoOptimum(err error) error {
	if failure, ok := errors.AsType[*sensitivity.NoOptimumError](err); ok {
		return needOptimum(failure.Solution)
	}
	return err
}

// unfinished returns the error for a sweep or a map with a piece of this status,
// or nil if the status is a finding.
func (c *call) unfinished(status model.Status) error {
	switch status {
	case model.Limit:
		return exitLimit.because("%v; the parts with status limit are not proved", context.Cause(c.ctx))
	case model.Failed:
		return exitFailed.because("the solver failed at some points; the parts with status failed are not proved")
	default:
		return nil
	}
}

// textCells returns a cell for each text.
func textCells(texts ...string) []report.Cell {
	cells := make([]report.Cell, len(texts))
	for k, text := range texts {
		cells[k] = report.Text(text)
	}
	return cells
}
