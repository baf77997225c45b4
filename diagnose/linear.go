package diagnose

import (
	"context"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// shrinkLinear returns a small irreducible proof for linear conditions, given any.
func (f *finder) shrinkLinear(ctx context.Context, pool []condition, first *proof) (*proof, error) {
	f.report("a conflict of %d rows; looking for a smaller one", countRows(first.set, f.isSuspect))
	best, err := f.filterLinear(ctx, pool, first)
	if err != nil || countRows(best.set, f.isSuspect) <= 2 && f.flaws(best) == 0 {
		return best, err
	}
	sparse, err := f.sparseProof(ctx, pool, len(best.set))
	if err != nil || sparse == nil {
		return best, err
	}
	if sparse, err = f.filterLinear(ctx, pool, sparse); err != nil {
		return nil, err
	}
	if sparse.minimal && !best.minimal || sparse.minimal == best.minimal && f.isBetter(sparse, best) {
		return sparse, nil
	}
	return best, nil
}

// flaws ranks how hard a proof is for another solver to confirm: 0 if it is firm
// and not delicate.
func (f *finder) flaws(pr *proof) int {
	return int(2*oneIf(pr.firmness(f.Problem) < 1) + oneIf(pr.delicate))
}

// isBetter prefers a proof that is easy to confirm, and then a short one.
func (f *finder) isBetter(a, b *proof) bool {
	rank := func(pr *proof) []int { return []int{f.flaws(pr), countRows(pr.set, f.isSuspect), len(pr.set)} }
	return slices.Compare(rank(a), rank(b)) < 0
}

// sparseProof returns the best proof that a search of the alternative polyhedron
// comes to, or nil.
func (f *finder) sparseProof(ctx context.Context, pool []condition, toBeat int) (*proof, error) {
	alternative, behind := f.alternative(pool, func(row int) float64 { return oneIf(f.isSuspect(row)) * f.rowSize(row) })
	var best *proof
	err := sparseVertices(ctx, alternative, toBeat, func(weights []float64) {
		var rows []model.Entry
		for k, c := range behind {
			if c.kind != rowLimit || weights[k] <= 0 {
				continue
			}
			if last := len(rows) - 1; last >= 0 && rows[last].Row == c.index {
				return // with both limits of a row, it is a vertex only through slack
			}
			rows = append(rows, model.Entry{Row: c.index, Value: c.side.sign() * weights[k]})
		}
		pr := f.weigh(rows, nil)
		if pr == nil || slices.ContainsFunc(pr.set, func(c condition) bool { return !contains(pool, c) }) {
			return
		}
		if best == nil || f.isBetter(pr, best) {
			best = pr
		}
	})
	return best, err
}

// filterWork caps the work of trying to drop the rows of a proof that is
// irreducible already, in the hope that further bounds can take their place.
const filterWork = 20_000_000

// filterLinear makes a proof irreducible, working on its own rows alone.
func (f *finder) filterLinear(ctx context.Context, pool []condition, start *proof) (*proof, error) {
	pool = f.around(pool, start.set)
	judge, err := newLinearJudge(f.source, pool)
	if err != nil {
		return nil, err
	}
	sieve := &filter{judge: judge, pool: pool, best: start}
	sieve.acceptable = func(pr *proof) bool { return f.flaws(pr) <= f.flaws(sieve.best) }
	sieve.retry(ctx, pool)
	if f.family == nil && !slices.Contains(f.trusted, true) {
		sieve.spent = func() bool { return sieve.best.minimal && judge.meter.work > filterWork }
	}
	f.filterRows(ctx, sieve)
	sieve.acceptable, sieve.spent = nil, nil
	if !sieve.best.minimal {
		sieve.retry(ctx, sieve.best.set)
	}
	if !sieve.best.minimal {
		sure := sieve.pass(ctx, eachOf(rowLimit, columnBound))
		sieve.best.minimal = sieve.best.minimal || sure
	}
	return sieve.best, nil
}
