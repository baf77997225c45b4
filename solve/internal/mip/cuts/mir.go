package cuts

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// leastFraction is how far from whole the divided limit must be.
	leastFraction = 0.005
	// largestQuotient bounds the divided limit, so that its fraction is exact.
	largestQuotient = 1e8
	// smallestDivisor is the least weight tried as a divisor.
	smallestDivisor = 1e-5
	// mostDivisors and mostComplements cap the search for the best rounding.
	mostDivisors    = 8
	mostComplements = 20
)

// A mir is the mixed-integer rounding function for a knapsack divided by some
// δ. With f the fraction of the divided limit, it takes an integer's divided
// weight a to ⌊a⌋ + max(0, a − ⌊a⌋ − f)/(1 − f), and a continuous one to
// a/(1 − f).
type mir struct {
	inverse, fraction, stretch, limit float64
}

func newMIR(limit, delta float64) (mir, bool) {
	quotient := limit / delta
	f := quotient - math.Floor(quotient)
	ok := f > leastFraction && f < 1-leastFraction && math.Abs(quotient) < largestQuotient
	return mir{1 / delta, f, 1 / (1 - f), math.Floor(quotient)}, ok
}

func (m *mir) of(weight float64) float64 {
	a := weight * m.inverse
	whole := math.Floor(a)
	if excess := a - whole - m.fraction; excess > 0 {
		return whole + excess*m.stretch
	}
	return whole
}

// efficacy returns how far the rounding with a divisor cuts off the solution,
// or zero if that is no more than toBeat.
func (r *Round) efficacy(delta, toBeat float64) float64 {
	k := &r.rounder.knapsack
	m, ok := newMIR(k.limit, delta)
	if !ok {
		return 0
	}
	scale := m.inverse * m.stretch
	violation, norm := -m.limit-scale*k.slack, scale*scale*k.slackNorm
	for at := range k.integers[:k.active] {
		t := &k.integers[at]
		a := m.of(t.weight)
		violation += a * t.value
		norm += a * a
	}
	r.work += 3 * int64(k.active)
	if violation <= instance.Feasibility || violation*violation <= toBeat*toBeat*norm {
		return 0
	}
	for at := k.active; at < len(k.integers); at++ {
		a := m.of(k.integers[at].weight)
		norm += a * a
	}
	r.work += 2 * int64(len(k.integers))
	if e := violation / math.Sqrt(norm); e > toBeat*(1+instance.Feasibility) {
		return e
	}
	return 0
}

// divisors lists the weights of the integers that are off their bounds.
func (k *rounder) divisors() []float64 {
	k.deltas = append(k.deltas[:0], 1)
	largest := 0.0
	for _, t := range k.integers[:k.active] {
		delta := math.Abs(t.weight)
		largest = max(largest, delta)
		seen := func(other float64) bool { return math.Abs(other-delta) <= instance.Feasibility*delta }
		if delta > smallestDivisor && len(k.deltas) < mostDivisors && !slices.ContainsFunc(k.deltas, seen) {
			k.deltas = append(k.deltas, delta)
		}
	}
	k.deltas = append(k.deltas, largest+1)
	return k.deltas
}

// mixedIntegerRounding looks for a divisor, and for integers to complement, that
// give an efficacy above toBeat. If it finds them it leaves the cut in the
// rounder.
func (r *Round) mixedIntegerRounding(toBeat float64) bool {
	k := &r.rounder
	best, delta := 0.0, 0.0
	try := func(candidate float64) bool {
		e := r.efficacy(candidate, best)
		if e > 0 {
			best, delta = e, candidate
		}
		return e > 0
	}
	for _, candidate := range k.divisors() {
		try(candidate)
	}
	if delta == 0 {
		return false
	}
	for _, candidate := range [...]float64{delta / 2, delta / 4, delta / 8} {
		try(candidate)
	}
	for at := range k.integers[:min(k.active, mostComplements)] {
		t := &k.integers[at]
		if t.span > farthestBound {
			continue
		}
		before, limit := *t, k.limit
		if k.complement(t); !try(delta) {
			*t, k.limit = before, limit
		}
	}
	if best <= toBeat {
		return false
	}
	m, _ := newMIR(k.limit, delta)
	k.cut = rounded{sparse.Resize(k.cut.weights, len(k.integers)), m.inverse * m.stretch, m.limit}
	for at := range k.integers {
		k.cut.weights[at] = m.of(k.integers[at].weight)
	}
	return true
}
