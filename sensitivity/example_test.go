package sensitivity_test

import (
	"context"
	"fmt"
	"log"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

// vanShop chooses a week's mix of two conversions.
func vanShop() *model.Problem {
	p := &model.Problem{Sense: model.Maximize}
	fancy := p.AddColumn("fancy", 2000, 0, model.Inf())
	fine := p.AddColumn("fine", 1700, 0, model.Inf())
	p.AddRow("capacity", -model.Inf(), 12, model.Term{Column: fancy, Value: 1}, model.Term{Column: fine, Value: 1})
	p.AddRow("labor", -model.Inf(), 280, model.Term{Column: fancy, Value: 25}, model.Term{Column: fine, Value: 20})
	return p
}

func ExampleAnalyze() {
	a, err := sensitivity.Analyze(context.Background(), vanShop(), sensitivity.Options{})
	if err != nil {
		log.Fatal(err)
	}
	capacity := a.RHSRange(0)
	fmt.Printf("a place is worth %.0f from %.1f to %.1f places\n", a.Solution().Duals[0], capacity.Lower.At, capacity.Upper.At)
	// Output: a place is worth 500 from 11.2 to 14.0 places
}

func ExampleSweep() {
	price := sensitivity.Single(sensitivity.Cost, 0, 1000, 3000)
	segments, err := sensitivity.Sweep(context.Background(), vanShop(), price, sensitivity.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, s := range segments {
		fmt.Printf("from %.0f, make %.1f\n", s.From, s.ValuesFrom[0])
	}
	// Output:
	// from 1000, make 0.0
	// from 1700, make 8.0
	// from 2125, make 11.2
}

func ExampleMap() {
	capacity, labor := sensitivity.Single(sensitivity.RHS, 0, 0, 20), sensitivity.Single(sensitivity.RHS, 1, 0, 500)
	regions, err := sensitivity.Map(context.Background(), vanShop(), capacity, labor, sensitivity.Options{})
	if err != nil {
		log.Fatal(err)
	}
	for _, r := range regions {
		fmt.Printf("shadow prices %.0f in %.0f\n", r.Duals, r.Polygon)
	}
	// Output:
	// shadow prices [500 60] in [{0 0} {20 400} {20 500}]
	// shadow prices [2000 0] in [{0 0} {20 500} {0 500}]
	// shadow prices [0 85] in [{0 0} {20 0} {20 400}]
}
