package instance

import (
	"math"
	"slices"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

// dense builds a model whose first column is an integer, from rows a·x ≤ 3.
func dense(costs []float64, rows ...[]float64) *model.Problem {
	p := &model.Problem{}
	for _, cost := range costs {
		p.AddColumn("", cost, 0, 9)
	}
	p.Columns[0].Kind = model.Integer
	for _, row := range rows {
		var terms []model.Term
		for j, value := range row {
			terms = append(terms, model.Term{Column: j, Value: value})
		}
		p.AddRow("", -model.Inf(), 3, terms...)
	}
	return p
}

func TestObjectiveStep(t *testing.T) {
	for name, test := range map[string]struct {
		p    *model.Problem
		want float64
	}{
		"integer costs":       {dense([]float64{6, 0}, []float64{1, 0.3}), 6},
		"implied integer":     {dense([]float64{0.5, 0.75}, []float64{2, 1}), 0.25},
		"fractional row":      {dense([]float64{1, 1}, []float64{1, 2}), 0},
		"differences":         {dense([]float64{2, 4, 2, 2}, []float64{5, 1, -1}, []float64{0, 0, 1, -1}, []float64{0, 1, 0, -1}), 2},
		"odd cycle":           {dense([]float64{1, 1, 1, 1}, []float64{5, 1, 1}, []float64{0, 0, 1, 1}, []float64{0, 1, 0, 1}), 0},
		"flows":               {dense([]float64{1, 1, 1, 1}, []float64{0, 1, 1, 1}, []float64{0, -1, -1, -1}, []float64{-7, 1}), 1},
		"fractional capacity": {dense([]float64{1, 1, 1, 1}, []float64{0, 1, 1, 1}, []float64{0, -1, -1, -1}, []float64{-7.5, 1}), 0},
		"irrational costs":    {dense([]float64{math.Pi, 1}, []float64{2, 1}), 0},
	} {
		if got := New(test.p, nil).Step; math.Abs(got-test.want) > 1e-12 {
			t.Errorf("%s: the step is %v, want %v", name, got, test.want)
		}
	}
}

func TestHandledColumnsAreNotImpliedIntegers(t *testing.T) {
	p := dense([]float64{1, 1}, []float64{2, 1})
	if in := New(p, nil); !slices.Equal(in.Integers, []int32{0, 1}) {
		t.Errorf("the integers are %v, want both columns", in.Integers)
	}
	if in := New(p, []int32{1}); in.Integer[1] || in.Step != 0 {
		t.Errorf("a handled column is integer %v, with step %v", in.Integer[1], in.Step)
	}
}
