// Package convexity tells whether a sum of quadratic terms is convex, concave or
// neither, and which terms are to blame.
//
// The terms fall into blocks that share no column, and each block is judged
// alone. Its matrix is scaled to a unit diagonal, so the verdict does not depend
// on the columns' units. Signs, pairs of columns and diagonal dominance settle
// most blocks; the rest take a sparse Cholesky factorization.
package convexity

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// Shape is the curvature of a quadratic function.
type Shape uint8

// The shapes.
const (
	Linear     Shape = iota // no term is left once they are added up
	Convex                  // curves up or not at all
	Concave                 // curves down or not at all
	Indefinite              // curves both ways, or is too large to factor
)

// String returns "linear", "convex", "concave" or "indefinite".
func (s Shape) String() string {
	return [...]string{"linear", "convex", "concave", "indefinite"}[s]
}

// A Block is a set of terms that shares no column with the others.
type Block struct {
	Shape   Shape
	Columns []int            // rising
	Terms   []model.QuadTerm // merged, and none zero
}

// A Report describes a sum of terms.
type Report struct {
	Shape  Shape
	Blocks []Block // in order of their first columns

	// NotConvex holds terms that bend the sum down along some direction, at
	// least one from each block that is not convex. NotConcave is its mirror.
	NotConvex, NotConcave []model.QuadTerm
}

// Spoilers returns the terms that keep an objective of the given sense from
// being a convex problem: none if it is one.
func (r *Report) Spoilers(sense model.Sense) []model.QuadTerm {
	if sense == model.Maximize {
		return r.NotConcave
	}
	return r.NotConvex
}

// RowSpoilers returns the terms that keep a row with these terms from bounding
// a convex set. An upper limit needs a convex sum, and a lower one a concave.
func (r *Report) RowSpoilers(row *model.Row) []model.QuadTerm {
	var terms []model.QuadTerm
	if row.Upper < model.Inf() {
		terms = append(terms, r.NotConvex...)
	}
	if row.Lower > -model.Inf() {
		terms = append(terms, r.NotConcave...)
	}
	slices.SortFunc(terms, byColumns)
	return slices.Compact(terms)
}

func byColumns(a, b model.QuadTerm) int { return cmp.Or(cmp.Compare(a.I, b.I), cmp.Compare(a.J, b.J)) }

// Analyze judges the sum of the terms, which it leaves as they are. Its cost
// does not depend on how many other columns the model has. It fails only if the
// context ends.
func Analyze(ctx context.Context, terms []model.QuadTerm) (*Report, error) {
	r := &Report{Blocks: split(terms)}
	for k := range r.Blocks {
		b := &r.Blocks[k]
		down, err := b.spoilers(ctx, 1)
		if err != nil {
			return nil, err
		}
		up, err := b.spoilers(ctx, -1)
		if err != nil {
			return nil, err
		}
		b.Shape = shapeOf(down, up)
		r.NotConvex, r.NotConcave = append(r.NotConvex, down...), append(r.NotConcave, up...)
	}
	r.Shape = shapeOf(r.NotConvex, r.NotConcave)
	return r, nil
}

func shapeOf(down, up []model.QuadTerm) Shape {
	switch {
	case len(down) == 0 && len(up) == 0:
		return Linear
	case len(down) == 0:
		return Convex
	case len(up) == 0:
		return Concave
	default:
		return Indefinite
	}
}

// split merges the terms and groups them into connected blocks.
func split(terms []model.QuadTerm) []Block {
	terms = slices.DeleteFunc(model.MergeQuadratic(slices.Clone(terms)), func(t model.QuadTerm) bool { return t.Value == 0 })
	columns := make([]int, 0, 2*len(terms))
	for _, t := range terms {
		columns = append(columns, t.I, t.J)
	}
	slices.Sort(columns)
	columns = slices.Compact(columns)

	leader := make([]int, len(columns)) // a forest whose roots are the blocks' first columns
	for k := range leader {
		leader[k] = k
	}
	root := func(column int) int {
		k := position(columns, column)
		for leader[k] != k {
			leader[k] = leader[leader[k]]
			k = leader[k]
		}
		return k
	}
	for _, t := range terms {
		a, b := root(t.I), root(t.J)
		leader[max(a, b)] = min(a, b)
	}
	var blocks []Block
	blockOf := make([]int, len(columns))
	for k, column := range columns {
		if leader[k] == k {
			blockOf[k] = len(blocks)
			blocks = append(blocks, Block{})
		}
		b := &blocks[blockOf[root(column)]]
		b.Columns = append(b.Columns, column)
	}
	for _, t := range terms {
		b := &blocks[blockOf[root(t.I)]]
		b.Terms = append(b.Terms, t)
	}
	return blocks
}

func position(columns []int, column int) int {
	k, _ := slices.BinarySearch(columns, column)
	return k
}
