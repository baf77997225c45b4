package main

import (
	"bufio"
	"errors"
	"fmt"

	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

func init() {
	register(&command{
		name:    "sweep",
		group:   sensitivityGroup,
		summary: "follow the optimum as a cost or right-hand side moves",
		details: `
It finds every breakpoint of the optimal objective, the plan on each piece and
what changes between pieces. Stretches with no optimum are pieces too. The slope
in a cost is the column's value, and that in a right-hand side the row's shadow
price, so the pieces are the steps of a supply or demand curve.

An interval is LO:HI, or LO%:HI% of the model's own value; a name alone means
0%:200%. With several --cost flags, or several --rhs, each goes from its LO to
its HI as t goes from 0 to 1.`,
		shared: reports | hasCSV | solves,
		flags: []option.Flag{
			{Name: "cost", Kind: option.List, Usage: "move a column's cost, as `NAME=LO:HI`"},
			{Name: "rhs", Kind: option.List, Usage: "move a row's right-hand side, as `NAME=LO:HI`"},
			{Name: "tradeoff", Kind: option.List, Usage: "given twice, trade the objective or free row `NAME` against another; 'NAME weight=-1' reverses its sense"},
			{Name: "column", Kind: option.List, Usage: "show the values of the columns that match `PATTERN`"},
			{Name: "all", Usage: "list every piece, however many"},
			{Name: "svg", Kind: option.Text, Usage: "also draw the curve in `FILE`"},
		},
		examples: []example{
			{"lpkit sweep --cost wheat=0:10 --svg supply.svg farm.lp", "draw the supply curve of wheat"},
			{"lpkit sweep --rhs 'labor*=50%:150%' farm.lp", "scale all the labor rows together"},
			{"lpkit sweep --tradeoff COST --tradeoff SMOKE plant.mps", "list the plans that trade cost against smoke"},
		},
		run: runSweep,
	})
}

// A sweepResult is a sweep with what its reports need.
type sweepResult struct {
	problem  *model.Problem
	dial     dial
	traded   []model.Objective // the two of a trade-off
	segments []sensitivity.Segment
	view     planView
}

func runSweep(c *call) error {
	moves, trades := c.flags.IsSet("cost") || c.flags.IsSet("rhs"), len(c.flags.Strings("tradeoff"))
	if moves && trades != 0 || !moves && trades != 2 {
		return c.cmd.usageError(errors.New("give --cost NAME=LO:HI, or --rhs NAME=LO:HI, or --tradeoff twice"))
	}
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	if err := c.refuse(p, model.AnyDiscrete|model.AnyQuadratic); err != nil {
		return err
	}
	chosen, err := c.chosenColumns(p)
	if err != nil {
		return err
	}
	s := &sweepResult{problem: p}
	if moves {
		err = s.move(c)
	} else {
		err = s.trade(c)
	}
	if err != nil {
		return err
	}
	var plans [][]float64
	for _, segment := range s.segments {
		plans = append(plans, segment.ValuesFrom, segment.ValuesTo)
	}
	s.view = newPlanView(p, chosen, plans)
	text := func(w *bufio.Writer) error { return s.writeText(w, c.flags.Bool("all")) }
	if err := c.reportAndDraw(forms{text: text, json: s.json, csv: s.table}, s.draw); err != nil {
		return err
	}
	return c.unfinished(s.segments[len(s.segments)-1].Status)
}

func (s *sweepResult) move(c *call) error {
	dials, err := c.dials(s.problem)
	if err != nil {
		return err
	}
	if s.dial = dials[0].rising(); len(dials) > 1 {
		if s.dial, err = alongside(dials); err != nil {
			return err
		}
	}
	s.segments, err = sensitivity.Sweep(c.ctx, s.problem, s.dial.Parameter, c.whatIfOptions("piece"))
	return err
}

func (s *sweepResult) trade(c *call) (err error) {
	if s.traded, err = parseGoals(s.problem, c.flags.Strings("tradeoff")); err != nil {
		return fmt.Errorf("--tradeoff: %w", err)
	}
	s.dial = dial{Parameter: sensitivity.Parameter{High: 1}, name: "t", rate: "slope"}
	s.segments, err = sensitivity.Tradeoff(c.ctx, s.problem, s.traded[0], s.traded[1], c.whatIfOptions("piece"))
	return err
}

// reportAndDraw writes the drawing that --svg asks for, and then the report. A
// drawing on standard output takes the report's place there.
func (c *call) reportAndDraw(f forms, draw func() []byte) error {
	if !c.flags.IsSet("svg") {
		return c.report(f)
	}
	path := c.flags.String("svg")
	err := c.writeFile(path, func(w *bufio.Writer) error {
		_, err := w.Write(draw())
		return err
	})
	if path == standardStream && !c.flags.IsSet("output") {
		return err
	}
	return errors.Join(err, c.report(f))
}
