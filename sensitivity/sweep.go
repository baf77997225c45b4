package sensitivity

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// A Segment is a stretch of a parameter over which the objective is linear, or
// over which there is no optimum. An end that it shares with an optimal segment
// has an optimum.
type Segment struct {
	From, To float64

	// Status is Optimal, Infeasible or Unbounded. If a sweep could not finish,
	// its last segment is what remains, with status Limit or Failed.
	Status model.Status

	// The objective at each end, and its rate in the parameter. They are NaN
	// unless the status is Optimal.
	ObjectiveFrom, ObjectiveTo, Slope float64

	// ValuesFrom and ValuesTo are optimal plans at the ends, and every point
	// between has the plan that lies as far between them. They are the same
	// when costs move. Segments may share these slices.
	ValuesFrom, ValuesTo []float64

	// Duals hold all along the segment when right-hand sides move, and are nil
	// when costs do.
	Duals []float64

	// Ray, when costs move, or Farkas proves that there is no optimum. Both are
	// nil where no one proof serves the whole segment.
	Ray, Farkas []float64
}

// Sweep divides a parameter's interval at every point where the slope of the
// optimal objective changes, or where the optimum ceases to exist. The segments
// are in order and leave no gap. One has no length only if the model has an
// optimum at that point alone. The error is for a model or parameter that
// cannot be used; when ctx ends, the result says how far the sweep came.
func Sweep(ctx context.Context, p *model.Problem, t Parameter, opts Options) ([]Segment, error) {
	o, err := newOracle(p, opts.Solver, t)
	if err != nil {
		return nil, err
	}
	var segments []Segment
	trace(ctx, o, func(s stretch) {
		segments = append(segments, o.segment(s))
		if opts.Progress != nil {
			opts.Progress(len(segments))
		}
	})
	return segments, nil
}

// Tradeoff sweeps the objective (1−t)·first + t·second, each times its weight,
// from t = 0 to 1, in place of p's own objectives. The plans of the segments are
// the corners of the trade-off curve: none can gain in one objective without
// losing in the other.
func Tradeoff(ctx context.Context, p *model.Problem, first, second model.Objective, opts Options) ([]Segment, error) {
	plain := *p
	plain.Objectives = []model.Objective{first, second}
	if err := plain.Validate(); err != nil {
		return nil, err
	}
	plain.Objectives, plain.Constant = nil, first.Weight*first.Constant
	blend := Parameter{Kind: Cost, Moves: make([]Move, len(p.Columns)), High: 1}
	for j := range blend.Moves {
		blend.Moves[j].Index = j
	}
	for _, t := range first.Terms {
		blend.Moves[t.Column].Base += first.Weight * t.Value
		blend.Moves[t.Column].Rate -= first.Weight * t.Value
	}
	for _, t := range second.Terms {
		blend.Moves[t.Column].Rate += second.Weight * t.Value
	}
	segments, err := Sweep(ctx, &plain, blend, opts)
	drift := second.Weight*second.Constant - plain.Constant
	for k := range segments {
		s := &segments[k]
		s.ObjectiveFrom, s.ObjectiveTo, s.Slope = s.ObjectiveFrom+drift*s.From, s.ObjectiveTo+drift*s.To, s.Slope+drift
	}
	return segments, err
}

func (o *oracle) segment(s stretch) Segment {
	nan, solution := math.NaN(), s.fact.solution
	segment := Segment{From: s.from.at.X, To: s.to.at.X, Status: solution.Status, ObjectiveFrom: nan, ObjectiveTo: nan, Slope: nan}
	switch {
	case s.fact.outcome == isCut && o.box.side(s.fact.f, s.from.at) >= 0 && o.box.side(s.fact.f, s.to.at) >= 0:
		segment.Ray, segment.Farkas = solution.Ray, solution.Farkas
	case s.fact.outcome != isSupport:
	case o.inside != model.Optimal:
		segment.Status = o.inside
	default:
		f := o.objective(s.fact)
		segment.ObjectiveFrom, segment.ObjectiveTo, segment.Slope = f.At(s.from.at), f.At(s.to.at), f.X
		segment.ValuesFrom, segment.ValuesTo = solution.Values, solution.Values
		if o.kind == RHS {
			segment.ValuesFrom, segment.ValuesTo = s.from.solution.Values, s.to.solution.Values
			segment.Duals = solution.Duals
		}
	}
	return segment
}
