package diagnose

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"slices"

	"github.com/lpkit-go/lpkit/internal/algebra"
	"github.com/lpkit-go/lpkit/internal/family"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// A finder finds conflicts among the conditions of one model.
type finder struct {
	*source
	trusted  []bool // by row
	family   []int  // by row, the first row of its family; nil unless grouping
	progress func(string)
}

func newFinder(p *model.Problem, opts Options) (*finder, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	trusted, err := markRows(p, opts.Trusted)
	if err != nil {
		return nil, err
	}
	f := &finder{source: newSource(p), trusted: trusted, progress: opts.Progress}
	if opts.Group {
		f.family = make([]int, len(p.Rows))
		for _, group := range family.Groups(len(p.Rows), func(i int) string { return algebra.RowName(p, i) }) {
			for _, i := range group.Members {
				f.family[i] = group.Members[0]
			}
		}
	}
	return f, nil
}

func markRows(p *model.Problem, rows []int) ([]bool, error) {
	marked := make([]bool, len(p.Rows))
	for _, i := range rows {
		if i < 0 || i >= len(p.Rows) {
			return nil, fmt.Errorf("there is no row %d", i)
		}
		marked[i] = true
	}
	return marked, nil
}

func (f *finder) isTrusted(row int) bool { return f.trusted[row] }
func (f *finder) isSuspect(row int) bool { return !f.trusted[row] }

func (f *finder) report(format string, args ...any) {
	if f.progress != nil {
		f.progress(fmt.Sprintf(format, args...))
	}
}

// solveOptions passes a solver's progress on.
func (f *finder) solveOptions() solve.Options {
	if f.progress == nil {
		return solve.Options{}
	}
	return solve.Options{Progress: func(at solve.Progress) { f.report("solving: %d iterations, %d nodes", at.Iterations, at.Nodes) }}
}

func (f *finder) linear(pool []condition) []condition {
	return keep(pool, func(c condition) bool { return c.isLinear(f.Problem) })
}

// evident returns a proof that takes no solve, or nil.
func (f *finder) evident(pool []condition) *proof {
	if pr := f.crossedLimits(pool); pr != nil {
		return pr
	}
	return f.loneRow(f.linear(pool), f.isSuspect)
}

// find returns a small proof that a pool of conditions cannot be met, or
// ErrFeasible. The solver's verdict on the whole model may be given to save time.
func (f *finder) find(ctx context.Context, pool []condition, known *model.Solution) (*proof, error) {
	if pr := f.evident(pool); pr != nil {
		return pr, nil
	}
	linear := f.linear(pool)
	first, err := f.refuteLinear(ctx, linear, known)
	switch {
	case err == nil:
		return f.shrinkLinear(ctx, linear, first)
	case !errors.Is(err, ErrFeasible) || len(linear) == len(pool) && known == nil:
		return nil, err
	}
	return f.findBySearch(ctx, pool, known)
}

// refuteLinear returns some proof that linear conditions cannot be met.
func (f *finder) refuteLinear(ctx context.Context, pool []condition, known *model.Solution) (*proof, error) {
	if known != nil && known.Farkas != nil {
		var weights []model.Entry
		for i, weight := range known.Farkas {
			if weight != 0 {
				weights = append(weights, model.Entry{Row: i, Value: weight})
			}
		}
		if pr := f.weigh(weights); pr != nil {
			return pr, nil
		}
	}
	t := f.restrict(pool)
	solution, err := solve.Solve(ctx, t.Problem, f.solveOptions())
	if err = cmp.Or(err, notInfeasible(ctx, solution)); err != nil {
		return nil, err
	}
	if pr := f.weigh(t.nonzeroWeights(solution.Farkas)); pr != nil {
		return pr, nil
	}
	return nil, fmt.Errorf("%w: the proof of infeasibility is lost in rounding", ErrUnsolved)
}

// notInfeasible returns the error for any verdict other than infeasible.
func notInfeasible(ctx context.Context, s *model.Solution) error {
	switch {
	case s == nil || s.Status == model.Infeasible:
		return nil
	case s.Values != nil && s.Status != model.Failed:
		return ErrFeasible
	default:
		return unsolved(ctx, s)
	}
}

// unsolved returns the error for a solve that ended without a verdict.
func unsolved(ctx context.Context, s *model.Solution) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	return fmt.Errorf("%w: %s", ErrUnsolved, cmp.Or(s.Reason, s.Status.String()))
}

// around returns the conditions of the pool on the rows of a set, on their
// families and on trusted rows, with those on the columns that they hold.
func (f *finder) around(pool, set []condition) []condition {
	chosen := make([]bool, len(f.Rows))
	unit := func(i int) int {
		if f.family != nil {
			return f.family[i]
		}
		return i
	}
	for _, c := range set {
		if c.kind == rowLimit {
			chosen[unit(c.index)] = true
		}
	}
	return f.withoutIdleColumns(keep(pool, func(c condition) bool {
		return c.kind != rowLimit || chosen[unit(c.index)] || f.trusted[c.index]
	}))
}

// shrinkLinear returns a small irreducible proof, given any.
func (f *finder) shrinkLinear(ctx context.Context, pool []condition, first *proof) (*proof, error) {
	f.report("a conflict of %d rows; looking for a smaller one", countRows(first.set, f.isSuspect))
	best, err := f.filterLinear(ctx, f.around(pool, first.set), first)
	if err != nil || countRows(best.set, f.isSuspect) <= 2 && best.firmness(f.Problem) == 1 {
		return best, err
	}
	alternative, behind := f.alternative(pool, func(row int) float64 {
		if f.trusted[row] {
			return 0
		}
		return f.rowSize(row)
	})
	var support []condition
	err = sparseVertices(ctx, alternative, func(weights []float64) {
		var rows []condition
		for k, c := range behind {
			if c.kind == rowLimit && weights[k] > 0 {
				rows = append(rows, c)
			}
		}
		if support == nil || countRows(rows, f.isSuspect) < countRows(support, f.isSuspect) {
			support = rows
		}
	})
	if err != nil || support == nil {
		return best, err
	}
	other, err := f.filterLinear(ctx, f.around(pool, support), nil)
	if other != nil && f.isBetter(other, best) {
		best = other
	}
	return best, err
}

// isBetter prefers a firm proof, then an irreducible one, then a short one.
func (f *finder) isBetter(a, b *proof) bool {
	rank := func(pr *proof) []float64 {
		doubt := 1.0
		if pr.minimal {
			doubt = 0
		}
		return []float64{-pr.firmness(f.Problem), doubt, float64(countRows(pr.set, f.isSuspect)), float64(len(pr.set))}
	}
	return slices.Compare(rank(a), rank(b)) < 0
}

// filterWork caps the work of trying to drop the rows of a proof that is
// irreducible already, in the hope that further bounds can take their place.
const filterWork = 20_000_000

// filterLinear returns an irreducible proof within a pool, or else the fallback.
func (f *finder) filterLinear(ctx context.Context, pool []condition, fallback *proof) (*proof, error) {
	judge, err := newLinearJudge(f.source, pool)
	if err != nil {
		return nil, err
	}
	first, _ := judge.refute(ctx, pool)
	if first == nil || fallback != nil && first.firmness(f.Problem) < fallback.firmness(f.Problem) {
		first = fallback
	}
	if first == nil {
		return nil, nil
	}
	sieve := &filter{judge: judge, pool: pool, best: first}
	sieve.acceptable = func(pr *proof) bool { return pr.firmness(f.Problem) >= first.firmness(f.Problem) }
	if f.family == nil && !slices.Contains(f.trusted, true) {
		sieve.spent = func() bool { return sieve.best.minimal && judge.work > filterWork }
	}
	f.filterRows(ctx, sieve)
	if !sieve.best.minimal {
		sieve.acceptable = nil
		sure := sieve.pass(ctx, eachOf(rowLimit, columnBound))
		sieve.best.minimal = sieve.best.minimal || sure
	}
	return sieve.best, nil
}

// filterRows drops families, then suspect rows, then trusted ones, so that each
// is judged with all of the later ones in force.
func (f *finder) filterRows(ctx context.Context, sieve *filter) (sure bool) {
	if f.family != nil {
		sieve.pass(ctx, func(c condition) (condition, bool) {
			if c.kind != rowLimit || f.trusted[c.index] {
				return c, false
			}
			return condition{index: f.family[c.index]}, true
		})
	}
	sure = sieve.pass(ctx, wholeRows(f.isSuspect))
	return sieve.pass(ctx, wholeRows(f.isTrusted)) && sure
}

// Each test of a part may take this many times the nodes of the whole, and at
// least leastNodes. A part can be far harder, or endless once bounds are gone.
const (
	nodeAllowance = 4
	leastNodes    = 2000
)

// briefSearch is for the many small solves that an explanation can do without. One
// thread makes their answers the same on every machine.
var briefSearch = solve.Options{NodeLimit: leastNodes, Threads: 1}

// findBySearch finds a proof for a pool whose linear relaxation can be met.
func (f *finder) findBySearch(ctx context.Context, pool []condition, known *model.Solution) (*proof, error) {
	judge := &searchJudge{source: f.source, options: briefSearch}
	start := f.shortcut(ctx, judge, pool)
	if start == nil {
		if known == nil {
			solution, err := solve.Solve(ctx, f.restrict(pool).Problem, f.solveOptions())
			if err = cmp.Or(err, notInfeasible(ctx, solution)); err != nil {
				return nil, err
			}
			known = solution
		}
		judge.options.NodeLimit = max(leastNodes, nodeAllowance*known.Nodes)
		start = pool
	}
	sieve := &filter{judge: judge, pool: start, best: &proof{set: start}, halving: true}
	sieve.acceptable = func(pr *proof) bool {
		f.report("a conflict of %d rows; looking for a smaller one", countRows(pr.set, f.isSuspect))
		return true
	}
	sure := f.filterRows(ctx, sieve)
	sure = sieve.pass(ctx, eachOf(orderedSet)) && sure
	sieve.pool = f.withoutIdleColumns(sieve.pool)
	if len(sieve.pool) < len(sieve.best.set) {
		sieve.best = &proof{set: sieve.pool}
	}
	for _, unitOf := range []grouping{eachOf(integrality, semiGap), eachOf(columnBound), f.twoSidedRows(sieve.pool)} {
		sure = sieve.pass(ctx, unitOf) && sure
	}
	sieve.best.minimal = sure
	return sieve.best, nil
}

// shortcut returns a small part of the pool that cannot be met, if divisibility
// or a chain of bounds shows one.
func (f *finder) shortcut(ctx context.Context, judge judge, pool []condition) []condition {
	var rows []condition
	if m := f.indivisibleRow(pool); m != nil {
		rows = []condition{{index: m.row}}
	} else if ch := f.propagate(pool, -1); ch != nil {
		used := ch.rows()
		rows = keep(pool, func(c condition) bool { return c.kind == rowLimit && used[c.index] })
	} else {
		return nil
	}
	part := f.around(pool, rows)
	if pr, _ := judge.refute(ctx, part); pr == nil {
		return nil
	}
	return part
}

// twoSidedRows makes a unit of each limit of the rows that have two in a set.
func (f *finder) twoSidedRows(set []condition) grouping {
	return func(c condition) (condition, bool) {
		return c, c.kind == rowLimit && contains(set, condition{c.index, rowLimit, c.side.opposite()})
	}
}
