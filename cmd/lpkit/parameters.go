package main

import (
	"fmt"
	"math"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/sensitivity"
)

// A dial is a parameter of a sweep or a map, with its names for people.
type dial struct {
	sensitivity.Parameter
	name  string // as typed
	title string // such as "cost of wheat"
	rate  string // what the objective's slope in it is, such as "wheat"
	joint bool   // it stands for several flags, and runs from 0 to 1
}

// dials returns a dial for each --cost and --rhs flag.
func (c *call) dials(p *model.Problem) ([]dial, error) {
	var dials []dial
	for kind, flag := range [...]string{sensitivity.Cost: "cost", sensitivity.RHS: "rhs"} {
		for _, spec := range c.flags.Strings(flag) {
			d, err := parseDial(p, sensitivity.Kind(kind), spec)
			if err != nil {
				return nil, fmt.Errorf("--%s %s: %w", flag, spec, err)
			}
			dials = append(dials, d)
		}
	}
	return dials, nil
}

// parseDial reads NAME=LO:HI, NAME=LO%:HI% or NAME, which may be a pattern.
func parseDial(p *model.Problem, kind sensitivity.Kind, spec string) (dial, error) {
	names, noun := match.Columns(p), "cost"
	if kind == sensitivity.RHS {
		names, noun = match.Rows(p), "right-hand side"
	} else if p.Sense == model.Maximize {
		noun = "price"
	}
	name, interval := spec, "0%:200%"
	items, err := names.Select(spec)
	if at := strings.LastIndexByte(spec, '='); err != nil && at >= 0 {
		name, interval = spec[:at], spec[at+1:]
		items, err = names.Select(name)
	}
	if err != nil {
		return dial{}, err
	}
	low, high, relative, err := parseInterval(interval)
	if err != nil {
		return dial{}, err
	}
	if len(items) == 1 {
		return singleDial(p, sensitivity.Single(kind, items[0], low, high), names.At(items[0]), noun, relative)
	}
	d := dial{Parameter: sensitivity.Parameter{Kind: kind, Low: low, High: high}, name: name, title: noun + "s of " + name, rate: "slope"}
	for _, index := range items {
		move := sensitivity.Move{Index: index, Rate: 1}
		if relative {
			move.Rate = kind.Value(p, index) / 100
		}
		d.Moves = append(d.Moves, move)
	}
	if relative {
		d.title += ", in % of the model's"
	}
	return d, nil
}

func singleDial(p *model.Problem, t sensitivity.Parameter, name, noun string, relative bool) (dial, error) {
	d := dial{Parameter: t, name: name, title: noun + " of " + name, rate: name}
	if t.Kind == sensitivity.RHS {
		d.rate = "shadow price of " + name
	}
	if !relative {
		return d, nil
	}
	present := t.Kind.Value(p, t.Moves[0].Index)
	if present == 0 || math.IsInf(present, 0) {
		return d, fmt.Errorf("the %s is %s, so it needs an interval in numbers, as in %s=0:10", d.title, number.Short(present), name)
	}
	d.Low, d.High = t.Low*present/100, t.High*present/100
	return d, nil
}

func parseInterval(text string) (low, high float64, relative bool, err error) {
	first, second, _ := strings.Cut(text, ":")
	first, relative = strings.CutSuffix(strings.TrimSpace(first), "%")
	second, alsoRelative := strings.CutSuffix(strings.TrimSpace(second), "%")
	low, lowOK := number.ParseString(first)
	high, highOK := number.ParseString(second)
	if !lowOK || !highOK || relative != alsoRelative {
		return 0, 0, false, fmt.Errorf("%q is not an interval of finite numbers, such as 0:10 or 50%%:150%%", text)
	}
	return low, high, relative, nil
}

// rising returns the dial with the lower end of its interval first.
func (d dial) rising() dial {
	d.Low, d.High = min(d.Low, d.High), max(d.Low, d.High)
	return d
}

// alongside returns the dial that takes several from the starts of their
// intervals to the ends together, as it goes from 0 to 1.
func alongside(dials []dial) (dial, error) {
	joint := dial{Parameter: sensitivity.Parameter{Kind: dials[0].Kind, High: 1}, name: "t", rate: "slope", joint: true}
	var courses []string
	for _, d := range dials {
		if d.Kind != joint.Kind {
			return joint, errMixedDials
		}
		for _, m := range d.Moves {
			joint.Moves = append(joint.Moves, sensitivity.Move{Index: m.Index, Base: m.Base + m.Rate*d.Low, Rate: m.Rate * (d.High - d.Low)})
		}
		courses = append(courses, fmt.Sprintf("%s from %s to %s", d.title, number.Short(d.Low), number.Short(d.High)))
	}
	joint.title = "t (" + strings.Join(courses, ", ") + ")"
	return joint, nil
}

var errMixedDials = exitUsage.because("give --cost or --rhs, not both: moved together, they would bend the objective")

// subject names the dial within a sentence.
func (d dial) subject() string {
	if d.joint {
		return d.title
	}
	return "the " + d.title
}

// course describes the dial's interval, and where the model stands on it.
func (d dial) course(p *model.Problem) string {
	text := fmt.Sprintf("%s from %s to %s", report.Printable(d.subject()), number.Short(d.Low), number.Short(d.High))
	if present, ok := d.Present(p); ok {
		text += ", now " + number.Short(present)
	}
	return text
}

// whatIfOptions returns the options of a sweep or a map that counts nouns.
func (c *call) whatIfOptions(noun string) sensitivity.Options {
	opts := sensitivity.Options{Progress: func(pieces int) { c.progress("%d %ss so far", pieces, noun) }}
	opts.Solver.Progress = c.solverProgress("")
	return opts
}
