package sensitivity

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// The tangent cone is the LP of moves away from the optimum, held only by the
// limits that the optimum touches. It has no scale, so a step of one unit in it
// gives the exact rate for a step, however small, in the model.

// coneLimits returns the limits on a variable's move.
func (v *variable) coneLimits() (lower, upper float64) {
	lower, upper = math.Inf(-1), math.Inf(1)
	if v.atLower() {
		lower = 0
	}
	if v.atUpper() {
		upper = 0
	}
	return lower, upper
}

// coneProblem returns the tangent cone, with the model's costs.
func (a *Analysis) coneProblem() *model.Problem {
	cone := a.p.Clone()
	cone.Constant = 0
	for j := range cone.Columns {
		cone.Columns[j].Lower, cone.Columns[j].Upper = a.variables[j].coneLimits()
	}
	for i := range cone.Rows {
		cone.Rows[i].Lower, cone.Rows[i].Upper = a.variables[len(cone.Columns)+i].coneLimits()
	}
	return cone
}

// TwoSided returns the objective's rate in a row's right-hand side just above
// its present value, and just below. These are the true prices of a unit more
// and a unit less; the shadow price of a degenerate basis only lies between
// them. A rate is infinite if any move that way leaves no feasible plan.
func (a *Analysis) TwoSided(ctx context.Context, row int) (up, down float64, err error) {
	k := len(a.p.Columns) + row
	v := &a.variables[k]
	blockedDown, blockedUp := v.atUpper(), v.atLower()
	if v.state != model.Basic {
		fall, rise := a.room(k)
		blockedDown, blockedUp = fall.length == 0, rise.length == 0
	}
	up, down = a.solution.Duals[row], a.solution.Duals[row]
	if blockedUp {
		up, err = a.coneRate(ctx, row, 1)
	}
	if blockedDown && err == nil {
		down, err = a.coneRate(ctx, row, -1)
	}
	return up, down, err
}

// coneRate returns the objective's rate as a row's limits move in a direction.
func (a *Analysis) coneRate(ctx context.Context, row int, direction float64) (rate float64, err error) {
	if a.cone == nil {
		if a.cone, err = solve.NewLP(a.coneProblem(), a.opts); err != nil {
			return 0, err
		}
	}
	lower, upper := a.variables[len(a.p.Columns)+row].coneLimits()
	a.cone.SetRowLimits(row, lower+direction, upper+direction)
	defer a.cone.SetRowLimits(row, lower, upper)
	switch s := a.cone.Solve(ctx); s.Status {
	case model.Optimal:
		return s.Duals[row], nil
	case model.Infeasible:
		return direction * a.p.Sense.Sign() * math.Inf(1), nil
	default:
		return 0, coneFailure(s)
	}
}

// coneFailure returns the error for a verdict that the cone cannot truly have.
func coneFailure(s *model.Solution) error {
	if s.Status != model.Limit {
		s = &model.Solution{Reason: "the optimum is too ill-conditioned to tell what happens beside it"}
	}
	return &NoOptimumError{s}
}

// HasAlternative reports whether another plan is optimal too. A tie does not
// show that by itself, since at a degenerate basis the tied item may be unable
// to move.
func (a *Analysis) HasAlternative(ctx context.Context) (bool, error) {
	tied := a.Tied()
	if len(tied) == 0 {
		return false, nil
	}
	face, err := solve.NewLP(a.optimalFace(tied), a.opts)
	if err != nil {
		return false, err
	}
	// The face is more than a point if some move away from the tied items'
	// limits is unbounded in it. Those with no limit may have to go either way.
	for _, way := range []float64{1, -1} {
		for j, cost := range a.departure(tied, way) {
			face.SetCost(j, cost)
		}
		switch s := face.Solve(ctx); s.Status {
		case model.Unbounded:
			return true, nil
		case model.Optimal:
		default:
			return false, coneFailure(s)
		}
	}
	return false, nil
}

// optimalFace returns the moves in the cone that cost nothing: those in which
// no nonbasic item moves unless it is tied.
func (a *Analysis) optimalFace(tied []Item) *model.Problem {
	face := a.coneProblem()
	face.Sense = model.Maximize
	moves := make([]bool, len(a.variables))
	for _, item := range tied {
		moves[a.index(item)] = true
	}
	for k, v := range a.variables {
		switch item := a.item(k); {
		case moves[k] || v.state == model.Basic:
		case item.IsRow:
			face.Rows[item.Index].Lower, face.Rows[item.Index].Upper = 0, 0
		default:
			face.Columns[k].Lower, face.Columns[k].Upper = 0, 0
		}
	}
	return face
}

// departure returns costs that measure how far the tied items have moved. The
// weights have no simple ratios, so that moves of free items cannot cancel.
func (a *Analysis) departure(tied []Item, freeWay float64) []float64 {
	weights := make([]float64, len(a.variables))
	for at, item := range tied {
		k := a.index(item)
		weights[k] = 2 + math.Sin(float64(at+1))
		switch a.variables[k].state {
		case model.AtUpper:
			weights[k] *= -1
		case model.AtZero:
			weights[k] *= freeWay
		}
	}
	n := len(a.p.Columns)
	for j, c := range a.p.Columns {
		for _, e := range c.Entries {
			weights[j] += weights[n+e.Row] * e.Value
		}
	}
	return weights[:n]
}
