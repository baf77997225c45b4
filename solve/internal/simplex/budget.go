package simplex

import "context"

// A budget counts iterations, and says when a solve must stop.
type budget struct {
	v        *vertex
	progress func(Progress)
	limit    int     // iterations for each solve, or 0
	cutoff   float64 // unscaled
	deadline int64   // the work in all at which a solve is interrupted, or 0

	pause     func() (work int64) // see [Solver.SetPause]
	nextPause int64

	iterations int

	done         <-chan struct{}
	start, steps int // the iterations when the solve began, and its passes through a main loop
	nextReport   int64
}

const (
	// pollInterval is the number of passes between looks at the context.
	pollInterval = 8

	// reportInterval is the work between calls of the progress function.
	reportInterval = 30_000_000

	// A solve that takes this many passes, and as many again for each variable,
	// is going in circles.
	hopelessPasses, hopelessPassesEach = 20_000, 200
)

func (b *budget) begin(ctx context.Context) {
	b.done, b.start, b.steps = ctx.Done(), b.iterations, 0
	b.nextReport = b.v.work + b.v.factor.Work + reportInterval
}

// check is called once in each pass through a main loop.
func (b *budget) check(stage string) Status {
	if b.limit > 0 && b.iterations-b.start >= b.limit {
		return IterationLimit
	}
	if b.steps++; b.steps%pollInterval != 1 {
		return running
	}
	if work := b.v.work + b.v.factor.Work; b.pause != nil {
		for work >= b.nextPause && !b.ended() {
			b.nextPause += b.pause()
		}
	}
	if b.ended() || b.deadline > 0 && b.v.work+b.v.factor.Work >= b.deadline {
		return Interrupted
	}
	if b.steps > hopelessPasses+hopelessPassesEach*len(b.v.state) || b.v.setbacks > hopelessSetbacks {
		return Failed
	}
	if work := b.v.work + b.v.factor.Work; b.progress != nil && work >= b.nextReport {
		b.nextReport = work + reportInterval
		b.report(stage)
	}
	return running
}

func (b *budget) ended() bool {
	select {
	case <-b.done:
		return true
	default:
		return false
	}
}

func (b *budget) report(stage string) {
	p := Progress{Stage: stage, Iterations: b.iterations, Objective: b.v.lp.unscaleObjective(b.v.objective())}
	for position := range b.v.rows {
		p.Infeasibility += max(0, b.v.rows[position].violation())
	}
	b.progress(p)
}
