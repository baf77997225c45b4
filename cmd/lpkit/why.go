package main

import (
	"bufio"
	"errors"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/algebra"
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

func init() {
	register(&command{
		name:    "why",
		group:   diagnosisGroup,
		summary: "explain why a model is infeasible, unbounded or suspicious",
		details: `
For an infeasible model it shows a few rows and bounds that cannot hold
together, why not, and the least change to each that ends the conflict. For an
unbounded one it shows a few columns that can move without limit, and what would
stop them. For an optimal one it points to artificials in use and values at a
cap. The exit code is 0 whenever there is an explanation.`,
		shared: reports | solves,
		flags: []option.Flag{
			{Name: "all", Usage: "go on to find separate conflicts, until the rest of the model is feasible"},
			{Name: "full", Usage: "list every member and term, however many"},
			trustFlag, groupFlag,
		},
		examples: []example{
			{"lpkit why model.lp", "learn which line to fix"},
			{"lpkit why model.lp --trust 'balance*' --all", "find every separate conflict, taking the balances as right"},
		},
		run: runWhy,
	})
}

var (
	trustFlag = option.Flag{Name: "trust", Kind: option.List, Usage: "take the rows that match `PATTERN` as not at fault; may be repeated"}
	groupFlag = option.Flag{Name: "group", Usage: "treat a family of rows, such as balance(*), as one"}
)

// conflictOptions returns the options that --trust and --group ask for.
func (c *call) conflictOptions(p *model.Problem) (diagnose.Options, error) {
	trusted, err := match.Rows(p).Select(c.flags.Strings("trust")...)
	return diagnose.Options{
		Trusted: trusted, Group: c.flags.Bool("group"),
		Progress: func(message string) { c.progress("%s", message) },
	}, err
}

// diagnosisError gives an error from package diagnose its exit code.
func diagnosisError(err error) error {
	switch {
	case errors.Is(err, diagnose.ErrUnsolved):
		return exitFailed.because("%w", err)
	case errors.Is(err, diagnose.ErrFeasible):
		return exitNegative.because("%w", err)
	case errors.Is(err, diagnose.ErrBeyondRepair):
		return exitInfeasible.because("%w", err)
	default:
		return err
	}
}

func runWhy(c *call) error {
	p, err := c.readOriginal()
	if err != nil {
		return err
	}
	opts, err := c.conflictOptions(p)
	if err != nil {
		return err
	}
	opts.All = c.flags.Bool("all")
	e, err := diagnose.Explain(c.ctx, p, opts)
	if err != nil {
		return diagnosisError(err)
	}
	return c.report(forms{
		text: func(w *bufio.Writer) error { c.writeExplanation(w, e); return nil },
		json: func() any { return newWhyJSON(p, e, opts.All) },
	})
}

func (c *call) writeExplanation(w *bufio.Writer, e *diagnose.Explanation) {
	summary, full := e.String(), e.FullText()
	if c.flags.Bool("full") {
		summary = full
	}
	w.WriteString(summary)
	switch {
	case summary != full && e.Status == model.Infeasible:
		w.WriteString("\n--full shows all of it, and \"lpkit iis\" writes a conflict as a model.\n")
	case summary != full:
		w.WriteString("\n--full shows all of it.\n")
	case e.Solution != nil && len(e.Suspects) == 0:
		w.WriteString("\nIf a value looks wrong, try \"lpkit rowsum\"; if a price does, \"lpkit budget\".\n")
	}
}

type whyJSON struct {
	Status    string            `json:"status"`
	Conflict  *whyConflictJSON  `json:"conflict,omitempty"`
	Conflicts []whyConflictJSON `json:"conflicts,omitempty"`
	Exhausted *bool             `json:"exhausted,omitempty"`

	Ray     []whyStepJSON    `json:"ray,omitempty"`
	Gain    *report.Float    `json:"gain,omitempty"`
	Through []whyPassageJSON `json:"through,omitzero"`
	Columns []whyValueJSON   `json:"columns,omitempty"`

	Objective *report.Float    `json:"objective,omitempty"`
	Suspects  []whySuspectJSON `json:"suspects,omitzero"`
}

type whyConflictJSON struct {
	Rows           []whyMemberJSON `json:"rows"`
	Bounds         []whyMemberJSON `json:"bounds"`
	Integers       []string        `json:"integers,omitempty"`
	SemiContinuous []string        `json:"semicontinuous,omitempty"`
	Sets           []string        `json:"sets,omitempty"`
	Irreducible    bool            `json:"irreducible"`
}

type whyMemberJSON struct {
	Name    string       `json:"name"`
	Side    string       `json:"side"`
	Weight  report.Float `json:"weight"`
	Line    int          `json:"line"`
	Limit   report.Float `json:"limit"`
	Needed  report.Float `json:"needed"`
	Trusted bool         `json:"trusted,omitempty"`
}

type whyStepJSON struct {
	Name string       `json:"name"`
	Step report.Float `json:"step"`
	Line int          `json:"line"`
}

type whyPassageJSON struct {
	Name   string       `json:"name"`
	Change report.Float `json:"change"`
	Line   int          `json:"line"`
}

type whyValueJSON struct {
	Name  string       `json:"name"`
	Value report.Float `json:"value"`
}

type whySuspectJSON struct {
	Kind  string       `json:"kind"`
	Name  string       `json:"name"`
	Value report.Float `json:"value"`
	Line  int          `json:"line"`
}

func newWhyJSON(p *model.Problem, e *diagnose.Explanation, all bool) whyJSON {
	out := whyJSON{Status: e.Status.String()}
	switch {
	case e.Ray != nil:
		out.addRay(p, e.Ray)
	case e.Solution != nil:
		out.Objective, out.Suspects = new(report.Float(e.Solution.Objective)), []whySuspectJSON{}
		for _, s := range e.Suspects {
			out.Suspects = append(out.Suspects, whySuspectJSON{s.Kind.String(), s.Name, report.Float(s.Value), s.Line})
		}
	default:
		out.Conflict = new(newWhyConflictJSON(p, e.Conflicts[0]))
		if all {
			out.Exhausted = &e.Exhausted
			for _, conflict := range e.Conflicts {
				out.Conflicts = append(out.Conflicts, newWhyConflictJSON(p, conflict))
			}
		}
	}
	return out
}

func (out *whyJSON) addRay(p *model.Problem, ray *diagnose.Ray) {
	out.Gain, out.Through = new(report.Float(ray.Gain)), []whyPassageJSON{}
	for _, step := range ray.Steps {
		out.Ray = append(out.Ray, whyStepJSON{step.Name, report.Float(step.Step), step.Line})
	}
	for _, row := range ray.Rows {
		out.Through = append(out.Through, whyPassageJSON{row.Name, report.Float(row.Change), row.Line})
	}
	for j, value := range ray.Start {
		out.Columns = append(out.Columns, whyValueJSON{algebra.ColumnName(p, j), report.Float(value)})
	}
}

func newWhyConflictJSON(p *model.Problem, conflict *diagnose.Conflict) whyConflictJSON {
	members := func(members []diagnose.Member) []whyMemberJSON {
		out := make([]whyMemberJSON, len(members))
		for k, m := range members {
			out[k] = whyMemberJSON{m.Name, m.Side.String(), report.Float(m.Weight), m.Line, report.Float(m.Limit), report.Float(m.Needed), m.Trusted}
		}
		return out
	}
	out := whyConflictJSON{
		Rows: members(conflict.Rows), Bounds: members(conflict.Bounds), Irreducible: conflict.Irreducible,
		Integers: namesOfColumns(p, conflict.Integers), SemiContinuous: namesOfColumns(p, conflict.SemiContinuous),
	}
	for _, k := range conflict.Sets {
		out.Sets = append(out.Sets, p.SOS[k].Name)
	}
	return out
}

func namesOfColumns(p *model.Problem, columns []int) []string {
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = algebra.ColumnName(p, j)
	}
	return names
}
