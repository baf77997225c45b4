package cuts

import (
	"cmp"
	"math"
	"slices"
	"sort"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// leastExcess is how far a cover must pass the limit, relative to its size.
const leastExcess = 1e-5

// An item is a binary of a knapsack, complemented if need be to have a positive
// weight.
type item struct {
	weight, value float64
	covering      bool
}

// A cover is a set of a knapsack's binaries that weigh more than its limit.
type cover struct {
	items   []item    // one for each of the knapsack's integers
	members []int32   // by falling weight
	limit   float64   // of the complemented knapsack
	excess  float64   // of the members' weight over the limit
	sums    []float64 // partial sums that define the lifting function
}

// lift writes a lifted cover inequality on a knapsack's binaries, and returns
// its efficacy, or zero.
func (c *cover) lift(k *knapsack, cut *rounded) float64 {
	if !c.load(k) || !c.choose() {
		return 0
	}
	cut.weights = sparse.Resize(cut.weights, len(c.items))
	if len(k.continuous) == 0 {
		c.liftKnapsack(cut)
	} else if !c.liftFlow(cut) {
		return 0
	}
	violation, norm := -cut.limit-cut.scale*k.slack, cut.scale*cut.scale*k.slackNorm
	for at, weight := range cut.weights {
		violation += weight * c.items[at].value
		norm += weight * weight
		if k.integers[at].weight < 0 {
			cut.weights[at], cut.limit = -weight, cut.limit-weight
		}
	}
	if violation <= instance.Feasibility {
		return 0
	}
	return violation / math.Sqrt(norm)
}

func (c *cover) load(k *knapsack) bool {
	c.items, c.members, c.limit = c.items[:0], c.members[:0], k.limit
	for at := range k.integers {
		t := &k.integers[at]
		it := item{weight: t.weight, value: t.value}
		switch {
		case t.span != 1 && t.weight < 0:
			return false
		case t.span != 1:
			it = item{} // leaving it out only relaxes the knapsack
		case t.weight < 0:
			it = item{weight: -t.weight, value: 1 - t.value}
			c.limit -= t.weight
		}
		c.items = append(c.items, it)
		if it.value > instance.Integrality {
			c.members = append(c.members, int32(at))
		}
	}
	return c.limit > leastExcess
}

// choose takes the items at one, and then those that fill most of the knapsack,
// until they pass the limit.
func (c *cover) choose() bool {
	priority := func(at int32) float64 {
		if it := &c.items[at]; it.value < 1-instance.Integrality {
			return it.value * it.weight
		}
		return math.MaxFloat64
	}
	slices.SortFunc(c.members, func(a, b int32) int { return cmp.Or(cmp.Compare(priority(b), priority(a)), int(a-b)) })
	c.excess = -c.limit
	for count, at := range c.members {
		c.excess += c.items[at].weight
		c.items[at].covering = true
		if c.excess > leastExcess*max(1, c.limit) {
			c.members = c.members[:count+1]
			slices.SortFunc(c.members, func(a, b int32) int { return cmp.Compare(c.items[b].weight, c.items[a].weight) })
			return true
		}
	}
	return false
}

// liftKnapsack lifts Σ members ≤ count − 1 as in Letchford and Souli, "On lifted
// cover inequalities" (2019). The members' weights are capped at the level that
// makes them sum to the limit, and an item gets the number of capped weights,
// heaviest first, that it outweighs.
func (c *cover) liftKnapsack(cut *rounded) {
	level, rest := 0.0, c.limit+c.excess
	for count, at := range c.members {
		rest -= c.items[at].weight
		level = (c.limit - rest) / float64(count+1)
		if count+1 == len(c.members) || level >= c.items[c.members[count+1]].weight {
			break
		}
	}
	c.sums = c.sums[:0]
	total := 0.0
	for _, at := range c.members {
		total += min(level, c.items[at].weight)
		c.sums = append(c.sums, total)
	}
	margin := instance.Feasibility * max(1, c.limit)
	for at, it := range c.items {
		weight := 0
		if it.weight > level {
			weight = sort.SearchFloat64s(c.sums, it.weight-margin)
		}
		if it.covering {
			weight = max(weight, 1)
		}
		cut.weights[at] = float64(weight)
	}
	cut.scale, cut.limit = 0, float64(len(c.members)-1)
}

// liftFlow lifts Σ min(weight, excess)·(1 − x) + slack ≥ excess over the members,
// as in Marchand and Wolsey, "The 0-1 knapsack problem with a single continuous
// variable" (1999). Once variable bounds are substituted, this is the lifted
// flow cover inequality.
func (c *cover) liftFlow(cut *rounded) bool {
	c.sums = c.sums[:0]
	total := 0.0
	for _, at := range c.members {
		if weight := c.items[at].weight; weight > c.excess {
			total += weight
			c.sums = append(c.sums, total)
		}
	}
	if len(c.sums) == 0 {
		return false
	}
	cut.scale, cut.limit = 1, -c.excess
	for at, it := range c.items {
		if it.covering {
			cut.weights[at] = min(it.weight, c.excess)
			cut.limit += cut.weights[at]
			continue
		}
		// The function is flat, but for a rise of excess just before each sum
		// and without end after the last.
		step := min(sort.SearchFloat64s(c.sums, it.weight), len(c.sums)-1)
		cut.weights[at] = float64(step)*c.excess + max(0, it.weight-c.sums[step]+c.excess)
	}
	return true
}
