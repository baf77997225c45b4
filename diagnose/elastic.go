package diagnose

import (
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// elastic returns a minimisation in which each of some limits may be missed, at a
// cost for each unit. The source's rows and columns come first, without their
// objective. Then comes a column for each limit: the amount by which it is missed.
func (s *source) elastic(limits []condition, cost func(condition) float64) *model.Problem {
	p := s.Clone()
	p.Sense, p.Constant, p.Quadratic, p.Objectives, p.Trail = model.Minimize, 0, nil, nil, nil
	for j := range p.Columns {
		p.Columns[j].Cost = 0
	}
	for _, c := range limits {
		row := c.index
		if c.kind == columnBound || p.Rows[row].Lower > p.Rows[row].Upper {
			row = s.detach(p, c)
		}
		j := p.AddColumn("", cost(c), 0, model.Inf())
		p.Columns[j].Entries = []model.Entry{{Row: row, Value: -c.side.sign()}}
	}
	return p
}

// detach moves a limit in a copy of the source to a new row of its own.
func (s *source) detach(p *model.Problem, c condition) int {
	var row int
	if c.kind == columnBound {
		row = p.AddRow("", -model.Inf(), model.Inf(), model.Term{Column: c.index, Value: 1})
		setLimit(&p.Columns[c.index].Lower, &p.Columns[c.index].Upper, c.side, c.side.absent())
	} else {
		row = p.AddRow("", -model.Inf(), model.Inf(), s.terms[c.index]...)
		p.Rows[row].Quadratic, p.Rows[row].Indicator = slices.Clone(p.Rows[c.index].Quadratic), p.Rows[c.index].Indicator
		setLimit(&p.Rows[c.index].Lower, &p.Rows[c.index].Upper, c.side, c.side.absent())
	}
	setLimit(&p.Rows[row].Lower, &p.Rows[row].Upper, c.side, c.limit(s.Problem))
	return row
}

// movableLimits returns the finite limits that pass a test, other than the bounds
// that define a binary or semi-continuous column.
func (s *source) movableLimits(test func(condition) bool) []condition {
	defining := make([]bool, len(s.Columns))
	for j := range s.Columns {
		defining[j] = s.Columns[j].IsBinary() || s.Columns[j].Kind.IsSemi()
	}
	for i := range s.Rows {
		if on := s.Rows[i].Indicator; on != nil {
			defining[on.Column] = true
		}
	}
	return keep(conditionsOf(s.Problem), func(c condition) bool {
		if !c.isLimit() || c.kind == columnBound && defining[c.index] {
			return false
		}
		return isFinite(c.limit(s.Problem)) && test(c)
	})
}

func unitCost(condition) float64 { return 1 }
