package scaling

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

const (
	// Geometric passes end when one narrows the range of the coefficients by
	// less than minProgress powers of two.
	minProgress = 0.1
	maxPasses   = 20

	// maxPower bounds a chosen unit, as a power of two either way.
	maxPower = 40
)

// A Plan says how to choose the units that are still open.
type Plan struct {
	Geometric   bool    // centre the range of each line on 1, in turns
	Equilibrate bool    // then make the largest entry of each line about 1
	Base        float64 // every chosen unit is a power of this
}

// A chooser works with base-2 logarithms of sizes and of units.
type chooser struct {
	p             *model.Problem
	given         *Units
	sizes         []float64 // of the entries, column by column; −Inf for zero
	rows, columns []float64
}

// A span is the range of some logarithms.
type span struct{ low, high float64 }

func emptySpan() span { return span{math.Inf(1), math.Inf(-1)} }

func (s *span) add(v float64) {
	if !math.IsInf(v, 0) {
		s.low, s.high = min(s.low, v), max(s.high, v)
	}
}

func middle(s span) float64 { return (s.low + s.high) / 2 }
func top(s span) float64    { return s.high }

// Choose fills in the row and column units that are zero.
func (u *Units) Choose(p *model.Problem, plan Plan) {
	c := newChooser(p, u)
	for width, pass := math.Inf(1), 0; plan.Geometric && pass < maxPasses; pass++ {
		c.fitRows(middle)
		next := c.fitColumns(middle)
		if !(next < width-minProgress) {
			break
		}
		width = next
	}
	if plan.Equilibrate {
		c.fitRows(top)
	}
	if !slices.ContainsFunc(slices.Concat(u.Rows, u.Columns), func(unit float64) bool { return unit != 0 }) {
		c.keepLimitsLarge()
	}
	// The columns are fitted to the rounded rows, and so make up for the rounding.
	for i := range p.Rows {
		if r := &p.Rows[i]; u.Rows[i] == 0 {
			u.Rows[i] = nearestPower(c.rows[i], plan.Base, r.Lower, r.Upper)
			c.rows[i] = math.Log2(u.Rows[i])
		}
	}
	if plan.Equilibrate {
		c.fitColumns(top)
	} else if plan.Geometric {
		c.fitColumns(middle)
	}
	for j := range p.Columns {
		if column := &p.Columns[j]; u.Columns[j] == 0 {
			u.Columns[j] = nearestPower(c.columns[j], plan.Base, column.Lower, column.Upper)
		}
	}
}

func newChooser(p *model.Problem, given *Units) *chooser {
	logarithms := func(units []float64) []float64 {
		out := make([]float64, len(units))
		for k, unit := range units {
			if unit != 0 {
				out[k] = math.Log2(unit)
			}
		}
		return out
	}
	c := &chooser{p: p, given: given, rows: logarithms(given.Rows), columns: logarithms(given.Columns)}
	for j := range p.Columns {
		for _, e := range p.Columns[j].Entries {
			c.sizes = append(c.sizes, math.Log2(math.Abs(e.Value)))
		}
	}
	return c
}

// fitRows gives each open row the unit that takes the target of its span to 1.
func (c *chooser) fitRows(target func(span) float64) {
	spans := make([]span, len(c.rows))
	for i := range spans {
		spans[i] = emptySpan()
		for _, t := range c.p.Rows[i].Quadratic {
			spans[i].add(math.Log2(math.Abs(t.Value)) + c.columns[t.I] + c.columns[t.J])
		}
	}
	sizes := c.sizes
	for j := range c.p.Columns {
		entries := c.p.Columns[j].Entries
		for k, e := range entries {
			spans[e.Row].add(sizes[k] + c.columns[j])
		}
		sizes = sizes[len(entries):]
	}
	for i, s := range spans {
		if c.given.Rows[i] == 0 && s.low <= s.high {
			c.rows[i] = target(s)
		}
	}
}

// fitColumns does the same for columns, and returns the width of the whole
// matrix's span.
func (c *chooser) fitColumns(target func(span) float64) float64 {
	whole, sizes := emptySpan(), c.sizes
	for j := range c.p.Columns {
		s, entries := emptySpan(), c.p.Columns[j].Entries
		for k, e := range entries {
			if !c.p.Rows[e.Row].IsFree() {
				s.add(sizes[k] - c.rows[e.Row])
			}
		}
		sizes = sizes[len(entries):]
		if c.given.Columns[j] == 0 && s.low <= s.high {
			c.columns[j] = -target(s)
		}
		whole.add(s.low + c.columns[j])
		whole.add(s.high + c.columns[j])
	}
	return whole.high - whole.low
}

// keepLimitsLarge uses the freedom to multiply all units by one number, which
// leaves the matrix as it is. Solvers' tolerances are absolute, so the typical
// limit is kept from falling below both 1 and what it was. The columns are
// yet to be fitted to the rows.
func (c *chooser) keepLimitsLarge() {
	var before, after, count float64
	add := func(unit float64, limits ...float64) {
		for _, limit := range limits {
			if size := math.Log2(math.Abs(limit)); !math.IsInf(size, 0) {
				before, after, count = before+size, after+size-unit, count+1
			}
		}
	}
	for i, unit := range c.rows {
		add(unit, c.p.Rows[i].Lower, c.p.Rows[i].Upper)
	}
	for j, unit := range c.columns {
		add(unit, c.p.Columns[j].Lower, c.p.Columns[j].Upper)
	}
	if shortfall := min(before, 0) - after; shortfall > 0 {
		for i := range c.rows {
			c.rows[i] -= shortfall / count
		}
	}
}

// nearestPower rounds a unit, given by its logarithm, to a power of base. It
// stops short of a unit so small that a finite limit would read as infinite.
func nearestPower(logarithm, base float64, limits ...float64) float64 {
	power := math.Round(min(max(logarithm, -maxPower), maxPower) / math.Log2(base))
	for _, limit := range limits {
		for power < 0 && !math.IsInf(limit, 0) && math.Abs(limit) >= Largest/base*math.Pow(base, power) {
			power++
		}
	}
	return math.Pow(base, power)
}
