package reduce

import (
	"fmt"
	"math"
)

// minCut is the least share by which strengthening must reduce a coefficient.
const minCut = 1e-3

// onlySide returns the side of a row's one finite limit.
func (r *row) onlySide() (s side, ok bool) {
	if finite(r.limit[upper]) {
		s = upper
	}
	return s, finite(r.limit[lower]) != finite(r.limit[upper])
}

// strengthenCoefficients cuts down the coefficients of integer columns in an
// inequality. Say that a·x ≤ U can be exceeded by at most E. A column with a
// coefficient above E makes the row redundant by taking one step from its worst
// bound, and does so still with the coefficient E. The integer points stay, and
// the relaxation shrinks.
func (z *reducer) strengthenCoefficients(i int32) {
	r := z.current(i)
	s, ok := r.onlySide()
	if !ok || r.activity[s].unbounded > 0 {
		return
	}
	excess := s.sign() * (r.activity[s].sum - r.limit[s])
	counted := false
	for k := 0; k < len(r.entries); k++ {
		e := r.entries[k]
		c := &z.columns[e.at]
		if !c.integer || c.semi || (1-minCut)*math.Abs(e.value) <= excess {
			continue
		}
		if !counted {
			z.recount(r)
			excess, counted = tidy(s.sign()*(r.activity[s].sum-r.limit[s])), true
		}
		if excess < narrowest*r.unit || excess < infeasibleTol*r.activity[s].peak {
			return
		}
		worst, value := c.bound[s.times(e.value)], math.Copysign(excess, e.value)
		if excess < math.Abs(e.value) && isWhole(worst) && z.admit(CoefficientStrengthening, func() string {
			return fmt.Sprintf("in %s, the coefficient %s of %s is more than it needs: now %s",
				z.rowName(i), short(e.value), z.columnName(e.at), short(value))
		}) {
			z.setEntry(i, int32(k), value)
			z.shiftRow(i, (value-e.value)*worst)
		}
	}
}

// tidy removes the rounding error from a number that should be whole.
func tidy(v float64) float64 {
	if isWhole(v) {
		return math.RoundToEven(v)
	}
	return v
}
