package sensitivity

import (
	"errors"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

// Options tune an analysis. The zero value is ready for use.
type Options struct {
	// Solver is passed to every solve. In sweeps and maps, tolerances left at
	// zero are 1e-8 for as long as the solver can meet that, since they decide
	// how thin a piece can be and still be seen.
	Solver solve.Options

	// Progress, if set, is called as a sweep or map goes on, with the number of
	// pieces found so far.
	Progress func(pieces int)
}

// Kind is the kind of data that a parameter moves.
type Kind uint8

// The kinds of data.
const (
	Cost Kind = iota
	// RHS is a row's upper limit, or its lower limit if it has no other. The two
	// limits of an equation or a ranged row move together.
	RHS
)

// A Move sets the cost of a column, or the right-hand side of a row, to
// Base + Rate·t when the parameter is t.
type Move struct {
	Index      int
	Base, Rate float64
}

// A Parameter runs from Low to High, and moves data of one kind.
type Parameter struct {
	Kind      Kind
	Moves     []Move
	Low, High float64
}

// Single returns the parameter that is itself one cost or right-hand side.
func Single(kind Kind, index int, low, high float64) Parameter {
	return Parameter{Kind: kind, Moves: []Move{{Index: index, Rate: 1}}, Low: low, High: high}
}

// Value returns the cost or right-hand side that an item has in p.
func (k Kind) Value(p *model.Problem, index int) float64 {
	switch {
	case k == Cost:
		return p.Columns[index].Cost
	case math.IsInf(p.Rows[index].Upper, 1):
		return p.Rows[index].Lower
	default:
		return p.Rows[index].Upper
	}
}

// Present returns the value at which the parameter leaves p as it is, if there
// is one. It may lie outside the parameter's interval.
func (t Parameter) Present(p *model.Problem) (value float64, ok bool) {
	steepest := 0.0
	for _, m := range t.Moves {
		if math.Abs(m.Rate) > steepest {
			steepest, value = math.Abs(m.Rate), (t.Kind.Value(p, m.Index)-m.Base)/m.Rate
		}
	}
	for _, m := range t.Moves {
		miss := math.Abs(m.Base + m.Rate*value - t.Kind.Value(p, m.Index))
		if !(miss <= valueNoise*(math.Abs(m.Base)+math.Abs(m.Rate*value))) {
			return 0, false
		}
	}
	return value, true
}

// largestDatum is the size from which a file's numbers mean infinity.
const largestDatum = number.Infinite

// validateParameters checks that the parameters are of one kind, and between
// them move each item once at most.
func validateParameters(p *model.Problem, parameters []Parameter) error {
	moved := map[int]bool{}
	for _, t := range parameters {
		switch {
		case t.Kind != parameters[0].Kind:
			return errors.New("a cost and a right-hand side cannot move together: the objective would not be piecewise linear")
		case !(math.Abs(t.Low) < largestDatum && math.Abs(t.High) < largestDatum):
			return fmt.Errorf("the interval from %v to %v must be finite", t.Low, t.High)
		case !(t.High-t.Low > narrowestInterval*max(math.Abs(t.Low), math.Abs(t.High))):
			return fmt.Errorf("the interval from %v to %v must end above its start", t.Low, t.High)
		}
		for _, m := range t.Moves {
			name, err := movedName(p, t.Kind, m.Index)
			switch {
			case err != nil:
				return err
			case moved[m.Index]:
				return fmt.Errorf("%q is given more than once", name)
			case !(math.Abs(m.Base) < largestDatum && math.Abs(m.Rate) < largestDatum):
				return fmt.Errorf("the values of %q must be finite", name)
			}
			moved[m.Index] = true
		}
	}
	return nil
}

func movedName(p *model.Problem, kind Kind, index int) (string, error) {
	switch {
	case kind == Cost && 0 <= index && index < len(p.Columns):
		return p.Columns[index].Name, nil
	case kind != RHS || index < 0 || index >= len(p.Rows):
		return "", fmt.Errorf("the model has no item %d to move", index)
	case math.IsInf(RHS.Value(p, index), 0):
		return "", fmt.Errorf("row %q has no right-hand side: it has no finite limit", p.Rows[index].Name)
	default:
		return p.Rows[index].Name, nil
	}
}

// plainLP returns p as an LP with one objective. Objectives that all have one
// priority are one already, in the costs.
func plainLP(p *model.Problem) (*model.Problem, error) {
	plain := *p
	plain.Objectives = nil
	for _, o := range p.Objectives {
		if o.Priority != p.Objectives[0].Priority {
			plain.Objectives = p.Objectives
		}
	}
	if features := plain.Features(); features != 0 {
		return nil, fmt.Errorf("this needs a linear program, and the model has %s", features)
	}
	return &plain, plain.Validate()
}

// A NoOptimumError says that a solve ended without the optimum that an analysis
// needs.
type NoOptimumError struct{ Solution *model.Solution }

func (e *NoOptimumError) Error() string {
	return "no optimum was found: the status is " + e.Solution.Status.String()
}
