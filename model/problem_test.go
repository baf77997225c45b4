package model_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
)

func TestValidateNamesTheFault(t *testing.T) {
	if err := sample().Validate(); err != nil {
		t.Fatal(err)
	}
	for want, edit := range map[string]func(*model.Problem){
		`column "x": a coefficient is not finite`:  func(p *model.Problem) { p.Columns[0].Cost = inf },
		`row "cap": a limit is not a number`:       func(p *model.Problem) { p.Rows[0].Upper = math.NaN() },
		`column "y": there is no row 7`:            func(p *model.Problem) { p.Columns[1].Entries[0].Row = 7 },
		`column "y": two entries are in row "cap"`: func(p *model.Problem) { p.Columns[1].Entries[1].Row = 0 },
		`its indicator "x" is not binary`:          func(p *model.Problem) { p.Rows[0].Indicator = &model.Indicator{} },
		`set at position 0: there is no type 3`:    func(p *model.Problem) { p.SOS = []model.SOS{{Type: 3}} },
		`objective: there is no column 2`:          func(p *model.Problem) { p.Quadratic = []model.QuadTerm{{J: 2}} },
	} {
		if err := edited(edit).Validate(); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}

func TestCloneSharesNothing(t *testing.T) {
	shape := modeltest.Shape{Rows: 6, Columns: 6, Features: model.AnyDiscrete | model.HasQuadraticObjective}
	for seed := range uint64(50) {
		p, same := modeltest.Random(rand.New(rand.NewPCG(seed, 0)), shape), modeltest.Random(rand.New(rand.NewPCG(seed, 0)), shape)
		modeltest.Shuffle(rand.New(rand.NewPCG(seed, 1)), p) // rewrites every part of a clone in place
		if !reflect.DeepEqual(p, same) {
			t.Fatalf("seed %d: changing a clone changed the original", seed)
		}
	}
}

func TestSetObjectivesBlendsTheTopPriority(t *testing.T) {
	p := sample()
	p.SetObjectives([]model.Objective{
		{Priority: 1, Weight: 1, Terms: []model.Term{{Column: 1, Value: 9}}},
		{Priority: 2, Weight: 2, Terms: []model.Term{{Column: 0, Value: 1}}, Constant: 4},
		{Priority: 2, Weight: 3, Terms: []model.Term{{Column: 0, Value: 1}}},
	})
	if got := (vector{p.Columns[0].Cost, p.Columns[1].Cost, p.Constant}); !slices.Equal(got, vector{5, 0, 8}) {
		t.Errorf("costs and constant are %v", got)
	}
}

func TestMergeQuadratic(t *testing.T) {
	got := model.MergeQuadratic([]model.QuadTerm{{I: 2, J: 1, Value: 1}, {I: 0, J: 0, Value: 5}, {I: 1, J: 2, Value: 2}})
	if want := []model.QuadTerm{{I: 0, J: 0, Value: 5}, {I: 1, J: 2, Value: 3}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
