package instance

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

// wholeAtVertices reports, for each continuous column, whether it is whole at
// every vertex of what is left when the integers are fixed.
//
// That holds throughout a connected block of continuous columns whose rows and
// bounds are whole and whose matrix is totally unimodular. The test for the last
// is that of Heller and Tompkins, on the block or its transpose: entries of ±1,
// at most two in each line, and signs for the crossing lines that make each pair
// cancel. Rows and columns with one entry in the block do not matter.
func (in *Instance) wholeAtVertices() []bool {
	n, m := in.Columns(), len(in.RowLower)
	byColumn := sparse.NewMatrix(m, n, 0)
	for j := range n {
		if rows, values := in.LP.A.Line(j); !in.Integer[j] {
			byColumn.Index, byColumn.Value = append(byColumn.Index, rows...), append(byColumn.Value, values...)
		}
		byColumn.EndLine()
	}
	byRow := byColumn.Transpose()
	blocks := newParityForest(n)
	for i := range m {
		columns, _ := byRow.Line(i)
		for _, j := range columns {
			blocks.join(columns[0], j, false)
		}
	}
	block := func(j int32) int32 { root, _ := blocks.find(j); return root }
	spoiled, notByRow, notByColumn := make([]bool, n), make([]bool, n), make([]bool, n)
	columnSigns, rowSigns := newParityForest(n), newParityForest(m)
	for i := range m {
		if columns, _ := byRow.Line(i); len(columns) > 0 {
			b := block(columns[0])
			spoiled[b] = spoiled[b] || !in.cleanRow(i, 1)
			notByRow[b] = !columnSigns.pair(byRow, i, byColumn) || notByRow[b]
		}
	}
	for j := range int32(n) {
		b := block(j)
		_, values := byColumn.Line(int(j))
		for _, v := range values {
			spoiled[b] = spoiled[b] || math.Abs(v) != 1
		}
		spoiled[b] = spoiled[b] || in.Handled[j] || !wholeOrInfinite(in.Lower[j]) || !wholeOrInfinite(in.Upper[j])
		notByColumn[b] = !rowSigns.pair(byColumn, int(j), byRow) || notByColumn[b]
	}
	result := make([]bool, n)
	for j := range result {
		b := block(int32(j))
		result[j] = !spoiled[b] && !(notByRow[b] && notByColumn[b])
	}
	return result
}

// A parityForest is a set of disjoint sets whose members each have a sign.
type parityForest struct {
	parent  []int32
	flipped []bool // the sign differs from the parent's
}

func newParityForest(n int) *parityForest {
	f := &parityForest{make([]int32, n), make([]bool, n)}
	for k := range f.parent {
		f.parent[k] = int32(k)
	}
	return f
}

// find returns the root of k's set, and whether their signs differ.
func (f *parityForest) find(k int32) (root int32, flipped bool) {
	for f.parent[k] != k {
		up := f.parent[k]
		f.parent[k], f.flipped[k] = f.parent[up], f.flipped[k] != f.flipped[up]
		k, flipped = f.parent[k], flipped != f.flipped[k]
	}
	return k, flipped
}

// join asks that the signs of a and b differ or not, and reports whether that
// agrees with all that was asked before.
func (f *parityForest) join(a, b int32, differ bool) bool {
	rootA, flippedA := f.find(a)
	rootB, flippedB := f.find(b)
	if rootA == rootB {
		return (flippedA != flippedB) == differ
	}
	f.parent[rootB], f.flipped[rootB] = rootA, (flippedA != flippedB) != differ
	return true
}

// pair reports whether line k has at most two entries, and signs can make them
// cancel. It skips the entries that are alone in their crossing line.
func (f *parityForest) pair(lines *sparse.Matrix, k int, crossing *sparse.Matrix) bool {
	var ends [2]int
	count := 0
	index, values := lines.Line(k)
	for t, other := range index {
		if crossing.Start[other+1]-crossing.Start[other] == 1 {
			continue
		}
		if count == len(ends) {
			return false
		}
		ends[count] = t
		count++
	}
	return count < len(ends) || f.join(index[ends[0]], index[ends[1]], values[ends[0]] == values[ends[1]])
}
