// Package cuts finds inequalities that separate a relaxation's solution from
// the integer points. All of them rest on global bounds only, so they hold
// throughout the search.
//
// Most separators choose a weighted sum of rows and leave the rest to one
// rounding procedure: substitute bounds so that every variable is nonnegative,
// take the best of a lifted cover, a lifted flow cover and a complemented
// mixed-integer rounding, and substitute back. See Marchand and Wolsey,
// "Aggregation and mixed integer rounding to solve MIPs" (2001).
package cuts

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/implied"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A Separator is one family of cuts.
type Separator interface {
	// Separate offers its cuts to the round, until that is spent.
	Separate(r *Round)
}

// Separators returns one of each family, with its own workspace.
func Separators() []Separator {
	net := &networkView{}
	return []Separator{impliedBounds{}, &cliques{}, &cutSets{networkView: net}, &capacityCuts{networkView: net}, &aggregation{}, &gomory{}, &zeroHalf{}}
}

// A variable is a column or a row's activity, as the rounding sees it.
type variable struct {
	value, lower, upper float64
	integer             bool

	// The variable bounds nearest to a continuous column's value, if they are
	// at least as near as its own.
	below, above *implied.Bound
	room         float64 // from the value to the nearest bound of either sort
}

// A Round is the separation of one solution. Variable k is column k, or the
// activity of the relaxation's row k−n.
type Round struct {
	in    *instance.Instance
	dom   *domain.Domain
	lp    *relax.LP
	table *implied.Table
	pool  *Pool

	separators []Separator
	misses     []int // by separator: the rounds in a row that it has found nothing
	found      int   // cuts that the running separator has put in the pool

	x         []float64
	variables []variable
	rounder   rounder
	sum       sparse.Vector // over variables: a combination of rows, equal to zero
	draft     draft

	work, began, allowance int64
	stopped                func() error
}

// NewRound returns a reusable round that puts its cuts in a pool.
func NewRound(in *instance.Instance, dom *domain.Domain, lp *relax.LP, table *implied.Table, pool *Pool, separators []Separator) *Round {
	r := &Round{in: in, dom: dom, lp: lp, table: table, pool: pool, separators: separators, misses: make([]int, len(separators))}
	r.draft.Reset(in.Columns())
	return r
}

// Work returns a count of the entries visited so far.
func (r *Round) Work() int64 { return r.work }

// Run separates the relaxation's optimal solution. Each separator gets the given
// allowance of work, halved for each round in a row that it has found nothing.
func (r *Round) Run(ctx context.Context, allowance int64) {
	const mostHalvings = 4
	r.stopped = ctx.Err
	r.describe()
	for k, s := range r.separators {
		r.began, r.allowance, r.found = r.work, allowance>>r.misses[k], 0
		s.Separate(r)
		if r.found > 0 {
			r.misses[k] = 0
		} else {
			r.misses[k] = min(r.misses[k]+1, mostHalvings)
		}
	}
}

// spent reports whether the running separator must stop.
func (r *Round) spent() bool {
	return r.work > r.began+r.allowance || r.found >= mostFound || r.stopped() != nil
}

// mostFound caps the cuts that one separator adds in a round.
const mostFound = 500

func (r *Round) describe() {
	values, n := r.lp.Simplex.Values(), r.in.Columns()
	r.x = values[:n]
	r.variables = sparse.Resize(r.variables, len(values))
	r.sum.Reset(len(values))
	for k, value := range values {
		v := variable{value: value}
		if k < n {
			v.lower, v.upper, v.integer = r.dom.GlobalLower[k], r.dom.GlobalUpper[k], r.in.Integer[k]
		} else if row := r.lp.Row(k - n); row.Local {
			v.lower, v.upper = math.Inf(-1), math.Inf(1)
		} else {
			v.lower, v.upper, v.integer = row.Lower, row.Upper, row.Whole
		}
		down, up := value-v.lower, v.upper-value
		if k < n && !v.integer {
			v.below, down = r.nearest(r.table.Lower[k], value, -1, down)
			v.above, up = r.nearest(r.table.Upper[k], value, 1, up)
		}
		v.room = max(0, min(down, up))
		r.variables[k] = v
	}
	r.work += 4 * int64(len(values))
}

// nearest returns the variable bound that is nearest to a value, if it is no
// farther than distance, with the distance to the nearer of the two. Of equally
// near bounds it prefers one whose integer is fractional.
func (r *Round) nearest(bounds []implied.Bound, value, sign, distance float64) (*implied.Bound, float64) {
	var best *implied.Bound
	for k := range bounds {
		b := &bounds[k]
		if r.dom.GlobalLower[b.By] == r.dom.GlobalUpper[b.By] {
			continue
		}
		gap := max(0, sign*(b.At(r.x)-value))
		tied := gap <= distance+instance.Feasibility
		if gap < distance-instance.Feasibility || tied && (best == nil || !fractional(r.x[best.By]) && fractional(r.x[b.By])) {
			best, distance = b, gap
		}
	}
	r.work += 2 * int64(len(bounds))
	return best, distance
}

func fractional(v float64) bool { return math.Abs(v-math.RoundToEven(v)) > instance.Integrality }

// addRow adds weight·(a·x − activity) of row i to the sum.
func (r *Round) addRow(i int, weight float64) {
	row := r.lp.Row(i)
	for t, j := range row.Index {
		accumulate(&r.sum, j, weight*row.Value[t])
	}
	accumulate(&r.sum, int32(r.in.Columns()+i), -weight)
	r.work += 2 * int64(len(row.Index))
}

// placeholder stands for a sum that has cancelled, so that a listed place of a
// vector is never zero.
const placeholder = 1e-300

func accumulate(v *sparse.Vector, k int32, value float64) {
	old := v.Value[k]
	if old == 0 {
		v.Index = append(v.Index, k)
	}
	if v.Value[k] = old + value; v.Value[k] == 0 {
		v.Value[k] = placeholder
	}
}
