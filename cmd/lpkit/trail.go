package main

import (
	"errors"
	"fmt"

	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/presolve"
)

var noTrailFlag = option.Flag{Name: "no-trail", Usage: "leave out the trail back to the original model"}

// follow returns the way back from p to the model that it was presolved or
// scaled from. With no trail, or with --as-is, p is its own original.
func (c *call) follow(p *model.Problem) (*presolve.Result, error) {
	if c.flags.Bool("as-is") {
		return &presolve.Result{Original: p, Problem: p}, nil
	}
	way, err := presolve.Follow(p)
	if err != nil {
		return nil, c.trailError(p, err)
	}
	return way, nil
}

// trailError adds to the fault of p's trail what the user can do about it.
func (c *call) trailError(p *model.Problem, err error) error {
	advice := "make it again from the original"
	if errors.Is(err, presolve.ErrNewerTrail) {
		advice = "upgrade lpkit"
	}
	switch {
	case c.cmd.shared&followsTrail != 0:
		advice += ", or give --as-is to take the model as it stands"
	case c.cmd.group == filtersGroup:
		advice += ", or give --no-trail to drop the trail"
	}
	return &model.ParseError{File: p.File, Err: fmt.Errorf("%w; %s", err, advice)}
}

// writeResult writes a presolved or scaled model, with its trail unless
// --no-trail is given.
func (c *call) writeResult(r *presolve.Result) error {
	if c.flags.Bool("no-trail") {
		return c.writeModel(r.Problem)
	}
	q, err := r.WithTrail()
	if err != nil {
		return c.trailError(r.Original, err)
	}
	return c.writeModel(q)
}
