package diagnose

import (
	"context"
	"slices"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// A judge tells whether ordered sets of conditions can be met.
type judge interface {
	// refute returns a proof that uses only conditions of the set. If there is
	// none, sure says whether the set is known to be met.
	refute(ctx context.Context, set []condition) (pr *proof, sure bool)
}

// A meter counts the work of solves on one LP, in matrix entries visited. It stands
// in for a clock, so that where a search stops is the same on every run.
type meter struct{ size, work int }

// pivotsPerPass is how many pivots take about as long as one pass over the matrix.
const pivotsPerPass = 10

func newMeter(p *model.Problem) meter {
	return meter{size: len(p.Rows) + len(p.Columns) + p.Nonzeros()}
}

func (m *meter) charge(s *model.Solution) { m.work += m.size * (1 + s.Iterations/pivotsPerPass) }

// A linearJudge judges subsets of one pool of linear conditions, each from the
// basis that the last one left.
type linearJudge struct {
	source *source
	part   *part
	lp     *solve.LP

	inForce, wanted [][2]float64 // the limits of the part's columns, then of its rows
	meter           meter
}

// newLinearJudge returns a judge that starts at the basis of a proof, if one is given.
func newLinearJudge(s *source, pool []condition, start *proof) (*linearJudge, error) {
	t := s.restrict(pool)
	var opts solve.Options
	if start != nil {
		opts.Basis = t.basisOf(start)
	}
	lp, err := solve.NewLP(t.Problem, opts)
	if err != nil {
		return nil, err
	}
	items := len(t.Columns) + len(t.Rows)
	j := &linearJudge{source: s, part: t, lp: lp, meter: newMeter(t.Problem)}
	j.inForce, j.wanted = make([][2]float64, items), make([][2]float64, items)
	j.limitsOf(pool, j.inForce)
	return j, nil
}

// basisOf returns states in which every member of a proof but the first is at its
// limit. If the proof is irreducible, the dual simplex method finds it again from
// there without a pivot. The solver makes the count of basics right.
func (t *part) basisOf(pr *proof) *model.Basis {
	basic := []model.State{model.Basic}
	b := &model.Basis{Columns: slices.Repeat(basic, len(t.Columns)), Rows: slices.Repeat(basic, len(t.Rows))}
	for _, c := range pr.set[1:] {
		state := [...]model.State{Lower: model.AtLower, Upper: model.AtUpper}[c.side]
		if c.kind == rowLimit {
			b.Rows[t.row(c.index)] = state
		} else {
			b.Columns[t.column(c.index)] = state
		}
	}
	return b
}

// item returns the place of a condition's row or column in the lists of limits.
func (j *linearJudge) item(c condition) int {
	if c.kind == rowLimit {
		return len(j.part.Columns) + j.part.row(c.index)
	}
	return j.part.column(c.index)
}

func (j *linearJudge) limitsOf(set []condition, limits [][2]float64) {
	for k := range limits {
		limits[k] = [2]float64{-model.Inf(), model.Inf()}
	}
	for _, c := range set {
		limits[j.item(c)][c.side] = c.limit(j.source.Problem)
	}
}

func (j *linearJudge) refute(ctx context.Context, set []condition) (*proof, bool) {
	j.limitsOf(set, j.wanted)
	for k, limits := range j.wanted {
		switch n := len(j.part.Columns); {
		case limits == j.inForce[k]:
		case k < n:
			j.lp.SetColumnBounds(k, limits[Lower], limits[Upper])
		default:
			j.lp.SetRowLimits(k-n, limits[Lower], limits[Upper])
		}
	}
	j.inForce, j.wanted = j.wanted, j.inForce
	solution := j.lp.Solve(ctx)
	j.meter.charge(solution)
	if solution.Status != model.Infeasible {
		return nil, solution.Status == model.Optimal
	}
	basis := j.lp.Basis()
	isBasic := func(c condition) bool {
		if c.kind == rowLimit {
			return basis.Rows[j.part.row(c.index)] == model.Basic
		}
		return basis.Columns[j.part.column(c.index)] == model.Basic
	}
	isLifted := func(c condition) bool { return !isFinite(j.inForce[j.item(c)][c.side]) }
	pr := j.source.weigh(j.part.nonzeroWeights(solution.Farkas), func(bound condition) bool { return !isBasic(bound) && !isLifted(bound) })
	if pr == nil || slices.ContainsFunc(pr.set, isLifted) {
		return nil, false
	}
	// The nonbasic rows and columns are linearly independent. So if just one member
	// is basic, the weights are the members' only dependence, and without any one of
	// them the rest can all be met with equality.
	pr.minimal = len(keep(pr.set, isBasic)) == 1
	return pr, true
}

// A searchJudge judges any conditions, each set by a solve of its own.
type searchJudge struct {
	source  *source
	options solve.Options
	nodes   int // so far
}

func (j *searchJudge) refute(ctx context.Context, set []condition) (*proof, bool) {
	if j.source.indivisibleRow(set) != nil {
		return &proof{set: set}, true
	}
	solution, err := solve.Solve(ctx, j.source.restrict(set).Problem, j.options)
	if err != nil {
		return nil, false // a part may be beyond the solver where the whole was not
	}
	j.nodes += solution.Nodes
	if solution.Status == model.Infeasible {
		return &proof{set: set}, true
	}
	return nil, solution.Values != nil && solution.Status != model.Failed
}
