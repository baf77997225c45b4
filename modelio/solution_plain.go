package modelio

import (
	"bufio"
	"errors"
	"io"
	"strconv"
	"strings"
	"unicode/utf8"

	"github.com/lpkit-go/lpkit/internal/mpsname"
	"github.com/lpkit-go/lpkit/internal/nametable"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/model"
)

// namesAndValues reads the files of Gurobi, SCIP, MIPLIB and lpkit, which differ
// only in their headings.
func (s *solutionReader) namesAndValues() error {
	s.file.Format = "name-and-value"
	for line, ok := s.next(); ok; line, ok = s.next() {
		isHeading, err := s.plainHeading(line)
		if err != nil {
			return err
		}
		if isHeading {
			continue
		}
		if at := strings.LastIndex(line, "(obj:"); at > 0 && strings.HasSuffix(line, ")") {
			line = strings.TrimRight(line[:at], " \t")
		}
		name, value, err := s.pair(line)
		if err != nil {
			return err
		}
		// Pyomo writes CBC's starting values with positions and no heading.
		if strings.Contains(name, " ") && s.column(name) < 0 {
			if e, err := s.cbcEntry(line); err == nil {
				name, value = e.name, e.value
			}
		}
		if err := s.setValue(name, value); err != nil {
			return err
		}
	}
	if s.file.HasObjective {
		s.startPoint()
	}
	return nil
}

func (s *solutionReader) plainHeading(line string) (isHeading bool, err error) {
	var rest string
	starts := func(prefix string) bool {
		if len(line) < len(prefix) || !strings.EqualFold(line[:len(prefix)], prefix) {
			return false
		}
		rest = line[len(prefix):]
		return true
	}
	switch {
	case starts("# Objective value ="):
		err = s.setObjective(rest)
	case starts("# Status ="):
		s.takeStatus(rest)
	case starts("=obj="):
		s.file.Format, err = "MIPLIB", s.setObjective(rest)
	case line == "=infeas=":
		s.file.Format = "MIPLIB"
		s.setStatus(model.Infeasible)
	case starts("solution status:"):
		s.file.Format = "SCIP"
		s.takeStatus(rest)
	case starts("objective value:"):
		s.file.Format, err = "SCIP", s.setObjective(rest)
	case line == "no solution available":
	case starts("#"): // a comment, unless a column's name starts so
		name, word := cutLast(line)
		_, isNumber := number.ParseString(word)
		return !isNumber || s.index.Column(name) < 0, nil
	default:
		return false, nil
	}
	return true, err
}

// WriteSolution writes the status, the objective and each column's name and
// value, at full precision, in the layout of Gurobi's .sol files. A name that a
// line could not hold as it is becomes a quoted Go string.
func WriteSolution(w io.Writer, p *model.Problem, solution *model.Solution) error {
	if err := checkSizes(p, solution); err != nil {
		return err
	}
	out := bufio.NewWriter(w)
	if solution.Values != nil {
		out.WriteString("# Objective value = " + number.Format(solution.Objective) + "\n")
	}
	out.WriteString("# Status = " + solution.Status.String() + "\n")
	names := columnLabels(p)
	var line []byte
	for j, value := range solution.Values {
		line = number.Append(append(append(line[:0], names[j]...), ' '), positiveZero(value))
		out.Write(append(line, '\n'))
	}
	return out.Flush()
}

func positiveZero(v float64) float64 {
	if v == 0 {
		return 0
	}
	return v
}

func checkSizes(p *model.Problem, s *model.Solution) error {
	fits := func(values []float64, length int) bool { return values == nil || len(values) == length }
	m, n := len(p.Rows), len(p.Columns)
	if s == nil || !fits(s.Values, n) || !fits(s.ReducedCosts, n) || !fits(s.Activities, m) || !fits(s.Duals, m) {
		return errors.New("the solution does not have the size of the model")
	}
	return nil
}

func columnLabels(p *model.Problem) []string {
	return labels(len(p.Columns), func(j int) string { return p.Columns[j].Name },
		func() []string { return mpsname.Choose(p, mpsname.FreeLength).Columns })
}

func rowLabels(p *model.Problem) []string {
	return labels(len(p.Rows), func(i int) string { return p.Rows[i].Name },
		func() []string { return mpsname.Choose(p, mpsname.FreeLength).Rows })
}

// labels returns the names that a solution file gives to rows or columns. One
// that is empty or repeats is replaced by its stand-in.
func labels(count int, name func(int) string, standIns func() []string) []string {
	var seen nametable.Table
	var generated []string
	labels := make([]string, count)
	for k := range labels {
		labels[k] = name(k)
		if _, added := seen.AddString(labels[k]); !added || labels[k] == "" {
			if generated == nil {
				generated = standIns()
			}
			labels[k] = generated[k]
		}
		if needsQuotes(labels[k]) {
			labels[k] = strconv.Quote(labels[k])
		}
	}
	return labels
}

// needsQuotes reports whether a name would be trimmed, decoded or taken for a heading.
func needsQuotes(name string) bool {
	hasBlank := strings.Contains(name, " ")
	return name[0] == ' ' || name[len(name)-1] == ' ' || name[0] == '"' || name[0] == '=' ||
		hasBlank && (name[0] == '#' || strings.Contains(name, ":")) ||
		!utf8.ValidString(name) || strings.ContainsFunc(name, func(r rune) bool { return r < ' ' })
}
