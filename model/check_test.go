package model_test

import (
	"math"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

type vector = []float64

var inf = model.Inf()

// sample is: min −3x − 2y, cap: x + y ≤ 4, floor: x − y ≥ −1, 0 ≤ x ≤ 3, y ≥ 0.
// Its optimum is −11 at (3, 1), with duals (−2, 0).
func sample() *model.Problem {
	p := &model.Problem{}
	x, y := p.AddColumn("x", -3, 0, 3), p.AddColumn("y", -2, 0, inf)
	p.AddRow("cap", -inf, 4, model.Term{Column: x, Value: 1}, model.Term{Column: y, Value: 1})
	p.AddRow("floor", -1, inf, model.Term{Column: x, Value: 1}, model.Term{Column: y, Value: -1})
	return p
}

const passes = "passes"

func verdict(r model.Report) string {
	if r.OK() {
		return passes
	}
	return r.Violations[0].Kind.String()
}

func edited(edit func(*model.Problem)) *model.Problem {
	p := sample()
	edit(p)
	return p
}

func TestCheckPoint(t *testing.T) {
	semi := edited(func(p *model.Problem) { p.Columns[0].Kind, p.Columns[0].Lower = model.SemiContinuous, 2 })
	set := edited(func(p *model.Problem) {
		p.SOS = []model.SOS{{Type: 1, Members: []model.Member{{Column: 0, Weight: 1}, {Column: 1, Weight: 2}}}}
	})
	indicator := edited(func(p *model.Problem) { p.Rows[0].Indicator = &model.Indicator{Column: 0, Value: 1} })
	for _, test := range []struct {
		name string
		p    *model.Problem
		x    vector
		want string
	}{
		{"optimum", sample(), vector{3, 1}, passes},
		{"within tolerance", sample(), vector{3, 1 + 1e-6}, passes},
		{"over a row", sample(), vector{3, 1.001}, "row"},
		{"under a row", sample(), vector{0, 2}, "row"},
		{"over a bound", sample(), vector{3.5, 0}, "bound"},
		{"not a number", sample(), vector{math.NaN(), 0}, "proof"},
		{"too short", sample(), vector{1}, "proof"},
		{"fraction", edited(func(p *model.Problem) { p.Columns[1].Kind = model.Integer }), vector{1, 0.5}, "integrality"},
		{"semi-continuous at zero", semi, vector{0, 0}, passes},
		{"semi-continuous in its gap", semi, vector{1, 0}, "bound"},
		{"one member of a set", set, vector{0, 1}, passes},
		{"two members of a set", set, vector{1, 1}, "sos"},
		{"indicator off", edited(func(p *model.Problem) { p.Rows[1].Indicator = &model.Indicator{Value: 1} }), vector{0, 3}, passes},
		{"indicator on", indicator, vector{1, 3.5}, "row"},
		{"quadratic row", edited(func(p *model.Problem) { p.Rows[0].Quadratic = []model.QuadTerm{{I: 0, J: 1, Value: 1}} }), vector{2, 1}, "row"},
		{"infinite lower bound", edited(func(p *model.Problem) { p.Columns[1].Lower = inf }), vector{1, 1}, "bound"},
	} {
		if got := verdict(model.CheckPoint(test.p, test.x, model.Tolerances{})); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestCheckDuals(t *testing.T) {
	mirrored := edited(func(p *model.Problem) { p.Sense, p.Columns[0].Cost, p.Columns[1].Cost = model.Maximize, 3, 2 })
	trough := &model.Problem{ // −x + (x − y)² is unbounded
		Columns:   []model.Column{{Cost: -1, Upper: inf}, {Upper: inf}},
		Quadratic: []model.QuadTerm{{I: 0, J: 0, Value: 1}, {I: 0, J: 1, Value: -2}, {I: 1, J: 1, Value: 1}},
	}
	curved := edited(func(p *model.Problem) { p.Quadratic = []model.QuadTerm{{I: 0, J: 0, Value: 1}, {I: 1, J: 1, Value: 1}} })
	for _, test := range []struct {
		name     string
		p        *model.Problem
		x, duals vector
		want     string
	}{
		{"optimum", sample(), vector{3, 1}, vector{-2, 0}, passes},
		{"maximum", mirrored, vector{3, 1}, vector{2, 0}, passes},
		{"signs of the other sense", mirrored, vector{3, 1}, vector{-2, 0}, "dual"},
		{"feasible but worse", sample(), vector{2, 2}, vector{-2, 0}, "gap"},
		{"price too low", sample(), vector{3, 1}, vector{-1, 0}, "reduced_cost"},
		{"price on a missing limit", sample(), vector{3, 1}, vector{-3, -1}, "dual"},
		{"price on a slack row", sample(), vector{3, 1}, vector{-1, 1}, "gap"},
		{"a cost drowned by the size of the point", trough, vector{1e16, 1e16}, vector{}, "reduced_cost"},
		{"no duals", sample(), vector{3, 1}, nil, "proof"},
		{"quadratic optimum", curved, vector{1.5, 1}, vector{0, 0}, passes},
		{"off the quadratic optimum", curved, vector{1, 1}, vector{0, 0}, "gap"},
	} {
		if got := verdict(model.CheckDuals(test.p, test.x, test.duals, model.Tolerances{})); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}

func TestCheckFarkas(t *testing.T) {
	tooHigh := func(p *model.Problem) { p.Columns[1].Lower = 3 } // the rows allow y ≤ 2.5
	for _, test := range []struct {
		name    string
		p       *model.Problem
		weights vector
		want    bool
	}{
		{"proof", edited(tooHigh), vector{1, -1}, true},
		{"the same, tiny", edited(tooHigh), vector{1e-30, -1e-30}, true},
		{"wrong sides", edited(tooHigh), vector{-1, 1}, false},
		{"too weak", edited(tooHigh), vector{1, 0}, false},
		{"no weights", edited(tooHigh), vector{0, 0}, false},
		{"feasible model", sample(), vector{1, -1}, false},
		{"only just feasible", edited(func(p *model.Problem) { p.Columns[1].Lower = 2.5 }), vector{1, -1}, false},
		{"a free column is left", edited(func(p *model.Problem) { tooHigh(p); p.Columns[0].Lower = -inf }), vector{1.001, -1}, false},
		{"crossed bounds", edited(func(p *model.Problem) { p.Columns[0].Lower = 4 }), vector{0, 0}, true},
		{"zero escapes", edited(func(p *model.Problem) { tooHigh(p); p.Columns[1].Kind = model.SemiContinuous }), vector{1, -1}, false},
		{"indicator row", edited(func(p *model.Problem) { tooHigh(p); p.Rows[0].Indicator = &model.Indicator{} }), vector{1, -1}, false},
	} {
		if r := model.CheckFarkas(test.p, test.weights); r.OK() != test.want {
			t.Errorf("%s: passed is %v (%v)", test.name, r.OK(), r.Err())
		}
	}
}

func TestCheckRay(t *testing.T) {
	open := func(p *model.Problem) { p.Columns[0].Upper, p.Rows[0].Upper = inf, inf }
	for _, test := range []struct {
		name string
		p    *model.Problem
		ray  vector
		want bool
	}{
		{"proof", edited(open), vector{1, 1}, true},
		{"a row stops it", edited(open), vector{1, 1.001}, false},
		{"a bound stops it", edited(func(p *model.Problem) { p.Rows[0].Upper = inf }), vector{1, 1}, false},
		{"no step", edited(open), vector{0, 0}, false},
		{"it worsens", edited(func(p *model.Problem) { open(p); p.Sense = model.Maximize }), vector{1, 1}, false},
		{"curvature stops it", edited(func(p *model.Problem) { open(p); p.Quadratic = []model.QuadTerm{{Value: 1e-9}} }), vector{1, 1}, false},
		{"a set stops it", edited(func(p *model.Problem) {
			open(p)
			p.SOS = []model.SOS{{Type: 1, Members: []model.Member{{Column: 0}, {Column: 1}}}}
		}), vector{1, 1}, false},
	} {
		if r := model.CheckRay(test.p, vector{0, 0}, test.ray); r.OK() != test.want {
			t.Errorf("%s: passed is %v (%v)", test.name, r.OK(), r.Err())
		}
	}
}

func TestCheckWantsTheEvidenceOfEachStatus(t *testing.T) {
	x := vector{3, 1}
	for _, test := range []struct {
		name string
		s    model.Solution
		want string
	}{
		{"optimal", model.Solution{Status: model.Optimal, Values: x, Objective: -11, Duals: vector{-2, 0}}, passes},
		{"optimal with no duals", model.Solution{Status: model.Optimal, Values: x, Objective: -11}, "proof"},
		{"optimal by search", model.Solution{Status: model.Optimal, Values: x, Objective: -11, Searched: true}, passes},
		{"misstated objective", model.Solution{Status: model.Limit, Values: x, Objective: -12}, "objective"},
		{"limit with no point", model.Solution{Status: model.Limit}, passes},
		{"infeasible with no weights", model.Solution{Status: model.Infeasible}, "proof"},
		{"unbounded with no ray", model.Solution{Status: model.Unbounded, Values: x}, "proof"},
		{"failed", model.Solution{}, "proof"},
	} {
		if got := verdict(model.Check(sample(), &test.s, model.Tolerances{})); got != test.want {
			t.Errorf("%s: got %s, want %s", test.name, got, test.want)
		}
	}
}
