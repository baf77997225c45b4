package reduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	// eliminationShare is the least size of a pivot, relative to its row.
	eliminationShare = 0.1

	// eliminationWork bounds the search for dependent rows, for each entry of
	// the equations that might be.
	eliminationWork = 6
)

// dropDependentRows drops equations that are combinations of other equations,
// found by Gaussian elimination on a copy. One whose right-hand side does not
// fit the combination stays, for the solver to prove the model infeasible.
func (z *reducer) dropDependentRows() {
	if z.log.Skip[DependentRow] {
		return
	}
	suspects, count := z.entangledEquations()
	if len(suspects) == 0 {
		return
	}
	slices.SortStableFunc(suspects, func(a, b int32) int { return cmp.Compare(len(z.rows[a].entries), len(z.rows[b].entries)) })
	entries := 0
	for _, i := range suspects {
		entries += len(z.rows[i].entries)
	}
	e := newEchelon(count, len(suspects), entries)
	for _, i := range suspects {
		if e.budget < 0 || !z.running() {
			return
		}
		r := &z.rows[i]
		z.work += len(r.entries)
		if e.absorb(r.entries, r.limit[lower]) && z.admit(DependentRow, func() string {
			return fmt.Sprintf("%s is a combination of other equations: dropped", z.rowName(i))
		}) {
			z.dropRow(i)
		}
	}
}

// entangledEquations returns the equations that remain when those with a column
// to themselves are peeled away, and how many of them each column is in.
func (z *reducer) entangledEquations() (rows, count []int32) {
	count = make([]int32, len(z.columns))
	sum := make([]int32, len(z.columns)) // the exclusive or of those rows
	live := make([]bool, len(z.rows))
	for i := range z.rows {
		if r := &z.rows[i]; len(r.entries) > 0 && r.limit.isPoint() {
			live[i] = true
			for _, e := range r.entries {
				count[e.at]++
				sum[e.at] ^= int32(i)
			}
		}
	}
	var stack []int32
	for j := range int32(len(count)) {
		for stack = append(stack, j); len(stack) > 0; {
			lone := stack[len(stack)-1]
			if stack = stack[:len(stack)-1]; count[lone] != 1 {
				continue
			}
			i := sum[lone]
			live[i] = false
			for _, e := range z.rows[i].entries {
				sum[e.at] ^= i
				if count[e.at]--; count[e.at] == 1 {
					stack = append(stack, e.at)
				}
			}
		}
	}
	for i, is := range live {
		if is {
			rows = append(rows, int32(i))
		}
	}
	return rows, count
}

// An echelon is a set of independent equations. Each has a pivot column, with
// coefficient 1, that is in none of the equations after it.
type echelon struct {
	pivots  []pivotRow
	terms   []term  // of the pivot rows, without their pivots
	pivotOf []int32 // by column: 1 + its pivot row, or 0
	waiting []int32 // by column: how many equations yet to come hold it
	budget  int

	// The equation being reduced. All is zero between calls.
	value, size []float64 // size totals what went into value
	listed      []int32
	pending     []int32 // a heap of the pivot rows still to subtract
}

type pivotRow struct {
	column, from, to int32
	rhs, rhsSize     float64
}

func newEchelon(count []int32, rows, entries int) *echelon {
	n := len(count)
	return &echelon{
		pivots: make([]pivotRow, 0, rows), terms: make([]term, 0, entries+entries/2),
		pivotOf: make([]int32, n), waiting: count, budget: eliminationWork * entries,
		value: make([]float64, n), size: make([]float64, n),
	}
}

// absorb adds an equation, or reports that the others imply it.
func (e *echelon) absorb(line []entry, rhs float64) (implied bool) {
	rhsSize := math.Abs(rhs)
	for _, t := range line {
		e.waiting[t.at]--
		e.add(t.at, t.value)
	}
	for len(e.pending) > 0 {
		p := &e.pivots[e.popPending()]
		factor := e.significant(p.column)
		if e.value[p.column] = 0; factor == 0 {
			continue
		}
		for _, t := range e.terms[p.from:p.to] {
			e.add(t.at, -factor*t.value)
		}
		rhs -= factor * p.rhs
		rhsSize += math.Abs(factor) * p.rhsSize
		e.budget -= int(p.to-p.from) + 1
	}
	pivot := e.choosePivot()
	if pivot != none {
		e.store(pivot, rhs, rhsSize)
	}
	for _, j := range e.listed {
		e.value[j], e.size[j] = 0, 0
	}
	e.listed = e.listed[:0]
	return pivot == none && math.Abs(rhs) <= roundoff*rhsSize
}

func (e *echelon) add(j int32, value float64) {
	if e.size[j] == 0 && value != 0 {
		e.listed = append(e.listed, j)
		if p := e.pivotOf[j]; p != 0 {
			e.pushPending(p - 1)
		}
	}
	e.value[j] += value
	e.size[j] += math.Abs(value)
}

func (e *echelon) significant(j int32) float64 {
	if math.Abs(e.value[j]) > roundoff*e.size[j] {
		return e.value[j]
	}
	return 0
}

// choosePivot returns the large entry that the fewest equations to come hold.
func (e *echelon) choosePivot() int32 {
	most := 0.0
	for _, j := range e.listed {
		e.value[j] = e.significant(j)
		if size := math.Abs(e.value[j]); size > most {
			most = size
		}
	}
	best := int32(none)
	for _, j := range e.listed {
		if math.Abs(e.value[j]) > eliminationShare*most && (best == none || e.waiting[j] < e.waiting[best]) {
			best = j
		}
	}
	return best
}

func (e *echelon) store(pivot int32, rhs, rhsSize float64) {
	from, divisor := len(e.terms), e.value[pivot]
	for _, j := range e.listed {
		if j != pivot && e.value[j] != 0 {
			e.terms = append(e.terms, term{j, e.value[j] / divisor})
		}
	}
	e.pivots = append(e.pivots, pivotRow{pivot, int32(from), int32(len(e.terms)), rhs / divisor, rhsSize / math.Abs(divisor)})
	e.pivotOf[pivot] = int32(len(e.pivots))
}

func (e *echelon) pushPending(p int32) {
	h := append(e.pending, p) //nolint:gocritic // stored back below
	for k := len(h) - 1; k > 0 && h[(k-1)/2] > h[k]; k = (k - 1) / 2 {
		h[k], h[(k-1)/2] = h[(k-1)/2], h[k]
	}
	e.pending = h
}

func (e *echelon) popPending() int32 {
	first, last := e.pending[0], len(e.pending)-1
	e.pending[0] = e.pending[last]
	h := e.pending[:last]
	for k, child := 0, 1; child < len(h); k, child = child, 2*child+1 {
		if child+1 < len(h) && h[child+1] < h[child] {
			child++
		}
		if h[k] <= h[child] {
			break
		}
		h[k], h[child] = h[child], h[k]
	}
	e.pending = h
	return first
}
