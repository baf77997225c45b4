package main

import (
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/transform"
)

func init() {
	register(&command{
		name:    "perturb",
		group:   filtersGroup,
		summary: "loosen right-hand sides by small, distinct amounts, against degeneracy",
		details: `
Every feasible point stays feasible, but rows that met in one vertex by chance
no longer do, so the shadow prices become unique. The same seed gives the same
model.`,
		shared: filters,
		flags: []option.Flag{
			{Name: "size", Kind: option.Number, Usage: "move a limit by half of `SIZE` to SIZE, times 1 plus its own size; the default is 1e-6"},
			{Name: "seed", Kind: option.Whole, Usage: "draw the amounts from seed `N`; the default is 0"},
			{Name: "row", Kind: option.List, Usage: "loosen only the rows that match `PATTERN`"},
			{Name: "equations", Usage: "also widen equations into narrow ranges"},
		},
		examples: []example{{"lpkit perturb model.lp --seed 7 | lpkit solve", "solve a nearby model that is not degenerate"}},
		run:      runPerturb,
	})
}

func runPerturb(c *call) error {
	size, err := c.positiveOrUnset("size")
	if err != nil {
		return err
	}
	opts := transform.PerturbOptions{Size: size, Seed: uint64(c.flags.Int("seed")), Equations: c.flags.Bool("equations")}
	return c.filter(func(p *model.Problem) (*model.Problem, error) {
		if c.flags.IsSet("row") {
			if opts.Rows, err = match.Rows(p).Select(c.flags.Strings("row")...); err != nil {
				return nil, err
			}
		}
		q, changed, err := transform.Perturb(p, opts)
		switch {
		case err != nil:
		case changed == 0 && !opts.Equations:
			c.note("there is no inequality to loosen; --equations widens equations")
		default:
			c.note("loosened %s", report.Count(changed, "row"))
		}
		return q, err
	})
}
