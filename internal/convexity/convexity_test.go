package convexity

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

type terms = []model.QuadTerm

func term(i, j int, value float64) model.QuadTerm { return model.QuadTerm{I: i, J: j, Value: value} }

func analyze(t *testing.T, q terms) *Report {
	t.Helper()
	r, err := Analyze(t.Context(), q)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func TestShapesAndSpoilers(t *testing.T) {
	squares := terms{term(0, 0, 1), term(1, 1, 1), term(2, 2, 1)}
	triangle := terms{term(0, 1, -1.5), term(0, 2, -1.5), term(1, 2, -1.5)}
	for _, c := range []struct {
		name      string
		terms     terms
		shape     Shape
		blocks    int
		notConvex terms
	}{
		{"nothing", nil, Linear, 0, nil},
		{"terms that cancel", terms{term(0, 1, 1), term(1, 0, -1)}, Linear, 0, nil},
		{"squares", squares, Convex, 3, nil},
		{"a negative square", terms{term(7, 7, -1)}, Concave, 1, terms{term(7, 7, -1)}},
		{"a saddle", terms{term(0, 0, 1), term(9, 9, -1e-30)}, Indefinite, 2, terms{term(9, 9, -1e-30)}},
		{"a bare product", terms{term(0, 0, 1), term(0, 1, 1e-9)}, Indefinite, 1, terms{term(0, 1, 1e-9)}},
		{"a perfect square", append(terms{term(0, 1, 2)}, squares...), Convex, 2, nil},
		{"a heavy product", append(terms{term(0, 1, 2.001)}, squares...), Indefinite, 2, terms{term(0, 1, 2.001)}},
		{"three products together", slices.Concat(triangle, squares), Indefinite, 1, triangle},
	} {
		r := analyze(t, c.terms)
		slices.SortFunc(r.NotConvex, byColumns)
		if r.Shape != c.shape || len(r.Blocks) != c.blocks || !slices.Equal(r.Spoilers(model.Minimize), c.notConvex) {
			t.Errorf("%s: %v in %d blocks, spoilt by %v", c.name, r.Shape, len(r.Blocks), r.NotConvex)
		}
	}
}

func TestRowSpoilers(t *testing.T) {
	disc := terms{term(0, 0, 1), term(1, 1, 1)}
	r := analyze(t, disc)
	if got := r.RowSpoilers(&model.Row{Lower: -model.Inf(), Upper: 1}); len(got) != 0 {
		t.Errorf("a disc is spoilt by %v", got)
	}
	if got := r.RowSpoilers(&model.Row{Lower: 1, Upper: 1}); !slices.Equal(got, disc) {
		t.Errorf("a circle is spoilt by %v", got)
	}
}

// A sum of fewer squares than columns is singular and convex in any units, and
// stops being convex when its diagonal shrinks.
func TestSingularSumsOfSquares(t *testing.T) {
	rng := rand.New(rand.NewPCG(2, 2))
	for trial := range 200 {
		n := 3 + rng.IntN(20)
		unit := make([]float64, n)
		for j := range unit {
			unit[j] = math.Pow(10, 4*rng.NormFloat64())
		}
		var q terms
		for range 1 + rng.IntN(n-1) {
			form := make([]float64, n)
			for i := range form {
				form[i] = rng.NormFloat64() * unit[i]
				for j := range i {
					q = append(q, term(j, i, 2*form[i]*form[j]))
				}
				q = append(q, term(i, i, form[i]*form[i]))
			}
		}
		if r := analyze(t, q); r.Shape != Convex {
			t.Fatalf("trial %d: %v, want convex", trial, r.Shape)
		}
		for k := range q {
			if q[k].I == q[k].J {
				q[k].Value *= 1 - 1e-6
			}
		}
		if r := analyze(t, q); r.Shape != Indefinite {
			t.Fatalf("trial %d: %v, want indefinite", trial, r.Shape)
		}
	}
}
