package diagnose_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/model"
)

// Build a model, solve it, and learn why it has no solution.
func Example() {
	p := &model.Problem{Sense: model.Maximize}
	tables := p.AddColumn("tables", 50, 0, model.Inf())
	chairs := p.AddColumn("chairs", 20, 0, model.Inf())
	p.AddRow("labor", -model.Inf(), 60, model.Term{Column: tables, Value: 4}, model.Term{Column: chairs, Value: 1})
	p.AddRow("orders", 20, model.Inf(), model.Term{Column: tables, Value: 1})

	explanation, err := diagnose.Explain(context.Background(), p, diagnose.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(explanation)
	// Output:
	// Infeasible: 2 rows and 1 bound cannot hold together.
	//
	//   labor    4 tables + chairs <= 60    times 1
	//   orders              tables >= 20    times 4
	//                       chairs >= 0     times 1
	//
	// orders and the bound make 4 tables + chairs at least 80, but labor allows 60.
	// Any one of these ends this conflict: raise labor to 80, lower orders to 15.
}

func ExampleRepair() {
	p := &model.Problem{}
	x := p.AddColumn("x", 1, 0, model.Inf())
	p.AddRow("labor", -model.Inf(), 60, model.Term{Column: x, Value: 4})
	p.AddRow("orders", 20, model.Inf(), model.Term{Column: x, Value: 1})

	repaired, err := diagnose.Repair(context.Background(), p, diagnose.RepairOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Print(repaired)
	// Output:
	// Repaired by moving 1 limit, by 5 in all. No smaller repair exists.
	//
	//   lower orders from 20 to 15
}
