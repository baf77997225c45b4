package main

import (
	"bufio"
	"cmp"
	"fmt"
	"math"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

func init() {
	register(&command{
		name:    "range",
		group:   sensitivityGroup,
		summary: "find how far each cost and right-hand side can move",
		details: `
For each cost and right-hand side it gives the interval over which the optimal
basis holds, the objective at each end, and the column or row that enters or
leaves the basis there. The plan holds over a cost's range, and the shadow
prices over that of a right-hand side. A slack row's range starts at its
activity.

It says if the basis is degenerate, when a shadow price may hold in one
direction only, and if other plans are optimal too.`,
		shared: reports | hasCSV | solves,
		flags: []option.Flag{
			{Name: "column", Kind: option.List, Usage: "range only the columns that match `PATTERN`"},
			{Name: "row", Kind: option.List, Usage: "range only the rows that match `PATTERN`"},
			{Name: "two-sided", Usage: "add the true price of a unit more, and of a unit less, of each right-hand side"},
			{Name: "coefficient", Kind: option.List, Usage: "give the objective's change per unit rise of the matrix entry `ROW,COLUMN`"},
			{Name: "all", Usage: "list every column and row, however many"},
			{Name: "read-basis", Kind: option.Text, Usage: "start from the basis in the MPS basis file `FILE`"},
		},
		examples: []example{
			{"lpkit range vans.lp", "range every cost and right-hand side"},
			{"lpkit range --two-sided --row 'labor*' farm.lp", "price an hour more and an hour less"},
			{"lpkit range --coefficient labor,fancy vans.lp", "price a change in a recipe"},
		},
		run: runRange,
	})
}

// A ranging is the ranges that a command line asks for.
type ranging struct {
	problem  *model.Problem
	analysis *sensitivity.Analysis

	columns, rows []rangedItem
	entries       []rangedEntry
	sampled       bool // the lists are only the start of a large model's
	twoSided      bool
	alternative   *bool // nil if that was not settled
}

type rangedItem struct {
	index int
	sensitivity.Range
	up, down float64 // the two-sided prices of a row, or NaN
}

type rangedEntry struct{ row, column int }

func runRange(c *call) error {
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	if err := c.refuse(p, model.AnyDiscrete|model.AnyQuadratic); err != nil {
		return err
	}
	r := &ranging{problem: p, twoSided: c.flags.Bool("two-sided")}
	columns, rows, err := r.choose(c)
	if err != nil {
		return err
	}
	if r.analysis, err = c.analyze(p); err != nil {
		return err
	}
	// Whatever stops the work, the ranges found by then are reported.
	stopped := r.compute(c, columns, rows)
	err = c.report(forms{text: func(w *bufio.Writer) error { return r.writeText(w) }, json: r.json, csv: r.table})
	return cmp.Or(err, explainNoOptimum(stopped))
}

// analyze solves p for a command that asks about its optimal basis.
func (c *call) analyze(p *model.Problem) (*sensitivity.Analysis, error) {
	opts, err := c.solveOptions(p)
	if err != nil {
		return nil, err
	}
	analysis, err := sensitivity.Analyze(c.ctx, p, sensitivity.Options{Solver: opts})
	return analysis, explainNoOptimum(err)
}

// choose returns the columns and rows to range, and notes the matrix entries.
func (r *ranging) choose(c *call) (columns, rows []int, err error) {
	p := r.problem
	for _, spec := range c.flags.Strings("coefficient") {
		entry, err := parseRangedEntry(p, spec)
		if err != nil {
			return nil, nil, fmt.Errorf("--coefficient %s: %w", spec, err)
		}
		r.entries = append(r.entries, entry)
	}
	if c.flags.IsSet("column") || c.flags.IsSet("row") || r.entries != nil {
		columns, columnErr := match.Columns(p).Select(c.flags.Strings("column")...)
		rows, rowErr := match.Rows(p).Select(c.flags.Strings("row")...)
		return columns, rows, cmp.Or(columnErr, rowErr)
	}
	whole := c.flags.Bool("all") || c.flags.Bool("json") || c.flags.Bool("csv")
	sample := func(count int) []int {
		if !whole && count > longList {
			count, r.sampled = shortList, true
		}
		return firstIndices(count)
	}
	return sample(len(p.Columns)), sample(len(p.Rows)), nil
}

// parseRangedEntry reads ROW,COLUMN, where either name may have commas itself.
func parseRangedEntry(p *model.Problem, spec string) (rangedEntry, error) {
	failure := fmt.Errorf("%q is not a row and a column with a comma between", spec)
	foundRow := false
	for at := range len(spec) {
		if spec[at] != ',' {
			continue
		}
		row, err := match.Rows(p).One(strings.TrimSpace(spec[:at]))
		if err != nil {
			if !foundRow {
				failure = err
			}
			continue
		}
		column, err := match.Columns(p).One(strings.TrimSpace(spec[at+1:]))
		if err == nil {
			return rangedEntry{row, column}, nil
		}
		failure, foundRow = err, true
	}
	return rangedEntry{}, failure
}

func (r *ranging) compute(c *call, columns, rows []int) error {
	for k, j := range columns {
		if err := c.ctx.Err(); err != nil {
			return err
		}
		c.progress("ranged %d of %d columns", k, len(columns))
		r.columns = append(r.columns, rangedItem{j, r.analysis.CostRange(j), math.NaN(), math.NaN()})
	}
	for k, i := range rows {
		err := c.ctx.Err()
		item := rangedItem{i, r.analysis.RHSRange(i), math.NaN(), math.NaN()}
		if r.twoSided && err == nil {
			item.up, item.down, err = r.analysis.TwoSided(c.ctx, i)
		}
		if err != nil {
			return err
		}
		c.progress("ranged %d of %d rows", k, len(rows))
		r.rows = append(r.rows, item)
	}
	alternative, err := r.analysis.HasAlternative(c.ctx)
	if err == nil {
		r.alternative = &alternative
	}
	return c.ctx.Err()
}
