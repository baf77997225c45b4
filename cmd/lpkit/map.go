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
		name:    "map",
		group:   sensitivityGroup,
		summary: "map the best plans over two costs or two right-hand sides",
		details: `
Two --cost flags give a price map, in which each region has one best plan. Two
--rhs flags give a resource map, in which each has one set of shadow prices. The
first flag is x and the second y. The regions tile the box with no gap or
overlap, and areas with no optimum are regions too.

Regions are numbered outwards from the model's own data, whose region is ring 0.
An interval is LO:HI, or LO%:HI% of the model's own value; a name alone means
0%:200%.`,
		shared: reports | hasCSV | solves,
		flags: []option.Flag{
			{Name: "cost", Kind: option.List, Usage: "make an axis of a column's cost, as `NAME=LO:HI`"},
			{Name: "rhs", Kind: option.List, Usage: "make an axis of a row's right-hand side, as `NAME=LO:HI`"},
			{Name: "around", Kind: option.Whole, Usage: "keep to the `N` rings of next-best plans about the model's own data"},
			{Name: "column", Kind: option.List, Usage: "show the values of the columns that match `PATTERN`"},
			{Name: "all", Usage: "list every region, however many"},
			{Name: "svg", Kind: option.Text, Usage: "also draw the map in `FILE`"},
		},
		examples: []example{
			{"lpkit map --cost A1=0:2 --cost A2=0:2 --svg map.svg farm.lp", "draw a price map"},
			{"lpkit map --rhs land --rhs labor --around 1 farm.lp", "find what lies next to the present resources"},
		},
		run: runMap,
	})
}

// A mapResult is a map with what its reports need.
type mapResult struct {
	problem *model.Problem
	x, y    dial
	local   bool // it keeps to a few rings
	regions []sensitivity.Region
	view    planView
}

func runMap(c *call) error {
	costs, limits := len(c.flags.Strings("cost")), len(c.flags.Strings("rhs"))
	switch {
	case costs > 0 && limits > 0:
		return errMixedDials
	case costs+limits != 2:
		return c.cmd.usageError(errors.New("give --cost NAME=LO:HI twice, or --rhs NAME=LO:HI twice"))
	case c.flags.Int("around") < 0:
		return fmt.Errorf("--around needs 0 or more, not %d", c.flags.Int("around"))
	}
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	if err := c.refuse(p, model.AnyDiscrete|model.AnyQuadratic); err != nil {
		return err
	}
	m, err := c.explore(p)
	if err != nil {
		return explainNoOptimum(err)
	}
	text := func(w *bufio.Writer) error { return m.writeText(w, c.flags.Bool("all")) }
	if err := c.reportAndDraw(forms{text: text, json: m.json, csv: m.table}, m.draw); err != nil {
		return err
	}
	return c.unfinished(m.regions[len(m.regions)-1].Status)
}

func (c *call) explore(p *model.Problem) (*mapResult, error) {
	dials, err := c.dials(p)
	if err != nil {
		return nil, err
	}
	chosen, err := c.chosenColumns(p)
	if err != nil {
		return nil, err
	}
	m := &mapResult{problem: p, x: dials[0].rising(), y: dials[1].rising(), local: c.flags.IsSet("around")}
	if opts := c.whatIfOptions("region"); m.local {
		m.regions, err = sensitivity.MapAround(c.ctx, p, m.x.Parameter, m.y.Parameter, c.flags.Int("around"), opts)
	} else {
		m.regions, err = sensitivity.Map(c.ctx, p, m.x.Parameter, m.y.Parameter, opts)
	}
	plans := make([][]float64, len(m.regions))
	for k, r := range m.regions {
		plans[k] = r.Values
	}
	m.view = newPlanView(p, chosen, plans)
	return m, err
}
