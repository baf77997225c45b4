// Package heuristic looks for good solutions without proving anything. Every
// heuristic stops after a given amount of work, never by the clock, so that a
// search is the same on every run.
package heuristic

import (
	"context"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

// A Host is the search that a heuristic serves.
type Host interface {
	// Submit rounds the integers of x, re-solves the rest, and reports whether
	// that gave a new best solution.
	Submit(x []float64) bool
	// Incumbent returns the best solution, or nil.
	Incumbent() []float64
	// Solutions returns the last few that were best, with the incumbent last.
	Solutions() [][]float64
	// Search looks for a better solution within bounds and further rows, and reports whether it
	// finished before the work was spent.
	Search(lower, upper []float64, work int64, rows ...*relax.Cut) bool
	// Work returns the work done so far, and Charge adds to it.
	Work() int64
	Charge(work int64)
}

// An Env is a node whose relaxation is solved. A heuristic leaves its domain and
// relaxation as it found them.
type Env struct {
	Host
	In      *instance.Instance
	Domain  *domain.Domain
	LP      *relax.LP
	History *branch.History
	Random  *rand.Rand

	X []float64 // the relaxation's solution

	snapshot          simplex.Snapshot
	wanted            int // how many integers a neighbourhood is to leave free
	fractional        []int32
	roundings         []rounding
	point, activities []float64
}

// A Heuristic is one way to look for solutions.
type Heuristic interface {
	// Applies reports whether it could do anything at this node.
	Applies(e *Env) bool
	// Run submits what it finds within about the given work.
	Run(ctx context.Context, e *Env, work int64)
}

// excursion runs f, and then undoes its changes to the domain and relaxation.
func (e *Env) excursion(f func()) {
	level := e.Domain.Level()
	e.LP.Save(&e.snapshot)
	f()
	e.Domain.Backtrack(level)
	e.LP.Restore(&e.snapshot)
}

// decide makes a change at a new level, or its opposite if propagation refutes
// it, and reports whether either was feasible.
func (e *Env) decide(c domain.Change) bool {
	d := e.Domain
	if d.Try(c) {
		return true
	}
	e.History.Blame(d.Learn())
	d.Backtrack(d.Level() - 1)
	return d.Try(d.Opposite(c))
}
