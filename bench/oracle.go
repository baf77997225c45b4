package main

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/lpkit-go/lpkit/model"
)

// An oracle finds the answers of linear and integer models with glpsol: in
// exact arithmetic for an LP, and by its branch and bound otherwise. It writes
// GLPK's own format, so that it shares no code with what it tests.
type oracle struct {
	path string // of its scratch files, without an ending
}

// oracleSeconds is many times what a case needs, unless glpsol cycles.
const oracleSeconds = 2

// answer returns the status and optimum of p, or Failed if glpsol cannot tell.
func (o oracle) answer(ctx context.Context, p *model.Problem) (answer, error) {
	a := noAnswer()
	p = withWholeBounds(p)
	if hasCrossedLimits(p) { // glpsol refuses these
		a.status = model.Infeasible
		return a, nil
	}
	if !p.Features().Any(model.HasIntegers) {
		return o.exact(ctx, p)
	}
	a, err := o.run(ctx, p)
	if err != nil || a.status != model.Failed {
		return a, err
	}
	// With rational data, a feasible integer model is unbounded if its
	// relaxation is.
	relaxed, err := o.exact(ctx, p)
	if err != nil || relaxed.status == model.Optimal {
		return a, err
	}
	if relaxed.status != model.Unbounded {
		return relaxed, nil
	}
	for j := range p.Columns {
		p.Columns[j].Cost = 0
	}
	if a, err = o.run(ctx, p); a.status == model.Optimal {
		return relaxed, err
	}
	return a, err
}

// exact solves the relaxation in rational arithmetic. That method can cycle from
// its own start, and is then given the floating-point method's final basis.
func (o oracle) exact(ctx context.Context, p *model.Problem) (answer, error) {
	a, err := o.run(ctx, p, "--nomip", "--exact")
	if err != nil || a.status != model.Failed {
		return a, err
	}
	return o.run(ctx, p, "--nomip", "--nopresol", "--xcheck")
}

func withWholeBounds(p *model.Problem) *model.Problem {
	p = p.Clone()
	for j := range p.Columns {
		if c := &p.Columns[j]; c.Kind == model.Integer {
			c.Lower, c.Upper = math.Ceil(c.Lower), math.Floor(c.Upper)
		}
	}
	return p
}

func hasCrossedLimits(p *model.Problem) bool {
	return slices.ContainsFunc(p.Columns, func(c model.Column) bool { return c.Lower > c.Upper }) ||
		slices.ContainsFunc(p.Rows, func(r model.Row) bool { return r.Lower > r.Upper })
}

func (o oracle) run(ctx context.Context, p *model.Problem, options ...string) (answer, error) {
	problem, solution := o.path+".glp", o.path+".sol"
	if err := errors.Join(os.WriteFile(problem, glpkText(p), 0o666), os.RemoveAll(solution)); err != nil {
		return answer{}, err
	}
	line := append([]string{"glpsol", "--glp", problem, "-w", solution, "--tmlim", strconv.Itoa(oracleSeconds)}, options...)
	m, err := measure(ctx, 10*oracleSeconds*time.Second, line...)
	if err != nil || m.killed || m.code < 0 { // it hung, or an assertion of its own failed
		return noAnswer(), err
	}
	text, err := os.ReadFile(solution)
	if err != nil {
		return answer{}, fmt.Errorf("glpsol wrote no solution: %s", m.stdout)
	}
	if breaksItsModel(p, string(text)) {
		return noAnswer(), nil
	}
	return parseGlpkSolution(string(text)), nil
}

// breaksItsModel reports whether glpsol calls optimal an integer point that is
// grossly infeasible, as its presolver now and then makes it do.
func breaksItsModel(p *model.Problem, solution string) bool {
	const gross = 1e-3
	var x []float64
	claimed := false
	for line := range strings.Lines(solution) {
		switch words := strings.Fields(line); {
		case len(words) == 6 && words[0] == "s" && words[1] == "mip":
			claimed = words[4] == "o"
		case len(words) == 3 && words[0] == "j":
			value, _ := strconv.ParseFloat(words[2], 64)
			x = append(x, value)
		}
	}
	return claimed && len(x) >= len(p.Columns) && !model.CheckPoint(p, x[:len(p.Columns)], model.Tolerances{Feasibility: gross}).OK()
}

// parseGlpkSolution reads the line "s bas ROWS COLUMNS PRIMAL DUAL OBJECTIVE" or
// "s mip ROWS COLUMNS STATUS OBJECTIVE".
func parseGlpkSolution(text string) answer {
	a := noAnswer()
	for line := range strings.Lines(text) {
		words := strings.Fields(line)
		if len(words) < 6 || words[0] != "s" {
			continue
		}
		last := len(words) - 1
		switch letters := strings.Join(words[4:last], ""); {
		case letters == "ff" || letters == "o":
			if value, err := strconv.ParseFloat(words[last], 64); err == nil {
				a.status, a.objective = model.Optimal, value
			}
		case letters == "fn":
			a.status = model.Unbounded
		case letters[0] == 'n':
			a.status = model.Infeasible
		}
	}
	return a
}

// glpkText returns a model in GLPK's format. It adds the row 0 ≤ 1, since the
// exact solver needs at least one.
func glpkText(p *model.Problem) []byte {
	var text bytes.Buffer
	class := "lp"
	if p.Features().Any(model.HasIntegers) {
		class = "mip"
	}
	fmt.Fprintf(&text, "p %s %s %d %d %d\n", class, p.Sense.String()[:3], len(p.Rows)+1, len(p.Columns), p.Nonzeros())
	for i, r := range p.Rows {
		fmt.Fprintf(&text, "i %d %s\n", i+1, glpkLimits(r.Lower, r.Upper))
	}
	fmt.Fprintf(&text, "i %d u 1\na 0 0 %v\n", len(p.Rows)+1, p.Constant)
	for j, c := range p.Columns {
		kind := ""
		if class == "mip" {
			kind = c.Kind.String()[:1] + " "
		}
		fmt.Fprintf(&text, "j %d %s%s\na 0 %d %v\n", j+1, kind, glpkLimits(c.Lower, c.Upper), j+1, c.Cost)
		for _, e := range c.Entries {
			if e.Value != 0 {
				fmt.Fprintf(&text, "a %d %d %v\n", e.Row+1, j+1, e.Value)
			}
		}
	}
	text.WriteString("e o f\n")
	return text.Bytes()
}

func glpkLimits(lower, upper float64) string {
	switch hasLower, hasUpper := !math.IsInf(lower, 0), !math.IsInf(upper, 0); {
	case lower == upper:
		return fmt.Sprint("s ", lower)
	case hasLower && hasUpper:
		return fmt.Sprint("d ", lower, upper)
	case hasLower:
		return fmt.Sprint("l ", lower)
	case hasUpper:
		return fmt.Sprint("u ", upper)
	default:
		return "f"
	}
}
