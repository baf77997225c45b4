package curve

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/convexity"
	"github.com/lpkit-go/lpkit/internal/ldl"
	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

const (
	// mostFlops caps the work of factoring one block.
	mostFlops = 1e10
	// Relative to the diagonal, a pivot below leastPivot is not divided by, and
	// an entry below cancelled is rounding error. Where there is no pivot, one
	// below flat is too, as it was when the block was judged convex.
	flat       = 1e-9
	leastPivot = 1e-10
	cancelled  = 1e-12
)

// A square is weight · (Σ sum)². The first coefficient of the sum is 1.
type square struct {
	weight float64
	sum    []model.Term
}

// completeSquares writes a block, which is convex when multiplied by sign, as
// squares plus whatever terms cannot be brought into them. It is the LDLᵀ
// factorization of the block's matrix, by columns, in a fill-reducing order.
func completeSquares(ctx context.Context, b *convexity.Block, sign float64) (squares []square, rest []model.QuadTerm) {
	n := len(b.Columns)
	upper, diagonal := halfMatrix(b)
	order, err := ldl.Order(ctx, upper)
	if err != nil || order.Flops > mostFlops {
		return nil, slices.Clone(b.Terms)
	}
	lower, done := upper.Transpose(), make([]bool, n)
	holders := make([][]model.Term, n) // by column: the squares so far that hold it, with its coefficient
	column := make([]float64, n)
	for _, pivot := range order.Pivots {
		if ctx.Err() != nil {
			return nil, slices.Clone(b.Terms)
		}
		k := int(pivot)
		entries := reducedColumn(column, done, k, [2]*sparse.Matrix{upper, lower}, squares, holders[k])
		above := func(share float64) []model.Term {
			return slices.DeleteFunc(entries, func(e model.Term) bool {
				return math.Abs(e.Value) <= share*math.Sqrt(diagonal[k]*diagonal[e.Column])
			})
		}
		entries = above(cancelled)
		done[k] = true
		if len(entries) == 0 || entries[0].Column != k || sign*entries[0].Value < leastPivot*math.Abs(diagonal[k]) {
			rest = append(rest, leftOver(b, k, above(flat))...)
			continue
		}
		s := square{weight: entries[0].Value, sum: entries}
		for t := range entries {
			entries[t].Value /= s.weight
			holders[entries[t].Column] = append(holders[entries[t].Column], model.Term{Column: len(squares), Value: entries[t].Value})
		}
		squares = append(squares, s)
	}
	for _, s := range squares {
		for t := range s.sum {
			s.sum[t].Column = b.Columns[s.sum[t].Column]
		}
	}
	return squares, rest
}

// halfMatrix returns a matrix that, added to its transpose, gives the symmetric M
// for which the block is xᵀMx; and the diagonal of M.
func halfMatrix(b *convexity.Block) (*sparse.Matrix, []float64) {
	n, terms := len(b.Columns), b.Terms
	half, diagonal := sparse.NewMatrix(n, n, len(terms)), make([]float64, n)
	for i, column := range b.Columns {
		for ; len(terms) > 0 && terms[0].I == column; terms = terms[1:] {
			j, _ := slices.BinarySearch(b.Columns, terms[0].J)
			if half.Add(j, terms[0].Value/2); j == i {
				diagonal[i] = terms[0].Value
			}
		}
		half.EndLine()
	}
	return half, diagonal
}

// reducedColumn returns column k of the matrix less the squares so far, over the
// columns that are not done, diagonal first. The workspace is zero between calls.
func reducedColumn(work []float64, done []bool, k int, halves [2]*sparse.Matrix, squares []square, holders []model.Term) []model.Term {
	touched := []int{k}
	add := func(j int, value float64) {
		if done[j] {
			return
		}
		if work[j] == 0 {
			touched = append(touched, j)
		}
		work[j] += value
	}
	for _, half := range halves {
		index, value := half.Line(k)
		for e, j := range index {
			add(int(j), value[e])
		}
	}
	for _, h := range holders {
		s := &squares[h.Column]
		for _, t := range s.sum {
			add(t.Column, -s.weight*h.Value*t.Value)
		}
	}
	var entries []model.Term
	for _, j := range touched {
		if work[j] != 0 {
			entries, work[j] = append(entries, model.Term{Column: j, Value: work[j]}), 0
		}
	}
	return entries
}

// leftOver returns the terms of a reduced column that has no pivot.
func leftOver(b *convexity.Block, k int, entries []model.Term) []model.QuadTerm {
	var terms []model.QuadTerm
	for _, e := range entries {
		if e.Column != k {
			e.Value *= 2
		}
		terms = append(terms, model.QuadTerm{I: b.Columns[k], J: b.Columns[e.Column], Value: e.Value})
	}
	return terms
}
