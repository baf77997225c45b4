package transform_test

import (
	"fmt"
	"log"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/transform"
)

func ExampleDual() {
	p := &model.Problem{Sense: model.Maximize}
	wheat := p.AddColumn("wheat", 300, 0, 80)
	p.AddRow("land", -model.Inf(), 100, model.Term{Column: wheat, Value: 1})

	q, err := transform.Dual(p)
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(q.Sense)
	for _, c := range q.Columns {
		fmt.Println(c.Cost, c.Name)
	}
	// Output:
	// minimize
	// 100 land
	// 80 upper(wheat)
}
