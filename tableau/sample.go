package tableau

import (
	"slices"
	"strings"
)

// A sample is the first rows of a grid, from which its layout is worked out.
type sample struct {
	grid
	rows   []record
	header int  // in rows; -1 if there is none
	stated bool // the header names the relation and the right-hand side
}

// A sample stops at either size, once it has a few rows.
const (
	sampleRows  = 100
	sampleCells = 1 << 16
)

// chooseSample finds the separator under which text looks most like a tableau.
func chooseSample(text string, maxCells int) *sample {
	g := grid{text: text, firstLine: 1, maxCells: maxCells}
	separators := []byte{'\t', ';', ',', blanks}
	first, rest, _ := strings.Cut(text, "\n")
	if first = strings.Trim(first, `" `); len(first) > len("sep=") && strings.EqualFold(first[:len("sep=")], "sep=") {
		g.text, g.firstLine, separators = rest, 2, []byte{first[len("sep=")]}
	}
	var best *sample
	for _, g.separator = range separators {
		if len(separators) > 1 && g.separator != blanks && strings.IndexByte(text, g.separator) < 0 {
			continue
		}
		if s := newSample(g); best == nil || s.score() > best.score() {
			best = s
		}
	}
	return best
}

func newSample(g grid) *sample {
	const fewRows = 8
	s := &sample{grid: g}
	cells := 0
	for r := range g.records() {
		if r.comment != "" {
			continue
		}
		kept := *r
		kept.cells = slices.Clone(r.cells)
		s.rows = append(s.rows, kept)
		if cells += len(r.cells); r.err != nil || len(s.rows) == sampleRows || len(s.rows) >= fewRows && cells > sampleCells {
			break
		}
	}
	s.findHeader()
	if !s.stated && g.separator != blanks && g.arrangement == nil {
		if g.arrangement = findArrangement(s.rows); g.arrangement != nil {
			return newSample(g)
		}
	}
	return s
}

// findHeader looks above the first row of the model, passing over any rows of
// numbers, which have no relation by mistake or because they are bounds.
func (s *sample) findHeader() {
	if s.header = slices.IndexFunc(s.rows, func(r record) bool { return namesRelation(r.cells) }); s.header >= 0 {
		s.stated = true
		return
	}
	if len(s.rows) < 2 {
		return
	}
	s.header = slices.IndexFunc(s.rows[1:], func(r record) bool { return s.isModelRow(&r) })
	for s.header > 0 && s.isNumberRow(&s.rows[s.header]) && couldHead(s.rows[s.header-1].cells, s.rows[s.header].cells) {
		s.header--
	}
}

// couldHead reports whether a row has enough cells to be the header of the row
// below, and is not just a title.
func couldHead(above, below []cell) bool {
	const untitled = 2 // the name and the right-hand side
	return len(above) >= len(below)-untitled && (len(above) > 1 || len(above) == 1 && above[0].start > 0)
}

// census counts the numbers and the words between a row's name and its relation.
func census(cells []cell) (numbers, words int) {
	for _, c := range cells {
		if isNumeral(c.text) {
			numbers++
		} else {
			words++
		}
	}
	return numbers, words
}

func (s *sample) isModelRow(r *record) bool {
	at := relationAt(r.cells)
	if at < 1 {
		return false
	}
	numbers, words := census(r.cells[1:at])
	if numbers == 0 && s.separator != blanks && words == 0 { // a row of zeros, unless it is a header such as ",x,E"
		return r.cells[0].start == 0 && r.cells[at].start > 1 && len(r.cells[at].text) > 1
	}
	return numbers > 0 && words <= numbers
}

func (s *sample) isNumberRow(r *record) bool {
	if len(r.cells) < 2 {
		return false
	}
	_, words := census(r.cells[1:])
	return isAttributeRow(r.cells[0].text) || words == 0 && !isNumeral(r.cells[0].text) && !isNameHeader(r.cells[0].text)
}

func (s *sample) body() []record { return s.rows[s.header+1:] }

// score ranks separators: by the rows that have a relation, and then by the header.
func (s *sample) score() int {
	if s.header < 0 {
		return 0
	}
	score := 1
	_, agreeing := s.relationColumn()
	for _, r := range s.body() {
		if s.separator == blanks && s.isModelRow(&r) {
			score += 2
		}
	}
	if s.separator != blanks {
		score += 2*agreeing + 1
	}
	if s.stated {
		score += 4 * sampleRows
	}
	if s.separator == blanks && s.hasOnlySingleTabs() {
		score = 1
	}
	return score
}

// hasOnlySingleTabs reports whether the header is split by tabs as a spreadsheet
// would do it, and not padded with them.
func (s *sample) hasOnlySingleTabs() bool {
	line := s.text
	for range s.rows[s.header].line - s.firstLine {
		_, line, _ = strings.Cut(line, "\n")
	}
	line, _, _ = strings.Cut(line, "\n")
	line = strings.TrimSpace(line)
	return strings.Count(line, "\t") >= 2 && !strings.Contains(line, "\t\t") && !strings.Contains(line, "  ")
}

// relationColumn returns where most rows of a delimited grid have their
// relation, and how many do.
func (s *sample) relationColumn() (column int32, rows int) {
	votes := map[int32]int{}
	for _, r := range s.body() {
		if at := relationAt(r.cells); at >= 0 {
			here := r.cells[at].start
			if votes[here]++; votes[here] > rows || votes[here] == rows && here < column {
				column, rows = here, votes[here]
			}
		}
	}
	return column, rows
}

// isConvincing reports whether the text is a tableau and not a file of another
// format with a line or two that look the part.
func (s *sample) isConvincing() bool {
	if s.header < 0 {
		return false
	}
	for _, r := range s.rows[:s.header+1] {
		if len(r.cells) == 1 && (r.cells[0].text == "ROWS" || isOneOf(r.cells[0].text, "columns", "subject to", "st")) {
			return false
		}
	}
	if header := s.rows[s.header].cells; len(header) == 0 || strings.ContainsAny(header[0].text[:1], `*\/!`) {
		return false
	}
	return s.stated || slices.ContainsFunc(s.body(), isPlainModelRow)
}

// isPlainModelRow reports whether a row is a name, numbers and a relation, which
// no line of algebra is.
func isPlainModelRow(r record) bool {
	at := relationAt(r.cells)
	if at < 2 || strings.ContainsAny(r.cells[0].text[:1], `*\/!+-`) {
		return false
	}
	numbers, words := census(r.cells[1:at])
	kind, _ := cutRelation(r.cells[at].text)
	return words == 0 && (numbers > 1 && !strings.ContainsAny(r.cells[0].text, ":)") || kind.isObjective())
}
