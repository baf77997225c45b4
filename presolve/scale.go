package presolve

import (
	"cmp"
	"errors"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve/internal/scaling"
)

// ScaleMethod is how [Scale] chooses the divisors that it is not given.
type ScaleMethod uint8

// The methods.
const (
	GeometricThenEquilibrate ScaleMethod = iota
	Geometric                            // centres the range of each row and column on 1
	Equilibrate                          // makes the largest entry of each about 1
	GivenOnly                            // chooses none
)

// ScaleOptions control [Scale]. Each divisor is positive, or zero if not given.
type ScaleOptions struct {
	Method ScaleMethod

	// PowersOfTen makes the chosen divisors powers of ten, which keep the digits
	// of every number, instead of powers of two, which keep its bits.
	PowersOfTen bool

	// Rows divide the coefficients and limits of each row. Columns divide the
	// coefficients and cost of each column, and so multiply its value. Either
	// is nil or has one element for each.
	Rows, Columns []float64

	// Objective divides the objective.
	Objective float64

	// RHS divides all limits and bounds, and so all values and the objective.
	// Integer columns have their coefficients divided instead.
	RHS float64
}

// Scale returns p in other units. Integer columns keep theirs, and so does the
// objective unless the options divide it. The model p must be valid, and is not
// changed.
func Scale(p *model.Problem, opts ScaleOptions) (*Result, error) {
	if err := opts.validate(p); err != nil {
		return nil, err
	}
	rhs := cmp.Or(opts.RHS, 1)
	units := &scaling.Units{
		Rows: make([]float64, len(p.Rows)), Columns: make([]float64, len(p.Columns)),
		Objective: cmp.Or(opts.Objective, 1) * rhs,
	}
	copy(units.Rows, opts.Rows)
	for j := range p.Columns {
		if p.Columns[j].Kind.IsInteger() {
			units.Columns[j] = 1 / rhs
		} else if opts.Columns != nil && opts.Columns[j] != 0 {
			units.Columns[j] = 1 / opts.Columns[j]
		}
	}
	units.Choose(p, opts.plan())
	for i := range units.Rows {
		units.Rows[i] *= rhs
	}
	for j := range units.Columns {
		if units.Columns[j] *= rhs; p.Columns[j].Kind.IsInteger() {
			units.Columns[j] = 1
		}
	}
	q, err := units.Apply(p)
	if err != nil {
		return nil, err
	}
	return &Result{Original: p, Problem: q, stages: []stage{units}}, nil
}

func (o *ScaleOptions) plan() scaling.Plan {
	plan := scaling.Plan{
		Geometric:   o.Method == Geometric || o.Method == GeometricThenEquilibrate,
		Equilibrate: o.Method == Equilibrate || o.Method == GeometricThenEquilibrate,
		Base:        2,
	}
	if o.PowersOfTen {
		plan.Base = 10
	}
	return plan
}

// maxDivisor bounds a given divisor either way, so that no product of them
// overflows.
const maxDivisor = 1e60

func (o *ScaleOptions) validate(p *model.Problem) error {
	switch {
	case o.Method > GivenOnly:
		return fmt.Errorf("there is no scaling method %d", o.Method)
	case o.Rows != nil && len(o.Rows) != len(p.Rows), o.Columns != nil && len(o.Columns) != len(p.Columns):
		return errors.New("the divisors do not match the rows and columns in number")
	}
	for _, divisors := range [][]float64{o.Rows, o.Columns, {o.Objective, o.RHS}} {
		for _, d := range divisors {
			if d != 0 && (math.IsNaN(d) || d < 1/maxDivisor || d > maxDivisor) {
				return fmt.Errorf("cannot divide by %g: a divisor lies between %g and %g", d, 1/maxDivisor, maxDivisor)
			}
		}
	}
	for j, d := range o.Columns {
		if c := &p.Columns[j]; d != 0 && d != 1 && c.Kind.IsInteger() {
			return fmt.Errorf("column %q is an integer, and must keep its units", c.Name)
		}
	}
	return nil
}
