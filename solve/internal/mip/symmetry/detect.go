// Package symmetry finds permutations of the columns that leave an instance as
// it is, so that the search can skip all but one of a set of like subtrees.
//
// Detection is that of graph automorphism programs, without backtracking: colour
// the rows and columns by what they touch, single out one column after another
// until all colours differ, and match that outcome with those from other
// choices. It may miss a symmetry, but each one that it returns is verified.
package symmetry

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// A colouring gives each column and then each row a hash that any symmetry keeps.
type colouring []uint64

// A level is a colouring in which some columns are alike, and one of those.
type level struct {
	colours colouring
	chosen  int
}

type detector struct {
	in          *instance.Instance
	levels      []level
	leaf        map[uint64]int32 // by colour, once all columns differ
	counts      map[uint64]int
	work, limit int64
	stopped     func() error
}

// Detect returns the symmetries that it finds within the given work, or nil, and
// the work that it spent.
func Detect(ctx context.Context, in *instance.Instance, work int64) (*Group, int64) {
	d := &detector{in: in, counts: map[uint64]int{}, limit: work, stopped: ctx.Err}
	if !d.descend() {
		return nil, d.work
	}
	generators := d.generators()
	return newGroup(generators), d.work
}

func (d *detector) spent() bool { return d.work > d.limit || d.stopped() != nil }

func mix(a, b uint64) uint64 {
	h := (a ^ b*0x9e3779b97f4a7c15 + 1) * 0xbf58476d1ce4e5b9
	h = (h ^ h>>31) * 0x94d049bb133111eb
	return h ^ h>>29
}

// attributes returns what a symmetry must keep of column or row k.
func (d *detector) attributes(k int) [4]float64 {
	lp := d.in.LP
	a := [4]float64{-1, 0, lp.Lower[k] + 0, lp.Upper[k] + 0}
	if k < d.in.Columns() {
		if a[0], a[1] = 0, lp.Cost[k]+0; d.in.Integer[k] {
			a[0] = 1
		}
	}
	return a
}

// descend builds the levels and the leaf, and reports whether there is any level.
func (d *detector) descend() bool {
	n := d.in.Columns()
	colours := make(colouring, len(d.in.LP.Lower))
	for k := range colours {
		for _, v := range d.attributes(k) {
			colours[k] = mix(colours[k], math.Float64bits(v))
		}
	}
	for d.refine(colours); !d.spent(); {
		alike := func(j int32) bool { return d.counts[colours[j]] > 1 }
		chosen := slices.IndexFunc(colours[:n], func(colour uint64) bool { return d.counts[colour] > 1 })
		if at := slices.IndexFunc(d.in.Integers, alike); at >= 0 {
			chosen = int(d.in.Integers[at])
		} else if chosen < 0 || len(d.levels) == 0 {
			d.leaf = make(map[uint64]int32, n)
			for j, colour := range colours[:n] {
				d.leaf[colour] = int32(j)
			}
			return len(d.levels) > 0
		}
		d.levels = append(d.levels, level{slices.Clone(colours), chosen})
		d.singleOut(colours, chosen)
	}
	return false
}

func (d *detector) singleOut(colours colouring, j int) {
	colours[j] = mix(colours[j], 1)
	d.refine(colours)
}

// refine mixes each colour with those of its neighbours until no more columns are
// told apart. It leaves the size of each class of columns in counts.
func (d *detector) refine(colours colouring) {
	columns, rows := colours[:d.in.Columns()], colours[d.in.Columns():]
	absorb := func(lines *sparse.Matrix, own, others colouring) {
		for k := range own {
			index, values := lines.Line(k)
			total := uint64(0)
			for t, other := range index {
				total += mix(others[other], math.Float64bits(values[t]))
			}
			own[k] = mix(own[k], total)
		}
	}
	for classes := 0; classes < len(columns) && !d.spent(); classes = len(d.counts) {
		absorb(d.in.Rows, rows, columns)
		absorb(d.in.LP.A, columns, rows)
		clear(d.counts)
		for _, colour := range columns {
			d.counts[colour]++
		}
		d.work += 5*d.in.Size() + 30*int64(len(columns))
		if len(d.counts) == classes {
			return
		}
	}
}

// generators tries, from the last level to the first, to map the level's chosen
// column to each that is like it and not yet known to be in its orbit.
func (d *detector) generators() [][]int32 {
	var found [][]int32
	for depth, l := range slices.Backward(d.levels) {
		known := orbit(int32(l.chosen), found)
		for j, colour := range l.colours[:d.in.Columns()] {
			if d.spent() {
				return found
			}
			if colour != l.colours[l.chosen] || known[int32(j)] {
				continue
			}
			if permutation := d.match(depth, j); permutation != nil {
				found = append(found, permutation)
				known = orbit(int32(l.chosen), found)
				d.work += 20 * int64(len(known)*len(found))
			}
		}
	}
	return found
}

func orbit(j int32, permutations [][]int32) map[int32]bool {
	seen := map[int32]bool{j: true}
	for waiting := []int32{j}; len(waiting) > 0; waiting = waiting[1:] {
		for _, p := range permutations {
			if image := p[waiting[0]]; !seen[image] {
				seen[image], waiting = true, append(waiting, image)
			}
		}
	}
	return seen
}

// match singles out column j at a level in place of the chosen one, follows the
// later levels as closely as it can, and returns the symmetry that relates
// the two leaves, or nil.
func (d *detector) match(depth, j int) []int32 {
	n := d.in.Columns()
	colours := slices.Clone(d.levels[depth].colours)
	d.singleOut(colours, j)
	if depth+1 < len(d.levels) {
		if swap := d.exchange(d.levels[depth+1].colours, colours); swap != nil && swap[d.levels[depth].chosen] == int32(j) && d.verify(swap) {
			return swap
		}
	}
	for _, l := range d.levels[depth+1:] {
		next, wanted := l.chosen, l.colours[l.chosen]
		if colours[next] != wanted {
			next = slices.Index(colours[:n], wanted)
		}
		if next < 0 || d.spent() {
			return nil
		}
		d.singleOut(colours, next)
	}
	permutation := slices.Repeat([]int32{-1}, n)
	for k, colour := range colours[:n] {
		from, ok := d.leaf[colour]
		if !ok || permutation[from] >= 0 {
			return nil
		}
		permutation[from] = int32(k)
	}
	if !d.verify(permutation) {
		return nil
	}
	return permutation
}

// exchange returns the permutation that swaps the columns which have the same unique
// colour in two colourings, and leaves the rest, or nil if they do not pair off. That is all
// it takes where blocks of a model are interchangeable (an orbitope), as machines or bins
// are, and it saves following each pair of them down through all the levels.
func (d *detector) exchange(first, second colouring) []int32 {
	n := d.in.Columns()
	holder := map[uint64]int32{}
	for j, colour := range second[:n] {
		if d.counts[colour] == 1 && colour != first[j] {
			holder[colour] = int32(j)
		}
	}
	d.work += 30 * int64(n)
	swap := identity(n)
	for j, colour := range first[:n] {
		k, ok := holder[colour]
		if !ok || swap[j] == k {
			continue
		}
		if swap[j] != int32(j) || swap[k] != k {
			return nil
		}
		swap[j], swap[k] = k, int32(j)
	}
	return swap
}

func identity(n int) []int32 {
	p := make([]int32, n)
	for j := range p {
		p[j] = int32(j)
	}
	return p
}

// verify reports whether a permutation keeps every column's attributes, and takes
// every row to a row.
func (d *detector) verify(permutation []int32) bool {
	in, n := d.in, d.in.Columns()
	for j, image := range permutation {
		if d.attributes(j) != d.attributes(int(image)) {
			return false
		}
	}
	hash := func(i int, image func(int32) int32) (total uint64) {
		columns, values := in.Rows.Line(i)
		for t, j := range columns {
			total += mix(uint64(image(j)), math.Float64bits(values[t]))
		}
		return total
	}
	byHash := map[uint64][]int{}
	for i := range in.RowLower {
		h := hash(i, func(j int32) int32 { return j })
		byHash[h] = append(byHash[h], i)
	}
	d.work += 15*in.Size() + 100*int64(len(in.RowLower))
	for i := range in.RowLower {
		same := func(k int) bool { return d.attributes(n+i) == d.attributes(n+k) && d.mapsRow(permutation, i, k) }
		if !slices.ContainsFunc(byHash[hash(i, func(j int32) int32 { return permutation[j] })], same) {
			return false
		}
	}
	return true
}

// mapsRow reports whether a permutation takes the entries of row i to those of k.
func (d *detector) mapsRow(permutation []int32, i, k int) bool {
	columns, values := d.in.Rows.Line(i)
	images, imageValues := d.in.Rows.Line(k)
	for t, j := range columns {
		if at, ok := slices.BinarySearch(images, permutation[j]); !ok || imageValues[at] != values[t] {
			return false
		}
	}
	return len(columns) == len(images)
}
