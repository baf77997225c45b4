package heuristic

import (
	"context"
	"math"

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
	limit := e.Work() + work
	e.excursion(func() {
		for going := true; going && e.Work() < limit; {
			going = e.diveStep(ctx, h.rule)
		}
	})
}

// diveStep rounds one column, and reports whether the dive can go on.
func (e *Env) diveStep(ctx context.Context, rule diveRule) bool {
	x := e.LP.X()
	e.Charge(int64(len(x)))
	if e.fractional = e.In.Fractional(e.fractional[:0], x); len(e.fractional) == 0 {
		e.Submit(x)
		return false
	}
	e.RoundWithinSlack(e.fractional)
	var best domain.Change
	least := math.Inf(1)
	for _, j := range e.fractional {
		up, regret := rule(e, j, x[j])
		if regret < least {
			best, least = domain.AtMost(j, math.Floor(x[j])), regret
			if up {
				best = domain.AtLeast(j, math.Ceil(x[j]))
			}
		}
	}
	if !instance.Finite(least) || e.Domain.Holds(best) {
		return false
	}
	return e.descend(ctx, best) || e.descend(ctx, e.Domain.Opposite(best))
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
