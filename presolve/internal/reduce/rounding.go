package reduce

import (
	"fmt"
	"math"
)

// inward rounds a bound on side s to the first whole number that it allows.
func inward(bound float64, s side) float64 { return s.sign()*math.Floor(s.sign()*bound+wholeTol) + 0 }

// roundBounds makes the bounds of column j whole, if it is an integer. Other
// rules rely on that, so if it is not allowed the column is held.
func (z *reducer) roundBounds(j int32) {
	c := &z.columns[j]
	if !c.integer {
		return
	}
	bound := interval{inward(c.bound[lower], lower), inward(c.bound[upper], upper)}
	switch {
	case bound == c.bound:
	case bound[lower] > bound[upper]:
		z.refute(fmt.Sprintf("integer %s must be in %s, which holds no whole number", z.columnName(j), c.bound.String()))
	case z.admit(BoundRounding, func() string {
		return fmt.Sprintf("%s is an integer: its bounds %s become %s", z.columnName(j), c.bound.String(), bound.String())
	}):
		z.setBounds(j, bound)
	default:
		c.held = true
	}
}
