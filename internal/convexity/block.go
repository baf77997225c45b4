package convexity

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/ldl"
	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// flatness is how far below zero an eigenvalue of a block with unit diagonal may
// lie and still count as zero. It allows for rounding in singular matrices.
const flatness = 1e-9

// spoilers returns terms that keep sign times the block from being convex.
func (b *Block) spoilers(ctx context.Context, sign float64) ([]model.QuadTerm, error) {
	root := make([]float64, len(b.Columns)) // of each square's coefficient
	var found []model.QuadTerm
	for _, t := range b.Terms {
		if t.I == t.J && sign*t.Value < 0 {
			found = append(found, t)
		} else if t.I == t.J {
			root[position(b.Columns, t.I)] = math.Sqrt(sign * t.Value)
		}
	}
	if len(found) > 0 || len(b.Columns) == 1 {
		return found, nil
	}
	k := b.scaled(sign, root)
	offDiagonal := make([]float64, len(root))
	for e, t := range b.Terms {
		if t.I == t.J {
			continue
		}
		size := math.Abs(k.Value[e])
		if size > 1+flatness { // the product outweighs its two squares
			found = append(found, t)
		}
		offDiagonal[position(b.Columns, t.I)] += size
		offDiagonal[k.Index[e]] += size
	}
	if len(found) > 0 || slices.Max(offDiagonal) <= 1+flatness {
		return found, nil
	}
	return b.factorSpoilers(ctx, k)
}

// scaled returns the block's matrix with a diagonal of 1 + flatness, entry for
// entry with the terms. A product with a column that has no square is infinite.
func (b *Block) scaled(sign float64, root []float64) *sparse.Matrix {
	k := sparse.NewMatrix(len(root), len(root), len(b.Terms))
	terms := b.Terms
	for i, column := range b.Columns {
		for ; len(terms) > 0 && terms[0].I == column; terms = terms[1:] {
			if j := position(b.Columns, terms[0].J); j == i {
				k.Add(j, 1+flatness)
			} else {
				k.Add(j, sign*terms[0].Value/root[i]/root[j]/2)
			}
		}
		k.EndLine()
	}
	return k
}

// factorSpoilers factors k, and if that finds a direction of negative curvature
// returns the products that are negative along it, the largest first.
func (b *Block) factorSpoilers(ctx context.Context, k *sparse.Matrix) ([]model.QuadTerm, error) {
	order, err := ldl.Order(ctx, k)
	if err != nil {
		return nil, err
	}
	factor, err := ldl.NewFactor(k, order)
	if err != nil {
		return b.Terms, nil //nolint:nilerr // too large to prove convex, so it counts as not
	}
	if err := factor.Factorize(ctx, k.Value, 0); err != nil {
		return nil, err
	}
	v := factor.Breakdown()
	if v == nil {
		return nil, nil
	}
	share := make([]float64, len(b.Terms))
	var negative []int
	for e, t := range b.Terms {
		if share[e] = k.Value[e] * v[position(b.Columns, t.I)] * v[k.Index[e]]; share[e] < 0 {
			negative = append(negative, e)
		}
	}
	slices.SortStableFunc(negative, func(e, f int) int { return cmp.Compare(share[e], share[f]) })
	found := make([]model.QuadTerm, len(negative))
	for at, e := range negative {
		found[at] = b.Terms[e]
	}
	return found, nil
}
