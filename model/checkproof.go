package model

import "math"

// cancellation is how nearly the terms of a sum must cancel, relative to the
// total of their sizes, for a proof to count it as zero. The proof is then
// exact for a model whose coefficients differ by no more than this share.
const cancellation = 1e-9

// CheckFarkas tests that the weights prove p infeasible; see [Solution.Farkas].
// The test has no absolute tolerance, so it means the same however the model is
// scaled. Indicator and quadratic rows must have weight zero.
func CheckFarkas(p *Problem, weights []float64) Report {
	c := newChecker(p, Tolerances{})
	c.farkas(weights)
	return c.done()
}

// CheckRay tests that the objective improves without limit along x + t·ray for
// t ≥ 0, and that every row, bound and set that holds at x goes on holding.
// Feasibility of x is [CheckPoint]'s part. Integer columns are not held to whole
// steps, since some multiple of a rational ray has them.
func CheckRay(p *Problem, x, ray []float64) Report {
	c := newChecker(p, Tolerances{})
	if c.usable("values", x, len(p.Columns)) {
		c.ray(x, ray)
	}
	return c.done()
}

func (c *checker) farkas(weights []float64) {
	p := c.p
	if !c.usable("Farkas weights", weights, len(p.Rows)) || p.hasCrossedLimits() {
		return
	}
	// margin is the least that the weighted sum of rows can be within the
	// bounds, less the most that the rows allow it.
	var margin sum
	for i, weight := range weights {
		if weight != 0 {
			margin.add(-weight * c.weightedLimit(i, weight))
		}
	}
	for j := range p.Columns {
		var coefficient sum
		for _, e := range p.Columns[j].Entries {
			coefficient.add(weights[e.Row] * e.Value)
		}
		margin.add(c.leastTerm(j, coefficient))
	}
	if len(c.report.Violations) == 0 && !(margin.value() > rounding*margin.size) {
		c.reject("the weighted sum of rows can hold within the bounds")
	}
}

// weightedLimit returns the limit of row i that a nonzero weight takes.
func (c *checker) weightedLimit(i int, weight float64) float64 {
	r := &c.p.Rows[i]
	limit := r.Upper
	if weight < 0 {
		limit = r.Lower
	}
	if !finite(limit) || r.Indicator != nil || len(r.Quadratic) > 0 {
		c.limit(Violation{
			Kind: ProofViolation, Index: i, Name: r.Name, Amount: Inf(),
			Detail: "has a weight, but no linear limit on that side that always holds",
		})
		return 0
	}
	return limit
}

// leastTerm returns the least value of coefficient·x within the bounds of
// column j, and rejects the proof if there is none.
func (c *checker) leastTerm(j int, coefficient sum) float64 {
	column := &c.p.Columns[j]
	value := coefficient.value()
	bound, other := column.Hull()
	if value < 0 {
		bound = other
	}
	switch {
	case math.Abs(value) <= rounding*coefficient.size:
		return 0
	case finite(bound):
		return value * bound
	}
	c.limit(Violation{
		Kind: ProofViolation, Index: j, Name: column.Name,
		Amount: math.Abs(value), Allowed: cancellation * coefficient.size,
		Detail: "has no bound to hold it, and fails to cancel in the weighted sum of rows",
	})
	return 0
}

func (p *Problem) hasCrossedLimits() bool {
	crossed := func(lower, upper float64) bool {
		return lower > upper || math.IsInf(lower, 1) || math.IsInf(upper, -1)
	}
	for j := range p.Columns {
		if crossed(p.Columns[j].Hull()) {
			return true
		}
	}
	for i := range p.Rows {
		if r := &p.Rows[i]; r.Indicator == nil && crossed(r.Lower, r.Upper) {
			return true
		}
	}
	return false
}

// A path is the change in a function along x + t·ray: slope·t + curvature·t².
type path struct{ slope, curvature sum }

func (w *path) addQuadratic(terms []QuadTerm, x, ray []float64) {
	w.curvature.addQuadratic(terms, ray)
	for _, t := range terms {
		w.slope.add(t.Value * x[t.I] * ray[t.J])
		w.slope.add(t.Value * x[t.J] * ray[t.I])
	}
}

// moves reports whether the function ever rises above its start, and whether it
// ever falls below it.
func (w *path) moves() (rises, falls bool) {
	slope, curvature := w.slope.significant(), w.curvature.significant()
	return slope > 0 || curvature > 0, slope < 0 || curvature < 0
}

// significant returns the sum, or zero if its terms cancel.
func (s *sum) significant() float64 {
	if value := s.value(); math.Abs(value) > cancellation*s.size {
		return value
	}
	return 0
}

func (c *checker) ray(x, ray []float64) {
	p := c.p
	if !c.usable("steps of the ray", ray, len(p.Columns)) {
		return
	}
	var objective path
	rows := make([]path, len(p.Rows))
	for j, step := range ray {
		if step == 0 {
			continue
		}
		column := &p.Columns[j]
		c.rayColumn(j, x[j], step)
		objective.slope.add(column.Cost * step)
		for _, e := range column.Entries {
			rows[e.Row].slope.add(e.Value * step)
		}
	}
	for i := range rows {
		r := &p.Rows[i]
		rows[i].addQuadratic(r.Quadratic, x, ray)
		rises, falls := rows[i].moves()
		if r.holdsAt(x) && (rises && finite(r.Upper) || falls && finite(r.Lower)) {
			c.stopsRay(i, r.Name)
		}
	}
	c.raySets(x, ray)
	objective.addQuadratic(p.Quadratic, x, ray)
	trend := objective.curvature.significant()
	if trend == 0 {
		trend = objective.slope.significant()
	}
	if trend == 0 {
		trend = p.rankedTrend(ray)
	}
	if !(p.Sense.Sign()*trend < 0) {
		c.reject("the objective does not improve along the ray")
	}
}

// rankedTrend returns the slope along a ray of the highest priority of
// objectives that has any.
func (p *Problem) rankedTrend(ray []float64) float64 {
	slopes := map[int]sum{}
	for _, o := range p.Objectives {
		slope := slopes[o.Priority]
		for _, t := range o.Terms {
			slope.add(o.Weight * t.Value * ray[t.Column])
		}
		slopes[o.Priority] = slope
	}
	trend, highest := 0.0, math.MinInt
	for priority, slope := range slopes {
		if value := slope.significant(); value != 0 && priority >= highest {
			trend, highest = value, priority
		}
	}
	return trend
}

func (c *checker) rayColumn(j int, x, step float64) {
	column := &c.p.Columns[j]
	if step > 0 && finite(column.Upper) || step < 0 && finite(column.Lower) {
		c.stopsRay(j, column.Name)
	} else if column.Kind.IsSemi() && (x < column.Lower-c.tol.Feasibility || x > column.Upper+c.tol.Feasibility) {
		c.stopsRay(j, column.Name) // it is at zero, and would cross the gap to its bounds
	}
}

// raySets checks that the members that are nonzero at x or move along the ray
// fit their sets together.
func (c *checker) raySets(x, ray []float64) {
	for k, set := range c.p.SOS {
		first := -1
		for at, member := range set.Members {
			if ray[member.Column] == 0 && math.Abs(x[member.Column]) <= c.tol.Feasibility {
				continue
			}
			if first < 0 {
				first = at
			}
			if at-first >= set.Type {
				c.stopsRay(k, set.Name)
				break
			}
		}
	}
}

func (c *checker) stopsRay(index int, name string) {
	c.limit(Violation{Kind: ProofViolation, Index: index, Name: name, Amount: Inf(), Detail: "stops the ray"})
}
