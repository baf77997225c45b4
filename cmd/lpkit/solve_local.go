package main

import (
	"errors"

	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

var localFlags = []option.Flag{
	{Name: "local", Usage: "find a local optimum of a quadratic model, with no proof that it is the best"},
}

func applyLocalFlags(c *call, _ *model.Problem, opts *solve.Options) error {
	if opts.Local = c.flags.Bool("local"); opts.Local && c.usesMultipliers() {
		return errors.New("give --local or --method multipliers, not both")
	}
	return nil
}
