package solve

import (
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// Basis returns a copy of the present basis.
func (lp *LP) Basis() *model.Basis {
	n, states := len(lp.p.Columns), slices.Clone(lp.engine.States())
	return &model.Basis{Columns: states[:n:n], Rows: states[n:]}
}

// SetBasis moves to a basis. One that is singular, or has the wrong number of
// basic items, is repaired by making rows basic.
func (lp *LP) SetBasis(b *model.Basis) error {
	if err := checkBasisSize(lp.p, b); err != nil {
		return err
	}
	lp.started = true
	lp.engine.SetStates(slices.Concat(b.Columns, b.Rows))
	return nil
}

// BasicVariables returns the variable at each position of the basis.
//
// The tableau is that of Ax − r = 0, where r holds the row activities. With n
// columns, variable k is column k, or for k ≥ n the activity of row k−n. The
// basis matrix B is the columns of [A −I] of the basic variables.
func (lp *LP) BasicVariables() []int {
	basic := make([]int, len(lp.p.Rows))
	for position := range basic {
		basic[position] = lp.engine.BasicVariable(position)
	}
	return basic
}

// TableauRow returns the nonzero entries of a row of B⁻¹[A −I] in the nonbasic
// variables, in their order. The basic variable at that position plus the sum of
// the terms is zero wherever Ax = r. See [LP.BasicVariables] for the numbering.
func (lp *LP) TableauRow(position int) []model.Term {
	lp.engine.TableauRow(position, &lp.work)
	slices.Sort(lp.work.Index)
	terms := make([]model.Term, len(lp.work.Index))
	for at, k := range lp.work.Index {
		terms[at] = model.Term{Column: int(k), Value: lp.work.Value[k]}
	}
	return terms
}

// TableauColumn returns the nonzero entries of a variable's column of B⁻¹[A −I].
// Each entry's Row is a position of the basis, whose variable falls by the
// entry's value for a unit rise of this one.
func (lp *LP) TableauColumn(variable int) []model.Entry {
	lp.engine.TableauColumn(variable, &lp.work)
	return lp.workEntries()
}

// InverseRow returns the nonzero entries of a row of B⁻¹, by row of the problem.
func (lp *LP) InverseRow(position int) []model.Entry {
	lp.engine.InverseRow(position, &lp.work)
	return lp.workEntries()
}

func (lp *LP) workEntries() []model.Entry {
	slices.Sort(lp.work.Index)
	entries := make([]model.Entry, len(lp.work.Index))
	for at, i := range lp.work.Index {
		entries[at] = model.Entry{Row: int(i), Value: lp.work.Value[i]}
	}
	return entries
}
