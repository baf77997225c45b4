package main

import (
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/transform"
)

func init() {
	register(&command{
		name:    "standard",
		group:   filtersGroup,
		summary: "write a model as equations over nonnegative columns",
		details: `
Each inequality gains a column slack(ROW) or surplus(ROW), bounds become rows,
and a column that can be negative becomes pos(NAME) minus neg(NAME). The sense,
the optimum and integrality stay as they are.`,
		shared:   filters,
		examples: []example{{"lpkit standard model.lp --to tableau", "see the starting tableau of a textbook"}},
		run:      runStandard,
	})
}

func runStandard(c *call) error {
	return c.filter(func(p *model.Problem) (*model.Problem, error) {
		free := 0
		for i := range p.Rows {
			if p.Rows[i].IsFree() {
				free++
			}
		}
		q, err := transform.Standard(p)
		if err == nil && free > 0 {
			c.note("left out %s, which no equation can stand for", report.Count(free, "free row"))
		}
		return q, err
	})
}
