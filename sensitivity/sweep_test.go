package sensitivity

import (
	"context"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

// checkSweep checks that the segments tile the interval, and holds a number of
// random points against fresh solves.
func checkSweep(t *testing.T, rng *rand.Rand, p *model.Problem, parameter Parameter, points int) []Segment {
	t.Helper()
	segments, err := Sweep(t.Context(), p, parameter, Options{})
	if err != nil {
		t.Fatal(err)
	}
	reached := parameter.Low
	for k, s := range segments {
		if s.From != reached || s.To < s.From || s.Status == model.Failed {
			t.Errorf("segment %d is %v from %v to %v, after %v", k, s.Status, s.From, s.To, reached)
		}
		reached = s.To
		if k > 0 && s.Status == model.Optimal && segments[k-1].Status == model.Optimal {
			if before := segments[k-1]; near(before.Slope, s.Slope, 1e-12) || !near(before.ObjectiveTo, s.ObjectiveFrom, 1e-8) {
				t.Errorf("at %v the slope goes from %v to %v, and the objective from %v to %v", s.From, before.Slope, s.Slope, before.ObjectiveTo, s.ObjectiveFrom)
			}
		}
	}
	if reached != parameter.High {
		t.Errorf("the sweep ends at %v, not %v", reached, parameter.High)
	}
	for range points {
		s, share := segments[rng.IntN(len(segments))], 0.01+0.98*rng.Float64()
		if s.From == s.To {
			continue // whether so lone a point has an optimum is a matter of rounding
		}
		between := func(from, to float64) float64 { return from + share*(to-from) }
		c := claim{status: s.Status, objective: between(s.ObjectiveFrom, s.ObjectiveTo), duals: s.Duals, ray: s.Ray, farkas: s.Farkas}
		for j := range s.ValuesFrom {
			c.values = append(c.values, between(s.ValuesFrom[j], s.ValuesTo[j]))
		}
		c.check(t, moved(p, parameter, between(s.From, s.To)))
	}
	return segments
}

func TestSweepsOfSeededModels(t *testing.T) {
	seen := map[model.Status]int{}
	forSeededModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem) {
		for _, kind := range []Kind{Cost, RHS} {
			items := movable(rng, p, kind)
			if len(items) == 0 {
				continue
			}
			for _, s := range checkSweep(t, rng, p, randomParameter(rng, p, kind, items), 6) {
				seen[s.Status]++
				if width := s.To - s.From; width > 0 && width < 1e-7 {
					t.Errorf("a sliver from %v to %v", s.From, s.To)
				}
			}
		}
	})
	if len(seen) != 3 {
		t.Errorf("the statuses were %v", seen)
	}
}

func describe(segments []Segment) string {
	var parts []string
	for _, s := range segments {
		parts = append(parts, fmt.Sprintf("%v to %.10g", s.Status, s.To))
	}
	return strings.Join(parts, ", ")
}

func TestSweepBreakpoints(t *testing.T) {
	pinned := dense([]float64{1}, []float64{1, 3})
	pinned.Rows[0].Lower, pinned.Columns[0].Lower, pinned.Columns[0].Upper = 3, 2, 2
	ray := dense([]float64{0, -3}, []float64{1, -1, 4})
	for _, c := range []struct {
		p    *model.Problem
		t    Parameter
		want string
	}{
		{van(), Single(Cost, 0, 0, 3000), "optimal to 1700, optimal to 2125, optimal to 3000"},
		{van(), Single(Cost, 0, 1700, 2125), "optimal to 2125"},
		{van(), Single(Cost, 0, -1e15, 1e15), "optimal to 1700, optimal to 2125, optimal to 1e+15"},
		{van(), Single(RHS, 0, -5, 20), "infeasible to 0, optimal to 11.2, optimal to 14, optimal to 20"},
		{van(), Single(RHS, 0, -5, 0), "infeasible to 0, optimal to 0"},
		{van(), Single(RHS, 0, -5, -1), "infeasible to -1"},
		{pinned, Single(RHS, 0, 0, 5), "infeasible to 2, optimal to 2, infeasible to 5"},
		{ray, Single(Cost, 0, -1, 5), "optimal to 0, optimal to 3, unbounded to 5"},
	} {
		segments, err := Sweep(t.Context(), c.p, c.t, Options{})
		if got := describe(segments); err != nil || got != c.want {
			t.Errorf("got %q, %v; want %q", got, err, c.want)
		}
	}
}

func TestSweepKeepsWhatItProvedWhenStopped(t *testing.T) {
	ctx, stop := context.WithCancel(t.Context())
	defer stop()
	p := dense([]float64{0, -1, -2, -3, -4, -5}, []float64{1, -1, -1, -1, -1, -1, 0})
	for j := 1; j < len(p.Columns); j++ {
		p.Columns[j].Upper = 1
	}
	segments, err := Sweep(ctx, p, Single(Cost, 0, 0, 100), Options{Progress: func(int) { stop() }})
	got := describe(segments)
	if err != nil || !strings.HasPrefix(got, "optimal to 1, optimal to 2") || !strings.HasSuffix(got, "limit to 100") {
		t.Errorf("got %q, %v", got, err)
	}
}

func TestBadParameters(t *testing.T) {
	integer := van()
	integer.Columns[0].Kind = model.Integer
	for want, c := range map[string]struct {
		p    *model.Problem
		x, y Parameter
	}{
		"integer columns":      {integer, Single(Cost, 0, 0, 1), Single(Cost, 1, 0, 1)},
		"cannot move together": {van(), Single(Cost, 0, 0, 1), Single(RHS, 1, 0, 1)},
		"more than once":       {van(), Single(Cost, 0, 0, 1), Single(Cost, 0, 0, 1)},
		"no item 2":            {van(), Single(Cost, 0, 0, 1), Single(Cost, 2, 0, 1)},
		"must be finite":       {van(), Single(Cost, 0, 0, 1), Single(Cost, 1, math.NaN(), 1)},
		"above its start":      {van(), Single(Cost, 0, 1, 1), Single(Cost, 1, 0, 1)},
	} {
		if _, err := Map(t.Context(), c.p, c.x, c.y, Options{}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
}
