package transform

import "github.com/lpkit-go/lpkit/model"

// Relax returns p without its discrete features. Integer columns become
// continuous, a semi-continuous column takes any value from zero to its bounds,
// sets go, and indicator rows become free. Rows and columns keep their places.
func Relax(p *model.Problem) *model.Problem {
	q := copyOf(p)
	q.SOS = nil
	for j := range q.Columns {
		c := &q.Columns[j]
		c.Lower, c.Upper = c.Hull()
		c.Kind = model.Continuous
	}
	for i := range q.Rows {
		if r := &q.Rows[i]; r.Indicator != nil {
			r.Indicator, r.Quadratic, r.Lower, r.Upper = nil, nil, -model.Inf(), model.Inf()
		}
	}
	return q
}
