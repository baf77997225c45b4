package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"time"

	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
	"github.com/lpkit-go/lpkit/solve"
)

func init() {
	register(&command{
		name:    "solve",
		group:   solvingGroup,
		summary: "solve a model, and check the answer",
		details: `
Every answer is checked against the model as read. An optimal LP comes with
duals, an infeasible one with row weights that prove it, and an unbounded one
with a point and a ray. The exit code is 0 for optimal, 3 for infeasible, 4 for
unbounded, 5 at a limit and 6 for a failure.

Given several files, it prints a line for each, in order, and exits with the
highest of their codes. The time limit applies to each.`,
		operands: "[FILE...]",
		shared:   reports | hasCSV | solves,
		flags:    slices.Concat(solveFlags, tuningFlags()),
		examples: []example{
			{"lpkit solve diet.lp", "print the optimum, with values and duals"},
			{"zcat pilot87.mps.gz | lpkit solve --json --time-limit 60", "read a pipe, and answer a program"},
			{"lpkit solve --jobs 4 --csv scenarios/*.lp", "solve many models, four at a time"},
		},
		run: runSolve,
	})
}

var solveFlags = []option.Flag{
	{Name: "all", Usage: "list every column and row, however many"},
	{Name: "summary", Usage: "list no columns or rows"},
	{Name: "write-solution", Kind: option.Text, Usage: "write names and values, at full precision, to `FILE`"},
	{Name: "write-basis", Kind: option.Text, Usage: "write the final basis to the MPS basis file `FILE`"},
	{Name: "jobs", Kind: option.Whole, Short: "j", Default: "1", Usage: "solve `N` of the files at a time; 0 is one for each core"},
}

func runSolve(c *call) error {
	if c.flags.Bool("all") && c.flags.Bool("summary") {
		return errors.New("give --all or --summary, not both")
	}
	if c.flags.Int("jobs") < 0 {
		return fmt.Errorf("--jobs needs 0 or more, not %d", c.flags.Int("jobs"))
	}
	if len(c.operands) > 1 {
		return solveMany(c)
	}
	a, err := c.solveFile(c.ctx, c.path())
	if err != nil {
		return err
	}
	// The files come first, so that a closed pipe cannot lose them, and the
	// report follows even if they fail, so that they cannot lose the answer.
	var saveErr error
	if !a.unread {
		saveErr = errors.Join(c.saveSolution(a), c.saveBasis(c.flags.String("write-basis"), a))
	}
	if err := errors.Join(saveErr, c.reportAnswer(a)); err != nil {
		return err
	}
	return verdict(a.Status)
}

// An answer is a model with its solution.
type answer struct {
	*model.Solution
	problem *model.Problem
	file    string
	unread  bool           // it was stopped before the model was in, so problem is empty
	elapsed time.Duration  // in solving and checking, without reading
	relaxed model.Features // those that the solve was told to ignore
}

// solveFile reads and solves one model.
func (c *call) solveFile(ctx context.Context, path string) (answer, error) {
	a := answer{file: displayName(path)}
	deck, err := c.readDeck(ctx, path)
	if errors.Is(err, errTimeLimit) || errors.Is(err, errInterrupted) {
		a.problem, a.Solution = &model.Problem{}, &model.Solution{Status: model.Limit, Reason: err.Error()}
		a.unread = true
		return a, nil
	}
	if err != nil {
		return a, err
	}
	way, err := c.follow(deck.Problem)
	if err != nil {
		return a, err
	}
	a.problem = way.Original
	opts, err := c.solveOptions(a.problem)
	if err != nil {
		return a, err
	}
	if len(c.operands) > 1 {
		opts.Progress = c.solverProgress(a.file + ": ")
	}
	if opts.Relax {
		a.relaxed = a.problem.Features() & model.AnyDiscrete
	}
	start := time.Now()
	switch {
	case c.usesMultipliers():
		a.Solution, err = c.solveByMultipliers(ctx, a.problem, opts)
	case c.setsGoals(): // a trail's reductions hold only for the objectives that it had
		a.Solution, err = solve.Solve(ctx, a.problem, opts)
	default:
		a.Solution, err = solve.Original(ctx, way, opts)
	}
	a.elapsed = time.Since(start)
	if err != nil {
		return a, fmt.Errorf("%s: %w", a.file, err)
	}
	return a, nil
}

// reportAnswer prints an answer in the form that the flags ask for.
func (c *call) reportAnswer(a answer) error {
	detail := c.detail()
	if a.hasFixedDuals() && (c.flags.Bool("json") || c.flags.Bool("csv")) {
		c.note("the duals hold only while the discrete choices stay fixed; they do not say how the optimum moves")
	}
	return c.report(forms{
		text: func(w *bufio.Writer) error { return a.writeText(w, detail) },
		json: func() any { return a.json(detail) },
		csv:  func() *report.Table { return a.table(detail) },
	})
}

func (c *call) saveSolution(a answer) error {
	if !c.flags.IsSet("write-solution") {
		return nil
	}
	return c.writeFile(c.flags.String("write-solution"), func(w *bufio.Writer) error {
		return modelio.WriteSolution(w, a.problem, a.Solution)
	})
}

// saveBasis writes the answer's basis, unless path is empty.
func (c *call) saveBasis(path string, a answer) error {
	if path == "" {
		return nil
	}
	if a.Basis == nil {
		return c.warn(model.Warning{File: path, Message: "not written, since this answer has no basis"})
	}
	return c.writeFile(path, func(w *bufio.Writer) error { return modelio.WriteBasis(w, a.problem, a.Basis) })
}

// readBasis reads an MPS basis file for the model p.
func (c *call) readBasis(path string, p *model.Problem) (*model.Basis, error) {
	type basisFile struct {
		basis    *model.Basis
		warnings []model.Warning
	}
	file, err := readInput(c.ctx, c, path, func(r io.Reader, name string) (basisFile, error) {
		basis, warnings, err := modelio.ReadBasis(r, name, p, c.limits())
		return basisFile{basis, warnings}, err
	})
	if err != nil {
		return nil, err
	}
	return file.basis, c.warn(file.warnings...)
}
