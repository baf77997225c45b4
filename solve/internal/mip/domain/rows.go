package domain

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// largestBound is the size above which a deduced bound does more numerical
	// harm than good.
	largestBound = 1e9
	// worthwhileShare is the least share of its range that a continuous or
	// very wide column must lose for a deduction to be made.
	worthwhileShare = 0.2
	// wideRange is the range above which an integer column counts as very wide.
	wideRange = 1000
	// smallestDivisor, relative to a row's activity, is the least coefficient
	// that a continuous column's bound may be deduced from.
	smallestDivisor = 1e-7
	// rounding bounds the error of a sum, relative to the sizes of its terms.
	rounding = 1e-12
	// exactSize is the total size of whole terms that add up without rounding.
	exactSize = 1e14
)

// A half is one limit of a row, written as sign·(a·x) ≤ limit.
type half struct {
	limit     float64
	least     float64 // of sign·(a·x) in the box, without its infinite terms
	reach     float64 // no term can vary by more than this
	unbounded int32   // how many terms have no least value
	exact     bool    // least is updated without rounding
}

// A rowState holds the upper half of a row, then the lower.
type rowState [2]half

// A term is an entry of a row, with the most that it can vary by.
type term struct {
	value, reach float64
	column       int32
}

// A rowSet holds the rows, and after them the objective as one more row.
type rowSet struct {
	state []rowState
	terms [][]term // each row by falling reach

	// bySide lists, for each bound, the halves whose least value depends on
	// it, as 2·row + half, with their signed coefficients.
	bySide *sparse.Matrix

	waiting   worklist // of halves
	newCutoff bool
}

func (d *Domain) objectiveRow() int32 { return 2 * int32(len(d.rows.state)-1) }

func (d *Domain) buildRows() {
	in, m := d.in, len(d.in.RowLower)
	d.rows = rowSet{state: make([]rowState, m+1), terms: make([][]term, m+1), waiting: newWorklist(2 * (m + 1))}
	pool := make([]term, 0, len(in.Rows.Index)+in.Columns())
	add := func(j int32, value float64) {
		if value != 0 {
			pool = append(pool, term{value, math.Abs(value) * (d.Upper[j] - d.Lower[j]), j})
		}
	}
	for i := range m {
		columns, values := in.Rows.Line(i)
		for t, j := range columns {
			add(j, values[t])
		}
		d.setRow(i, pool, in.RowLower[i], in.RowUpper[i])
		pool = pool[len(pool):]
	}
	for j, cost := range in.LP.Cost {
		add(int32(j), cost)
	}
	d.setRow(m, pool, math.Inf(-1), math.Inf(1))
	d.indexSides()
}

func (d *Domain) setRow(i int, terms []term, lower, upper float64) {
	slices.SortFunc(terms, func(a, b term) int {
		if a.reach != b.reach {
			return cmp.Compare(b.reach, a.reach)
		}
		return int(a.column - b.column)
	})
	d.rows.terms[i] = terms
	reach, size := 0.0, 0.0
	for _, t := range terms {
		reach = max(reach, t.reach)
		size += math.Abs(t.value) * max(math.Abs(d.Lower[t.column]), math.Abs(d.Upper[t.column]))
	}
	exact := i < len(d.in.WholeRow) && d.in.WholeRow[i] && size < exactSize
	for h, limit := range [2]float64{upper, -lower} {
		d.rows.state[i][h] = half{limit: limit, reach: reach, exact: exact}
		d.recount(int32(2*i + h))
		if instance.Finite(limit) {
			d.rows.waiting.add(int32(2*i + h))
		}
	}
}

func (d *Domain) indexSides() {
	byHalf := sparse.NewMatrix(2*d.in.Columns(), 2*len(d.rows.state), len(d.in.Rows.Index))
	for k := range int32(2 * len(d.rows.state)) {
		if h, terms, sign := d.half(k); instance.Finite(h.limit) || k == d.objectiveRow() {
			for _, t := range terms {
				byHalf.Add(int(Change{Column: t.column, Upper: sign*t.value < 0}.side()), sign*t.value)
			}
		}
		byHalf.EndLine()
	}
	d.rows.bySide = byHalf.Transpose()
}

func (d *Domain) half(k int32) (h *half, terms []term, sign float64) {
	return &d.rows.state[k>>1][k&1], d.rows.terms[k>>1], float64(1 - 2*(k&1))
}

// SetCutoff restricts the search to objectives of at most the given value.
func (d *Domain) SetCutoff(cutoff float64) {
	h, _, _ := d.half(d.objectiveRow())
	if limit := cutoff - d.in.LP.Constant; limit < h.limit {
		h.limit, d.rows.newCutoff = limit, true
	}
}

// recount computes the least value of a half afresh, and returns the tolerance
// to which it can be compared with the limit.
func (d *Domain) recount(k int32) (tolerance float64) {
	h, terms, sign := d.half(k)
	least, size, unbounded := 0.0, 0.0, int32(0)
	for _, t := range terms {
		a, bound := sign*t.value, d.Lower[t.column]
		if a < 0 {
			bound = d.Upper[t.column]
		}
		if instance.Finite(bound) {
			least += a * bound
			size += math.Abs(a * bound)
		} else {
			unbounded++
		}
	}
	h.least, h.unbounded = least, unbounded
	d.work += int64(len(terms))
	return instance.Feasibility + rounding*size
}

// shiftRows updates the halves that depend on a bound that has moved, and if
// asked, schedules those from which something may now follow.
func (d *Domain) shiftRows(j int32, upper bool, from, to float64, schedule bool) {
	halves, values := d.rows.bySide.Line(int(Change{Column: j, Upper: upper}.side()))
	d.work += int64(len(halves)) + 4
	unbounded := int32(0)
	if !instance.Finite(from) {
		from, unbounded = 0, -1
	}
	if !instance.Finite(to) {
		to, unbounded = 0, unbounded+1
	}
	shift, state := to-from, d.rows.state
	for t, k := range halves {
		h := &state[k>>1][k&1]
		h.least += values[t] * shift
		h.unbounded += unbounded
		if schedule && h.unbounded <= 1 && h.limit-h.least < h.reach {
			d.rows.waiting.add(k)
		}
	}
}

// propagateRow bounds each term of a half by the limit less the least value of
// the other terms. Updated sums drift, so they only say where to look: a
// deduction rests on a fresh sum.
func (d *Domain) propagateRow(k int32) {
	h, terms, sign := d.half(k)
	if !h.exact && !d.promising(k) {
		return
	}
	tolerance := instance.Feasibility
	if !h.exact {
		tolerance = d.recount(k)
	}
	why := reason{k >> 1, fromRowUpper + cause(k&1)}
	slack := h.limit - h.least
	if h.unbounded == 0 && slack < -tolerance {
		d.fail(why)
		return
	}
	if h.unbounded > 1 {
		return
	}
	lone := h.unbounded == 1
	for at := range terms {
		t := &terms[at]
		if t.reach <= slack && !lone {
			break
		}
		d.work++
		if d.Lower[t.column] == d.Upper[t.column] {
			continue
		}
		if c, ok := d.deduce(t.column, sign*t.value, h.limit, slack, tolerance, lone); ok {
			d.apply(c, why)
		}
	}
}

// promising reports whether the updated sum of a half suggests a deduction.
func (d *Domain) promising(k int32) bool {
	h, terms, sign := d.half(k)
	slack, lone := h.limit-h.least, h.unbounded == 1
	if h.unbounded > 1 || !instance.Finite(h.limit) {
		return false
	}
	if slack < -instance.Feasibility && !lone {
		return true
	}
	for at := range terms {
		t := &terms[at]
		if t.reach <= slack && !lone {
			break
		}
		d.work++
		if !lone && math.Abs(t.value)*(d.Upper[t.column]-d.Lower[t.column]) <= slack {
			continue
		}
		if _, ok := d.deduce(t.column, sign*t.value, h.limit, slack, instance.Feasibility, lone); ok {
			return true
		}
	}
	return false
}

// deduce returns the bound on column j that follows if its term a·x can rise
// from its least value by slack, and whether it is worth making. If one term is
// lone in having no least value, only that term is bounded, and by slack itself.
func (d *Domain) deduce(j int32, a, limit, slack, tolerance float64, lone bool) (Change, bool) {
	// Mirror the column if need be, so that the deduction is an upper bound.
	lower, upper, size := d.Lower[j], d.Upper[j], a
	if a < 0 {
		lower, upper, size = -upper, -lower, -a
	}
	base := lower
	if lone {
		if instance.Finite(lower) {
			return Change{}, false
		}
		base = 0
	}
	var bound float64
	if d.in.Integer[j] {
		bound = math.Floor(base + (slack+tolerance)/size)
	} else {
		if size < smallestDivisor*max(1, math.Abs(limit), (tolerance-instance.Feasibility)/rounding) {
			return Change{}, false
		}
		bound = max(base+slack/size, lower)
	}
	if bound >= upper || math.Abs(bound) > largestBound || !d.worthwhile(j, lower, upper, bound) {
		return Change{}, false
	}
	if a < 0 {
		return AtLeast(j, 0-bound), true
	}
	return AtMost(j, bound), true
}

// worthwhile reports whether lowering upper to bound gains enough.
func (d *Domain) worthwhile(j int32, lower, upper, bound float64) bool {
	span := upper - lower
	switch {
	case d.in.Integer[j] && span <= wideRange, !instance.Finite(upper):
		return true
	case !instance.Finite(lower):
		span = max(1, math.Abs(upper))
	}
	return upper-bound > max(worthwhileShare*span, wideRange*instance.Feasibility)
}
