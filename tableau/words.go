package tableau

import (
	"slices"
	"strings"
	"unicode"

	"github.com/lpkit-go/lpkit/model"
)

type relation uint8

const (
	noRelation relation = iota
	atMost
	atLeast
	equalTo
	within
	unbound
	minimized
	maximized
)

func (r relation) isObjective() bool { return r == minimized || r == maximized }

var relations = map[string]relation{
	"<=": atMost, "=<": atMost, "<": atMost, "≤": atMost, "⩽": atMost, "l": atMost,
	">=": atLeast, "=>": atLeast, ">": atLeast, "≥": atLeast, "⩾": atLeast, "g": atLeast,
	"=": equalTo, "==": equalTo, "e": equalTo, "range": within, "free": unbound, "n": unbound,
	"min": minimized, "minimum": minimized, "minimize": minimized, "minimise": minimized,
	"max": maximized, "maximum": maximized, "maximize": maximized, "maximise": maximized,
}

// cutRelation splits a cell into its relation and any right-hand side. It allows
// the apostrophe with which spreadsheets keep "=" as text.
func cutRelation(text string) (r relation, rest string) {
	text = strings.TrimPrefix(text, "'")
	rest = strings.TrimLeft(text, "<>=≤≥⩽⩾")
	if len(rest) == len(text) {
		rest = strings.TrimLeftFunc(text, unicode.IsLetter)
		if len(text)-len(rest) == 1 && rest != "" && rest[0] != ' ' { // a name such as E5
			return noRelation, text
		}
	}
	if r = relations[strings.ToLower(text[:len(text)-len(rest)])]; r == noRelation {
		return r, text
	}
	return r, strings.TrimSpace(rest)
}

// relationAt returns which of a row's last cells holds its relation, or -1.
func relationAt(cells []cell) int {
	const longestTail = 5 // cells, as in "range 4 .. 9"
	for k := max(0, len(cells)-longestTail); k < len(cells); k++ {
		if r, _ := cutRelation(cells[k].text); r != noRelation && (k > 0 || cells[k].start > 0 && len(cells) == 1) {
			return k
		}
	}
	return -1
}

func isOneOf(text string, words ...string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return strings.EqualFold(text, word) })
}

func isNameHeader(text string) bool {
	return isOneOf(text, "row", "rows", "name", "names", "constraint", "constraints")
}
func isRelationHeader(text string) bool {
	return isOneOf(text, "rel", "relation", "sense", "sign", "op")
}
func isRightHeader(text string) bool { return isOneOf(text, "rhs", "r.h.s.", "right-hand side") }

// namesRelation reports whether a row ends with the headers that Write uses, or
// their like, and so is certainly the header.
func namesRelation(cells []cell) bool {
	n := len(cells)
	return n >= 2 && isRelationHeader(cells[n-2].text) && isRightHeader(cells[n-1].text)
}

// The rows that have no relation.
const (
	lowerRow = "lower"
	upperRow = "upper"
	typeRow  = "type"
)

func isAttributeRow(name string) bool { return isOneOf(name, lowerRow, upperRow, typeRow) }

const binaryType = "binary"

var kinds = map[string]model.Kind{
	"continuous": model.Continuous, "integer": model.Integer, "int": model.Integer,
	binaryType: model.Integer, "bin": model.Integer,
	"semicontinuous": model.SemiContinuous, "semi-continuous": model.SemiContinuous,
	"semiinteger": model.SemiInteger, "semi-integer": model.SemiInteger,
}

// needsGuard reports whether a spreadsheet would run a name as a formula, or the
// reader take it for a comment or for a name already guarded.
func needsGuard(name string) bool {
	name = strings.TrimLeft(name, "'")
	return name != "" && strings.IndexByte("=+-@#", name[0]) >= 0
}

// unguarded returns the name that a cell holds.
func unguarded(text string) string {
	if needsGuard(text) {
		text = strings.TrimPrefix(text, "'")
	}
	return strings.Clone(text) // so that a model does not pin the whole file
}
