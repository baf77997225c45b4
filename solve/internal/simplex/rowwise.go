package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

// negligible is the absolute size below which a tableau entry is dropped.
const negligible = 1e-14

// rowwise is the matrix by rows. Each row lists first the columns that are
// priced, which are those that could enter the basis, so that a tableau row
// costs nothing for basic and fixed columns.
type rowwise struct {
	a       *sparse.Matrix
	lines   []rowLine
	entries []rowEntry
	where   []int32 // the place in entries of each entry of a
	priced  []bool  // by column

	sums   []float64 // by column; zero between calls
	listed []int32
}

// A rowLine holds its priced entries in start:split, and the rest in split:end.
type rowLine struct{ start, split, end int32 }

type rowEntry struct {
	column, origin int32 // origin is the entry's place in a
	value          float64
}

// A packedRow lists the nonzero entries of a tableau row.
type packedRow []rowTerm

type rowTerm struct {
	variable int32
	alpha    float64
}

// build copies a, and keeps which columns are priced.
func (r *rowwise) build(a *sparse.Matrix) {
	r.a = a
	r.lines = sparse.Resize(r.lines, a.Width)
	r.entries, r.where = sparse.Resize(r.entries, len(a.Index)), sparse.Resize(r.where, len(a.Index))
	if len(r.sums) != a.Lines() {
		r.sums, r.listed = make([]float64, a.Lines()), make([]int32, a.Lines()+1)
	}
	clear(r.lines)
	for _, i := range a.Index {
		r.lines[i].end++
	}
	next := int32(0)
	for i, line := range r.lines {
		r.lines[i] = rowLine{next, next, next}
		next += line.end
	}
	r.fill(true)
	for i := range r.lines {
		r.lines[i].split = r.lines[i].end
	}
	r.fill(false)
}

func (r *rowwise) fill(priced bool) {
	a := r.a
	for j, is := range r.priced {
		if is != priced {
			continue
		}
		for origin := a.Start[j]; origin < a.Start[j+1]; origin++ {
			line := &r.lines[a.Index[origin]]
			r.entries[line.end], r.where[origin] = rowEntry{int32(j), origin, a.Value[origin]}, line.end
			line.end++
		}
	}
}

// toggle moves column j into or out of the priced part of its rows.
func (r *rowwise) toggle(j int) {
	a, priced := r.a, !r.priced[j]
	r.priced[j] = priced
	for origin := a.Start[j]; origin < a.Start[j+1]; origin++ {
		line := &r.lines[a.Index[origin]]
		from, to := r.where[origin], line.split
		if priced {
			line.split++
		} else {
			to--
			line.split = to
		}
		other := r.entries[to]
		r.entries[from], r.entries[to] = other, r.entries[from]
		r.where[other.origin], r.where[origin] = from, to
	}
}

// row returns all entries of row i.
func (r *rowwise) row(i int32) []rowEntry { return r.entries[r.lines[i].start:r.lines[i].end] }

// price writes the nonzeros of ρᵀA in the priced columns to the start of out,
// which has room for every column and one more. It returns their number and the
// work done.
func (r *rowwise) price(rho *sparse.Vector, out packedRow) (count, work int) {
	for _, i := range rho.Index {
		work += int(r.lines[i].split - r.lines[i].start)
	}
	sums := r.sums
	if 2*work < len(sums) {
		for _, j := range r.sumListing(rho) {
			out[count] = rowTerm{j, sums[j]}
			count += oneIf(math.Abs(sums[j]) > negligible)
			sums[j] = 0
		}
		return count, 3*work + 4*len(rho.Index)
	}
	for _, i := range rho.Index {
		weight, line := rho.Value[i], r.lines[i]
		for _, e := range r.entries[line.start:line.split] {
			sums[e.column] += weight * e.value
		}
	}
	for j, sum := range sums {
		out[count] = rowTerm{int32(j), sum}
		count += oneIf(math.Abs(sum) > negligible)
	}
	clear(sums)
	return count, work + len(sums) + 4*len(rho.Index)
}

// sumListing adds up ρᵀA and lists the columns touched. A column whose sum
// cancels on the way is listed again.
func (r *rowwise) sumListing(rho *sparse.Vector) []int32 {
	sums, listed, count := r.sums, r.listed, 0
	for _, i := range rho.Index {
		weight, line := rho.Value[i], r.lines[i]
		for _, e := range r.entries[line.start:line.split] {
			sum := sums[e.column]
			listed[count] = e.column
			count += oneIf(math.Float64bits(sum) == 0)
			sums[e.column] = sum + weight*e.value
		}
	}
	return listed[:count]
}

// oneIf compiles without a branch, for tests whose outcome has no pattern.
func oneIf(condition bool) int {
	if condition {
		return 1
	}
	return 0
}
