// Package scaling changes the units of a model, and changes answers back.
package scaling

import (
	"bytes"
	"errors"
	"math"
	"strconv"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve/internal/reduce"
	"github.com/lpkit-go/lpkit/presolve/internal/wire"
)

// Units are the positive amounts of an original model that count as 1 in the
// scaled one. So x = Columns[j]·x′, and likewise for activities and objective.
type Units struct {
	Rows, Columns []float64
	Objective     float64
}

// Apply returns p in the new units, without its trail.
func (u *Units) Apply(p *model.Problem) (*model.Problem, error) {
	q := p.Clone()
	q.Trail = nil
	var m multiplier
	m.scale(&q.Constant, 1, u.Objective)
	for j := range q.Columns {
		c, unit := &q.Columns[j], u.Columns[j]
		m.scale(&c.Cost, unit, u.Objective)
		m.scale(&c.Lower, 1, unit)
		m.scale(&c.Upper, 1, unit)
		for k := range c.Entries {
			m.scale(&c.Entries[k].Value, unit, u.Rows[c.Entries[k].Row])
		}
	}
	scaleQuadratic := func(terms []model.QuadTerm, unit float64) {
		for k, t := range terms {
			m.scale(&terms[k].Value, u.Columns[t.I]*u.Columns[t.J], unit)
		}
	}
	scaleQuadratic(q.Quadratic, u.Objective)
	for i := range q.Rows {
		r := &q.Rows[i]
		m.scale(&r.Lower, 1, u.Rows[i])
		m.scale(&r.Upper, 1, u.Rows[i])
		m.scale(&r.Constant, 1, u.Rows[i])
		scaleQuadratic(r.Quadratic, u.Rows[i])
	}
	for k := range q.Objectives {
		o := &q.Objectives[k]
		m.scale(&o.Constant, 1, u.Objective)
		m.scale(&o.AbsTol, 1, u.Objective)
		for t := range o.Terms {
			m.scale(&o.Terms[t].Value, u.Columns[o.Terms[t].Column], u.Objective)
		}
	}
	q.SetObjectives(q.Objectives)
	if m.lost {
		return nil, errRange
	}
	return q, nil
}

// Largest is the size from which other programs take a number as infinite.
const Largest = number.Infinite

// smallest is the least size at which a number keeps its full precision.
const smallest = 0x1p-1022

var errRange = errors.New("scaling would take a number to zero, or to 1e20 or more, which solvers read as infinite")

// A multiplier scales numbers, and notes if one leaves the usable range.
type multiplier struct{ lost bool }

// scale multiplies v by up/down. A power of ten moves the decimal point, so that
// 1.1 times 100 is 110 and not 110.00000000000001.
func (m *multiplier) scale(v *float64, up, down float64) {
	old := math.Abs(*v)
	if up == down || old == 0 || math.IsInf(old, 0) {
		return
	}
	if power, ok := powerOfTen(up / down); ok {
		*v = shiftPoint(*v, power)
	} else {
		*v = *v * up / down
	}
	size := math.Abs(*v)
	m.lost = m.lost || math.IsNaN(size) || size > old && size >= Largest || size < old && size < smallest
}

func powerOfTen(factor float64) (power int, ok bool) {
	if fraction, _ := math.Frexp(factor); fraction == 0.5 || !(factor > 0 && factor <= math.MaxFloat64) {
		return 0, false
	}
	const rounding = 1e-15
	power = int(math.Round(math.Log10(factor)))
	return power, math.Abs(factor/math.Pow10(power)-1) <= rounding
}

func shiftPoint(v float64, power int) float64 {
	var buffer [32]byte
	digits, exponent, _ := bytes.Cut(strconv.AppendFloat(buffer[:0], v, 'e', -1, 64), []byte("e"))
	old, _ := strconv.Atoi(string(exponent))
	// Overflow gives an infinity, which the caller looks for.
	shifted, _ := strconv.ParseFloat(string(strconv.AppendInt(append(digits, 'e'), int64(old+power), 10)), 64)
	return shifted
}

// Undo changes an answer back to the original units, in place.
func (u *Units) Undo(a *reduce.Answer) {
	for j := range a.X {
		a.X[j] *= u.Columns[j]
	}
	for j := range a.D {
		a.D[j] = a.D[j] * u.Objective / u.Columns[j]
	}
	for i := range a.Y {
		a.Y[i] = a.Y[i] * u.Objective / u.Rows[i]
	}
}

// Shape returns the size of the scaled model.
func (u *Units) Shape() reduce.Shape { return reduce.Shape{Rows: len(u.Rows), Columns: len(u.Columns)} }

// Code writes the units, or reads them, given the shape of the model.
func (u *Units) Code(c *wire.Codec, from reduce.Shape) {
	unit := func(v *float64) {
		c.Float(v)
		c.Require(*v > 0 && *v <= math.MaxFloat64)
	}
	unit(&u.Objective)
	wire.Slice(c, &u.Rows, unit)
	wire.Slice(c, &u.Columns, unit)
	c.Require(u.Shape() == from)
}
