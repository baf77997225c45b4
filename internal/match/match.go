// Package match finds rows and columns by the names and patterns that users
// type, and suggests the nearest names when there is no match.
//
// In a pattern, * stands for any run of characters and ? for any one. Every
// other character stands for itself, so x[1,*] needs no escapes. An item whose
// name is the pattern itself always wins, so a name that holds * or ? can
// still be picked alone.
package match

import (
	"fmt"
	"iter"
	"strings"
	"unicode/utf8"

	"github.com/lpkit-go/lpkit/model"
)

// Names is a list of names to search.
type Names struct {
	Kind string // what they name, for messages: "row", "column", ...
	Len  int
	At   func(int) string
}

// Rows returns the names of a problem's rows.
func Rows(p *model.Problem) Names {
	return Names{Kind: "row", Len: len(p.Rows), At: func(i int) string { return p.Rows[i].Name }}
}

// Columns returns the names of a problem's columns.
func Columns(p *model.Problem) Names {
	return Names{Kind: "column", Len: len(p.Columns), At: func(j int) string { return p.Columns[j].Name }}
}

// List returns a plain list of names of the given kind.
func List(kind string, names []string) Names {
	return Names{Kind: kind, Len: len(names), At: func(k int) string { return names[k] }}
}

func (n Names) all() iter.Seq2[int, string] {
	return func(yield func(int, string) bool) {
		for k := range n.Len {
			if !yield(k, n.At(k)) {
				return
			}
		}
	}
}

// Select returns the positions, rising and each once, of the names that match
// any of the patterns. A pattern that matches nothing is an error. Exact names
// cost one pass over the list in all, and each true pattern one more.
func (n Names) Select(patterns ...string) ([]int, error) {
	if len(patterns) == 0 {
		return nil, nil
	}
	isName := make(map[string]bool, len(patterns))
	for _, pattern := range patterns {
		isName[pattern] = false
	}
	chosen := make([]bool, n.Len)
	for k, name := range n.all() {
		if _, wanted := isName[name]; wanted {
			isName[name], chosen[k] = true, true
		}
	}
	for _, pattern := range patterns {
		if !isName[pattern] && !n.mark(pattern, chosen) {
			return nil, n.Unknown(pattern)
		}
	}
	var positions []int
	for k, yes := range chosen {
		if yes {
			positions = append(positions, k)
		}
	}
	return positions, nil
}

// mark sets chosen for each name that matches, and reports whether any did.
func (n Names) mark(pattern string, chosen []bool) bool {
	found := false
	for k, name := range n.all() {
		if Pattern(pattern, name) {
			chosen[k], found = true, true
		}
	}
	return found
}

// One returns the position of the only name that matches the pattern.
func (n Names) One(pattern string) (int, error) {
	positions, err := n.Select(pattern)
	if err != nil {
		return 0, err
	}
	if len(positions) > 1 {
		return 0, fmt.Errorf("%q matches %d %ss, such as %q and %q, where one is needed",
			pattern, len(positions), n.Kind, n.At(positions[0]), n.At(positions[1]))
	}
	return positions[0], nil
}

// Unknown returns the error for a name or pattern that matches nothing, with
// the nearest names as suggestions.
func (n Names) Unknown(pattern string) error {
	verb := "is named"
	if strings.ContainsAny(pattern, "*?") {
		verb = "matches"
	}
	return fmt.Errorf("no %s %s %q%s", n.Kind, verb, pattern, n.Hint(pattern))
}

// Pattern reports whether the whole name matches the pattern. It takes time
// proportional to the product of their lengths at worst.
func Pattern(pattern, name string) bool {
	// Only the latest * is ever revisited: afterStar is the pattern beyond it,
	// and resume the part of the name that it has not swallowed.
	var afterStar, resume string
	starred := false
	for name != "" {
		_, size := utf8.DecodeRuneInString(name)
		switch {
		case strings.HasPrefix(pattern, "*"):
			pattern = pattern[1:]
			afterStar, resume, starred = pattern, name, true
		case strings.HasPrefix(pattern, "?"):
			pattern, name = pattern[1:], name[size:]
		case strings.HasPrefix(pattern, name[:size]):
			pattern, name = pattern[size:], name[size:]
		case starred:
			_, size = utf8.DecodeRuneInString(resume)
			resume = resume[size:]
			pattern, name = afterStar, resume
		default:
			return false
		}
	}
	return strings.Trim(pattern, "*") == ""
}
