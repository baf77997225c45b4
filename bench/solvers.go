package main

import (
	"encoding/json"
	"fmt"
	"math"
	"regexp"
	"strconv"
	"strings"

	"github.com/lpkit-go/lpkit/model"
)

// A solver is a program that bench can run and understand.
type solver struct {
	name    string
	program string
	handles func(m *input) bool
	args    func(m *input, seconds, gap float64) []string
	parse   func(stdout string) answer
}

// An answer is what a solver claims. Numbers that it did not give are NaN.
type answer struct {
	status           model.Status
	objective, bound float64
	boundSlack       float64 // how far printing may have rounded the bound
}

func noAnswer() answer { return answer{objective: math.NaN(), bound: math.NaN()} }

// lpkitSolver returns lpkit, to be run with some further arguments.
func lpkitSolver(program string, extra []string) solver {
	return solver{
		name: "lpkit", program: program,
		handles: func(*input) bool { return true },
		args: func(m *input, seconds, gap float64) []string {
			args := []string{"solve", m.path, "-q", "--json", "--summary", "--time-limit", decimal(seconds)}
			if m.discrete {
				args = append(args, "--gap", decimal(gap))
			}
			return append(args, extra...)
		},
		parse: parseLpkit,
	}
}

// peers returns the other solvers, each with its default method.
func peers() []solver {
	linear := func(m *input) bool { return m.portable && !m.quadratic }
	return []solver{
		{"highs", "highs", func(m *input) bool { return m.portable && !(m.discrete && m.quadratic) }, func(m *input, seconds, _ float64) []string {
			return []string{m.path, "--time_limit", decimal(seconds), "--options_file", m.highsOptions}
		}, parseHighs},
		{"clp", "clp", func(m *input) bool { return m.portable && !m.discrete }, func(m *input, seconds, _ float64) []string {
			return []string{m.path, "-sec", decimal(seconds), "-solve"}
		}, parseClp},
		{"cbc", "cbc", func(m *input) bool { return linear(m) && m.discrete }, func(m *input, seconds, gap float64) []string {
			return []string{m.path, "-sec", decimal(seconds), "-timeMode", "elapsed", "-ratioGap", decimal(gap), "-solve"}
		}, parseCbc},
		{"glpsol", "glpsol", linear, func(m *input, seconds, gap float64) []string {
			return []string{"--freemps", m.path, "--tmlim", decimal(math.Ceil(seconds)), "--mipgap", decimal(gap)}
		}, parseGlpsol},
		{"lp_solve", "lp_solve", linear, func(m *input, seconds, gap float64) []string {
			return []string{"-fmps", m.path, "-S1", "-timeout", decimal(math.Ceil(seconds)), "-gr", decimal(gap)}
		}, parseLpSolve},
	}
}

func decimal(x float64) string { return strconv.FormatFloat(x, 'f', -1, 64) }

func parseLpkit(stdout string) answer {
	a := noAnswer()
	var printed struct {
		Status           string
		Objective, Bound *float64
	}
	if json.Unmarshal([]byte(stdout), &printed) != nil {
		return a
	}
	for status := model.Failed; status <= model.Local; status++ {
		if status.String() == printed.Status {
			a.status = status
		}
	}
	if printed.Objective != nil {
		a.objective = *printed.Objective
	}
	if printed.Bound != nil {
		a.bound = *printed.Bound
	}
	return a
}

// A phrase is the text by which a solver announces a status.
type phrase struct {
	text   string
	status model.Status
}

// statusIn returns the status of the first phrase of the list that the log holds.
func statusIn(log string, phrases ...phrase) model.Status {
	for _, p := range phrases {
		if strings.Contains(log, p.text) {
			return p.status
		}
	}
	return model.Failed
}

// lastNumber returns the number after the last match of a regular expression,
// or NaN.
func lastNumber(log, before string) float64 {
	found := regexp.MustCompile(before+` *(-?[0-9][0-9.eE+-]*)`).FindAllStringSubmatch(log, -1)
	if len(found) == 0 {
		return math.NaN()
	}
	value, err := strconv.ParseFloat(found[len(found)-1][1], 64)
	if err != nil {
		return math.NaN()
	}
	return value
}

// highsOptions are the settings that HiGHS takes only from a file.
func highsOptions(gap float64, logPath string) string {
	return fmt.Sprintf("threads = 1\nmip_rel_gap = %s\nlog_file = %s\n", decimal(gap), logPath)
}

func parseHighs(log string) answer {
	a := noAnswer()
	if found := regexp.MustCompile(`\n(?:Model status +:|  Status) +(.*)`).FindStringSubmatch(log); found != nil {
		a.status = statusIn(found[1],
			phrase{"Optimal", model.Optimal}, phrase{"Infeasible", model.Infeasible},
			phrase{"Unbounded", model.Unbounded}, phrase{"limit", model.Limit})
	}
	if strings.Contains(log, "Solving report") {
		a.objective, a.bound = lastNumber(log, "Primal bound"), lastNumber(log, "Dual bound")
	} else if a.status == model.Optimal {
		a.objective = lastNumber(log, "Objective value +:")
	}
	return a
}

func parseClp(log string) answer {
	a := noAnswer()
	a.status = statusIn(log,
		phrase{"\nOptimal objective", model.Optimal},
		phrase{"\nPrimalInfeasible objective", model.Infeasible},
		phrase{"\nDualInfeasible objective", model.Unbounded},
		phrase{"\nStopped objective", model.Limit})
	a.objective = lastNumber(log, "\nOptimal objective")
	return a
}

func parseCbc(log string) answer {
	return answer{
		status: statusIn(log,
			phrase{"Result - Optimal solution found", model.Optimal},
			phrase{"Result - Stopped on", model.Limit},
			phrase{"Result - Problem proven infeasible", model.Infeasible},
			phrase{"Result - Linear relaxation infeasible", model.Infeasible},
			phrase{"Result - Linear relaxation unbounded", model.Unbounded},
			phrase{"Problem is infeasible", model.Infeasible},
			phrase{"Problem is unbounded", model.Unbounded}),
		objective:  lastNumber(log, "\nObjective value:"),
		bound:      lastNumber(log, "\nLower bound:"),
		boundSlack: 1e-3,
	}
}

func parseGlpsol(log string) answer {
	a := noAnswer()
	a.status = statusIn(log,
		phrase{"TIME LIMIT EXCEEDED", model.Limit},
		phrase{"INTEGER OPTIMAL SOLUTION FOUND", model.Optimal},
		phrase{"MIP GAP TOLERANCE REACHED", model.Optimal},
		phrase{"NO PRIMAL FEASIBLE SOLUTION", model.Infeasible},
		phrase{"NO INTEGER FEASIBLE SOLUTION", model.Infeasible},
		phrase{"UNBOUNDED", model.Unbounded},
		phrase{"NO DUAL FEASIBLE SOLUTION", model.Unbounded},
		phrase{"OPTIMAL LP SOLUTION FOUND", model.Optimal},
		phrase{"OPTIMAL SOLUTION FOUND BY LP PREPROCESSOR", model.Optimal})
	switch {
	case strings.Contains(log, "Integer optimization begins"):
		a.objective, a.bound = lastNumber(log, "(?:mip =|>>>>>)"), lastNumber(log, " >=")
		if a.status == model.Optimal && !strings.Contains(log, "INTEGER OPTIMAL") && !strings.Contains(log, "MIP GAP") {
			a.status = model.Failed // only the relaxation was solved
		}
	case a.status == model.Optimal:
		a.objective = lastNumber(log, "(?:obj =|Objective value =)")
	}
	return a
}

func parseLpSolve(log string) answer {
	a := noAnswer()
	a.status = statusIn(log,
		phrase{"Suboptimal solution", model.Limit},
		phrase{"Timeout", model.Limit},
		phrase{"problem is infeasible", model.Infeasible},
		phrase{"problem is unbounded", model.Unbounded},
		phrase{"Value of objective function", model.Optimal})
	a.objective = lastNumber(log, "Value of objective function:")
	return a
}
