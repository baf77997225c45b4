package ldl

import (
	"context"
	"math"
)

// A Factor holds L and D, and the workspace to compute and apply them. Rows and
// columns are numbered in pivot order inside it.
type Factor struct {
	pivots []int32
	nodes  []supernode
	owner  []int32   // the supernode of each column
	values []float64 // all the blocks
	slot   []int32   // where each entry of the matrix goes in values

	diagonal []float64
	size     []float64 // the sum of the sizes of the terms that make up each pivot
	replaced []int32   // the pivots that were swamped

	waiting waitlist
	place   []int32 // each row's offset in the block being computed
	updates []update
	workers []worker
	work    []float64
}

const (
	// A pivot is swamped if it has the wrong sign or is below this share of the
	// terms that were summed to make it.
	swampedPivot = 1e-15
	// A swamped pivot is replaced by this share of those terms: large enough
	// that the noise in its column does no harm.
	standInPivot = 1e-8
)

// A waitlist holds, for each supernode, the earlier ones that update it next.
type waitlist struct {
	head, next []int32
	from       []int32 // the first row of a waiting supernode that is not yet used
}

func newWaitlist(n int) waitlist {
	return waitlist{head: filled(n, none), next: make([]int32, n), from: make([]int32, n)}
}

// Factorize computes the factors of the matrix with the given entries, in the
// order of the pattern's. The pivots of rows below negatives are to be negative,
// and the others positive. It fails only if the context ends.
func (f *Factor) Factorize(ctx context.Context, entries []float64, negatives int) error {
	clear(f.values)
	clear(f.size)
	f.replaced = f.replaced[:0]
	for e, at := range f.slot {
		f.values[at] += entries[e]
	}
	w := &f.waiting
	for s := range w.head {
		w.head[s] = none
	}
	for s := range f.nodes {
		node := &f.nodes[s]
		if (s%pivotsPerPoll == 0 || node.width == maxWidth) && ctx.Err() != nil {
			return ctx.Err()
		}
		for j := range node.width {
			f.size[node.first+j] += math.Abs(node.block[j*node.width+j])
		}
		if w.head[s] != none || node.width > 4 {
			for at, i := range node.rows {
				f.place[i] = int32(at) * node.width
			}
		}
		f.applyUpdates(node, f.gatherUpdates(s))
		f.factorBlock(node, int32(negatives))
		f.enlist(int32(s), int(node.width))
	}
	return nil
}

// enlist makes supernode s wait for the owner of its row number from.
func (f *Factor) enlist(s int32, from int) {
	if rows := f.nodes[s].rows; from < len(rows) {
		w, target := &f.waiting, f.owner[rows[from]]
		w.from[s], w.next[s], w.head[target] = int32(from), w.head[target], s
	}
}

// factorBlock factors a supernode that has had all its updates, four columns at
// a time.
func (f *Factor) factorBlock(node *supernode, negatives int32) {
	width, w := int(node.width), &f.workers[0]
	for j := 0; j < width; j += 4 {
		count := min(4, width-j)
		if j > 0 {
			packed, columns := w.pack(node, node, j, count, j)
			w.subtractProducts(node, node, j, len(node.rows), packed, columns)
		}
		for c := j; c < j+count; c++ {
			f.eliminateColumn(node, c, j+count, negatives)
		}
	}
}

// eliminateColumn takes the pivot of column c, scales the column, and updates
// the columns after it up to end.
func (f *Factor) eliminateColumn(node *supernode, c, end int, negatives int32) {
	width, block := int(node.width), node.block
	pivot := f.takePivot(node.first+int32(c), block[c*width+c], negatives)
	var ahead [3]float64 // the column's next entries, before scaling
	for t := range end - c - 1 {
		ahead[t] = block[(c+1+t)*width+c]
	}
	reciprocal, at := 1/pivot, (c+1)*width+c
	for _, i := range node.rows[c+1:] {
		entry := block[at]
		l := entry * reciprocal
		block[at] = l
		f.size[i] += math.Abs(l * entry)
		switch end - c {
		case 4:
			block[at+3] -= l * ahead[2]
			fallthrough
		case 3:
			block[at+2] -= l * ahead[1]
			fallthrough
		case 2:
			block[at+1] -= l * ahead[0]
		}
		at += width
	}
}

func (f *Factor) takePivot(k int32, pivot float64, negatives int32) float64 {
	sign := 1.0
	if f.pivots[k] < negatives {
		sign = -1
	}
	if size := f.size[k]; !(sign*pivot > swampedPivot*size) {
		f.replaced = append(f.replaced, k)
		pivot = sign * max(standInPivot*size, math.Abs(pivot))
		if size == 0 {
			pivot = sign
		}
	}
	f.diagonal[k] = pivot
	return pivot
}
