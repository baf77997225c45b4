package simplex

// phaseOneCost is the slope of a basic variable's violation.
func phaseOneCost(r *basicRow, tolerance float64) float64 {
	switch {
	case r.value < r.lower-tolerance:
		return -1
	case r.value > r.upper+tolerance:
		return 1
	default:
		return 0
	}
}

func (p *primal) setPhaseOneCosts() {
	v := p.v
	clear(v.cost)
	p.violated = 0
	for position, k := range v.basic {
		v.cost[k] = phaseOneCost(&v.rows[position], v.primalTol)
		p.violated += oneIf(v.cost[k] != 0)
	}
	v.costsShifted, v.dualValid = true, false
}

// updatePhaseOneCosts follows the basic variables that the last step took into
// or out of their bounds, and corrects the reduced costs for their new costs.
func (p *primal) updatePhaseOneCosts() {
	v, change := p.v, &p.overlap
	if !v.factored {
		return // the rebuild sets every cost
	}
	change.Clear()
	for _, position := range p.column.Index {
		k := v.basic[position]
		if cost := phaseOneCost(&v.rows[position], v.primalTol); cost != v.cost[k] {
			p.violated += oneIf(cost != 0) - oneIf(v.cost[k] != 0)
			change.Set(int(position), cost-v.cost[k])
			v.cost[k] = cost
		}
	}
	if len(change.Index) == 0 {
		return
	}
	v.factor.SolveTransposed(change)
	p.row = v.tableauRow(change, p.row)
	for _, t := range p.row {
		v.d[t.variable] -= t.alpha
		p.attractive.set(t.variable, p.merit(int(t.variable)))
	}
}
