package presolve_test

import (
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// checkBasis tests that the basis of s describes its values and prices, and that
// the simplex method accepts it as optimal.
func checkBasis(p *model.Problem, s *model.Solution) error {
	if err := checkStates(p, s); err != nil {
		return err
	}
	pivots, err := cleanUpPivots(p, s.Basis)
	if err == nil && pivots > 0 {
		err = fmt.Errorf("the basis %v is %d pivots from optimal", *s.Basis, pivots)
	}
	return err
}

func cleanUpPivots(p *model.Problem, basis *model.Basis) (int, error) {
	lp, err := solve.NewLP(p, solve.Options{})
	if err == nil {
		err = lp.SetBasis(basis)
	}
	if err != nil {
		return 0, err
	}
	return lp.Solve(context.Background()).Iterations, nil
}

func checkStates(p *model.Problem, s *model.Solution) error {
	if s.Basis == nil {
		return errors.New("no basis")
	}
	const tol = 1e-6
	basics := 0
	check := func(name string, state model.State, value, price, lower, upper float64) error {
		price *= p.Sense.Sign()
		near := func(limit float64) bool { return math.Abs(value-limit) <= tol*max(1, math.Abs(value)) }
		var ok bool
		switch state {
		case model.Basic:
			basics++
			ok = math.Abs(price) <= tol
		case model.AtLower:
			ok = near(lower) && (price >= -tol || lower == upper)
		case model.AtUpper:
			ok = near(upper) && (price <= tol || lower == upper)
		case model.AtZero:
			ok = near(0) && math.Abs(price) <= tol && math.IsInf(lower, 0) && math.IsInf(upper, 0)
		}
		if !ok {
			return fmt.Errorf("%s is %v, with value %v in [%v, %v] and price %v", name, state, value, lower, upper, price)
		}
		return nil
	}
	for j, d := range p.ReducedCostsAt(s.Values, s.Duals) {
		c := &p.Columns[j]
		if math.Abs(d-s.ReducedCosts[j]) > tol*max(1, math.Abs(d), math.Abs(c.Cost)) {
			return fmt.Errorf("%s has reduced cost %v, but the duals give %v", c.Name, s.ReducedCosts[j], d)
		}
		if err := check(c.Name, s.Basis.Columns[j], s.Values[j], s.ReducedCosts[j], c.Lower, c.Upper); err != nil {
			return err
		}
	}
	for i, r := range p.Rows {
		if err := check(r.Name, s.Basis.Rows[i], s.Activities[i], s.Duals[i], r.Lower, r.Upper); err != nil {
			return err
		}
	}
	if basics != len(p.Rows) {
		return fmt.Errorf("%d items are basic for %d rows", basics, len(p.Rows))
	}
	return nil
}

func countBasic(states []model.State) (count int) {
	for _, state := range states {
		if state == model.Basic {
			count++
		}
	}
	return count
}
