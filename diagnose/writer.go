package diagnose

import (
	"fmt"
	"math"
	"strings"

	"github.com/lpkit-go/lpkit/internal/algebra"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

const (
	pageWidth = 80 // at which sentences wrap
	sumWidth  = 44 // to which the left side of a long row is cut
	shortRow  = 60 // the width up to which it is not cut
	namesRoom = 4  // names in a list, before the rest are counted

	// tie joins words that must stay on one line. It is a control character, so
	// no printable name holds it.
	tie = "\x1f"
)

// A writer builds the text of an explanation.
type writer struct {
	strings.Builder
	*source
	full bool // leave nothing out

	// prominent marks the columns whose terms lead in a row that is cut short.
	prominent map[int]bool
}

func (w *writer) blank() { w.WriteByte('\n') }

// say writes a sentence, wrapped.
func (w *writer) say(format string, args ...any) { w.wrap("", "", fmt.Sprintf(format, args...)) }

// item writes an indented sentence.
func (w *writer) item(format string, args ...any) { w.wrap("  ", "    ", fmt.Sprintf(format, args...)) }

func (w *writer) wrap(first, later, text string) {
	words := strings.Split(text, " ")
	line := first + words[0]
	flush := func() { w.WriteString(strings.ReplaceAll(line, tie, " ") + "\n") }
	for _, word := range words[1:] {
		if report.Width(line)+1+report.Width(word) > pageWidth {
			flush()
			line = later + word
		} else {
			line += " " + word
		}
	}
	flush()
}

// unbroken returns text that is not to be wrapped.
func unbroken(format string, args ...any) string {
	return strings.ReplaceAll(fmt.Sprintf(format, args...), " ", tie)
}

// choices writes a lead and some alternatives: in one sentence if they are few
// and short, and otherwise a line each.
func (w *writer) choices(lead string, options []string) {
	if sentence := lead + ": " + strings.Join(options, ", ") + "."; report.Width(sentence) <= pageWidth {
		w.say("%s", sentence)
		return
	}
	w.say("%s:", lead)
	for _, option := range options {
		w.item("%s", option)
	}
}

// A field is the layout of one column of a table.
type field struct {
	gap   int // blanks before it
	right bool
}

// widestField caps padding, so that one enormous name stretches only its own line.
const widestField = 60

// table writes indented, aligned lines. A column with no text takes no room.
func (w *writer) table(fields []field, lines [][]string) {
	widths := make([]int, len(fields))
	for _, line := range lines {
		for k, text := range line {
			widths[k] = max(widths[k], min(widestField, report.Width(text)))
		}
	}
	for _, line := range lines {
		out, started := "  ", false
		for k, text := range line {
			if widths[k] == 0 {
				continue
			}
			if started {
				out += strings.Repeat(" ", fields[k].gap)
			}
			padding := strings.Repeat(" ", max(0, widths[k]-report.Width(text)))
			if started = true; fields[k].right {
				out += padding + text
			} else {
				out += text + padding
			}
		}
		w.WriteString(strings.TrimRight(out, " ") + "\n")
	}
}

// limit returns how many of some items to show, if a summary shows at most most.
func (w *writer) limit(count, most int) int {
	if w.full || count <= most+1 {
		return count
	}
	return most
}

func (w *writer) rowName(i int) string { return algebra.Spell(algebra.RowName(w.Problem, i)) }

func (w *writer) columnName(j int) string {
	return algebra.Spell(algebra.ColumnName(w.Problem, j))
}

func (w *writer) columnNames(columns []int) []string {
	names := make([]string, len(columns))
	for k, j := range columns {
		names[k] = w.columnName(j)
	}
	return names
}

func (w *writer) objectiveName() string {
	if w.ObjectiveName == "" {
		return "the objective"
	}
	return algebra.Spell(w.ObjectiveName)
}

func (w *writer) rowTerms(i int) []string {
	return algebra.Terms(w.Problem, w.terms[i], w.Rows[i].Quadratic)
}

// leftSide spells a row without its limits, for a table.
func (w *writer) leftSide(i int) string {
	text := algebra.Sum(w.rowTerms(i), math.MaxInt)
	if !w.full && report.Width(text) > shortRow {
		var leading, others []model.Term
		for _, t := range w.terms[i] {
			if w.prominent[t.Column] {
				leading = append(leading, t)
			} else {
				others = append(others, t)
			}
		}
		text = algebra.Sum(algebra.Terms(w.Problem, append(leading, others...), w.Rows[i].Quadratic), sumWidth)
	}
	if on := w.Rows[i].Indicator; on != nil {
		return fmt.Sprintf("%s = %d -> %s", w.columnName(on.Column), on.Value, text)
	}
	return text
}

// some lists names, or the first few and a count of the rest.
func (w *writer) some(names []string, conjunction string) string {
	if shown := w.limit(len(names), namesRoom); shown < len(names) {
		names = append(names[:shown:shown], fmt.Sprintf("%d more", len(names)-shown))
	}
	return list(names, conjunction)
}

// list joins words as in "a, b and c".
func list(words []string, conjunction string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " " + conjunction + " " + words[last]
}

// agree returns the form of a word that goes with a count.
func agree(count int, singular, plural string) string {
	if count == 1 {
		return singular
	}
	return plural
}

func place(line int) string {
	if line == 0 {
		return ""
	}
	return fmt.Sprintf("line %d", line)
}

func (s Side) relation() string { return [...]string{">=", "<="}[s] }
func (s Side) atWords() string  { return [...]string{"at least", "at most"}[s] }

// relate spells limits as a relation and a right side.
func relate(lower, upper float64) (relation, right string) {
	switch {
	case lower == upper:
		return "=", number.Short(lower)
	case math.IsInf(upper, 1):
		return ">=", number.Short(lower)
	case math.IsInf(lower, -1):
		return "<=", number.Short(upper)
	default:
		return "in", fmt.Sprintf("[%s, %s]", number.Short(lower), number.Short(upper))
	}
}

// moveWord returns "raise" or "lower".
func moveWord(from, to float64) string {
	if to > from {
		return "raise"
	}
	return "lower"
}
