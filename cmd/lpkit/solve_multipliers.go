package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
	"github.com/lpkit-go/lpkit/solve"
)

// multipliersMethod is a value of --method that package solve does not know,
// since it is built on sweeps.
const multipliersMethod = "multipliers"

var multiplierFlags = []option.Flag{
	{Name: "multipliers", Kind: option.Text, Usage: "start --method multipliers from the guesses in `FILE`, a row's name and a number on each line"},
}

func (c *call) usesMultipliers() bool {
	return strings.EqualFold(c.flags.String("method"), multipliersMethod)
}

func checkMultiplierFlags(c *call, _ *model.Problem, _ *solve.Options) error {
	if c.flags.IsSet("multipliers") && !c.usesMultipliers() {
		return errors.New("--multipliers needs --method multipliers")
	}
	return nil
}

// solveByMultipliers solves p by Kantorovich's method, and logs its stages.
func (c *call) solveByMultipliers(ctx context.Context, p *model.Problem, opts solve.Options) (*model.Solution, error) {
	if features := p.Features(); features != 0 {
		return nil, &solve.UnsupportedError{What: "the multipliers method", Features: features}
	}
	method := sensitivity.MultiplierOptions{Solver: opts}
	if c.flags.IsSet("multipliers") {
		guess, err := readInput(ctx, c, c.flags.String("multipliers"), func(r io.Reader, name string) ([]float64, error) {
			return readMultipliers(r, name, p)
		})
		if err != nil {
			return nil, err
		}
		method.Guess = guess
	}
	stages := 0
	method.Adjusted = func(stage sensitivity.Stage) {
		if stages++; c.flags.Bool("verbose") {
			c.console.log("stage %d: mu %s, objective %s, multipliers %s",
				stages, number.Digits(stage.Weight, 6), number.Digits(stage.Objective, 9), multipliersText(p, stage.Multipliers))
		} else {
			c.progress("stage %d: objective %.9g", stages, stage.Objective)
		}
	}
	s, err := sensitivity.Multipliers(ctx, p, method)
	if err == nil && s.Duals != nil {
		c.console.log("resolved: multipliers %s", multipliersText(p, s.Duals))
	}
	return s, err
}

func multipliersText(p *model.Problem, multipliers []float64) string {
	var words []string
	for i, value := range multipliers {
		if planValue(value) != 0 {
			words = append(words, fmt.Sprintf("%s %s", report.Printable(p.Rows[i].Name), planText(value)))
		}
	}
	if len(words) == 0 {
		return "all 0"
	}
	return someOf(words, planColumns)
}

// readMultipliers reads a row's name and its guess from each line, with a blank,
// comma or equals sign between them. Rows left out get zero, and # starts a
// comment line.
func readMultipliers(r io.Reader, name string, p *model.Problem) ([]float64, error) {
	const separators = " \t,="
	rows := make(map[string]int, len(p.Rows))
	for i, row := range p.Rows {
		rows[row.Name] = i
	}
	guess, given := make([]float64, len(p.Rows)), make([]bool, len(p.Rows))
	lines := bufio.NewScanner(r)
	for line := 1; lines.Scan(); line++ {
		text := strings.TrimSpace(strings.TrimPrefix(lines.Text(), "\uFEFF"))
		cut := strings.LastIndexAny(text, separators)
		row := strings.TrimRight(text[:max(cut, 0)], separators)
		i, known := rows[row]
		value, isNumber := number.ParseString(text[cut+1:])
		var err error
		switch {
		case text == "" || text[0] == '#' && !known:
			continue
		case row == "" || !isNumber || math.IsInf(value, 0):
			err = errors.New("a line needs a row's name and a finite number")
		case !known:
			err = match.Rows(p).Unknown(row)
		case given[i]:
			err = fmt.Errorf("row %q is given a second multiplier", row)
		}
		if err != nil {
			return nil, &model.ParseError{File: name, Line: line, Err: err}
		}
		guess[i], given[i] = value, true
	}
	if err := lines.Err(); err != nil {
		return nil, fmt.Errorf("%s: %w", name, err)
	}
	return guess, nil
}
