package transform

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/model"
)

// ArtificialPrefix starts the name of every column that [Artificial] adds.
const ArtificialPrefix = "art_"

// ArtificialOptions adjusts [Artificial].
type ArtificialOptions struct {
	// Penalty is what a unit of each artificial variable costs. Zero stands for
	// [DefaultPenalty].
	Penalty float64

	// Rows lists the rows to be relaxed, on every side that has a limit. If it is
	// empty, each row is relaxed on the side that the starting point violates.
	Rows []int
}

// Artificial returns p with artificial variables: nonnegative columns, placed
// after the others, that let a row miss its limit at a penalty. The one in row r
// is named art_r, or art_r_lower and art_r_upper if r gets two.
//
// The starting point has each column at its allowed value nearest zero. With
// the default choice of rows it is feasible in the result, unless bounds or
// sets alone rule it out.
func Artificial(p *model.Problem, opts ArtificialOptions) (*model.Problem, error) {
	if err := p.Validate(); err != nil {
		return nil, err
	}
	if !(opts.Penalty >= 0) || math.IsInf(opts.Penalty, 1) {
		return nil, errors.New("the penalty must be a positive number")
	}
	below, above, err := sidesToRelax(p, opts.Rows)
	if err != nil {
		return nil, err
	}
	q := p.Clone()
	q.Trail = nil
	cost := p.Sense.Sign() * cmp.Or(opts.Penalty, DefaultPenalty(p))
	taken := make(takenNames, len(p.Columns))
	for j := range p.Columns {
		taken[p.Columns[j].Name] = true
	}
	add := func(i int, coefficient float64, suffix string) {
		name := ArtificialPrefix + cmp.Or(p.Rows[i].Name, fmt.Sprintf("R%d", i+1))
		if below[i] && above[i] {
			name += suffix
		}
		j := q.AddColumn(taken.fresh(name), cost, 0, model.Inf())
		q.Columns[j].Entries = []model.Entry{{Row: i, Value: coefficient}}
	}
	for i := range p.Rows {
		if below[i] {
			add(i, 1, "_lower")
		}
		if above[i] {
			add(i, -1, "_upper")
		}
	}
	blendPenalty(q, len(p.Columns))
	return q, nil
}

// sidesToRelax says which rows may fall below their lower limit, and which may
// rise above their upper one.
func sidesToRelax(p *model.Problem, chosen []int) (below, above []bool, err error) {
	below, above = make([]bool, len(p.Rows)), make([]bool, len(p.Rows))
	for _, i := range chosen {
		if i < 0 || i >= len(p.Rows) {
			return nil, nil, fmt.Errorf("there is no row %d", i)
		}
		below[i], above[i] = !math.IsInf(p.Rows[i].Lower, 0), !math.IsInf(p.Rows[i].Upper, 0)
	}
	if len(chosen) == 0 {
		for i, activity := range p.ActivitiesAt(startingPoint(p)) {
			below[i], above[i] = activity < p.Rows[i].Lower, activity > p.Rows[i].Upper
		}
	}
	return below, above, nil
}

func startingPoint(p *model.Problem) []float64 {
	x := make([]float64, len(p.Columns))
	for j := range p.Columns {
		lower, upper := p.Columns[j].Hull()
		if p.Columns[j].Kind.IsInteger() {
			lower, upper = math.Ceil(lower), math.Floor(upper)
		}
		if nearest := min(max(0, lower), upper); !math.IsInf(nearest, 0) {
			x[j] = nearest
		}
	}
	return x
}

// blendPenalty puts the costs of the columns from first on into the highest
// priority of a model with several objectives.
func blendPenalty(p *model.Problem, first int) {
	if len(p.Objectives) == 0 || first == len(p.Columns) {
		return
	}
	taken := rowNames(p)
	for _, o := range p.Objectives {
		taken[o.Name] = true
	}
	top := slices.MaxFunc(p.Objectives, func(a, b model.Objective) int { return cmp.Compare(a.Priority, b.Priority) })
	penalty := model.Objective{Name: taken.fresh("penalty"), Priority: top.Priority, Weight: 1, AbsTol: top.AbsTol, RelTol: top.RelTol}
	for j := first; j < len(p.Columns); j++ {
		penalty.Terms = append(penalty.Terms, model.Term{Column: j, Value: p.Columns[j].Cost})
	}
	p.SetObjectives(append(p.Objectives, penalty))
}

// penaltyMargin is how far the default penalty stays above its estimate of the
// largest shadow price, since prices compound along chains of rows.
const penaltyMargin = 1000

// DefaultPenalty returns a penalty meant to exceed every shadow price, so that
// artificial variables stay at zero if p is feasible. It is the power of ten at
// or above 1000 times the largest of: 1, any cost, and the price that any row
// would have if its dearest column alone, at that cost, had to fill it.
func DefaultPenalty(p *model.Problem) float64 {
	dearest := 1.0
	for _, t := range p.Quadratic {
		dearest = max(dearest, 2*math.Abs(t.Value))
	}
	strongest := make([]float64, len(p.Rows))
	for j := range p.Columns {
		dearest = max(dearest, math.Abs(p.Columns[j].Cost))
		for _, e := range p.Columns[j].Entries {
			strongest[e.Row] = max(strongest[e.Row], math.Abs(e.Value))
		}
	}
	price := dearest
	for _, coefficient := range strongest {
		if coefficient > 0 {
			price = max(price, dearest/coefficient)
		}
	}
	return powerOfTenAbove(penaltyMargin * price)
}

// largestDefault caps default penalties and bounds well below the 1e20 from
// which other programs read a number as infinite.
const largestDefault = 1e15

func powerOfTenAbove(x float64) float64 {
	power := 1.0
	for power < min(x, largestDefault) {
		power *= 10
	}
	return power
}
