package barrier

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/internal/ldl"
	"github.com/lpkit-go/lpkit/internal/sparse"
)

// A plan says which columns of the Newton system are eliminated before it is
// factored. Eliminating all gives the normal equations, and none the augmented
// system. The matrix to factor has the kept columns first, then the rows.
type plan struct {
	kept    []int
	slot    []int          // each column's place in kept, or -1
	short   *sparse.Matrix // the eliminated columns, by row
	pattern *sparse.Matrix
	order   ldl.Ordering
	flops   float64 // to form and factor the matrix
}

const (
	// A column is dense if it is longer than minDense and denseRatio times the mean.
	minDense, denseRatio = 40, 8
	// sparseFlop is what a product in forming the matrix costs, in flops of the
	// dense kernel.
	sparseFlop = 6
	// A plan with more flops than costly for each entry of A is worth the search
	// for a better one.
	costly = 300
	// Eliminating columns is the more stable way, so it is preferred at up to
	// stableRatio times the flops plus stableFlops.
	stableRatio, stableFlops = 1.5, 1e6
	// The augmented system seldom beats the normal equations if forming those is
	// less than one part in formingRatio of their cost.
	formingRatio = 10
	// mostForming keeps the pattern of a plan with dense columns within memory.
	mostForming = 3e8
)

// choosePlan compares up to three plans: eliminate every column that Q allows,
// all but the dense ones, or only those with one entry.
func choosePlan(ctx context.Context, p *problem) (*plan, error) {
	entries := float64(len(p.a.Index) + len(p.q.Index) + 1)
	dense := max(minDense, denseRatio*len(p.a.Index)/max(1, p.columns()))
	var best *plan
	consider := func(longest int, allowed float64) error {
		candidate, err := newPlan(ctx, p, longest, allowed)
		if candidate != nil {
			best = candidate
		}
		return err
	}
	var err error
	if p.leastFlops(dense) <= costly*sparseFlop*entries+stableFlops {
		err = consider(dense, math.Inf(1))
	}
	switch {
	case err != nil:
	case best == nil:
		err = consider(1, math.Inf(1))
	case best.flops <= costly*entries+stableFlops:
	case len(best.kept) > 0 || p.leastFlops(dense) > best.flops/formingRatio:
		err = consider(1, best.flops/stableRatio)
	}
	if err != nil {
		return nil, err
	}
	allowed := stableRatio*best.flops + stableFlops
	if p.leastFlops(p.rows()) <= min(allowed, mostForming) && best.keepsSeparable(p) {
		err = consider(p.rows(), allowed)
	}
	return best, err
}

// isSeparable reports whether Q ties column j to no other.
func (p *problem) isSeparable(j int) bool {
	index, _ := p.q.Line(j)
	return len(index) == 0 || len(index) == 1 && int(index[0]) == j
}

func (p *problem) length(j int) int { return int(p.a.Start[j+1] - p.a.Start[j]) }

// leastFlops bounds from below the flops of eliminating columns up to a length.
func (p *problem) leastFlops(longest int) float64 {
	forming, clique := 0.0, 0.0
	for j := range p.columns() {
		if length := float64(p.length(j)); p.length(j) <= longest && p.isSeparable(j) {
			forming += sparseFlop * length * length / 2
			clique = max(clique, length)
		}
	}
	return forming + clique*clique*clique/3
}

func (pl *plan) keepsSeparable(p *problem) bool {
	for _, j := range pl.kept {
		if p.isSeparable(j) {
			return true
		}
	}
	return false
}

// newPlan returns the plan that eliminates separable columns up to a length, or
// nil if it takes more flops than allowed.
func newPlan(ctx context.Context, p *problem, longest int, allowed float64) (*plan, error) {
	pl := &plan{slot: make([]int, p.columns())}
	short := sparse.NewMatrix(p.rows(), p.columns(), len(p.a.Index))
	for j := range pl.slot {
		if length := p.length(j); length <= longest && p.isSeparable(j) {
			index, value := p.a.Line(j)
			short.Index, short.Value = append(short.Index, index...), append(short.Value, value...)
			pl.slot[j] = -1
			pl.flops += sparseFlop * float64(length*length) / 2
		} else {
			pl.slot[j], pl.kept = len(pl.kept), append(pl.kept, j)
		}
		short.EndLine()
	}
	pl.short = short.Transpose()
	pl.layOut(p)
	var err error
	if pl.order, err = ldl.Order(ctx, pl.pattern); err != nil {
		return nil, err
	}
	if pl.flops += pl.order.Flops; pl.flops > allowed {
		pl = nil
	}
	return pl, nil
}

// layOut builds the lower triangle of the matrix, each line with its diagonal
// first. The entries that never change get their values.
func (pl *plan) layOut(p *problem) {
	kept, m := len(pl.kept), p.rows()
	k := sparse.NewMatrix(kept+m, kept+m, len(p.a.Index)+m)
	for at, j := range pl.kept {
		k.Add(at, 0)
		index, value := p.q.Line(j)
		for e, i := range index {
			if int(i) > j {
				k.Add(pl.slot[i], -value[e])
			}
		}
		index, value = p.a.Line(j)
		for e, i := range index {
			k.Add(kept+int(i), value[e])
		}
		k.EndLine()
	}
	seen := make([]int, m) // one more than the last row that met each
	for i := range m {
		k.Add(kept+i, 0)
		columns, _ := pl.short.Line(i)
		for _, j := range columns {
			index, _ := p.a.Line(int(j))
			for e := len(index) - 1; int(index[e]) > i; e-- {
				if other := index[e]; seen[other] != i+1 {
					seen[other] = i + 1
					k.Add(kept+int(other), 0)
				}
			}
		}
		k.EndLine()
	}
	pl.pattern = k
}
