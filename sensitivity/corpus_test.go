package sensitivity

import (
	"flag"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
)

var netlibSize = flag.Int("netlib-size", 2000, "the most nonzeros of a Netlib model that is tested")

func read(t *testing.T, path string) *model.Problem {
	t.Helper()
	deck, err := modelio.ReadFile(path, modelio.ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	return deck.Problem
}

// forNetlibModels runs a check on each model that is small enough.
func forNetlibModels(t *testing.T, check func(t *testing.T, rng *rand.Rand, p *model.Problem, a *Analysis)) {
	for _, c := range corpus.Cases(t, "models/netlib") {
		name, _, _ := strings.Cut(c.Name, ".")
		t.Run(name, func(t *testing.T) {
			p := read(t, c.Path)
			if p.Nonzeros() > *netlibSize {
				t.SkipNow()
			}
			a := analyze(t, p)
			if a == nil {
				t.Fatal("no optimum")
			}
			check(t, rand.New(rand.NewPCG(uint64(len(p.Rows)), uint64(*cases))), p, a)
		})
	}
}

// livelyParameters returns parameters about items that matter at the optimum,
// each over several times its present value or its range.
func livelyParameters(rng *rand.Rand, p *model.Problem, a *Analysis, kind Kind) []Parameter {
	slopes, rangeOf := a.Solution().Values, a.CostRange
	if kind == RHS {
		slopes, rangeOf = a.Solution().Duals, a.RHSRange
	}
	items := slices.DeleteFunc(movable(rng, p, kind), func(k int) bool { return math.Abs(slopes[k]) < 1e-6 })
	var parameters []Parameter
	for _, index := range items[:min(2, len(items))] {
		r := rangeOf(index)
		reach := max(1, 2*math.Abs(r.Present))
		if width := r.Upper.At - r.Lower.At; width < 1e4 {
			reach = max(reach, 3*width)
		}
		parameters = append(parameters, Single(kind, index, kind.Value(p, index)-reach, kind.Value(p, index)+reach))
	}
	return parameters
}

// narrowed keeps a parameter to a few pieces of its sweep about the present value.
func narrowed(p *model.Problem, t Parameter, segments []Segment) Parameter {
	const reach = 6
	present, _ := t.Present(p)
	at := slices.IndexFunc(segments, func(s Segment) bool { return s.To >= present })
	t.Low, t.High = segments[max(0, at-reach)].From, segments[min(len(segments)-1, at+reach)].To
	return t
}

// checkLocalReturns holds the corners of a local map against the whole one. The
// regions themselves may differ: data rounded to eight digits give returns that
// differ in the eighth, and the border between two such is not well defined.
func checkLocalReturns(t *testing.T, p *model.Problem, x, y Parameter, whole []Region) {
	t.Helper()
	local, err := MapAround(t.Context(), p, x, y, 1, Options{})
	if err != nil {
		t.Fatal(err)
	}
	for _, r := range local {
		for _, corner := range r.Polygon {
			at := Point{0.99*corner.X + 0.01*r.Centre.X, 0.99*corner.Y + 0.01*r.Centre.Y}
			for _, k := range regionsAt(whole, at) {
				if s := whole[k]; r.Status != s.Status || !near(r.Objective.At(at), s.Objective.At(at), 1e-8) {
					t.Errorf("at %v the local map has %v %v, and the whole one %v %v", at, r.Status, r.Objective, s.Status, s.Objective)
				}
			}
		}
	}
}

func TestNetlibSweepsAndMaps(t *testing.T) {
	forNetlibModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem, a *Analysis) {
		for _, kind := range []Kind{Cost, RHS} {
			parameters := livelyParameters(rng, p, a, kind)
			if len(parameters) < 2 {
				continue
			}
			segments := checkSweep(t, rng, p, parameters[0], 4)
			x, y := narrowed(p, parameters[0], segments), narrowed(p, parameters[1], checkSweep(t, rng, p, parameters[1], 2))
			regions := checkMap(t, rng, p, x, y, 6)
			checkLocalReturns(t, p, x, y, regions)
			t.Logf("kind %d: %d pieces, %d regions", kind, len(segments), len(regions))
		}
	})
}

// Near -0.075 the rounding in this model's basic values exceeds the fine tolerance.
func TestSweepOutlastsIllConditioning(t *testing.T) {
	p := read(t, corpus.Path(t, "models/netlib/pilot4.mps.gz"))
	row := slices.IndexFunc(p.Rows, func(r model.Row) bool { return r.Name == "BELE01" })
	checkSweep(t, rand.New(rand.NewPCG(1, 1)), p, Single(RHS, row, -1, 1), 3)
}

func TestNetlibRanges(t *testing.T) {
	forNetlibModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem, a *Analysis) {
		for _, kind := range []Kind{Cost, RHS} {
			for _, index := range movable(rng, p, kind)[:5] {
				checkRange(t, p, a, kind, index, false)
			}
		}
		for _, row := range movable(rng, p, RHS)[:3] {
			checkTwoSided(t, p, a, row)
		}
		if _, err := a.HasAlternative(t.Context()); err != nil {
			t.Error(err)
		}
	})
}

func TestNetlibByMultipliers(t *testing.T) {
	forNetlibModels(t, func(t *testing.T, _ *rand.Rand, p *model.Problem, a *Analysis) {
		stages := 0
		s, err := Multipliers(t.Context(), p, MultiplierOptions{Adjusted: func(Stage) { stages++ }})
		if err != nil || s.Status != model.Optimal || !near(s.Objective, a.Solution().Objective, 1e-7) {
			t.Fatalf("got %v %v, %v", s.Status, s.Objective, err)
		}
		t.Logf("%d stages, %d iterations", stages, s.Iterations)
	})
}
