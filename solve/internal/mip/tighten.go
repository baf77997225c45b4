package mip

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/mip/curve"
	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// The most passes of tightening by LP at the root, and at another node.
	rootPasses = 20
	nodePasses = 2
	// Tightening may take tightenShare of the work of the nodes' own solves, and
	// at the root tightenBase more.
	tightenShare = 0.5
	tightenBase  = 200e6
	// tightenCredit lets a pass in the tree finish. Skipping later ones pays for it.
	tightenCredit = 20e6
	// tightenMargin is the relative error allowed for in a bound from an LP.
	tightenMargin = 1e-7
)

// looseFactors returns the unfixed factors of the terms whose cuts rest on bounds.
func (w *worker) looseFactors() []int32 {
	var factors []int32
	for _, t := range w.search.curves {
		if !t.IsConvex() {
			factors = append(factors, t.Factors()...)
		}
	}
	slices.Sort(factors)
	return slices.DeleteFunc(slices.Compact(factors), func(j int32) bool { return w.dom.Fixed(j) || w.dom.Binary(j) })
}

// tightenByLP minimises and maximises each factor over the node's relaxation, with
// the objective held to the cutoff. It returns the bounds that are worth making.
func (w *worker) tightenByLP(v *visit) []domain.Change {
	passes, allowance := nodePasses, int64(tightenShare*float64(w.solveWork))-w.tightenWork
	if v.Path == nil && w.search.depth == 0 {
		passes, allowance = rootPasses, allowance+tightenBase
	}
	if v.curves.passes >= passes || allowance <= 0 {
		return nil
	}
	factors := w.looseFactors()
	if len(factors) == 0 {
		return nil
	}
	v.curves.passes++
	lp := w.withinCutoff()
	began, iterations := lp.Work(), lp.Iterations()
	if v.Path != nil {
		allowance += tightenCredit
	}
	changes := w.extremes(lp, factors, allowance)
	spent := lp.Work() - began + 20*w.in.Size()
	w.tightenWork, w.extraWork, w.extraIterations = w.tightenWork+spent, w.extraWork+spent, w.extraIterations+lp.Iterations()-iterations
	return changes
}

// withinCutoff returns a copy of the relaxation with its objective turned into a row.
func (w *worker) withinCutoff() *simplex.Solver {
	lp, row := w.lp.Simplex.Clone(), sparse.NewMatrix(w.in.Columns(), 1, 0)
	for j, cost := range w.in.LP.Cost {
		if cost != 0 {
			row.Add(j, cost)
			lp.SetCost(j, 0)
		}
	}
	row.EndLine()
	if lp.SetCutoff(math.Inf(1)); instance.Finite(w.cutoff) && len(row.Index) > 0 {
		lp.AddRows(row, []float64{math.Inf(-1)}, []float64{w.cutoff - w.in.LP.Constant})
	}
	return lp
}

// extremes returns the worthwhile bounds on some columns over an LP with no costs.
// It skips a bound that a solution on the way has come too close to.
func (w *worker) extremes(lp *simplex.Solver, columns []int32, allowance int64) []domain.Change {
	var open, changes []domain.Change
	for _, j := range columns {
		open = append(open, domain.AtLeast(j, 0), domain.AtMost(j, 0))
	}
	for began, x := lp.Work(), w.x; lp.Work()-began < allowance && w.search.ctx.Err() == nil; {
		open = slices.DeleteFunc(open, func(c domain.Change) bool {
			if x == nil {
				return false
			}
			c.Value = x[c.Column]
			_, possible := curve.Worthwhile(w.dom, c)
			return !possible
		})
		if len(open) == 0 {
			break
		}
		c, sign := open[0], 1.0
		if open, x = open[1:], nil; c.Upper {
			sign = -1
		}
		if lp.SetCost(int(c.Column), sign); lp.Solve(w.search.ctx) == simplex.Optimal {
			x = lp.Values()
			c.Value = x[c.Column] - sign*tightenMargin*max(1, math.Abs(x[c.Column]))
			if bound, ok := curve.Worthwhile(w.dom, c); ok {
				changes = append(changes, bound)
			}
		}
		lp.SetCost(int(c.Column), 0)
	}
	return changes
}

// narrowByPrices bounds the columns of quadratic terms where their reduced costs
// would take the objective past the cutoff, and reports whether the node is
// still feasible.
func (w *worker) narrowByPrices() bool {
	const leastSlope = 1e-6
	prices := w.lp.Prices()
	room := max(0, w.cutoff-prices.Objective) + tightenMargin*max(1, math.Abs(w.cutoff))
	var changes []domain.Change
	for j, slope := range prices.Slopes {
		if w.in.Handled[j] && math.Abs(slope) > leastSlope {
			limit := domain.Change{Column: int32(j), Value: prices.Values[j] + room/slope, Upper: slope > 0}
			if c, ok := curve.Worthwhile(w.dom, limit); ok {
				changes = append(changes, c)
			}
		}
	}
	return len(changes) == 0 || w.narrow(changes)
}
