package mip

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// A component may take componentWork for each of its entries, plus componentBase.
const componentWork, componentBase = 100_000, 500e6

// A component is a part of a model that shares no row with the rest.
type component struct {
	columns, rows []int
	entries       int
}

// solveComponents solves all but the largest of a model's components by themselves, since
// one tree over several is about the product of theirs. It returns the model with those
// that it finished fixed, or nil if there are none. The others stay in it.
func (j *job) solveComponents(p *model.Problem) (rest *model.Problem, feasible bool) {
	if p.Features() != model.HasIntegers || j.opts.NodeLimit > 0 || j.opts.IterationLimit > 0 { // a limit is for one tree
		return nil, true
	}
	parts, place := components(p), make([]int, len(p.Rows))
	for _, part := range parts[:len(parts)-1] {
		child := j.child(part.extract(p, place), 0)
		child.opts.Gap, child.opts.AbsoluteGap, child.depth = 0, 0, j.depth
		child.workLimit = componentBase + componentWork*int64(part.entries)
		end := child.runStages()
		j.tally = j.plus(child.tally)
		if j.report(StagePresolve, j.tally); end != finished {
			break // the larger ones would do no better
		}
		if child.best.values == nil {
			return nil, false
		}
		if rest == nil {
			rest = p.Clone()
		}
		part.fix(rest, child.best.values)
	}
	return rest, true
}

// components returns those of p, the smallest first.
func components(p *model.Problem) []component {
	parent := make([]int, len(p.Rows)+1) // the last is for the columns in no row
	for i := range parent {
		parent[i] = i
	}
	root := func(i int) int {
		for ; parent[i] != i; i = parent[i] {
			parent[i] = parent[parent[i]]
		}
		return i
	}
	first := func(c *model.Column) int {
		if len(c.Entries) == 0 {
			return len(p.Rows)
		}
		return root(c.Entries[0].Row)
	}
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			parent[root(e.Row)] = first(&p.Columns[j])
		}
	}
	var parts []component
	number := make([]int, len(parent)) // by root: one more than its part
	for j := range p.Columns {
		r := first(&p.Columns[j])
		if number[r] == 0 {
			parts = append(parts, component{})
			number[r] = len(parts)
		}
		part := &parts[number[r]-1]
		part.columns, part.entries = append(part.columns, j), part.entries+len(p.Columns[j].Entries)
	}
	for i := range p.Rows {
		if k := number[root(i)]; k > 0 {
			parts[k-1].rows = append(parts[k-1].rows, i)
		}
	}
	slices.SortStableFunc(parts, func(a, b component) int { return cmp.Compare(a.entries, b.entries) })
	return parts
}

// extract returns the component as a model. The slice, by row of p, is workspace.
func (c *component) extract(p *model.Problem, place []int) *model.Problem {
	q := &model.Problem{Sense: p.Sense}
	for at, i := range c.rows {
		place[i], q.Rows = at, append(q.Rows, p.Rows[i])
	}
	for _, j := range c.columns {
		column := p.Columns[j]
		column.Entries = slices.Clone(column.Entries)
		for e := range column.Entries {
			column.Entries[e].Row = place[column.Entries[e].Row]
		}
		q.Columns = append(q.Columns, column)
	}
	return q
}

// fix gives the component's columns their values in p, and frees its rows, which those meet
// only within tolerance.
func (c *component) fix(p *model.Problem, values []float64) {
	for at, j := range c.columns {
		p.Columns[j].Lower, p.Columns[j].Upper = values[at], values[at]
	}
	for _, i := range c.rows {
		p.Rows[i].Lower, p.Rows[i].Upper = math.Inf(-1), math.Inf(1)
	}
}
