package reduce

import (
	"context"

	"github.com/lpkit-go/lpkit/model"
)

// Options control [Run].
type Options struct {
	Skip      [RuleCount]bool
	StopAfter int // reductions; 0 for no limit
	Explain   func(rule Rule, reason string)
}

// An Outcome is a reduced model and the way back from it.
type Outcome struct {
	Problem *model.Problem
	Tape    *Tape
	Tallies [RuleCount]Tally

	// Conflict says why the model is infeasible, if the rules found it to be.
	// Weights may then prove it, in the rows of Problem, with the signs of duals.
	Conflict string
	Weights  []float64
}

const (
	// workPerEntry and workFloor bound the whole effort, so that time is linear
	// in the model's size whatever its structure.
	workPerEntry = 400
	workFloor    = 20_000_000

	// pollInterval is the work between looks at the context.
	pollInterval = 1 << 16

	// worthwhile is the share of the rows and columns that a round must remove
	// to earn another.
	worthwhile        = 0.02
	maxRounds         = 12
	maxDiscreteRounds = 5
)

// A reducer applies rules to a program, and records how to undo them.
type reducer struct {
	program
	source          *model.Problem
	discrete        bool // duals need not survive
	boundContinuous bool // see tightenBounds
	tape            *Tape
	log             ledger
	conflict        *conflict

	// Scratch, kept from pass to pass: fresh memory costs more than the passes.
	derived propagation
	prints  fingerprints

	canceled            func() error
	stopped             bool
	nextPoll, workLimit int
}

// A conflict is a finding of infeasibility.
type conflict struct {
	reason  string
	weights []term // by row; nil if it rests on integrality
}

// Run reduces p, which it does not change. If ctx ends, it returns the
// reductions made so far. It returns nil if it has found nothing.
func Run(ctx context.Context, p *model.Problem, opts Options) *Outcome {
	z := &reducer{
		program: newProgram(p), source: p, discrete: p.Features().Any(model.AnyDiscrete),
		tape: &Tape{From: Shape{len(p.Rows), len(p.Columns)}}, canceled: ctx.Err,
	}
	z.log = ledger{Options: opts, before: z.size}
	z.workLimit = workFloor + workPerEntry*(z.size.entries+z.size.rows+z.size.columns)
	z.checkLimits()
	z.schedule()
	if z.log.made == 0 && z.conflict == nil {
		return nil
	}
	z.log.settle(z.size)
	return z.outcome()
}

// schedule runs the passes over the whole model in rounds, cheapest first, and
// follows up each with the rules that work from the queues.
func (z *reducer) schedule() {
	for j := range int32(len(z.columns)) {
		if c := &z.columns[j]; !c.held && c.bound.isPoint() && z.running() {
			z.fixedColumn(j)
		}
	}
	z.drain()
	z.rounds()
	if z.discrete {
		z.discreteRounds()
	}
	z.pass(z.dropDependentRows)
}

func (z *reducer) discreteRounds() {
	z.pass(z.stuffSingletons)
	z.pass(z.startBoundingContinuous)
	for range maxDiscreteRounds {
		before, made := z.size, z.log.made
		z.pass(z.mergeCliques)
		z.pass(z.cancelNonzeros)
		z.pass(z.fixOutclassedBinaries)
		z.pass(z.probe)
		if z.log.made == made {
			return
		}
		z.rounds()
		z.pass(z.stuffSingletons)
		if !z.shrankSince(before) {
			return
		}
	}
}

func (z *reducer) rounds() {
	for round := 0; round < maxRounds && z.running(); round++ {
		before := z.size
		z.pass(z.substituteFreeColumns)
		z.pass(z.fixDominatedColumns)
		z.pass(z.mergeParallelRows)
		z.pass(z.mergeParallelColumns)
		z.pass(z.dropImpliedRows)
		if !z.shrankSince(before) {
			return
		}
	}
}

func (z *reducer) shrankSince(before size) bool {
	return float64(before.rows-z.size.rows) > worthwhile*float64(before.rows) ||
		float64(before.columns-z.size.columns) > 2*worthwhile*float64(before.columns)
}

func (z *reducer) pass(rule func()) {
	if z.running() && z.size.entries > 0 {
		z.work += z.size.entries
		rule()
		z.drain()
	}
}

// drain examines queued rows and columns until none is left.
func (z *reducer) drain() {
	for z.rowQueue.count+z.columnQueue.count > 0 && z.running() {
		for n := z.rowQueue.count; n > 0 && z.running(); n-- {
			z.examineRow(z.rowQueue.pop())
		}
		for n := z.columnQueue.count; n > 0 && z.running(); n-- {
			z.examineColumn(z.columnQueue.pop())
		}
	}
}

// running reports whether to go on.
func (z *reducer) running() bool {
	if z.work++; z.work >= z.nextPoll {
		z.poll()
	}
	return !z.stopped && !z.wild
}

func (z *reducer) poll() {
	z.nextPoll = z.work + pollInterval
	z.stopped = z.stopped || z.work > z.workLimit || z.canceled() != nil
}

func (z *reducer) examineRow(i int32) {
	r := &z.rows[i]
	if r.gone || r.held || !z.compareWithActivity(i) {
		return
	}
	switch {
	case len(r.entries) == 1:
		z.singletonRow(i)
	case len(r.entries) == 2 && r.limit.isPoint():
		z.doubletonEquation(i)
	}
	if z.discrete && len(r.entries) > 1 {
		z.roundLimits(i)
		z.tightenBounds(i)
		z.strengthenCoefficients(i)
	}
}

func (z *reducer) examineColumn(j int32) {
	c := &z.columns[j]
	if !c.movable() {
		return
	}
	if !beyond(c.bound[upper], c.bound[lower], upper) {
		z.fixedColumn(j)
		return
	}
	z.dualFixing(j)
	if !c.gone && len(c.entries) == 1 {
		z.singletonColumn(j)
	}
}

// refute ends the run with a finding of infeasibility.
func (z *reducer) refute(reason string, weights ...term) {
	if !z.stopped {
		z.conflict, z.stopped = &conflict{reason, weights}, true
	}
}

// checkLimits refutes a model with limits that no number meets, which the
// rules need then not allow for, and rounds the bounds of integer columns.
func (z *reducer) checkLimits() {
	empty := func(v *interval) bool { return v[lower] > v[upper] || v[lower] == inf || v[upper] == -inf }
	for i := range z.rows {
		if r := &z.rows[i]; !r.held && empty(&r.limit) {
			z.refute("no number is within the limits of " + z.rowName(int32(i)))
		}
	}
	for j := range z.columns {
		if c := &z.columns[j]; empty(&c.bound) {
			z.refute("no number is within the bounds of " + z.columnName(int32(j)))
		} else if c.integer && !c.semi {
			z.roundBounds(int32(j), wholeTol)
		}
	}
}
