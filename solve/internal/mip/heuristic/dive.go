package heuristic

import (
	"cmp"
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// A diveRule says which way to round a fractional column, and how much it
// would regret that.
type diveRule func(e *Env, j int32, value float64) (up bool, regret float64)

// A Dive rounds one column at a time and solves again, turning back one step
// when that fails.
type Dive struct {
	rule   diveRule
	guided bool // the rule needs an incumbent
}

// Dives returns a dive for each rule.
func Dives() []Heuristic {
	return []Heuristic{Dive{rule: byPseudocost}, Dive{rule: byLength}, Dive{rule: byLocks}, Dive{rule: byIncumbent, guided: true}}
}

// Applies implements [Heuristic].
func (h Dive) Applies(e *Env) bool { return !h.guided || e.Incumbent() != nil }

// Run implements [Heuristic].
func (h Dive) Run(ctx context.Context, e *Env, work int64) {
	e.dive(ctx, h.rule, work, func() bool { return true })
}

// dive takes steps for as long as they succeed and are wanted. It rounds one column a step
// if it would end within the work at that rate, and otherwise several.
func (e *Env) dive(ctx context.Context, rule diveRule, work int64, wanted func() bool) {
	defer e.LP.Simplex.Allow(work)()
	began, batch := e.Work(), 1
	e.excursion(func() {
		for steps := int64(1); e.diveStep(ctx, rule, batch) && wanted(); steps++ {
			spent := e.Work() - began
			if spent >= work {
				return
			}
			stepsLeft := (work - spent) / (spent/steps + 1)
			batch = 1 + int(stepsPerFraction*float64(len(e.fractional))/float64(max(fewestSteps, stepsLeft)))
		}
	})
}

const (
	// stepsPerFraction is how many roundings a dive expects to make for each fractional column.
	stepsPerFraction = 0.5
	// fewestSteps is how many it plans to take, however little work it has left.
	fewestSteps = 4
)

// A rounding is a step that a dive could take.
type rounding struct {
	domain.Change
	regret float64
}

// diveStep rounds up to batch columns, and reports whether the dive can go on.
func (e *Env) diveStep(ctx context.Context, rule diveRule, batch int) bool {
	x := e.LP.X()
	e.Charge(int64(len(x)))
	if e.fractional = e.In.Fractional(e.fractional[:0], x); len(e.fractional) == 0 {
		e.Submit(x)
		return false
	}
	e.RoundWithinSlack(e.fractional)
	e.roundings = e.roundings[:0]
	for _, j := range e.fractional {
		up, regret := rule(e, j, x[j])
		c := domain.AtMost(j, math.Floor(x[j]))
		if up {
			c = domain.AtLeast(j, math.Ceil(x[j]))
		}
		if instance.Finite(regret) && !e.Domain.Holds(c) {
			e.roundings = append(e.roundings, rounding{c, regret})
		}
	}
	if len(e.roundings) == 0 {
		return false
	}
	byRegret := func(a, b rounding) int { return cmp.Compare(a.regret, b.regret) }
	best := slices.MinFunc(e.roundings, byRegret).Change
	if batch > 1 {
		slices.SortStableFunc(e.roundings, byRegret)
		if e.descendMany(ctx, e.roundings[:min(batch, len(e.roundings))]) {
			return true
		}
	}
	return e.descend(ctx, best) || e.descend(ctx, e.Domain.Opposite(best))
}

// descendMany makes those changes that propagation allows, and solves once; or undoes
// them all and returns false.
func (e *Env) descendMany(ctx context.Context, batch []rounding) bool {
	d, level := e.Domain, e.Domain.Level()
	for _, r := range batch {
		if !d.Holds(r.Change) && !d.Holds(d.Opposite(r.Change)) && !d.Try(r.Change) {
			d.Backtrack(d.Level() - 1)
		}
	}
	if d.Level() > level && e.LP.Probe(ctx, e.iterationLimit()) == simplex.Optimal {
		return true
	}
	d.Backtrack(level)
	return false
}

// descend makes a change and solves, or undoes it and returns false.
func (e *Env) descend(ctx context.Context, c domain.Change) bool {
	d := e.Domain
	if !d.Try(c) {
		e.History.Blame(d.Learn())
	} else if status := e.LP.Probe(ctx, e.iterationLimit()); status == simplex.Optimal {
		return true
	} else if status == simplex.Infeasible || status == simplex.Cutoff {
		e.History.Blame(e.LP.Learn(status))
	}
	d.Backtrack(d.Level() - 1)
	return false
}

// iterationLimit keeps one hard solve from taking all of a heuristic's work.
func (e *Env) iterationLimit() int { return 1000 + e.LP.Rows() }

// distance returns how far rounding moves a value.
func distance(value float64, up bool) float64 {
	if up {
		return math.Ceil(value) - value
	}
	return value - math.Floor(value)
}

// byPseudocost takes the column whose other direction is dearest by comparison.
func byPseudocost(e *Env, j int32, value float64) (up bool, regret float64) {
	const decisive = 0.3 // a fraction this near to whole decides the direction
	downGain, upGain := e.History.Gains(j, value)
	up = distance(value, true) < decisive || distance(value, false) > decisive && upGain < downGain
	if up {
		return true, math.Sqrt(distance(value, true)) * (1 + upGain) / (1 + downGain)
	}
	return false, math.Sqrt(distance(value, false)) * (1 + downGain) / (1 + upGain)
}

// byLength pays least for each row that the column touches, which suits
// covering and partitioning.
func byLength(e *Env, j int32, value float64) (up bool, regret float64) {
	cost, a := e.In.LP.Cost[j], e.In.LP.A
	up = cost >= 0
	return up, (math.Abs(cost) + instance.Feasibility) * distance(value, up) / float64(a.Start[j+1]-a.Start[j]+1)
}

// byLocks rounds against the objective where one direction is free, since the
// free one can wait; otherwise it goes the way that endangers fewest rows.
func byLocks(e *Env, j int32, value float64) (up bool, regret float64) {
	upLocks, downLocks := e.In.UpLocks[j], e.In.DownLocks[j]
	up = upLocks < downLocks || upLocks == downLocks && distance(value, true) < 0.5
	if upLocks == 0 || downLocks == 0 {
		return up, float64(len(e.In.RowLower)) + distance(value, up)
	}
	return up, float64(min(upLocks, downLocks)) + distance(value, up)
}

// byIncumbent rounds towards the best solution.
func byIncumbent(e *Env, j int32, value float64) (up bool, regret float64) {
	up = e.Incumbent()[j] > value
	return up, distance(value, up)
}
