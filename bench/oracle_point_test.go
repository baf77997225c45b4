package main

import (
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

func TestAnOraclePointThatBreaksTheModelIsNoAnswer(t *testing.T) {
	var p model.Problem
	p.AddColumn("x", 1, 0, 0.5)
	for solution, want := range map[string]bool{
		"s mip 0 1 o 0\nj 1 0\ne o f\n": false,
		"s mip 0 1 o 1\nj 1 1\ne o f\n": true,
		"s mip 0 1 n 1\nj 1 1\ne o f\n": false,
	} {
		if got := breaksItsModel(&p, solution); got != want {
			t.Errorf("%q: got %v", solution, got)
		}
	}
}
