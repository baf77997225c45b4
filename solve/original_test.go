package solve_test

import (
	"testing"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
	"github.com/lpkit-go/lpkit/solve"
)

func TestOriginalDoesNotTrustTheReducedModel(t *testing.T) {
	p := &model.Problem{Sense: model.Maximize}
	x, y := p.AddColumn("x", 3, 0, 10), p.AddColumn("y", 2, 0, 10)
	p.AddRow("room", -model.Inf(), 12, model.Term{Column: x, Value: 1}, model.Term{Column: y, Value: 1})
	for name, spoil := range map[string]func(r *model.Row){
		"sound":      func(*model.Row) {},
		"loose":      func(r *model.Row) { r.Upper *= 1.5 },
		"tight":      func(r *model.Row) { r.Upper /= 2 },
		"infeasible": func(r *model.Row) { r.Upper = -1 },
	} {
		way, err := presolve.Scale(p, presolve.ScaleOptions{Rows: []float64{4}})
		if err != nil {
			t.Fatal(err)
		}
		spoil(&way.Problem.Rows[0])
		s, err := solve.Original(t.Context(), way, solve.Options{})
		if err != nil || s.Status != model.Optimal || s.Objective != 34 || s.Duals[0] != 2 {
			t.Errorf("%s: got %+v, %v", name, s, err)
		}
	}
}
