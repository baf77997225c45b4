package tableau

import (
	"errors"
	"fmt"
	"iter"
	"strings"
	"unicode"
	"unicode/utf8"
)

// blanks is the separator of aligned text.
const blanks = ' '

// A cell is the text of one field, with no quotes and no blanks around it.
type cell struct {
	text string

	// In aligned text, the cell covers the screen columns from start up to end.
	// Otherwise start counts the cells before it.
	start, end int32
}

// A record is one row of a file.
type record struct {
	line    int
	cells   []cell // those that are not empty
	width   int    // counting empty cells too
	comment string // of a row that starts with #, which has no cells
	err     error
}

// A grid is text with a known separator.
type grid struct {
	text        string
	firstLine   int
	separator   byte
	maxCells    int
	arrangement *arrangement // nil if the columns are in the usual order
}

// records yields the rows that are not empty. Each is valid until the next.
func (g grid) records() iter.Seq[*record] {
	return func(yield func(*record) bool) {
		var r record
		for text, line := g.text, g.firstLine; text != ""; {
			r = record{line: line, cells: r.cells[:0]}
			var rest string
			if g.separator == blanks {
				rest = g.splitAligned(text, &r)
			} else {
				rest = g.splitDelimited(text, &r)
				g.arrangement.apply(&r)
			}
			line += strings.Count(text[:len(text)-len(rest)], "\n")
			text = rest
			if len(r.cells) == 1 && strings.HasPrefix(r.cells[0].text, "```") { // of Markdown
				continue
			}
			if (len(r.cells) > 0 || r.comment != "" || r.err != nil) && !yield(&r) {
				return
			}
		}
	}
}

func (g grid) add(r *record, c cell) {
	if r.width >= g.maxCells {
		r.err = tooManyCells(g.maxCells)
	} else if c.text != "" {
		r.cells = append(r.cells, c)
	}
	r.width++
}

func tooManyCells(limit int) error {
	return fmt.Errorf("the tableau has more cells than the limit of %d; MPS suits a model of this size", limit)
}

var errOpenQuote = errors.New("a quote is never closed")

// unquote reads the quoted cell that starts text, in which "" is one quote.
func unquote(text string) (content, rest string, err error) {
	for at := 1; ; at += 2 {
		next := strings.IndexByte(text[at:], '"')
		if next < 0 {
			return "", "", errOpenQuote
		}
		if at += next; !strings.HasPrefix(text[at:], `""`) {
			return strings.ReplaceAll(text[1:at], `""`, `"`), text[at+1:], nil
		}
	}
}

func (g grid) splitDelimited(text string, r *record) (rest string) {
	var first string // with its blanks, which matter in a comment
	for more := true; more && r.err == nil; {
		var quoted string
		if trimmed := strings.TrimLeft(text, " "); strings.HasPrefix(trimmed, `"`) {
			quoted, text, r.err = unquote(trimmed)
		}
		end := 0
		for end < len(text) && text[end] != g.separator && text[end] != '\n' {
			end++
		}
		content := quoted + text[:end]
		if r.width == 0 {
			first = content
		}
		g.add(r, cell{text: strings.TrimSpace(content), start: int32(r.width)})
		more = end < len(text) && text[end] == g.separator
		text = text[min(end+1, len(text)):]
	}
	if strings.HasPrefix(first, "#") && (len(r.cells) == 1 || strings.HasPrefix(first, "# ") && relationAt(r.cells) < 0 && !namesRelation(r.cells)) {
		r.comment, r.cells = first, r.cells[:0]
	}
	return text
}

func (g grid) splitAligned(text string, r *record) (rest string) {
	const tabStop = 8
	line, rest, _ := strings.Cut(text, "\n")
	if trimmed := strings.TrimLeft(line, " "); trimmed == "#" || strings.HasPrefix(trimmed, "# ") {
		r.comment = trimmed
		return rest
	}
	if strings.Trim(line, " \t-=+_|:") == "" { // a rule between rows
		return rest
	}
	for column := int32(0); line != "" && r.err == nil; {
		first, size := utf8.DecodeRuneInString(line)
		if isGap(first) {
			if column++; first == '\t' {
				column = (column + tabStop - 1) / tabStop * tabStop
			}
			line = line[size:]
			continue
		}
		content, after := line, ""
		if first == '"' {
			content, after, r.err = unquote(line)
		} else if end := strings.IndexFunc(line, isGap); end >= 0 {
			content, after = line[:end], line[end:]
		}
		end := column + int32(screenWidth(line[:len(line)-len(after)]))
		g.add(r, cell{content, column, end})
		line, column = after, end
	}
	return rest
}

func isGap(r rune) bool { return r == '|' || unicode.IsSpace(r) }

// screenWidth returns the columns that text covers on a terminal.
func screenWidth(text string) int {
	width := 0
	for _, r := range text {
		switch {
		case r < utf8.RuneSelf:
			width++
		case unicode.Is(unicode.Mn, r):
		case unicode.In(r, unicode.Han, unicode.Hiragana, unicode.Katakana, unicode.Hangul):
			width += 2
		default:
			width++
		}
	}
	return width
}
