package mip

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// reducedTolerance is what a point may miss a presolved row by. It is coarser than
// usual, since such rows carry rounding and only the original's are exact.
const reducedTolerance = 2e-6

// A judge decides whether points of a stage are solutions of the original.
type judge struct {
	job              *job
	stage            *stage
	relaxation       *simplex.Solver // of the stage; may be nil
	reduced, initial *polisher       // made when first needed
	drift            []float64       // where the local method last ran away, if it did
	asked            int             // the count of unlisted rows that the polishers have
	work             int64
}

// A verdict is what became of a point.
type verdict struct {
	incumbent           // its objective is infinite if the point is no solution
	point     []float64 // the same solution in the stage's columns

	// final says that no other point with the same discrete choices is better.
	final bool
}

func noSolution() incumbent { return incumbent{objective: math.Inf(1)} }

func (g *judge) Work() int64 { return g.work + g.reduced.Work() + g.initial.Work() }

// try polishes a point of the stage and, unless its objective is above toBeat,
// checks it on the original.
func (g *judge) try(x []float64, toBeat float64) verdict {
	if g.stage.quadratic {
		return g.tryCurved(x)
	}
	for range mostAsks {
		known := len(g.job.asked)
		v := g.tryListed(x, toBeat)
		if g.job.ctx.Err() != nil && g.job.opts.Separate != nil {
			break
		}
		if v.values != nil || len(g.job.asked) == known {
			return v
		}
	}
	return verdict{incumbent: noSolution()}
}

// tryListed is [judge.try] with the rows that are known so far.
func (g *judge) tryListed(x []float64, toBeat float64) verdict {
	if g.asked < len(g.job.asked) {
		g.work, g.reduced, g.initial, g.asked = g.Work()+10*int64(g.job.original.Nonzeros()), nil, nil, len(g.job.asked)
	}
	if g.reduced == nil {
		g.reduced = newPolisher(g.stage.problem, g.job.opts.Simplex)
		g.reduced.startNear(g.relaxation, g.stage.in)
	}
	made := g.reduced.polish(g.job.ctx, x)
	v := verdict{point: append(made.x, x[len(made.x):]...), final: made.status == simplex.Optimal}
	v.objective = g.stage.in.Objective(v.point)
	if v.objective >= toBeat && v.final {
		return v
	}
	// A point that fails its check rules out its choices only if nothing else
	// about it could have been different.
	v.incumbent, v.final = noSolution(), made.status == simplex.Infeasible || g.reduced.solver == nil
	if check := g.checkInStage(v.point); !check.OK() {
		v.final = v.final || g.reduced.rulesOut(check)
		return v
	}
	x = g.stage.restore(v.point)
	if made.strays {
		x = g.polishOriginal(x)
		if x == nil {
			v.final = true
			return v
		}
	}
	v.incumbent = g.tryOriginal(x)
	if v.values != nil {
		v.final = v.final || made.status == simplex.Optimal
	} else if len(g.stage.steps) > 0 {
		v.final = false
	}
	return v
}

func (g *judge) checkInStage(x []float64) model.Report {
	g.work += 10 * g.stage.in.Size()
	tol := g.job.opts.Tolerances
	if len(g.stage.steps) > 0 {
		tol.Feasibility = max(tol.Feasibility, reducedTolerance)
	}
	return model.CheckPoint(g.stage.problem, x[:len(g.stage.problem.Columns)], tol)
}

// tryOriginal checks a point of the original, which it takes over. If the point
// fails as it stands, it is polished and checked again.
func (g *judge) tryOriginal(x []float64) incumbent {
	known := len(g.job.asked)
	if found := g.checkOriginal(x); found.values != nil || len(g.job.asked) > known {
		return found
	}
	return g.checkOriginal(g.polishOriginal(x))
}

// checkOriginal makes the discrete choices of a point exact, and checks it. The point
// may be nil.
func (g *judge) checkOriginal(x []float64) incumbent {
	p := g.job.original
	if x == nil {
		return noSolution()
	}
	makeChoicesExact(p, x)
	if !model.CheckPoint(p, x, g.job.opts.Tolerances).OK() || g.job.ask(x, true) {
		return noSolution()
	}
	if g.job.opts.Separate != nil && g.job.ctx.Err() != nil { // its silence may be for lack of time
		return noSolution()
	}
	return incumbent{x, p.Sense.Sign() * p.ObjectiveAt(x)}
}

// polishOriginal returns the best point of the original with the discrete choices of
// x. It returns nil if those live on a tolerance, even if the check would pass them.
func (g *judge) polishOriginal(x []float64) []float64 {
	p := g.job.original
	if p.Features().Any(model.AnyQuadratic) {
		if better := g.descend(p, x); better != nil {
			return better
		}
		return x
	}
	if g.initial == nil {
		g.initial = newPolisher(p, g.job.opts.Simplex)
	}
	made := g.initial.polish(g.job.ctx, x)
	if made.strays && g.initial.toleranceBuysSteps() {
		return nil
	}
	return made.x[:len(p.Columns)]
}
