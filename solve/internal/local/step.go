package local

import (
	"context"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
	"github.com/lpkit-go/lpkit/solve/internal/simplex"
)

const (
	// lpTolerance is the feasibility and optimality tolerance of the LPs.
	lpTolerance = 1e-9
	// The penalty rises by penaltyFactor, at most penaltyRises times in a step,
	// and never past largestPenalty.
	penaltyFactor  = 10
	penaltyRises   = 8
	largestPenalty = 1e12
	// unremoved is the share of the removable violation that a step may leave.
	unremoved = 0.2
)

// A side says at which of its limits a column or row is held.
type side uint8

const (
	loose side = iota
	atLower
	atUpper
)

// A step is the solution of one LP.
type step struct {
	move   []float64
	to     *point
	gain   float64   // the predicted fall in merit
	duals  []float64 // of the minimising form
	active []side    // of the columns, then the rows
}

func firstPenalty(at *point) float64 {
	if size := largest(at.gradient); size > 0 {
		return size
	}
	return 1
}

// tangentLP returns the LP in the move from the present point, within the region.
// After the model's columns come two for each quadratic row,
// which make up its shortfall and its excess. It has no costs yet.
func (d *descent) tangentLP() *simplex.Solver {
	at, n := d.at, len(d.at.x)
	lp := &form.LP{A: at.jacobian.Transpose(), Cost: make([]float64, n+2*len(d.curved))}
	bound := func(lower, upper float64) { lp.Lower, lp.Upper = append(lp.Lower, lower), append(lp.Upper, upper) }
	for j, x := range at.x {
		radius := d.region.radius(j, x)
		bound(max(d.lower[j]-x, -radius), min(d.upper[j]-x, radius))
	}
	for _, i := range d.curved {
		for _, sign := range [...]float64{1, -1} {
			lp.A.Add(i, sign)
			lp.A.EndLine()
			bound(0, math.Inf(1))
		}
	}
	for i, activity := range at.activities {
		lower, upper := d.lower[n+i]-activity, d.upper[n+i]-activity
		if d.weight[i] == 0 { // what a linear row misses by is rounding
			lower, upper = min(lower, 0), max(upper, 0)
		}
		bound(lower, upper)
	}
	solver := simplex.New(lp, simplex.Options{FeasibilityTol: lpTolerance, OptimalityTol: lpTolerance})
	if d.states != nil {
		solver.SetStates(d.states)
	}
	return solver
}

// solve minimises the tangent of the objective times a share, plus a penalty times
// the violation of the tangent rows. It returns that violation.
func (d *descent) solve(ctx context.Context, lp *simplex.Solver, share, penalty float64) (violation float64, ok bool) {
	n := len(d.at.x)
	for j, slope := range d.at.gradient {
		lp.SetCost(j, share*slope)
	}
	for k := range 2 * len(d.curved) {
		lp.SetCost(n+k, penalty*d.weight[d.curved[k/2]])
	}
	if lp.Solve(ctx) != simplex.Optimal {
		return 0, false
	}
	for k := range 2 * len(d.curved) {
		violation += d.weight[d.curved[k/2]] * max(0, lp.Values()[n+k])
	}
	return violation, true
}

func (d *descent) charge(lp *simplex.Solver) {
	d.result.Iterations += lp.Iterations()
	d.work += lp.Work() + 3*d.size
}

// enter moves to the nearest point that meets the linear rows, if there is one.
// The LP has two columns for each of the model's, to rise and to fall.
func (d *descent) enter(ctx context.Context) bool {
	at, n := d.at, len(d.at.x)
	lp, columns := &form.LP{A: sparse.NewMatrix(len(at.activities), 2*n, 0)}, d.rows.Transpose()
	for j, x := range at.x {
		for _, limits := range [2][2]float64{{0, d.upper[j] - x}, {d.lower[j] - x, 0}} {
			rows, values := columns.Line(j)
			lp.A.Index, lp.A.Value = append(lp.A.Index, rows...), append(lp.A.Value, values...)
			lp.A.EndLine()
			lp.Lower, lp.Upper = append(lp.Lower, limits[0]), append(lp.Upper, limits[1])
		}
		cost := 1.0
		if !d.nonlinear[j] {
			cost = 1 / linearReach
		}
		lp.Cost = append(lp.Cost, cost, -cost)
	}
	inside := true
	for i, activity := range at.activities {
		lower, upper := d.lower[n+i]-activity, d.upper[n+i]-activity
		if d.weight[i] > 0 {
			lower, upper = math.Inf(-1), math.Inf(1)
		}
		lp.Lower, lp.Upper, inside = append(lp.Lower, lower), append(lp.Upper, upper), inside && max(lower, -upper) <= lpTolerance
	}
	if inside {
		return true
	}
	solver := simplex.New(lp, simplex.Options{FeasibilityTol: lpTolerance})
	defer d.charge(solver)
	if solver.Solve(ctx) != simplex.Optimal {
		return false
	}
	x := slices.Clone(at.x)
	for j := range x {
		x[j] += solver.Values()[2*j] + solver.Values()[2*j+1]
	}
	d.at = d.evaluate(d.clamp(x))
	return true
}

// propose returns the best step within the region, or nil if the LP fails. It
// raises the penalty until the step removes a fair share of the violation that
// any step could (Byrd, Nocedal and Waltz's steering).
func (d *descent) propose(ctx context.Context) *step {
	lp := d.tangentLP()
	defer d.charge(lp)
	left, ok := d.solve(ctx, lp, 1, d.penalty)
	if ok && left > lpTolerance {
		least, _ := d.solve(ctx, lp, 0, 1)
		wanted := least + lpTolerance
		if least > lpTolerance {
			wanted += (d.at.violation - least) * unremoved
		}
		left, ok = d.solve(ctx, lp, 1, d.penalty)
		for rises := 0; ok && left > wanted && rises < penaltyRises && d.penalty < largestPenalty; rises++ {
			d.penalty *= penaltyFactor
			left, ok = d.solve(ctx, lp, 1, d.penalty)
		}
	}
	if !ok {
		return nil
	}
	d.states = append(d.states[:0], lp.States()...)
	s, loss := d.read(lp), 0.0
	for j, move := range s.move {
		loss += d.at.gradient[j] * move
	}
	removed := d.at.violation - left
	if removed > lpTolerance {
		d.penalty = min(largestPenalty, max(d.penalty, 2*loss/removed))
	}
	s.gain = d.penalty*removed - loss
	return s
}

// read returns the step that a solved LP makes, without its gain.
func (d *descent) read(lp *simplex.Solver) *step {
	n, firstRow := len(d.at.x), lp.Columns()
	s := &step{move: slices.Clone(lp.Values()[:n]), duals: slices.Clone(lp.ReducedCosts()[firstRow:]), active: make([]side, len(d.lower))}
	x := slices.Clone(d.at.x)
	for j, move := range s.move {
		lower, upper := lp.Bounds(j)
		switch state := lp.States()[j]; {
		case state == model.AtLower && lower == d.lower[j]-x[j], d.lower[j] == d.upper[j]:
			x[j], s.active[j] = d.lower[j], atLower
		case state == model.AtUpper && upper == d.upper[j]-x[j]:
			x[j], s.active[j] = d.upper[j], atUpper
		default:
			x[j] += move
		}
	}
	for i, state := range lp.States()[firstRow:] {
		switch {
		case state == model.AtLower, d.lower[n+i] == d.upper[n+i]:
			s.active[n+i] = atLower
		case state == model.AtUpper:
			s.active[n+i] = atUpper
		}
	}
	s.to = d.evaluate(d.clamp(x))
	return s
}
