package model

import (
	"errors"
	"fmt"
	"math"
)

// Validate returns the first broken invariant of p, or nil. Coefficients must
// be finite and limits not NaN; every position must name an existing row or
// column; a column has at most one entry in a row; an indicator is an integer
// column within [0, 1]; a set is of type 1 or 2. Crossed limits are valid and
// make the model infeasible. Names may be empty or repeat.
func (p *Problem) Validate() error {
	if !finite(p.Constant) {
		return errors.New("the objective's constant is not finite")
	}
	if err := p.validateQuadratic(p.Quadratic); err != nil {
		return fmt.Errorf("objective: %w", err)
	}
	lastColumn := make([]int32, len(p.Rows)) // 1 + the last column seen in each row
	for j := range p.Columns {
		if err := p.validateColumn(j, lastColumn); err != nil {
			return fmt.Errorf("column %s: %w", label(p.Columns[j].Name, j), err)
		}
	}
	for i := range p.Rows {
		if err := p.validateRow(&p.Rows[i]); err != nil {
			return fmt.Errorf("row %s: %w", label(p.Rows[i].Name, i), err)
		}
	}
	for k := range p.SOS {
		if err := p.validateSet(&p.SOS[k]); err != nil {
			return fmt.Errorf("set %s: %w", label(p.SOS[k].Name, k), err)
		}
	}
	for k := range p.Objectives {
		if err := p.validateObjective(&p.Objectives[k]); err != nil {
			return fmt.Errorf("objective %s: %w", label(p.Objectives[k].Name, k), err)
		}
	}
	return nil
}

var (
	errNotFinite = errors.New("a coefficient is not finite")
	errNaNLimit  = errors.New("a limit is not a number")
)

func label(name string, index int) string {
	if name == "" {
		return fmt.Sprintf("at position %d", index)
	}
	return fmt.Sprintf("%q", name)
}

func (p *Problem) validateColumn(j int, lastColumn []int32) error {
	c := &p.Columns[j]
	switch {
	case !finite(c.Cost):
		return errNotFinite
	case math.IsNaN(c.Lower) || math.IsNaN(c.Upper):
		return errNaNLimit
	case c.Kind > SemiInteger:
		return fmt.Errorf("there is no kind %d", c.Kind)
	}
	for _, e := range c.Entries {
		switch {
		case e.Row < 0 || e.Row >= len(p.Rows):
			return fmt.Errorf("there is no row %d", e.Row)
		case !finite(e.Value):
			return errNotFinite
		case lastColumn[e.Row] == int32(j+1):
			return fmt.Errorf("two entries are in row %s", label(p.Rows[e.Row].Name, e.Row))
		}
		lastColumn[e.Row] = int32(j + 1)
	}
	return nil
}

func (p *Problem) validateRow(r *Row) error {
	if math.IsNaN(r.Lower) || math.IsNaN(r.Upper) {
		return errNaNLimit
	}
	if on := r.Indicator; on != nil {
		if err := p.validateTerm(on.Column, 0); err != nil {
			return err
		}
		if c := &p.Columns[on.Column]; c.Kind != Integer || c.Lower < 0 || c.Upper > 1 {
			return fmt.Errorf("its indicator %s is not binary", label(c.Name, on.Column))
		}
		if on.Value != 0 && on.Value != 1 {
			return errors.New("its indicator's value is not 0 or 1")
		}
	}
	return p.validateQuadratic(r.Quadratic)
}

func (p *Problem) validateSet(set *SOS) error {
	if set.Type != 1 && set.Type != 2 {
		return fmt.Errorf("there is no type %d", set.Type)
	}
	for _, member := range set.Members {
		if err := p.validateTerm(member.Column, member.Weight); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) validateObjective(o *Objective) error {
	if !finite(o.Constant) || !finite(o.Weight) || !finite(o.AbsTol) || !finite(o.RelTol) {
		return errNotFinite
	}
	for _, t := range o.Terms {
		if err := p.validateTerm(t.Column, t.Value); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) validateQuadratic(terms []QuadTerm) error {
	for _, t := range terms {
		if err := errors.Join(p.validateTerm(t.I, t.Value), p.validateTerm(t.J, 0)); err != nil {
			return err
		}
	}
	return nil
}

func (p *Problem) validateTerm(column int, value float64) error {
	if column < 0 || column >= len(p.Columns) {
		return fmt.Errorf("there is no column %d", column)
	}
	if !finite(value) {
		return errNotFinite
	}
	return nil
}
