package model

import "math"

// Check tests the evidence that the solution's status calls for:
//
//   - any values must be feasible and have the stated objective;
//   - Optimal needs duals that close the gap, unless it rests on a search or
//     on several objectives, which duals cannot certify;
//   - any duals of Local must meet the Kuhn-Tucker conditions;
//   - Infeasible needs Farkas weights, unless it rests on a search;
//   - Unbounded needs a feasible point and a ray.
//
// A status of Failed never passes.
func Check(p *Problem, s *Solution, tol Tolerances) Report {
	c := newChecker(p, tol)
	switch s.Status {
	case Optimal, Local:
		if c.point(s.Values) {
			c.objective(s)
			if s.Status == Optimal && !s.Searched && len(p.Objectives) == 0 || s.Status == Local && s.Duals != nil {
				c.duals(s.Values, s.Duals)
			}
		}
	case Infeasible:
		if s.Farkas != nil || !s.Searched {
			c.farkas(s.Farkas)
		}
	case Unbounded:
		if c.point(s.Values) {
			c.ray(s.Values, s.Ray)
		}
	case Limit:
		if s.Values != nil && c.point(s.Values) {
			c.objective(s)
		}
	default:
		c.reject("the solver failed")
	}
	return c.done()
}

// CheckPoint tests that x satisfies every row, bound, kind and set of p.
func CheckPoint(p *Problem, x []float64, tol Tolerances) Report {
	c := newChecker(p, tol)
	c.point(x)
	return c.done()
}

// point checks feasibility, and reports whether x was fit to be checked.
func (c *checker) point(x []float64) bool {
	if !c.usable("values", x, len(c.p.Columns)) {
		return false
	}
	for j := range c.p.Columns {
		c.column(j, x[j])
	}
	for i, activity := range c.p.rowSums(x) {
		if r := &c.p.Rows[i]; r.holdsAt(x) {
			c.within(Violation{Kind: RowViolation, Index: i, Name: r.Name}, activity, r.Lower, r.Upper)
		}
	}
	for k := range c.p.SOS {
		c.set(k, x)
	}
	return true
}

// holdsAt reports whether the row is in force at x.
func (r *Row) holdsAt(x []float64) bool {
	return r.Indicator == nil || math.Round(x[r.Indicator.Column]) == float64(r.Indicator.Value)
}

func (c *checker) column(j int, x float64) {
	column := &c.p.Columns[j]
	if column.Kind.IsSemi() && math.Abs(x) <= c.tol.Feasibility {
		return
	}
	c.within(Violation{Kind: BoundViolation, Index: j, Name: column.Name}, sum{total: x}, column.Lower, column.Upper)
	if column.Kind.IsInteger() {
		fraction := math.Abs(x - math.Round(x))
		c.report.Integrality = max(c.report.Integrality, fraction)
		c.limit(Violation{
			Kind: IntegralityViolation, Index: j, Name: column.Name,
			Amount: fraction, Allowed: c.tol.Integrality, Detail: "misses a whole number",
		})
	}
}

// within checks lower ≤ s ≤ upper, completing v if that fails.
func (c *checker) within(v Violation, s sum, lower, upper float64) {
	value := s.value()
	if lower <= value && value <= upper {
		return
	}
	limit := upper
	v.Amount, v.Detail = value-upper, "is above its upper limit"
	if lower-value > v.Amount {
		limit = lower
		v.Amount, v.Detail = lower-value, "is below its lower limit"
	}
	scale := 1.0
	if finite(limit) {
		scale = max(1, math.Abs(limit))
	}
	v.Allowed = c.tol.Feasibility*scale + rounding*s.size
	c.report.Feasibility = max(c.report.Feasibility, v.Amount/scale)
	c.limit(v)
}

// set checks that the members of a set are zero outside its heaviest window of
// Type neighbours.
func (c *checker) set(k int, x []float64) {
	set := &c.p.SOS[k]
	size := func(at int) float64 {
		if at >= len(set.Members) {
			return 0
		}
		return math.Abs(x[set.Members[at].Column])
	}
	first, heaviest := 0, 0.0
	for at := range set.Members {
		weight := size(at)
		if set.Type == 2 {
			weight += size(at + 1)
		}
		if weight > heaviest {
			first, heaviest = at, weight
		}
	}
	stray := 0.0
	for at := range set.Members {
		if at < first || at >= first+set.Type {
			stray = max(stray, size(at))
		}
	}
	c.limit(Violation{
		Kind: SOSViolation, Index: k, Name: set.Name,
		Amount: stray, Allowed: c.tol.Feasibility, Detail: "has a member that misses zero",
	})
}

func (c *checker) objective(s *Solution) {
	total := c.p.objectiveSum(s.Values)
	c.limit(Violation{
		Kind: ObjectiveViolation, Index: -1, Amount: math.Abs(total.value() - s.Objective),
		Allowed: c.tol.Gap*max(1, math.Abs(total.value())) + rounding*total.size,
		Detail:  "the stated objective differs from that of the values",
	})
}
