package reduce

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// An Answer is a solution on its way back through a tape, in the minimising form.
type Answer struct {
	X []float64 // by column

	// The prices and states are all present or all nil. Without a basis, a
	// state only names the limit that the price belongs to.
	Y, D                    []float64 // by row and by column
	RowStates, ColumnStates []model.State

	Vertex bool // the states are a basis
	Ray    bool // X is a direction: finite limits count as zero
	Farkas bool // Y and D are a proof of infeasibility: costs count as zero

	lifted struct{ column, row int32 } // the last lift that moved a column
}

// StateOf returns the state at the limit that a price belongs to, or Basic for
// a price of zero.
func StateOf(price float64) model.State {
	switch {
	case price > 0:
		return model.AtLower
	case price < 0:
		return model.AtUpper
	default:
		return model.Basic
	}
}

// FixedState returns the state of a nonbasic item whose limits are equal. Such
// an item always stands at the limit that its price belongs to, so undoing can
// trust states alone.
func FixedState(price float64) model.State {
	if price < 0 {
		return model.AtUpper
	}
	return model.AtLower
}

func (s side) state() model.State {
	if s == upper {
		return model.AtUpper
	}
	return model.AtLower
}

// sideOf returns the limit that a state is at, if any.
func sideOf(state model.State) (s side, ok bool) {
	if state == model.AtUpper {
		return upper, true
	}
	return lower, state == model.AtLower
}

func (a *Answer) priced() bool { return a.ColumnStates != nil }

func (a *Answer) limit(v float64) float64 {
	if a.Ray && finite(v) {
		return 0
	}
	return v
}

func (a *Answer) limits(v interval) interval { return interval{a.limit(v[lower]), a.limit(v[upper])} }

func (a *Answer) cost(c float64) float64 {
	if a.Farkas {
		return 0
	}
	return c
}

// less returns from − Σ value·x over the terms, or zero if that cancels.
func less(from float64, terms []term, x []float64) float64 {
	size := math.Abs(from)
	for _, t := range terms {
		product := t.value * x[t.at]
		from -= product
		size += math.Abs(product)
	}
	if math.Abs(from) <= answerRoundoff*size {
		return 0
	}
	return from
}

// answerRoundoff is the size of a restored sum, relative to its terms, below
// which it is noise. Proofs are checked by relative tests, which noise fails.
const answerRoundoff = 1e-14
