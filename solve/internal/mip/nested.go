package mip

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

// A nester solves restrictions of the stage's model as jobs of their own, on its
// worker's account.
type nester struct {
	*site
	record  *record
	proceed func() bool // see [worker.proceed]
}

// Search looks for a better solution within bounds, and reports whether it
// finished.
func (n *nester) Search(lower, upper []float64, work int64, rows ...*relax.Cut) bool {
	s := n.stage
	child := s.child(s.restrict(lower, upper, rows), subNodes)
	child.best.objective, child.workLimit = n.record.best.objective, work
	child.opts.NoPresolve, child.lattice = false, s.lattice
	child.history = n.history
	end := n.runChild(child)
	if child.best.values != nil {
		x := make([]float64, n.in.Columns())
		copy(x, child.best.values)
		n.record.Submit(x)
	}
	return end == finished
}

// runChild runs a job on the worker's account.
func (n *nester) runChild(child *job) ending {
	child.pace = func(work int64) bool {
		n.extraWork += work
		return n.proceed()
	}
	end := child.runStages()
	n.extraWork += child.work - child.paced
	n.extraIterations += child.iterations
	return end
}

// anySolution searches the node until it has one solution. It returns that, or
// whether it proved that there is none.
func (n *nester) anySolution() (point []float64, decided bool) {
	s := n.stage
	p := s.restrict(n.dom.Lower, n.dom.Upper, nil)
	for j := range p.Columns {
		p.Columns[j].Cost = p.Sense.Sign() * homewardCost(&p.Columns[j])
	}
	p.Quadratic = nil
	nodeLimit := 0
	if s.opts.NodeLimit > 0 {
		nodeLimit = max(1, s.opts.NodeLimit-s.nodes-n.nodes)
	}
	child := s.child(p, nodeLimit)
	child.opts.NoPresolve, child.opts.AbsoluteGap = false, math.MaxFloat64
	if len(s.curves) > 0 { // far out among products, it might never end
		child.workLimit = rayBase + n.callAllowance()
	}
	end := n.runChild(child)
	n.nodes += child.nodes
	if end == outOfNodes || end == interrupted {
		n.end = end
	}
	return child.best.values, math.IsInf(child.bound, 1)
}
