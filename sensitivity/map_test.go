package sensitivity

import (
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

// shoelace and inside work from a region's corners alone, as a user would.
func shoelace(g []Point) float64 {
	area := 0.0
	for k, p := range g {
		area += turn(g[0], p, g[(k+1)%len(g)]) / 2
	}
	return area
}

func turn(a, b, c Point) float64 { return (b.X-a.X)*(c.Y-a.Y) - (b.Y-a.Y)*(c.X-a.X) }

func inside(g []Point, at Point) bool {
	for k, p := range g {
		if turn(p, g[(k+1)%len(g)], at) < 0 {
			return false
		}
	}
	return true
}

func regionsAt(regions []Region, at Point) (found []int) {
	for k, r := range regions {
		if inside(r.Polygon, at) {
			found = append(found, k)
		}
	}
	return found
}

func checkTiling(t *testing.T, rng *rand.Rand, regions []Region, x, y Parameter) {
	t.Helper()
	area := 0.0
	for k, r := range regions {
		area += shoelace(r.Polygon)
		if !(shoelace(r.Polygon) > 0) || r.Status == model.Failed || r.Status == model.Limit {
			t.Errorf("region %d is %v over %v", k, r.Status, r.Polygon)
		}
		for l, s := range regions[:k] {
			if r.Status == model.Optimal && near(r.Objective.X, s.Objective.X, 1e-12) && near(r.Objective.Y, s.Objective.Y, 1e-12) {
				t.Errorf("regions %d and %d have one return: %v and %v", k, l, r.Objective, s.Objective)
			}
		}
	}
	if whole := (x.High - x.Low) * (y.High - y.Low); !near(area/whole, 1, 1e-9) {
		t.Errorf("the regions cover %v of the box", area/whole)
	}
	for range 50 {
		at := Point{x.Low + rng.Float64()*(x.High-x.Low), y.Low + rng.Float64()*(y.High-y.Low)}
		if found := regionsAt(regions, at); len(found) != 1 {
			t.Errorf("%v is in regions %v", at, found)
		}
	}
}

// checkMap checks that the regions tile the box, and holds points in a number
// of random regions against fresh solves.
func checkMap(t *testing.T, rng *rand.Rand, p *model.Problem, x, y Parameter, points int) []Region {
	t.Helper()
	regions, err := Map(t.Context(), p, x, y, Options{})
	if err != nil {
		t.Fatal(err)
	}
	checkTiling(t, rng, regions, x, y)
	for k := range points {
		r := regions[rng.IntN(len(regions))]
		at, c := r.Centre, claim{status: r.Status, values: r.Values, duals: r.Duals, ray: r.Ray, farkas: r.Farkas}
		if k%3 != 0 { // near a corner, where a lost region would be
			corner, share := r.Polygon[rng.IntN(len(r.Polygon))], 0.01+rng.Float64()*rng.Float64()/2
			at = Point{corner.X + share*(at.X-corner.X), corner.Y + share*(at.Y-corner.Y)}
			if x.Kind == RHS {
				c.values = nil
			}
		}
		c.objective = r.Objective.At(at)
		c.check(t, moved(moved(p, x, at.X), y, at.Y))
	}
	return regions
}

// checkNeighbours steps over each edge at several places, and compares the
// regions that it lands in with those listed.
func checkNeighbours(t *testing.T, regions []Region) {
	t.Helper()
	for k, r := range regions {
		var found []int
		for at, p := range r.Polygon {
			q := r.Polygon[(at+1)%len(r.Polygon)]
			out := 1e-7 / math.Hypot(q.X-p.X, q.Y-p.Y)
			for _, share := range []float64{0.13, 0.47, 0.89} {
				found = append(found, regionsAt(regions, Point{p.X + share*(q.X-p.X) + out*(q.Y-p.Y), p.Y + share*(q.Y-p.Y) - out*(q.X-p.X)})...)
			}
		}
		for _, l := range found {
			if !slices.Contains(r.Neighbours, l) {
				t.Errorf("region %d lacks its neighbour %d", k, l)
			}
		}
		for _, l := range r.Neighbours {
			if !slices.Contains(regions[l].Neighbours, k) || r.Status == model.Optimal && regions[l].Status == model.Optimal && !slices.Contains(found, l) {
				t.Errorf("region %d is no neighbour of %d", l, k)
			}
		}
	}
}

// checkRings compares a local map with the same rings of the whole one.
func checkRings(t *testing.T, p *model.Problem, x, y Parameter, whole []Region, rings int) {
	t.Helper()
	if whole[0].Status != model.Optimal || whole[0].Ring != 0 {
		return
	}
	local, err := MapAround(t.Context(), p, x, y, rings, Options{})
	if err != nil {
		t.Fatal(err)
	}
	local = slices.DeleteFunc(local, func(r Region) bool { return r.Status == model.Infeasible || r.Status == model.Unbounded })
	want := slices.DeleteFunc(slices.Clone(whole), func(r Region) bool { return r.Status != model.Optimal || r.Ring > rings })
	alike := func(r, s Region) bool {
		return r.Status == s.Status && r.Ring == s.Ring && near(r.Area, s.Area, 1e-6) &&
			near(r.Objective.X, s.Objective.X, 1e-6) && near(r.Objective.Y, s.Objective.Y, 1e-6)
	}
	if !slices.EqualFunc(local, want, alike) {
		for _, r := range slices.Concat(local, want) {
			t.Logf("ring %d: area %v, return %v", r.Ring, r.Area, r.Objective)
		}
		t.Errorf("%d rings alone have the first %d of those regions, and the whole map has the rest", rings, len(local))
	}
}

func TestMapsOfSeededModels(t *testing.T) {
	seen := map[model.Status]int{}
	forSeededModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem) {
		for _, kind := range []Kind{Cost, RHS} {
			items := movable(rng, p, kind)
			if len(items) < 2 {
				continue
			}
			x, y := randomParameter(rng, p, kind, items[:len(items)/2]), randomParameter(rng, p, kind, items[len(items)/2:])
			regions := checkMap(t, rng, p, x, y, 9)
			checkNeighbours(t, regions)
			checkRings(t, p, x, y, regions, rng.IntN(3))
			for _, r := range regions {
				seen[r.Status]++
				if r.Area < 1e-12 {
					t.Errorf("a sliver: %v", r.Polygon)
				}
			}
		}
	})
	if t.Logf("regions: %v", seen); len(seen) != 3 {
		t.Errorf("the statuses were %v", seen)
	}
}

func TestMapSaysWhatItHasNotProvedWhenStopped(t *testing.T) {
	x, y := Single(Cost, 0, -100, 3000), Single(Cost, 1, -100, 3000)
	for _, after := range []int{0, 2} {
		ctx, stop := context.WithCancel(t.Context())
		progress := func(pieces int) {
			if pieces >= after {
				stop()
			}
		}
		progress(0)
		regions, err := Map(ctx, van(), x, y, Options{Progress: progress})
		stop()
		area := 0.0
		for _, r := range regions {
			area += r.Area
		}
		if err != nil || regions[len(regions)-1].Status != model.Limit || !near(area, 3100*3100, 1e-12) {
			t.Errorf("stopped after %d: %+v, %v", after, regions, err)
		}
	}
}
