package branch

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// A Node is what a rule is told of the node to be divided. Its relaxation is
// solved, and is so again when the rule returns.
type Node struct {
	X          []float64
	Objective  float64
	Fractional []int32

	Reliability float64 // the trials after which a pseudocost is trusted
	Iterations  int     // for each side of a strong branching
	Work        int64   // after which no more strong branchings begin
}

// A Child is one side of a branching.
type Child struct {
	Change   domain.Change
	Bound    float64
	Gain     float64 // expected
	Observed bool    // its outcome is in the history already
}

// A Decision is a branching, unless one side of some column proved hopeless.
type Decision struct {
	Down, Up Child
	Forced   []domain.Change // if not empty, make these changes instead
}

// A Rule chooses how to divide a node.
type Rule interface {
	// Choose picks a fractional column.
	Choose(ctx context.Context, n *Node) Decision
	// Worth returns the share of its work that the rule has earned. On a degenerate
	// relaxation, trying branchings tells it nothing.
	Worth() float64
	// ChooseSplit picks one of some splits, with the part to explore first in
	// front; or returns the only part of one that is not hopeless.
	ChooseSplit(ctx context.Context, n *Node, splits []Split) (parts [2][]domain.Change, forced []domain.Change)
}

// lookahead is how many strong branchings in a row may fail to find a better
// column.
const lookahead = 8

// tellingGain is the least relative rise in the bound that tells columns apart.
const tellingGain = 1e-7

// Reliability is the rule of the package's documentation.
type Reliability struct {
	History *History
	Domain  *domain.Domain
	LP      *relax.LP

	splitGains []splitGains // by constraint
	usualSplit splitGains
	candidates []candidate
	snapshot   simplex.Snapshot

	tried, telling int // strong branchings, and those that moved the bound or closed a side
}

type candidate struct {
	column int32
	score  float64
}

// Choose implements [Rule].
func (r *Reliability) Choose(ctx context.Context, n *Node) Decision {
	best, first := candidate{score: -1}, candidate{score: -1}
	r.candidates = r.candidates[:0]
	for _, j := range n.Fractional {
		down, up := r.History.Gains(j, n.X[j])
		c := candidate{j, r.History.score(j, down, up)}
		if c.score > first.score {
			first = c
		}
		if r.History.trials(j) < n.Reliability {
			r.candidates = append(r.candidates, c)
		} else if c.score > best.score {
			best = c
		}
	}
	if len(r.candidates) == 0 || n.Work <= 0 || len(n.Fractional) == 1 {
		return r.expected(n, first.column)
	}
	slices.SortStableFunc(r.candidates, func(a, b candidate) int { return cmp.Compare(b.score, a.score) })
	return r.strongBranch(ctx, n, best)
}

// Worth implements [Rule].
func (r *Reliability) Worth() float64 {
	const benefitOfDoubt, enough = 2, 0.5
	return min(1, float64(r.telling+benefitOfDoubt)/float64(r.tried+benefitOfDoubt)/enough)
}

// expected returns the branching on column j, as the history foresees it.
func (r *Reliability) expected(n *Node, j int32) Decision {
	down, up := r.History.Gains(j, n.X[j])
	return Decision{
		Down: Child{Change: domain.AtMost(j, math.Floor(n.X[j])), Bound: n.Objective, Gain: down},
		Up:   Child{Change: domain.AtLeast(j, math.Ceil(n.X[j])), Bound: n.Objective, Gain: up},
	}
}

// strongBranch tries the unreliable candidates against the best reliable one.
func (r *Reliability) strongBranch(ctx context.Context, n *Node, best candidate) Decision {
	decision := r.expected(n, best.column)
	r.LP.Save(&r.snapshot)
	limit, misses := r.work()+n.Work, 0
	for _, c := range r.candidates {
		tried := r.expected(n, c.column)
		r.tried++
		for _, child := range [2]*Child{&tried.Up, &tried.Down} {
			if !r.try(ctx, n, child) {
				r.telling++
				return Decision{Forced: []domain.Change{r.Domain.Opposite(child.Change)}}
			}
		}
		if max(tried.Down.Gain, tried.Up.Gain) > tellingGain*(1+math.Abs(n.Objective)) {
			r.telling++
		}
		misses++
		if score := r.History.score(c.column, tried.Down.Gain, tried.Up.Gain); score > best.score {
			best, decision, misses = candidate{c.column, score}, tried, 0
		}
		if misses == lookahead || r.work() > limit || ctx.Err() != nil {
			break
		}
	}
	return decision
}

// try propagates and partly solves a child, and reports whether it may hold an
// improving solution.
func (r *Reliability) try(ctx context.Context, n *Node, child *Child) bool {
	c := child.Change
	t := r.probe(ctx, n, c)
	if t.measured {
		child.Gain, child.Observed = t.gain, true
		r.History.Observe(Outcome{Change: c, Gain: t.gain / math.Abs(c.Value-n.X[c.Column]), Inferences: t.inferences})
	}
	if t.proved {
		child.Bound = n.Objective + t.gain
	}
	if t.hopeless {
		r.History.Observe(Outcome{Change: c, Pruned: true})
	}
	return !t.hopeless
}

// A trial is the outcome of one side of a strong branching.
type trial struct {
	gain       float64
	measured   bool // the gain is that of a solve, perhaps unfinished
	proved     bool // the gain is that of an optimum
	hopeless   bool // the side holds no improving solution
	inferences int
}

// probe makes changes, propagates and partly solves, and then returns to the
// saved state.
func (r *Reliability) probe(ctx context.Context, n *Node, changes ...domain.Change) trial {
	d := r.Domain
	if !d.Try(changes...) {
		r.History.Blame(d.Learn())
		d.Backtrack(d.Level() - 1)
		return trial{hopeless: true}
	}
	status := r.LP.Bound(ctx, n.Iterations)
	t := trial{
		measured:   status == simplex.Optimal || status == simplex.IterationLimit || status == simplex.Cutoff,
		proved:     status == simplex.Optimal,
		hopeless:   status == simplex.Infeasible || status == simplex.Cutoff,
		inferences: d.LevelLength() - len(changes),
	}
	if t.measured {
		t.gain = max(0, r.LP.Objective()-n.Objective)
	}
	if t.hopeless {
		r.History.Blame(r.LP.Learn(status))
	}
	d.Backtrack(d.Level() - 1)
	r.LP.Restore(&r.snapshot)
	return t
}

func (r *Reliability) work() int64 { return r.LP.Work() + r.Domain.Work() }
