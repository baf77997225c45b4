package solve

import (
	"cmp"
	"fmt"
	"math"
	"runtime"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip"
)

// Method is the algorithm for a continuous model.
type Method uint8

// The methods.
const (
	Automatic Method = iota // for an LP, whichever of the simplex and barrier methods ends first
	Dual                    // the dual simplex method
	Primal                  // the primal simplex method
	Barrier                 // an interior point method, then crossover for an LP
	PDHG                    // restarted primal-dual hybrid gradient; needs no factorization
	Game                    // Wolfe's iteration for the model as a symmetric game; likewise
)

var methodNames = [...]string{"auto", "dual", "primal", "barrier", "pdhg", "game"}

// String returns the method's name as one word in lower case.
func (m Method) String() string {
	if int(m) >= len(methodNames) {
		return fmt.Sprintf("method %d", m)
	}
	return methodNames[m]
}

// ParseMethod returns the method whose [Method.String] is the name.
func ParseMethod(name string) (Method, error) {
	if at := slices.Index(methodNames[:], strings.ToLower(name)); at >= 0 {
		return Method(at), nil
	}
	return Automatic, fmt.Errorf("there is no method %q; the methods are %s", name, strings.Join(methodNames[:], ", "))
}

// Options control a solve. The zero value is a sound default. To limit the time,
// give the context a deadline.
type Options struct {
	Method     Method
	NoPresolve bool

	// The tolerances that the answer must meet; see [model.Tolerances]. Zero
	// means 1e-6. The engines aim well inside them.
	FeasibilityTol, OptimalityTol float64

	// IntegralityTol is how far from a whole number a relaxation's value may be before
	// a tree search branches on it. Zero means 1e-6. The integers of an answer are
	// exactly whole whatever it is.
	IntegralityTol float64

	// Basis is where the simplex method starts. Presolve is then skipped.
	Basis *model.Basis

	// A tree search ends, as optimal, once no solution can beat the best by more
	// than Gap times its size (nil means 1e-4) or by more than AbsoluteGap (nil means
	// 1e-6, times [model.Problem.ObjectiveScale] if that is below 1). The default Gap applies only after some work, so that an easy
	// model is solved exactly. For the exact optimum of any model, set both to new(0.0).
	Gap, AbsoluteGap *float64

	// NodeLimit is the most nodes that a tree search solves; zero is no limit.
	NodeLimit int

	// IterationLimit is the most iterations of the simplex, barrier or matrix-free
	// methods; zero is no limit. A tree search and the matrix-free methods look at it between
	// their steps, so they may pass it a little. The status is then [model.Limit].
	IterationLimit int

	// Threads is how many cores are used: to search a tree, to run the simplex and
	// barrier methods side by side, and for the barrier's factorization. Zero is all.
	// A given number gives the same answer on every run.
	Threads int

	// NoCrossover lets the barrier method end an LP at its interior point, with no
	// basis, if that passes the check.
	NoCrossover bool

	// Start is a solution for a tree search to begin with, by column, with NaN
	// where a value is unknown. If it is incomplete or infeasible, its integers
	// are kept and the rest is sought. See [StageStart].
	Start []float64

	// Relax solves the model without its discrete features. Integers become
	// continuous, a semi-continuous column takes any value from zero to its
	// bounds, and sets and indicator rows bind nothing.
	Relax bool

	// FixedDuals adds to a discrete model's solution the duals and reduced costs
	// of the LP that is left when its discrete choices are fixed. They do not
	// say how the discrete model's optimum moves.
	FixedDuals bool

	// Local solves a continuous model with quadratic terms by the local method
	// alone, from Start if that is given. The status is then [model.Local], with
	// the multipliers of a Kuhn-Tucker point as duals, and a better point may lie
	// elsewhere. An LP is solved as usual.
	Local bool

	// Progress, if not nil, is called now and then during a long solve: one call at a
	// time, but not always from the same goroutine.
	Progress func(Progress)

	// Improved, if not nil, is called with each solution of a tree search that is better
	// than the last, once it has passed [model.CheckPoint]. The values are the caller's
	// to keep. Calls come from one goroutine at a time, and the search waits for them.
	// With several objectives, it follows each level in turn.
	Improved func(values []float64, objective float64)

	// Separate, if not nil, states rows that a linear model with integers does not list,
	// as when there are too many. It is shown each candidate solution with whole set,
	// and must then return a row that the point violates if there is one. It is also shown
	// fractional points at the root, where returning any is optional. Every row that it
	// returns must hold for all solutions, and it must not keep or change the values.
	//
	// The search then has one thread and no presolve, and the relaxation of the
	// listed rows must be bounded. [model.Check] knows only the listed rows.
	Separate func(values []float64, whole bool) []Cut
}

// A Cut is a row from [Options.Separate]. A limit that it lacks is infinite. A term that is
// not finite, or whose column is out of range, causes a panic.
type Cut struct {
	Terms        []model.Term
	Lower, Upper float64
}

// Progress describes a solve under way. Objective and Bound are in the problem's
// own sense.
type Progress struct {
	Stage             string // such as "dual simplex", or "presolve", "root" and "tree" in a search
	Iterations, Nodes int
	Objective, Bound  float64
	Infeasibility     float64
}

const (
	defaultTolerance = 1e-6

	// The tolerances that a caller may ask for.
	finestTolerance, coarsestTolerance = 1e-12, 0.1
)

func (o *Options) validate(p *model.Problem) error {
	if int(o.Method) >= len(methodNames) {
		return fmt.Errorf("there is no %v", o.Method)
	}
	for _, tolerance := range []float64{o.FeasibilityTol, o.OptimalityTol, o.IntegralityTol} {
		if tolerance != 0 && !(finestTolerance <= tolerance && tolerance <= coarsestTolerance) {
			return fmt.Errorf("a tolerance must be between %g and %g, not %g", finestTolerance, coarsestTolerance, tolerance)
		}
	}
	if o.IterationLimit < 0 {
		return fmt.Errorf("the iteration limit must be 0 or more, not %d", o.IterationLimit)
	}
	if err := o.validateSearch(p); err != nil {
		return err
	}
	if o.Basis != nil {
		return checkBasisSize(p, o.Basis)
	}
	return nil
}

func checkBasisSize(p *model.Problem, b *model.Basis) error {
	if len(b.Columns) != len(p.Columns) || len(b.Rows) != len(p.Rows) {
		return fmt.Errorf("the basis has %d rows and %d columns, but the model has %d and %d",
			len(b.Rows), len(b.Columns), len(p.Rows), len(p.Columns))
	}
	return nil
}

func (o *Options) threads() int { return cmp.Or(o.Threads, min(runtime.GOMAXPROCS(0), mostThreads)) }

const iterationLimitReason = mip.IterationLimitReason

func (o *Options) reachedIterationLimit(iterations int) bool {
	return o.IterationLimit > 0 && iterations >= o.IterationLimit
}

// improving returns a callback for [Options.Improved] on a form of p, whose points
// restore brings back. It passes on those that are solutions of p, and better than the last.
func (o *Options) improving(p *model.Problem, restore func([]float64) []float64) func([]float64, float64) {
	report, tol, best := o.Improved, o.tolerances(), math.Inf(1)
	if report == nil {
		return nil
	}
	return func(values []float64, _ float64) {
		values = restore(values)
		if objective := p.ObjectiveAt(values); p.Sense.Sign()*objective < best && model.CheckPoint(p, values, tol).OK() {
			best = p.Sense.Sign() * objective
			report(values, objective)
		}
	}
}

// after returns the options for going on after some iterations. At least one is left.
func (o Options) after(iterations int) Options {
	if o.IterationLimit > 0 {
		o.IterationLimit = max(1, o.IterationLimit-iterations)
	}
	return o
}

// tolerances returns what the final check holds an answer to.
func (o *Options) tolerances() model.Tolerances {
	optimality := cmp.Or(o.OptimalityTol, defaultTolerance)
	return model.Tolerances{
		Feasibility: cmp.Or(o.FeasibilityTol, defaultTolerance),
		Optimality:  optimality,
		Gap:         optimality,
	}
}

// stageProgress returns the hook for a run that follows some earlier iterations.
func stageProgress(p *model.Problem, opts Options, stage string, earlier int) func(int, float64, float64) {
	if opts.Progress == nil {
		return nil
	}
	return func(iterations int, objective, infeasibility float64) {
		opts.Progress(Progress{
			Stage: stage, Iterations: earlier + iterations, Objective: p.Sense.Sign() * objective, Infeasibility: infeasibility,
		})
	}
}
