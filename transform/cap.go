package transform

import (
	"cmp"
	"errors"
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// CapRow is the name of the row that [Cap] adds to limit a sum.
const CapRow = "cap_sum"

// CapOptions adjusts [Cap].
type CapOptions struct {
	At  float64 // the size of the cap; zero stands for [DefaultCap]
	Sum bool    // cap the sum of the columns with one row, instead of each with a bound
}

// Cap returns p with a large bound on each column that could improve the
// objective without limit if no row held it, and the positions of those columns.
// The result is never unbounded; the columns that reach the cap show what ran
// away. A column whose other bound lies beyond the cap is capped that far past
// the bound instead.
//
// With Sum, the row limits the columns' total distance from zero. A column that
// has no bound at all still gets its own cap, since it could offset the others.
func Cap(p *model.Problem, opts CapOptions) (*model.Problem, []int, error) {
	if err := p.Validate(); err != nil {
		return nil, nil, err
	}
	if !(opts.At >= 0) || math.IsInf(opts.At, 1) {
		return nil, nil, errors.New("the cap must be a positive number")
	}
	at := cmp.Or(opts.At, DefaultCap(p))
	q := p.Clone()
	q.Trail = nil
	var capped []int
	var sum []model.Term
	least := 0.0 // of the sum, within the bounds
	rises, falls := improvingMoves(p)
	for j := range q.Columns {
		c := &q.Columns[j]
		up, down := rises[j] && math.IsInf(c.Upper, 1), falls[j] && math.IsInf(c.Lower, -1)
		if !up && !down {
			continue
		}
		capped = append(capped, j)
		switch {
		case opts.Sum && !math.IsInf(c.Lower, 0):
			sum, least = append(sum, model.Term{Column: j, Value: 1}), least+max(c.Lower, 0)
		case opts.Sum && !math.IsInf(c.Upper, 0):
			sum, least = append(sum, model.Term{Column: j, Value: -1}), least+max(-c.Upper, 0)
		default:
			if up {
				c.Upper = capBeyond(c.Lower, at)
			}
			if down {
				c.Lower = -capBeyond(-c.Upper, at)
			}
		}
	}
	if len(sum) > 0 {
		q.AddRow(rowNames(p).fresh(CapRow), -model.Inf(), capBeyond(least, at), sum...)
	}
	return q, capped, nil
}

// capBeyond returns the upper cap of something that is at least floor.
func capBeyond(floor, at float64) float64 {
	if floor >= at {
		return floor + at
	}
	return at
}

// improvingMoves says for each column whether its rise, and whether its fall,
// can improve some objective.
func improvingMoves(p *model.Problem) (rises, falls []bool) {
	rises, falls = make([]bool, len(p.Columns)), make([]bool, len(p.Columns))
	sign := p.Sense.Sign()
	note := func(j int, cost float64) {
		rises[j] = rises[j] || sign*cost < 0
		falls[j] = falls[j] || sign*cost > 0
	}
	for j := range p.Columns {
		note(j, p.Columns[j].Cost)
	}
	for _, o := range p.Objectives {
		for _, t := range o.Terms {
			note(t.Column, o.Weight*t.Value)
		}
	}
	for _, t := range p.Quadratic {
		if t.Value != 0 && (t.I != t.J || sign*t.Value < 0) {
			rises[t.I], falls[t.I], rises[t.J], falls[t.J] = true, true, true, true
		}
	}
	return rises, falls
}

const (
	capMargin       = 1000 // how far the default cap stays above the model's own limits
	leastDefaultCap = 1e6
)

// DefaultCap returns the power of ten at or above 1000 times the largest finite
// limit or bound in p, and at least a million.
func DefaultCap(p *model.Problem) float64 {
	largest := 0.0
	note := func(limits ...float64) {
		for _, limit := range limits {
			if !math.IsInf(limit, 0) {
				largest = max(largest, math.Abs(limit))
			}
		}
	}
	for i := range p.Rows {
		note(p.Rows[i].Lower, p.Rows[i].Upper)
	}
	for j := range p.Columns {
		note(p.Columns[j].Lower, p.Columns[j].Upper)
	}
	return powerOfTenAbove(max(leastDefaultCap, capMargin*largest))
}
