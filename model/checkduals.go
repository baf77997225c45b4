package model

import "math"

// CheckDuals tests the Kuhn-Tucker conditions at x, other than feasibility,
// which is [CheckPoint]'s part. It derives the reduced costs from the duals.
// Each dual and reduced cost must point to a finite limit, and together they
// must leave no gap: the sum of each price times its item's distance from that
// limit. For a convex model this proves a feasible x optimal.
func CheckDuals(p *Problem, x, duals []float64, tol Tolerances) Report {
	c := newChecker(p, tol)
	if c.usable("values", x, len(p.Columns)) {
		c.duals(x, duals)
	}
	return c.done()
}

// A price is a dual or reduced cost of the minimising form, with its item.
type price struct {
	rate         float64 // positive if the item is held up by its lower limit
	scale, noise float64 // what the tolerance is relative to, and the rounding in rate
	at           sum     // the item's value
	lower, upper float64
}

func (c *checker) duals(x, duals []float64) {
	p := c.p
	if !c.usable("duals", duals, len(p.Rows)) {
		return
	}
	sign, gap := p.Sense.Sign(), 0.0
	for j, d := range p.reducedCostSums(x, duals) {
		column := &p.Columns[j]
		lower, upper := column.Hull()
		gap += c.slackness(Violation{Kind: ReducedCostViolation, Index: j, Name: column.Name}, price{
			rate: sign * d.value(), scale: max(1, math.Abs(column.Cost)), noise: rounding * d.size,
			at: sum{total: x[j], size: math.Abs(x[j])}, lower: lower, upper: upper,
		})
	}
	for i, activity := range p.rowSums(x) {
		r := &p.Rows[i]
		item := price{rate: sign * duals[i], scale: 1, at: activity, lower: r.Lower, upper: r.Upper}
		if !r.holdsAt(x) {
			item.lower, item.upper = -Inf(), Inf()
		}
		gap += c.slackness(Violation{Kind: DualViolation, Index: i, Name: r.Name}, item)
	}
	objective := p.objectiveSum(x)
	scale := max(1, math.Abs(objective.value()))
	c.report.Gap = gap / scale
	c.limit(Violation{
		Kind: GapViolation, Index: -1, Amount: gap, Allowed: c.tol.Gap*scale + rounding*objective.size,
		Detail: "the dual objective misses the primal one",
	})
}

// loudestNoise caps the rounding excused in a price, relative to its scale. Far
// enough along a ray, or with large enough duals, it would excuse any cost.
const loudestNoise = 1e-3

// slackness checks the sign of a price, and returns its share of the gap. A
// price within tolerance of zero counts over a step of the item's own size, so
// that a very distant limit is no worse than none.
func (c *checker) slackness(v Violation, item price) float64 {
	size := math.Abs(item.rate) - min(item.noise, loudestNoise*item.scale)
	if size <= 0 {
		return 0
	}
	value := item.at.value()
	distance, way := value-item.lower, "fell"
	if item.rate < 0 {
		distance, way = item.upper-value, "rose"
	}
	v.Amount, v.Allowed = size, c.tol.Optimality*item.scale
	if math.IsInf(distance, 1) {
		c.report.Optimality = max(c.report.Optimality, size/item.scale)
		if v.Amount > v.Allowed {
			v.Detail = "would improve the objective if it " + way + ": its price has the wrong sign"
			c.limit(v)
		}
		return min(size, v.Allowed) * math.Abs(value)
	}
	distance = max(0, math.Abs(distance)-rounding*item.at.size)
	if v.Amount <= v.Allowed {
		distance = min(distance, max(1, math.Abs(value)))
	}
	return size * distance
}
