package transform

import "github.com/lpkit-go/lpkit/model"

// BoundsToRows returns p with its bounds written as rows lower(name),
// upper(name) and fixed(name), so that each gets a shadow price. A column keeps
// only its sign. Semi-continuous columns and the binaries of indicators keep
// their bounds, which are part of what they mean.
func BoundsToRows(p *model.Problem) *model.Problem {
	q, taken, kept := copyOf(p), rowNames(p), indicatorColumns(p)
	for j := range q.Columns {
		c := &q.Columns[j]
		if c.Kind.IsSemi() || kept[j] {
			continue
		}
		lower, upper := c.Lower, c.Upper
		c.Lower, c.Upper = -model.Inf(), model.Inf()
		if lower >= 0 {
			c.Lower = 0
		} else if upper <= 0 {
			c.Upper = 0
		}
		add := func(role string, lower, upper float64) {
			q.AddRow(taken.derived(role, c.Name), lower, upper, model.Term{Column: j, Value: 1})
		}
		if lower == upper {
			add("fixed", lower, upper)
			continue
		}
		if lower != c.Lower {
			add("lower", lower, model.Inf())
		}
		if upper != c.Upper {
			add("upper", -model.Inf(), upper)
		}
	}
	return q
}

// indicatorColumns marks the columns that switch a row.
func indicatorColumns(p *model.Problem) []bool {
	switches := make([]bool, len(p.Columns))
	for i := range p.Rows {
		if on := p.Rows[i].Indicator; on != nil {
			switches[on.Column] = true
		}
	}
	return switches
}
