// Package mip solves models with discrete features or quadratic terms by branch
// and cut.
//
// A solve is a series of stages. Each presolves what is known so far, works on
// the root with cuts and heuristics, and searches a tree, until it is done or has
// fixed so many columns that starting again pays. Internally the objective is
// always minimised, with its constant, so its values mean the same in every
// stage and in the original.
//
// Two things hold throughout. A solution counts only once its integers are
// exactly whole and it has passed [model.CheckPoint] on the original model. And
// a part of the search is given up only with a proof, or else its bound stays in
// the bound reported.
//
// Every decision depends on counts of work and never on the clock, so a given
// number of threads gives the same answer on every run.
package mip

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// Options control a solve.
type Options struct {
	// The search ends once no solution can beat the best by more than Gap
	// times its size, or by more than AbsoluteGap.
	Gap, AbsoluteGap float64

	// Thorough sets Gap aside for the first moments, in which an easy model
	// can be solved exactly.
	Thorough bool

	NodeLimit      int       // 0 for none
	IterationLimit int       // 0 for none
	Integrality    float64   // how far from whole a value must be to be branched on; 0 for the default
	Threads        int       // 0 for one
	Start          []float64 // by column, NaN where unknown; or nil
	NoPresolve     bool

	Tolerances model.Tolerances // for the check of each solution
	Simplex    simplex.Options
	Progress   func(Progress)         // called from one goroutine at a time, if not nil
	Improved   func(values []float64) // likewise, with each new best solution, which it must not change

	// Separate, if not nil, returns rows that the model does not list. It is shown fractional
	// points of the root, and each solution before that counts. The model must have only
	// integers for features.
	Separate func(values []float64, whole bool) []Row
}

// Progress describes a solve under way, in the model's own sense.
type Progress struct {
	Stage             string
	Nodes, Iterations int
	Objective, Bound  float64 // infinite while there is none
}

// The stages that Progress names.
const (
	StageStart    = "start" // reported once; the objective is infinite if the start was of no use
	StagePresolve = "presolve"
	StageRoot     = "root"
	StageTree     = "tree"
)

// IterationLimitReason is that of an answer which [Options.IterationLimit] cut short.
const IterationLimitReason = "iteration limit"

// Solve solves a valid model with one objective. If ctx ends,
// the status is Limit with no reason given.
func Solve(ctx context.Context, p *model.Problem, opts Options) *model.Solution {
	far := p.Sense.Sign() * math.Inf(1)
	opts, stop := withPulse(opts, Progress{Stage: StagePresolve, Objective: far, Bound: -far})
	defer stop()
	if opts.Separate == nil {
		return newJob(ctx, p, opts).solve()
	}
	opts.NoPresolve, opts.Threads = true, 1
	s := newJob(ctx, p.Clone(), opts).solve()
	if s.Values != nil {
		s.SetPoint(p, s.Values) // for the listed rows alone
	}
	return s
}

// An ending is why a stage stopped.
type ending uint8

const (
	going ending = iota
	finished
	undecided // no node is open, but numerical trouble left some without a proof
	restarting
	needsOriginal // the relaxation is unbounded, which only the original can settle
	unbounded
	outOfNodes
	outOfIterations
	outOfWork
	interrupted
)

// A job is one solve, through all its stages.
type job struct {
	ctx      context.Context //nolint:containedctx // a job lasts for one call
	original *model.Problem
	opts     Options
	nesting

	best  incumbent
	bound float64
	ray   []float64 // once the model is known to be unbounded

	asked lazyRows // those that Options.Separate has given

	lacking string // names the missing bound, if any, that kept the last stage from a proof

	lattice
	restarts int
	hardness int64   // the work of the tree that was given up as too hard, if one was
	uncut    float64 // the first stage's bound before any cut

	tally // of the stages that are over
}

// A tally counts effort.
type tally struct {
	nodes, iterations int
	work              int64
}

func (t tally) plus(u tally) tally {
	return tally{t.nodes + u.nodes, t.iterations + u.iterations, t.work + u.work}
}

// A nesting is how a job serves another as a heuristic.
type nesting struct {
	depth     int
	history   *branch.History // of the job that it serves, by column of the original
	workLimit int64           // 0 for none

	// pace, if set, is told of the work done since it was last called, and
	// reports whether to go on.
	pace  func(work int64) bool
	paced int64
}

// An incumbent is the best solution known.
type incumbent struct {
	values    []float64 // of the original's columns; nil if there is only a target to beat
	objective float64
}

func newJob(ctx context.Context, p *model.Problem, opts Options) *job {
	return &job{ctx: ctx, original: p, opts: opts, best: noSolution(), bound: math.Inf(-1)}
}

func (j *job) solve() *model.Solution {
	if j.opts.Start != nil {
		j.tryStart()
	}
	return j.answer(j.runStages())
}

func (j *job) runStages() ending {
	f := originalForm(j.original)
	f.history, f.previous = j.history, f.origin
	for {
		if !j.opts.NoPresolve {
			f = j.prepare(f)
		}
		if j.ray != nil {
			return unbounded
		}
		var s *search
		if f != nil && j.ctx.Err() == nil {
			s = newSearch(j, f)
		}
		if j.ctx.Err() != nil {
			return interrupted
		}
		if s == nil {
			j.bound = math.Inf(1)
			return finished
		}
		switch end := s.run(); {
		case end == restarting:
			f = s.restartForm()
		case end == needsOriginal, end == undecided && len(f.steps) > 0 && j.depth == 0:
			j.opts.NoPresolve, j.restarts, f = true, 0, originalForm(j.original)
		default:
			return end
		}
	}
}

func (j *job) answer(end ending) *model.Solution {
	j.opts.Thorough = false
	sign := j.original.Sense.Sign()
	s := &model.Solution{Searched: true, Nodes: j.nodes, Iterations: j.iterations, Bound: sign*min(j.bound, j.best.objective) + 0}
	if j.best.values != nil {
		s.SetPoint(j.original, j.best.values)
	}
	switch closed := j.closed(); {
	case end == unbounded:
		s.Status, s.Ray, s.Bound = model.Unbounded, j.ray, sign*math.Inf(-1)
	case closed && s.Values != nil:
		s.Status, s.AcceptedGap = model.Optimal, j.best.objective-j.gapLimit(j.best.objective)
	case closed:
		s.Status = model.Infeasible
	case end == undecided && j.lacking != "":
		s.Status, s.Reason = model.Limit, j.lacking
	case end == undecided:
		s.Reason = "numerical trouble left part of the search undecided"
	case end == interrupted:
		s.Status = model.Limit
	case end == outOfIterations:
		s.Status, s.Reason = model.Limit, IterationLimitReason
	default:
		s.Status, s.Reason = model.Limit, "node limit"
	}
	return s
}

func (j *job) report(stage string, effort tally) {
	if j.opts.Progress != nil {
		sign := j.original.Sense.Sign()
		j.opts.Progress(Progress{
			Stage: stage, Nodes: effort.nodes, Iterations: effort.iterations,
			Objective: sign * j.best.objective, Bound: sign * min(j.bound, j.best.objective),
		})
	}
}

// announce tells the caller of the best solution.
func (j *job) announce() {
	if j.opts.Improved != nil && j.best.values != nil {
		j.opts.Improved(j.best.values)
	}
}

// child returns a job that serves j by solving a restriction of its model.
func (j *job) child(p *model.Problem, nodeLimit int) *job {
	opts := j.opts
	opts.NodeLimit, opts.Threads, opts.Start, opts.Progress = nodeLimit, 1, nil, nil
	opts.IterationLimit, opts.Improved, opts.Separate = 0, nil, nil
	c := newJob(j.ctx, p, opts)
	c.depth = j.depth + 1
	return c
}
