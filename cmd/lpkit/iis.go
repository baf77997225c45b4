package main

import (
	"context"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
)

func init() {
	register(&command{
		name:    "iis",
		group:   filtersGroup,
		summary: "cut an infeasible model down to an irreducible conflict",
		details: `
The result has no objective, and is infeasible, but becomes feasible without any
one of its rows, bounds or integer marks. At a time limit it is the best set so
far: its name then ends in "_not_proved_irreducible", and the exit code is 5. A
feasible model has no conflict, and gives exit code 1.`,
		shared: filters | solves,
		flags:  []option.Flag{trustFlag, groupFlag},
		examples: []example{
			{"lpkit iis model.mps --to lp", "read the conflict as algebra"},
			{"lpkit iis model.lp --group -o conflict.lp", "keep the fewest families of rows, each whole"},
		},
		run: runIIS,
	})
}

func runIIS(c *call) error {
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	opts, err := c.conflictOptions(p)
	if err != nil {
		return err
	}
	conflict, err := diagnose.FindConflict(c.ctx, p, opts)
	if err != nil {
		return diagnosisError(err)
	}
	part := conflict.Model()
	if conflict.Irreducible {
		c.note("the conflict has %s", conflict.Summary())
		return c.writeChanged(p, part)
	}
	part.Name += "_not_proved_irreducible"
	warning := model.Warning{File: p.File, Message: "the conflict has " + conflict.Summary() + ", and is not proved irreducible"}
	if err := c.warn(warning); err != nil {
		return err
	}
	if err := c.writeChanged(p, part); err != nil {
		return err
	}
	return context.Cause(c.ctx)
}
