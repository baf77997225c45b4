package mps_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/mps"
)

func ExampleRead() {
	const text = `NAME shop
ROWS
 N cost
 G demand
COLUMNS
 make cost 3 demand 1
RHS
 summer demand 40
 winter demand 25
ENDATA
`
	deck, err := mps.Read(strings.NewReader(text), mps.ReadOptions{Choices: mps.Choices{RHS: "winter"}})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(deck.Sets.RHS.Names, deck.Problem.Rows[0].Lower)
	// Output: [summer winter] 25
}

func ExampleWrite() {
	p := &model.Problem{Name: "shop", ObjectiveName: "profit", Sense: model.Maximize}
	chairs := p.AddColumn("my chair", 40.5, 0, 200)
	p.AddRow("wood", 100, 1200, model.Term{Column: chairs, Value: 2.5})
	warnings, err := mps.Write(os.Stdout, p, mps.WriteOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(warnings[0])
	// Output:
	// NAME          shop
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  profit
	//  G  wood
	// COLUMNS
	//     my_chair  profit            40.5   wood               2.5
	// RHS
	//     RHS1      wood               100
	// RANGES
	//     RNG1      wood              1100
	// BOUNDS
	//  UP BND1      my_chair           200
	// * lpkit:1 column my_chair my%20chair
	// ENDATA
	// warning: column "my chair" is written as "my_chair"
}
