package main

import "github.com/lpkit-go/lpkit/internal/option"

func init() {
	register(&command{
		name:    "convert",
		group:   filesGroup,
		summary: "write a model in another format, with nothing lost",
		details: `
lpkit reads back the very same model, bit for bit. What a format cannot say is
written as an equivalent that other solvers read, with the original in an
"lpkit:" comment; what has no equivalent is refused by name.`,
		shared: filters,
		flags:  []option.Flag{{Name: "no-trail", Usage: "leave out the trail of a presolved or scaled model"}},
		examples: []example{
			{"lpkit convert old.mps.gz -o model.lp", "take the format from the ending"},
			{"lpkit convert model.lp --portable | glpsol --freemps /dev/stdin", "hand a model to another solver"},
		},
		run: runConvert,
	})
}

func runConvert(c *call) error {
	p, err := c.readModel()
	if err != nil {
		return err
	}
	if c.flags.Bool("no-trail") {
		p.Trail = nil
	}
	return c.writeModel(p)
}
