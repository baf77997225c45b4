package main

import (
	"github.com/lpkit-go/lpkit/transform"
)

func init() {
	register(&command{
		name:    "dual",
		group:   filtersGroup,
		summary: "write the dual of a linear program",
		details: `
Each row becomes a column of the same name, whose value is the row's shadow
price, and each column becomes a row. Ranged rows and bounds other than zero
add columns named lower(NAME), upper(NAME) or fixed(NAME).`,
		shared: filters,
		examples: []example{
			{"lpkit dual model.lp --to lp", "read the dual"},
			{"lpkit edit model.lp --relax | lpkit dual | lpkit solve", "solve the dual of an integer model's relaxation"},
		},
		run: func(c *call) error { return c.filter(transform.Dual) },
	})
}
