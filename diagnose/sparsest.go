package diagnose

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

const (
	reweightings = 4

	// reweightingFloor keeps the cost of an unused variable finite: it is added
	// to each variable's size, relative to the mean size of those in use.
	reweightingFloor = 0.1
)

// sparseVertices visits vertices of an LP in nonnegative variables at which few
// of the variables that have a cost are nonzero. It minimises the costs, and then
// again with each divided by its variable's size, which comes closer to counting
// them (Candès, Wakin and Boyd, 2008). It stops when a vertex comes up again.
func sparseVertices(ctx context.Context, p *model.Problem, visit func(values []float64)) error {
	lp, err := solve.NewLP(p, solve.Options{})
	if err != nil {
		return err
	}
	for round := range reweightings {
		solution := lp.Solve(ctx)
		if solution.Status != model.Optimal || round > 0 && solution.Iterations == 0 {
			break
		}
		visit(solution.Values)
		total, used := 0.0, 0.0
		for j, value := range solution.Values {
			if size := p.Columns[j].Cost * value; size > 0 {
				total, used = total+size, used+1
			}
		}
		for j, value := range solution.Values {
			if cost := p.Columns[j].Cost; cost > 0 && total > 0 {
				lp.SetCost(j, cost/(math.Max(0, cost*value)*used/total+reweightingFloor))
			}
		}
	}
	return nil
}

// alternative returns the LP whose points are the proofs that a pool of linear
// conditions cannot be met even with slack, and the condition behind each of its
// columns. It has a row for each column of the source, in which the weights must
// cancel, and a last row that sets the margin.
func (s *source) alternative(pool []condition, cost func(row int) float64) (*model.Problem, []condition) {
	p := &model.Problem{}
	position := make([]int, len(s.Columns)) // of each column's row, from 1
	rowOf := func(j int) int {
		if position[j] == 0 {
			position[j] = 1 + p.AddRow("", 0, 0)
		}
		return position[j] - 1
	}
	var behind []condition
	for _, c := range pool {
		column := model.Column{Upper: model.Inf()}
		switch sign := c.side.sign(); {
		case c.kind == rowLimit:
			column.Cost = cost(c.index)
			for _, t := range s.terms[c.index] {
				column.Entries = append(column.Entries, model.Entry{Row: rowOf(t.Column), Value: sign * t.Value})
			}
		case position[c.index] == 0:
			continue
		case c.limit(s.Problem) == 0:
			// Its weight is a mere slack in the column's row.
			r := &p.Rows[rowOf(c.index)]
			setLimit(&r.Lower, &r.Upper, c.side.opposite(), c.side.opposite().absent())
			continue
		default:
			column.Entries = []model.Entry{{Row: rowOf(c.index), Value: sign}}
		}
		p.Columns, behind = append(p.Columns, column), append(behind, c)
	}
	var margin []model.Term
	for j, c := range behind {
		if limit := c.limit(s.Problem); limit != 0 {
			margin = append(margin, model.Term{Column: j, Value: -c.side.sign()*limit - slack*math.Abs(limit)})
		}
	}
	p.AddRow("", 1, model.Inf(), margin...)
	return p, behind
}

// rowSize returns the largest size of a coefficient in a row, or 1 if it is empty.
func (s *source) rowSize(i int) float64 {
	size := 0.0
	for _, t := range s.terms[i] {
		size = max(size, math.Abs(t.Value))
	}
	if size == 0 {
		return 1
	}
	return size
}
