package main

import (
	"cmp"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/transform"
)

func init() {
	register(&command{
		name:    "cap",
		group:   filtersGroup,
		summary: "put large bounds on the columns that could run away",
		details: `
It caps each column that improves the objective in a direction where it has no
bound. The result is never unbounded, and in its solution the columns near the
cap are those that ran away.`,
		shared: filters | followsTrail,
		flags: []option.Flag{
			{Name: "at", Kind: option.Number, Usage: "cap at `SIZE`; the default is a million or more, and far above the model's limits"},
			{Name: "sum", Usage: "cap the columns' sum with one row, cap_sum, so that only the best way to run away shows"},
		},
		examples: []example{
			{"lpkit cap model.lp | lpkit why", "see which columns reach the cap"},
			{"lpkit cap model.lp --at 100000 | lpkit solve", "see the whole capped solution"},
		},
		run: runCap,
	})
}

func runCap(c *call) error {
	at, err := c.positiveOrUnset("at")
	if err != nil {
		return err
	}
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	opts := transform.CapOptions{At: cmp.Or(at, transform.DefaultCap(p)), Sum: c.flags.Bool("sum")}
	q, capped, err := transform.Cap(p, opts)
	switch {
	case err != nil:
		return err
	case len(capped) == 0:
		c.note("no column needs a cap")
	case opts.Sum:
		c.note("capped the sum of %s at %s", report.Count(len(capped), "column"), number.Short(opts.At))
	default:
		c.note("capped %s at %s", report.Count(len(capped), "column"), number.Short(opts.At))
	}
	return c.writeChanged(p, q)
}
