package mip

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// followRay deals with a node whose relaxation is unbounded. While a constraint
// that the ray moves is not enforced by the bounds, it branches on that. Then
// the ray keeps every solution in the node feasible, integers included since it
// is rational, so the model is unbounded unless the node has no solution.
func (w *worker) followRay(v *visit) {
	s := w.search
	w.readSolution()
	ray := slices.Clone(w.lp.Simplex.Ray())
	for _, h := range s.handlers {
		if !slices.ContainsFunc(h.Columns(), func(j int32) bool { return ray[j] != 0 }) {
			continue
		}
		if split, ok := h.Branch(w.dom, w.x); ok {
			w.split(v, split)
			return
		}
	}
	switch point, decided := w.anySolution(); {
	case point != nil && len(s.steps) == 0 && model.CheckRay(s.original, point, ray[:len(point)]).OK():
		w.best, w.ray, w.end = incumbent{point, math.Inf(-1)}, ray[:len(point)], unbounded
	case point != nil || !decided:
		w.floor = min(w.floor, v.Bound)
	}
}

// homewardCost pulls a column that has just one bound towards it. With no cost at
// all, a search could follow a ray for ever past the solutions near by.
func homewardCost(c *model.Column) float64 {
	switch noLower, noUpper := math.IsInf(c.Lower, -1), math.IsInf(c.Upper, 1); {
	case noLower == noUpper:
		return 0
	case noUpper:
		return 1
	default:
		return -1
	}
}

// anySolution searches the node until it has one solution. It returns that, or
// whether it proved that there is none.
func (w *worker) anySolution() (point []float64, decided bool) {
	s := w.search
	p := s.restrict(w.dom.Lower, w.dom.Upper, nil)
	for j := range p.Columns {
		p.Columns[j].Cost = p.Sense.Sign() * homewardCost(&p.Columns[j])
	}
	p.Quadratic = nil
	nodeLimit := 0
	if s.opts.NodeLimit > 0 {
		nodeLimit = max(1, s.opts.NodeLimit-s.nodes-w.nodes)
	}
	child := s.child(p, nodeLimit)
	child.opts.NoPresolve, child.opts.AbsoluteGap = false, math.MaxFloat64
	if len(s.curves) > 0 { // far out among products, it might never end
		child.workLimit = rayBase + w.callAllowance()
	}
	end := w.runChild(child)
	w.nodes += child.nodes
	if end == outOfNodes || end == interrupted {
		w.end = end
	}
	return child.best.values, math.IsInf(child.bound, 1)
}
