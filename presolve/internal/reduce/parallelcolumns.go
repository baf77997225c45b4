package reduce

import (
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// mergeRatio bounds the factor between columns that are merged, so that the
// tolerance on the merged column suits both.
const mergeRatio = 1e3

// mergeParallelColumns looks at columns that are multiples of each other. If
// their costs are in the same ratio they act as one. If not, trading one for the
// other pays, and goes on until one of them reaches a bound.
func (z *reducer) mergeParallelColumns() {
	if z.log.Skip[ParallelColumn] {
		return
	}
	table := z.newFingerprints(z.size.columns)
	for j := range int32(len(z.columns)) {
		c := &z.columns[j]
		if c.held || len(c.entries) == 0 || !z.running() {
			continue
		}
		slot := table.slot(c.entries)
		if k := slot.line - 1; k != none {
			if ratio := table.ratio(c.entries, z.columns[k].entries); ratio != 0 {
				z.parallelPair(k, j, ratio)
			}
		}
		if !c.gone {
			slot.line = j + 1
		}
	}
}

// parallelPair handles column j, whose entries are ratio times those of column k.
func (z *reducer) parallelPair(k, j int32, ratio float64) {
	first, second := &z.columns[k], &z.columns[j]
	if plus(second.cost, -ratio*first.cost) == 0 && !first.integer && !second.integer {
		z.mergeColumns(k, j, ratio)
	} else if !z.tradeAway(j, k, ratio) {
		z.tradeAway(k, j, 1/ratio)
	}
}

// tradeAway fixes column j at a bound if column k, of which it is ratio times,
// can make up for the move without limit and at no loss.
func (z *reducer) tradeAway(j, k int32, ratio float64) bool {
	c, partner := &z.columns[j], &z.columns[k]
	if partner.integer && !(c.integer && isWhole(ratio)) {
		return false
	}
	extra := plus(c.cost, -ratio*partner.cost)
	for _, s := range bothSides {
		if s.sign()*extra > 0 || !finite(c.bound[s]) {
			continue
		}
		// An implied bound can still carry a price, so it serves only where
		// duals are not wanted.
		way := s.other().times(ratio)
		if finite(partner.bound[way]) && !(z.discrete && z.isImplied(k, way)) {
			continue
		}
		if z.admit(ParallelColumn, func() string {
			return fmt.Sprintf("%s does the work of %s at no greater cost: the second is fixed at %s",
				z.columnName(k), z.columnName(j), short(c.bound[s]))
		}) {
			z.fixAtBound(j, s)
			return true
		}
	}
	return false
}

// mergeColumns lets column k stand for x[k] + ratio·x[j].
func (z *reducer) mergeColumns(k, j int32, ratio float64) {
	p := pair{first: z.columns[k].bound, second: z.columns[j].bound, ratio: ratio}
	bound := sumOf(p.first, p.second.times(ratio))
	if size := math.Abs(ratio); size > mergeRatio || size < 1/mergeRatio {
		return
	}
	if _, ok := p.zeroCorner(); bound.isFree() && !ok {
		return // nonbasic at zero, the merged column would be no vertex of the two
	}
	if z.admit(ParallelColumn, func() string {
		return fmt.Sprintf("%s is %s times %s, cost included: merged into it", z.columnName(j), short(ratio), z.columnName(k))
	}) {
		z.tape.push(&columnMerge{kept: k, out: j, pair: p})
		z.dropColumn(j, 0)
		z.setBounds(k, bound)
	}
}

// columnMerge is undone by splitting the merged value within the two bounds.
type columnMerge struct {
	kept, out int32
	pair      pair
}

func (m *columnMerge) undo(a *Answer) {
	p := pair{first: a.limits(m.pair.first), second: a.limits(m.pair.second), ratio: m.pair.ratio}
	state := model.Basic
	if a.priced() {
		state = a.ColumnStates[m.kept]
	}
	parts := p.split(a.X[m.kept], state, a.Vertex)
	a.X[m.kept], a.X[m.out] = parts.first, parts.second
	if a.priced() {
		a.D[m.out] = p.ratio * a.D[m.kept]
		a.ColumnStates[m.kept], a.ColumnStates[m.out] = parts.firstState, parts.secondState
	}
}

func (*columnMerge) kind() recordKind { return kindColumnMerge }

func (m *columnMerge) code(c coder) {
	c.column(&m.kept)
	c.column(&m.out)
	c.interval(&m.pair.first)
	c.interval(&m.pair.second)
	c.pivot(&m.pair.ratio)
}
