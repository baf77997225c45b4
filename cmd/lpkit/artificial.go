package main

import (
	"cmp"
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/transform"
)

func init() {
	register(&command{
		name:    "artificial",
		group:   filtersGroup,
		summary: "let rows miss their limits, at a penalty",
		details: `
It adds a column art_ROW to each row that is violated when every column is at
its allowed value nearest zero. The result has a solution, in which the
artificials that are not zero, and the shadow prices that they distort, point to
the fault.`,
		shared: filters | followsTrail,
		flags: []option.Flag{
			{Name: "penalty", Kind: option.Number, Usage: "charge `COST` for a unit of each artificial; the default is far above the model's costs"},
			{Name: "row", Kind: option.List, Usage: "relax the rows that match `PATTERN` instead, on each side that has a limit; may be repeated"},
		},
		examples: []example{
			{"lpkit artificial model.lp | lpkit why", "see which artificials are in use"},
			{"lpkit artificial model.lp --row 'demand*' --penalty 1000 | lpkit solve", "let demand go unmet at a price"},
		},
		run: runArtificial,
	})
}

// positiveOrUnset returns the value of a number flag that must be finite and
// above zero, or zero if it is not given.
func (c *call) positiveOrUnset(flag string) (float64, error) {
	value := c.flags.Float64(flag)
	if c.flags.IsSet(flag) && (value <= 0 || math.IsInf(value, 0)) {
		return 0, fmt.Errorf("--%s needs a finite number above 0, not %v", flag, value)
	}
	return value, nil
}

func runArtificial(c *call) error {
	penalty, err := c.positiveOrUnset("penalty")
	if err != nil {
		return err
	}
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	rows, err := match.Rows(p).Select(c.flags.Strings("row")...)
	if err != nil {
		return err
	}
	penalty = cmp.Or(penalty, transform.DefaultPenalty(p))
	q, err := transform.Artificial(p, transform.ArtificialOptions{Penalty: penalty, Rows: rows})
	if err != nil {
		return err
	}
	if added := len(q.Columns) - len(p.Columns); added > 0 {
		c.note("added %s, at a penalty of %s", report.Count(added, "artificial"), number.Short(penalty))
	} else {
		c.note("no row needs an artificial")
	}
	return c.writeChanged(p, q)
}
