package modelio_test

import (
	"fmt"
	"log"
	"os"
	"strings"

	"github.com/lpkit-go/lpkit/modelio"
)

func Example() {
	const text = "/* a shop */ max: 3 x; wood: 2 x <= 8;"
	deck, err := modelio.Read(strings.NewReader(text), "shop", modelio.ReadOptions{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println("* read as", deck.Format)
	if _, err := modelio.Write(os.Stdout, deck.Problem, modelio.WriteOptions{Format: modelio.MPS}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// * read as lpsolve
	// NAME
	// OBJSENSE
	//     MAX
	// ROWS
	//  N  obj
	//  L  wood
	// COLUMNS
	//     x         obj                  3   wood                 2
	// RHS
	//     RHS1      wood                 8
	// ENDATA
}
