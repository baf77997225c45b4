package mip

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// startNodes is the node limit for completing a start.
const startNodes = 500

// tryStart makes the caller's start the incumbent. If it is incomplete or
// infeasible, a short search keeps the whole values that it gives to integer
// columns and looks for the rest.
func (j *job) tryStart() {
	start := j.opts.Start
	if !slices.ContainsFunc(start, func(v float64) bool { return !instance.Finite(v) }) {
		g := judge{job: j}
		j.best = g.tryOriginal(slices.Clone(start), true)
	}
	if j.best.values == nil {
		p := j.original.Clone()
		for k := range p.Columns {
			c, value := &p.Columns[k], math.Round(start[k])
			lower, upper := c.Hull()
			if c.Kind.IsInteger() && math.Abs(start[k]-value) <= instance.Integrality && lower <= value && value <= upper {
				confine(c, value, value)
			}
		}
		completion := j.child(p, startNodes)
		if completion.runStages(); completion.best.values != nil {
			g := judge{job: j}
			j.best = g.tryOriginal(completion.best.values, false)
		}
		j.iterations += completion.iterations
	}
	j.report(StageStart, j.tally)
}
