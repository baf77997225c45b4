package reduce

import (
	"fmt"
	"math"
)

// fixDominatedColumns fixes columns whose reduced cost has one sign whatever the
// duals are. A row's limits give its dual a sign, and a continuous column with
// no upper bound adds Σ aᵢyᵢ ≤ c, or ≥ with no lower bound; these bound the duals.
func (z *reducer) fixDominatedColumns() {
	if z.log.Skip[DominatedColumn] {
		return
	}
	p := z.newPropagation(len(z.rows), len(z.columns))
	for i := range z.rows {
		p.bound[i] = interval{}
		for _, s := range bothSides {
			if finite(z.rows[i].limit[s]) {
				p.bound[i][s.other()] = s.other().sign() * inf
			}
		}
	}
	for range sweeps {
		for j := range z.columns {
			c := &z.columns[j]
			for _, s := range bothSides {
				if c.movable() && !c.integer && !finite(c.bound[s]) {
					p.derive(int32(j), c.entries, s, c.cost)
				}
			}
		}
		if !p.accept() || !z.running() {
			return
		}
		for j := range int32(len(z.columns)) {
			if z.columns[j].movable() && !p.pinned[j] {
				z.fixIfDominated(j, p)
			}
		}
	}
}

func (z *reducer) fixIfDominated(j int32, p *propagation) {
	c := &z.columns[j]
	for _, s := range bothSides {
		if !finite(c.bound[s]) {
			continue
		}
		// The column belongs at its lower bound if its cost is at least the
		// most that its entries can be worth.
		x := p.reach(c.entries, s.other(), 0)
		if x.unbounded == 0 && s.sign()*(c.cost-x.sum) <= roundoff*math.Abs(c.cost) && z.admit(DominatedColumn, func() string {
			return fmt.Sprintf("at no possible prices does %s gain by leaving its %s bound: fixed at %s",
				z.columnName(j), s, short(c.bound[s]))
		}) {
			z.fixAtBound(j, s)
			return
		}
	}
}
