package relax

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
)

// A Cut is an inequality Σ Value·x[Index] ≤ Upper, with no column twice, that
// every improving solution meets. It never changes once made.
type Cut struct {
	Index []int32
	Value []float64
	Upper float64
	Whole bool // its activity is whole at every integer point

	// Within lists the bounds that the cut depends on. It binds only at nodes
	// where they all hold; most cuts have none.
	Within []domain.Change
}

// Violation returns by how much x breaks the cut, which is negative if it does
// not.
func (c *Cut) Violation(x []float64) float64 {
	total, value := -c.Upper, c.Value[:len(c.Index)]
	for t, j := range c.Index {
		total += value[t] * x[j]
	}
	return total
}

type cutRow struct {
	cut  *Cut
	idle int // solves since it was last tight
}

// Cuts returns the number of cuts in use.
func (lp *LP) Cuts() int { return len(lp.cuts) }

// Has reports whether a cut is in use.
func (lp *LP) Has(c *Cut) bool {
	_, ok := lp.inUse[c]
	return ok
}

// AddCuts appends cuts that are not in use as rows.
func (lp *LP) AddCuts(cuts []*Cut) {
	if len(cuts) == 0 {
		return
	}
	rows := sparse.NewMatrix(lp.in.Columns(), len(cuts), 0)
	upper := make([]float64, len(cuts))
	for k, c := range cuts {
		rows.Index, rows.Value = append(rows.Index, c.Index...), append(rows.Value, c.Value...)
		rows.EndLine()
		upper[k] = c.Upper
		lp.inUse[c] = len(lp.cuts)
		lp.cuts = append(lp.cuts, cutRow{cut: c})
		if len(c.Within) > 0 {
			lp.locals++
		}
	}
	lp.Simplex.AddRows(rows, slices.Repeat([]float64{math.Inf(-1)}, len(cuts)), upper)
}

// switchLocalCuts frees the rows of cuts whose conditions do not hold.
func (lp *LP) switchLocalCuts() {
	for k, row := range lp.cuts {
		upper := row.cut.Upper
		for _, c := range row.cut.Within {
			if !lp.dom.Holds(c) {
				upper = math.Inf(1)
			}
		}
		lp.setBounds(len(lp.in.LP.Lower)+k, math.Inf(-1), upper)
	}
}

func (lp *LP) cutStates() []model.State { return lp.Simplex.States()[len(lp.in.LP.Lower):] }

// Age counts one more solve for each cut that is slack in the present basis.
func (lp *LP) Age() {
	for k, state := range lp.cutStates() {
		if state == model.Basic {
			lp.cuts[k].idle++
		} else {
			lp.cuts[k].idle = 0
		}
	}
}

// DropIdle removes the slack cuts that have been so for at least the given
// number of solves, provided that there are at least batch of them.
func (lp *LP) DropIdle(solves, batch int) {
	states, count := lp.cutStates(), 0
	idle := func(k int) bool { return states[k] == model.Basic && lp.cuts[k].idle >= solves }
	for k := range lp.cuts {
		if idle(k) {
			count++
		}
	}
	if count >= max(1, batch) {
		lp.dropCuts(idle)
	}
}

// DropCuts removes all the cuts.
func (lp *LP) DropCuts() { lp.dropCuts(func(int) bool { return true }) }

func (lp *LP) dropCuts(unwanted func(k int) bool) {
	lp.drop = sparse.Resize(lp.drop, lp.Rows())
	clear(lp.drop)
	drop := lp.drop[len(lp.in.RowLower):]
	for k := range lp.cuts {
		drop[k] = unwanted(k)
	}
	kept := lp.cuts[:0]
	for k, row := range lp.cuts {
		if !drop[k] {
			lp.inUse[row.cut] = len(kept)
			kept = append(kept, row)
			continue
		}
		delete(lp.inUse, row.cut)
		if len(row.cut.Within) > 0 {
			lp.locals--
		}
	}
	if len(kept) < len(lp.cuts) {
		lp.cuts = kept
		lp.Simplex.DeleteRows(lp.drop)
	}
}

// TightCuts returns the cuts that are not slack in the present basis.
func (lp *LP) TightCuts() []*Cut {
	var tight []*Cut
	for k, state := range lp.cutStates() {
		if state != model.Basic {
			tight = append(tight, lp.cuts[k].cut)
		}
	}
	return tight
}
