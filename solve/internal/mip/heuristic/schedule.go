package heuristic

import (
	"context"
)

// successWorth is how many times more work a heuristic gets for each success.
const successWorth = 2

// A Schedule shares work among heuristics, favouring those that succeed.
type Schedule struct {
	arms      []arm
	Work      int64 // spent by all
	Successes int
	Calls     int
}

type arm struct {
	Heuristic
	weight    float64 // its share of the work, before any success
	work      int64
	successes int
}

// Add puts a heuristic on the schedule with a share of the work.
func (s *Schedule) Add(h Heuristic, weight float64) {
	s.arms = append(s.arms, arm{Heuristic: h, weight: weight})
}

// RunNext runs the heuristic that is furthest behind its share, counting this call. The function
// improvements counts the best solutions found so far.
func (s *Schedule) RunNext(ctx context.Context, e *Env, work int64, improvements func() int) {
	var next *arm
	least := 0.0
	for k := range s.arms {
		a := &s.arms[k]
		if used := float64(a.work+work) / a.weight / float64(1+successWorth*a.successes); a.Applies(e) && (next == nil || used < least) {
			next, least = a, used
		}
	}
	if next == nil {
		return
	}
	began, before := e.Work(), improvements()
	next.Run(ctx, e, work)
	spent := e.Work() - began + e.In.Size()
	next.work, s.Work, s.Calls = next.work+spent, s.Work+spent, s.Calls+1
	if improvements() > before {
		next.successes++
		s.Successes++
	}
}
