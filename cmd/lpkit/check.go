package main

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/diagnose"
	"github.com/lpkit-go/lpkit/internal/algebra"
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

func init() {
	register(&command{
		name:    "check",
		group:   diagnosisGroup,
		summary: "look for mistakes in a model without solving it",
		details: `
From signs, bounds, names and sizes alone, it finds rows that cannot hold or
never bind, columns that are unbounded or never worth using, duplicates, typos,
poor scaling, risky big Ms, separate blocks and terms that spoil convexity. Each
finding has a line, a severity and a code that never changes.

An error proves that the model has no optimum, and makes the exit code 1. With
--strict, so does a warning.`,
		shared: reports | hasCSV,
		flags: []option.Flag{
			{Name: "all", Usage: "list every finding, however many"},
			{Name: "only", Kind: option.List, Usage: "report only the codes that match `PATTERN`, or a severity; may be repeated"},
			{Name: "ignore", Kind: option.List, Usage: "leave out the codes that match `PATTERN`, or a severity; may be repeated"},
		},
		examples: []example{
			{"lpkit check model.lp", "look a new model over"},
			{"lpkit check model.mps --only forcing-row --all", "list every finding of one kind"},
			{"lpkit check model.lp --strict --ignore coefficient-range", "fail a build on any other warning"},
		},
		run: runCheck,
	})
}

func runCheck(c *call) error {
	only, err := c.findingFilter("only")
	if err != nil {
		return err
	}
	ignored, err := c.findingFilter("ignore")
	if err != nil {
		return err
	}
	reading, err := c.readOptions()
	if err != nil {
		return err
	}
	var opts diagnose.CheckOptions
	reading.OnRepeat = func(line int, column string) {
		opts.Repeats = append(opts.Repeats, diagnose.Repeat{Line: line, Column: column})
	}
	deck, err := c.readDeckWith(c.ctx, c.path(), reading)
	if err != nil {
		return err
	}
	p := deck.Problem
	findings, err := diagnose.Check(c.ctx, p, opts)
	if err != nil {
		return err
	}
	findings = slices.DeleteFunc(findings, func(f diagnose.Finding) bool { return ignored(f) || c.flags.IsSet("only") && !only(f) })
	tally := tallyFindings(findings)
	err = c.report(forms{
		text: func(w *bufio.Writer) error { return c.writeFindings(w, findings, tally) },
		json: func() any { return newCheckJSON(p, findings, tally) },
		csv:  func() *report.Table { return findingTable(p, findings) },
	})
	if err == nil && (tally[diagnose.SeverityError] > 0 || tally[diagnose.SeverityWarning] > 0 && c.flags.Bool("strict")) {
		return exitNegative
	}
	return err
}

// findingFilter returns a test for the codes and severities that a flag names.
func (c *call) findingFilter(flag string) (func(diagnose.Finding) bool, error) {
	words := append(diagnose.CheckCodes(), "error", "warning", "note")
	var patterns []string
	for _, value := range c.flags.Strings(flag) {
		patterns = append(patterns, strings.Split(value, ",")...)
	}
	chosen, err := match.List("code", words).Select(patterns...)
	if err != nil {
		return nil, fmt.Errorf("--%s: %w", flag, err)
	}
	named := map[string]bool{}
	for _, k := range chosen {
		named[words[k]] = true
	}
	return func(f diagnose.Finding) bool { return named[f.Code] || named[f.Severity.String()] }, nil
}

// A findingTally counts findings by severity.
type findingTally [diagnose.SeverityError + 1]int

func tallyFindings(findings []diagnose.Finding) (tally findingTally) {
	for _, f := range findings {
		tally[f.Severity]++
	}
	return tally
}

func (t findingTally) String() string {
	return report.Count(t[diagnose.SeverityError], "error") + ", " +
		report.Count(t[diagnose.SeverityWarning], "warning") + ", " + report.Count(t[diagnose.SeverityNote], "note")
}

// writeFindings writes a line for each finding, as compilers do, so that editors
// can jump to it. Of many, it counts each code and lists its first few.
func (c *call) writeFindings(w *bufio.Writer, findings []diagnose.Finding, tally findingTally) error {
	const samples = 3
	file := report.Printable(displayName(c.path()))
	fmt.Fprintf(w, "%s: %s\n", file, tally)
	abridged := len(findings) > shortList && !c.flags.Bool("all")
	if abridged {
		w.WriteByte('\n')
		if err := codeTable(findings).WriteText(w); err != nil {
			return err
		}
	}
	if len(findings) > 0 {
		w.WriteByte('\n')
	}
	listed, hidden := map[string]int{}, 0
	for _, f := range findings {
		if listed[f.Code]++; abridged && listed[f.Code] > samples {
			hidden++
			continue
		}
		place := file
		if f.Line > 0 {
			place = fmt.Sprintf("%s:%d", file, f.Line)
		}
		fmt.Fprintf(w, "%s: %s: %s [%s]\n", place, f.Severity, f.Message, f.Code)
	}
	if hidden > 0 {
		fmt.Fprintf(w, "\n--all lists the other %d, and --only CODE picks one kind.\n", hidden)
	}
	return nil
}

func codeTable(findings []diagnose.Finding) *report.Table {
	counts, severities := map[string]int{}, map[string]diagnose.Severity{}
	for _, f := range findings {
		counts[f.Code]++
		severities[f.Code] = f.Severity
	}
	table := report.NewTable()
	table.Indent = "  "
	for _, code := range diagnose.CheckCodes() {
		if counts[code] > 0 {
			table.Add(report.Text(severities[code].String()), report.Text(code), report.Int(counts[code]))
		}
	}
	return table
}

func findingTable(p *model.Problem, findings []diagnose.Finding) *report.Table {
	table := report.NewTable("line", "severity", "code", "row", "column", "message")
	for _, f := range findings {
		var line, row, column report.Cell
		if f.Line > 0 {
			line = report.Int(f.Line)
		}
		if len(f.Rows) > 0 {
			row = report.Text(algebra.RowName(p, f.Rows[0]))
		}
		if len(f.Columns) > 0 {
			column = report.Text(algebra.ColumnName(p, f.Columns[0]))
		}
		table.Add(line, report.Text(f.Severity.String()), report.Text(f.Code), row, column, report.Text(f.Message))
	}
	return table
}

type checkJSON struct {
	Errors   int                `json:"errors"`
	Warnings int                `json:"warnings"`
	Notes    int                `json:"notes"`
	Findings []checkFindingJSON `json:"findings"`
}

type checkFindingJSON struct {
	Code     string   `json:"code"`
	Severity string   `json:"severity"`
	Line     int      `json:"line,omitempty"`
	Message  string   `json:"message"`
	Rows     []string `json:"rows"`
	Columns  []string `json:"columns"`
}

func newCheckJSON(p *model.Problem, findings []diagnose.Finding, tally findingTally) checkJSON {
	names := func(positions []int, name func(*model.Problem, int) string) []string {
		all := make([]string, len(positions))
		for k, at := range positions {
			all[k] = name(p, at)
		}
		return all
	}
	out := checkJSON{tally[diagnose.SeverityError], tally[diagnose.SeverityWarning], tally[diagnose.SeverityNote], []checkFindingJSON{}}
	for _, f := range findings {
		out.Findings = append(out.Findings, checkFindingJSON{
			f.Code, f.Severity.String(), f.Line, f.Message, names(f.Rows, algebra.RowName), names(f.Columns, algebra.ColumnName),
		})
	}
	return out
}
