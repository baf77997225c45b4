package mip

import (
	"cmp"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/branch"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/handler"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/queue"
)

// mostSplits is how many of the most violated constraints are considered for
// branching.
const mostSplits = 20

// violatedSplits returns the branchings on the constraints that the solution
// violates most.
func (w *worker) violatedSplits() []branch.Split {
	var splits []branch.Split
	for k, h := range w.search.discreteHandlers() {
		w.extraWork += 10 * int64(len(h.Columns()))
		if violation := h.Violation(w.x); violation > instance.Feasibility {
			splits = append(splits, branch.Split{Constraint: k, Violation: violation})
		}
	}
	slices.SortStableFunc(splits, func(a, b branch.Split) int { return cmp.Compare(b.Violation, a.Violation) })
	kept := splits[:0]
	for _, s := range splits {
		if parts, ok := w.search.handlers[s.Constraint].Branch(w.dom, w.x); ok {
			s.Parts = parts
			if kept = append(kept, s); len(kept) == mostSplits {
				break
			}
		}
	}
	return kept
}

// branchOnSplit divides the node by the best of some splits, or narrows it and
// reports that it must be solved again.
func (w *worker) branchOnSplit(v *visit, objective float64, splits []branch.Split) bool {
	n, began := w.branchingNode(objective), w.Work()
	parts, forced := w.rule.ChooseSplit(w.search.ctx, &n, splits)
	w.strongWork += w.Work() - began
	if forced != nil {
		return w.narrow(forced)
	}
	w.split(v, parts)
	return false
}

// split adds two children that inherit the node's bound.
func (w *worker) split(v *visit, parts handler.Split) {
	basis := w.basis()
	for _, part := range [2][]domain.Change{parts[1], parts[0]} {
		w.plunge = append(w.plunge, queue.Node{
			Path: v.Path.Extend(part...), Basis: basis, Depth: v.Depth + 1, Bound: v.Bound, Estimate: v.Bound,
		})
	}
}
