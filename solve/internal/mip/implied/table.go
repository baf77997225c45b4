// Package implied finds what the values of binary columns imply: cliques of
// literals that exclude each other, and variable bounds on other columns.
package implied

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// A Literal is a binary column at a value: 2j says x[j] = 0, and 2j+1 x[j] = 1.
type Literal int32

// NewLiteral returns the literal that column j is one, or that it is zero.
func NewLiteral(j int32, one bool) Literal {
	if one {
		return Literal(2*j + 1)
	}
	return Literal(2 * j)
}

// Column returns the literal's column.
func (l Literal) Column() int32 { return int32(l >> 1) }

// One reports whether the literal says that its column is one.
func (l Literal) One() bool { return l&1 == 1 }

// Not returns the opposite literal.
func (l Literal) Not() Literal { return l ^ 1 }

// At returns how true the literal is at x, from 0 to 1.
func (l Literal) At(x []float64) float64 {
	if l.One() {
		return x[l>>1]
	}
	return 1 - x[l>>1]
}

func (l Literal) change() domain.Change {
	return domain.Change{Value: float64(l & 1), Column: l.Column(), Upper: !l.One()}
}

// A Bound limits a column by Constant + Slope·x[By], where column By is integer.
type Bound struct {
	Constant, Slope float64
	By              int32
}

// At returns the limit at x.
func (b *Bound) At(x []float64) float64 { return b.Constant + b.Slope*x[b.By] }

// A Table holds the implications of an instance. It changes only at the root.
type Table struct {
	Cliques      [][]Literal // at most one of each is true
	Containing   [][]int32   // by literal: the cliques that it is in
	Lower, Upper [][]Bound   // by column that is not binary

	prober  *prober
	packing []bool // by row: it holds only binaries, so its cliques say all that one implies
	room    int    // for further cliques' members and bounds
}

const (
	// The table holds at most baseRoom entries plus roomPerEntry for each
	// entry of the instance.
	baseRoom     = 200_000
	roomPerEntry = 2
	// steepest is the largest slope of a variable bound that is worth keeping.
	steepest = 1e7
)

// Build reads implications from the rows, unless ctx ends. [Table.Probe] finds more.
func Build(ctx context.Context, in *instance.Instance, d *domain.Domain) *Table {
	n := in.Columns()
	t := &Table{
		Containing: make([][]int32, 2*n), Lower: make([][]Bound, n), Upper: make([][]Bound, n),
		packing: make([]bool, len(in.RowLower)), room: baseRoom + roomPerEntry*int(in.Size()),
	}
	t.prober = newProber(t, in, d)
	for i := range in.RowLower {
		if ctx.Err() != nil {
			return t
		}
		columns, values := in.Rows.Line(i)
		t.packing[i] = true
		for _, side := range [2]struct{ sign, limit float64 }{{1, in.RowUpper[i]}, {-1, -in.RowLower[i]}} {
			if instance.Finite(side.limit) {
				t.packing[i] = t.readCliques(d, columns, values, side.sign, side.limit) && t.packing[i]
				t.readBound(in, d, columns, values, side.sign, side.limit)
			}
		}
	}
	return t
}

func (t *Table) addClique(members []Literal) {
	if t.room -= len(members); t.room < 0 {
		return
	}
	for _, l := range members {
		t.Containing[l] = append(t.Containing[l], int32(len(t.Cliques)))
	}
	t.Cliques = append(t.Cliques, members)
}

func (t *Table) addBound(j int32, upper bool, b Bound) {
	if size := math.Abs(b.Slope); t.room <= 0 || !(size > instance.Feasibility && size < steepest) {
		return
	}
	list := &t.Lower[j]
	if upper {
		list = &t.Upper[j]
	}
	// A row's bound comes first, and probing often finds it again.
	if len(*list) == 0 || (*list)[0] != b {
		*list = append(*list, b)
		t.room--
	}
}

// readCliques finds the cliques of sign·(a·x) ≤ limit: its heaviest literals,
// and each lighter one with those that it excludes. It reports whether all
// its columns are binary.
func (t *Table) readCliques(d *domain.Domain, columns []int32, values []float64, sign, limit float64) bool {
	type item struct {
		weight  float64
		literal Literal
	}
	var items []item
	slack := limit + instance.Feasibility*max(1, math.Abs(limit))
	for at, j := range columns {
		a := sign * values[at]
		slack -= min(a*d.Lower[j], a*d.Upper[j])
		if d.Binary(j) {
			items = append(items, item{math.Abs(a), NewLiteral(j, a > 0)})
		}
	}
	slices.SortStableFunc(items, func(a, b item) int { return cmp.Compare(b.weight, a.weight) })
	size := 1
	for size < len(items) && items[size-1].weight+items[size].weight > slack {
		size++
	}
	if size < 2 {
		return len(items) == len(columns)
	}
	heaviest := make([]Literal, size)
	for at := range heaviest {
		heaviest[at] = items[at].literal
	}
	t.addClique(heaviest)
	for _, light := range items[size:] {
		for size > 0 && items[size-1].weight+light.weight <= slack {
			size--
		}
		if size == 0 || t.room < 0 {
			break
		}
		t.addClique(append(heaviest[:size:size], light.literal))
	}
	return len(items) == len(columns)
}

// readBound reads a row of two entries as a variable bound.
func (t *Table) readBound(in *instance.Instance, d *domain.Domain, columns []int32, values []float64, sign, limit float64) {
	if len(columns) != 2 {
		return
	}
	for at, j := range columns {
		by, a := columns[1-at], sign*values[at]
		if in.Integer[by] && (!in.Integer[j] || d.Binary(by) && !d.Binary(j)) {
			t.addBound(j, a > 0, Bound{Constant: limit / a, Slope: -sign * values[1-at] / a, By: by})
		}
	}
}
