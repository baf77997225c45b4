package transform

import "github.com/lpkit-go/lpkit/model"

// Negate returns p with the opposite sense and the negated objective, so that
// the same points are optimal and the optimum changes sign.
func Negate(p *model.Problem) *model.Problem {
	q := copyOf(p)
	// Subtracting from zero, unlike negating, makes no negative zero.
	q.Sense, q.Constant = opposite(q.Sense), 0-q.Constant
	for j := range q.Columns {
		q.Columns[j].Cost = 0 - q.Columns[j].Cost
	}
	for k := range q.Quadratic {
		q.Quadratic[k].Value *= -1
	}
	for k := range q.Objectives {
		o := &q.Objectives[k]
		o.Constant = 0 - o.Constant
		for t := range o.Terms {
			o.Terms[t].Value *= -1
		}
	}
	return q
}
