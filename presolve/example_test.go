package presolve_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
	"github.com/lpkit-go/lpkit/solve"
)

func workshop() *model.Problem {
	p := &model.Problem{Sense: model.Maximize}
	fancy, fine := p.AddColumn("fancy", 2000, 0, model.Inf()), p.AddColumn("fine", 1700, 0, model.Inf())
	p.AddRow("capacity", -model.Inf(), 12, model.Term{Column: fancy, Value: 1}, model.Term{Column: fine, Value: 1})
	p.AddRow("labor", -model.Inf(), 280, model.Term{Column: fancy, Value: 25}, model.Term{Column: fine, Value: 20})
	p.AddRow("orders", -model.Inf(), 6, model.Term{Column: fancy, Value: 1})
	return p
}

func Example() {
	ctx := context.Background()
	r, err := presolve.Reduce(ctx, workshop(), presolve.Options{
		Explain: func(rule presolve.Rule, reason string) { fmt.Printf("%s: %s\n", rule, reason) },
		Skip:    []presolve.Rule{"dominated-column", "bound-tightening"},
	})
	if err != nil {
		log.Fatal(err)
	}
	small, err := solve.Solve(ctx, r.Problem, solve.Options{NoPresolve: true})
	if err != nil {
		log.Fatal(err)
	}
	s := r.Restore(small)
	fmt.Println(s.Objective, s.Values, s.Duals)
	// Output:
	// singleton-row: row orders only bounds column fancy, to [0, 6]: dropped
	// 22200 [6 6] [1700 0 300]
}

func ExampleFollow() {
	r, err := presolve.Scale(workshop(), presolve.ScaleOptions{Method: presolve.GivenOnly, Rows: []float64{0, 10, 0}})
	if err != nil {
		log.Fatal(err)
	}
	scaled, err := r.WithTrail() // this is the model to write to a file
	if err != nil {
		log.Fatal(err)
	}
	way, err := presolve.Follow(scaled)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(way.Problem.Rows[1].Upper, way.Original.Rows[1].Upper)
	// Output: 28 280
}
