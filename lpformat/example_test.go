package lpformat_test

import (
	"log"
	"os"
	"strings"

	"github.com/lpkit-go/lpkit/lpformat"
)

// Convert a model from the dialect of lp_solve to that of CPLEX.
func Example() {
	const text = `
		max: 3 chairs + 5 tables;
		wood: chairs + 2 tables <= 14;
		tables <= 6;
		int tables;`
	dialect, ok := lpformat.Detect([]byte(text))
	if !ok {
		log.Fatal("not an algebraic model")
	}
	p, _, err := lpformat.Read(strings.NewReader(text), lpformat.ReadOptions{Dialect: dialect})
	if err != nil {
		log.Fatal(err)
	}
	if _, err := lpformat.Write(os.Stdout, p, lpformat.WriteOptions{Dialect: lpformat.CPLEX}); err != nil {
		log.Fatal(err)
	}
	// Output:
	// Maximize
	//  obj: + 3 chairs + 5 tables
	// Subject To
	//  wood: + 1 chairs + 2 tables <= 14
	// Bounds
	//  0 <= tables <= 6
	// Generals
	//  tables
	// End
}
