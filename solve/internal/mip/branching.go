package mip

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/queue"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// reliability is the number of trials after which a pseudocost is trusted.
	reliability = 6
	// Strong branching may take strongShare of the work of the nodes' own
	// solves, plus strongRoots times that of the root's, plus strongBase.
	strongShare = 0.5
	strongRoots = 3
	strongBase  = 50_000_000
	// A nested search, which need prove nothing, takes one part in nestedStrong of that.
	nestedStrong = 4
	// Each side of a strong branching gets twice the iterations of an average
	// node, within these limits.
	fewestStrongIterations = 15
	mostStrongIterations   = 200
)

// A brancher divides nodes, and puts the parts in the frontier.
type brancher struct {
	*site
	tree *frontier
	rule branch.Rule

	solves, solveIterations int // of the first solve of each node
}

// noteSolve records the cost of a node's solve, and what its branching gained.
func (b *brancher) noteSolve(v *visit, status simplex.Status, gain float64, iterations int) {
	if v.solves++; v.solves > 1 {
		return
	}
	b.solves, b.solveIterations = b.solves+1, b.solveIterations+iterations
	if v.Distance == 0 {
		return
	}
	if status == simplex.Optimal || status == simplex.Cutoff {
		b.history.Observe(branch.Outcome{Change: v.Path.First, Gain: gain / float64(v.Distance), Inferences: v.inferences})
	}
	if status == simplex.Infeasible || status == simplex.Cutoff {
		b.history.Observe(branch.Outcome{Change: v.Path.First, Pruned: true})
	}
}

// branchingNode describes the node to the rule, with the effort that it may spend.
func (b *brancher) branchingNode(objective float64) branch.Node {
	allowance := int64(strongShare*float64(b.solveWork)) + strongRoots*b.stage.rootWork + strongBase>>(3*b.stage.depth)
	allowance = int64(float64(allowance) * b.rule.Worth())
	if b.stage.depth > 0 {
		allowance /= nestedStrong
	}
	n := branch.Node{
		X: b.x, Objective: objective, Fractional: b.fractional,
		Reliability: reliability, Work: (allowance - b.strongWork) / 2,
		Iterations: min(max(2*b.solveIterations/b.solves, fewestStrongIterations), mostStrongIterations),
	}
	if b.strongWork > allowance/2 {
		n.Reliability = 1
	}
	return n
}

// branchOnInteger divides the node, or narrows it and reports that it must be
// solved again.
func (b *brancher) branchOnInteger(v *visit, objective float64) bool {
	if slices.ContainsFunc(b.fractional, func(j int32) bool { return !b.in.Derived[j] }) {
		b.fractional = slices.DeleteFunc(b.fractional, func(j int32) bool { return b.in.Derived[j] })
	}
	n, began := b.branchingNode(objective), b.Work()
	decision := b.rule.Choose(b.stage.ctx, &n)
	b.strongWork += b.Work() - began
	b.extraWork += 40 * int64(len(b.fractional))
	if len(decision.Forced) > 0 {
		return b.narrow(&v.Node, decision.Forced)
	}
	b.addChildren(v, objective, &decision)
	return false
}

func (b *brancher) addChildren(v *visit, objective float64, decision *branch.Decision) {
	j := decision.Up.Change.Column
	estimate := objective
	for _, k := range b.fractional {
		if k != j {
			down, up := b.history.Gains(k, b.x[k])
			estimate += min(down, up)
		}
	}
	b.branchGain, b.branchings = b.branchGain+min(decision.Down.Gain, decision.Up.Gain), b.branchings+1
	order := [2]*branch.Child{&decision.Down, &decision.Up}
	if !b.history.PrefersUp(j) {
		order[0], order[1] = order[1], order[0]
	}
	basis := b.basis()
	for _, c := range order {
		child := queue.Node{
			Path: v.Path.Extend(b.withOrbit(c.Change)...), Basis: basis, Depth: v.Depth + 1,
			Bound: max(v.Bound, c.Bound), Estimate: estimate + c.Gain,
		}
		if !c.Observed && len(b.changes) == 1 {
			child.Distance = float32(math.Abs(c.Change.Value - b.x[j]))
		}
		b.tree.plunge = append(b.tree.plunge, child)
	}
}

// withOrbit returns a branching, and if it is downward, the same for
// the integers that symmetry makes its equals. The slice is b.changes.
func (b *brancher) withOrbit(c domain.Change) []domain.Change {
	g := b.stage.symmetries
	b.changes = b.changes[:0]
	if !c.Upper || !g.Moves(c.Column) {
		b.changes = append(b.changes, c)
		return b.changes
	}
	for _, link := range b.active {
		// The other links are deductions, or downward.
		if link.IsSimpleBranching() {
			b.changes = append(b.changes, link.First)
		}
	}
	orbit := g.Orbit(c.Column, b.dom, b.changes)
	b.extraWork += 10 * int64(g.Size())
	b.changes = b.changes[:0]
	for _, j := range orbit {
		if b.dom.Upper[j] > c.Value {
			b.changes = append(b.changes, domain.AtMost(j, c.Value))
		}
	}
	return b.changes
}

// basis returns the present basis, if there is memory for it.
func (b *brancher) basis() *relax.Basis {
	if b.tree.openNodes()*b.tree.sharers > basisMemory/b.lp.BasisBytes() {
		return nil
	}
	return b.lp.Basis()
}
