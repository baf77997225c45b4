package transform_test

import (
	"math"
	"math/rand/v2"
	"reflect"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/transform"
)

// shortOfStock has a row that the start violates, one it meets, and a name clash.
func shortOfStock() *model.Problem {
	p := &model.Problem{Sense: model.Maximize, Trail: []string{"trail"}}
	x := p.AddColumn("art_need", 50, 0, model.Inf())
	p.AddRow("need", 20, model.Inf(), model.Term{Column: x, Value: 1})
	p.AddRow("balance", 0, 0, model.Term{Column: x, Value: 0.5})
	return p
}

func TestArtificialColumns(t *testing.T) {
	column := func(name string, cost float64, row int, value float64) model.Column {
		return model.Column{Name: name, Cost: cost, Upper: model.Inf(), Entries: []model.Entry{{Row: row, Value: value}}}
	}
	for name, test := range map[string]struct {
		opts transform.ArtificialOptions
		want []model.Column
	}{
		"violated rows, default penalty": {want: []model.Column{column("art_need_2", -1e5, 0, 1)}},
		"a chosen equation": {
			transform.ArtificialOptions{Penalty: 7, Rows: []int{1}},
			[]model.Column{column("art_balance_lower", -7, 1, 1), column("art_balance_upper", -7, 1, -1)},
		},
	} {
		p := shortOfStock()
		q, err := transform.Artificial(p, test.opts)
		if err != nil {
			t.Fatal(err)
		}
		if got := q.Columns[1:]; !reflect.DeepEqual(got, test.want) || q.Trail != nil {
			t.Errorf("%s: added %v with trail %v, want %v and none", name, got, q.Trail, test.want)
		}
		if !reflect.DeepEqual(p, shortOfStock()) {
			t.Errorf("%s: the argument changed", name)
		}
	}
}

func TestArtificialRefusesBadOptions(t *testing.T) {
	for _, opts := range []transform.ArtificialOptions{{Penalty: -1}, {Penalty: math.NaN()}, {Penalty: model.Inf()}, {Rows: []int{2}}} {
		if _, err := transform.Artificial(shortOfStock(), opts); err == nil {
			t.Errorf("%+v is accepted", opts)
		}
	}
}

func TestArtificialsMakeTheStartFeasible(t *testing.T) {
	rng := rand.New(rand.NewPCG(17, 1))
	for range 2000 {
		p := modeltest.Random(rng, modeltest.Shape{Rows: 6, Columns: 5, Features: model.HasIntegers | model.HasSemiContinuous | model.HasIndicators})
		q, err := transform.Artificial(p, transform.ArtificialOptions{})
		if err != nil {
			t.Fatal(err)
		}
		x := make([]float64, len(q.Columns))
		for j := range p.Columns {
			lower, upper := p.Columns[j].Hull()
			x[j] = min(max(0, lower), upper)
		}
		activities := q.ActivitiesAt(x)
		for j := len(p.Columns); j < len(x); j++ {
			i := q.Columns[j].Entries[0].Row
			x[j] = max(q.Rows[i].Lower-activities[i], activities[i]-q.Rows[i].Upper)
		}
		if err := model.CheckPoint(q, x, model.Tolerances{}).Err(); err != nil {
			t.Fatalf("%v in %+v", err, q)
		}
	}
}

func TestArtificialsJoinTheHighestPriority(t *testing.T) {
	p := shortOfStock()
	p.SetObjectives([]model.Objective{
		{Name: "later", Priority: 1, Weight: 1, Terms: []model.Term{{Column: 0, Value: 1}}},
		{Name: "first", Priority: 2, Weight: 3, Terms: []model.Term{{Column: 0, Value: 2}}},
	})
	q, err := transform.Artificial(p, transform.ArtificialOptions{Penalty: 100})
	if err != nil {
		t.Fatal(err)
	}
	if last := q.Objectives[len(q.Objectives)-1]; last.Priority != 2 || q.Columns[0].Cost != 6 || q.Columns[1].Cost != -100 {
		t.Errorf("objectives %+v give columns %+v", q.Objectives, q.Columns)
	}
}
