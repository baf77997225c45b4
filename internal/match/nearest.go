package match

import (
	"slices"
	"strconv"
	"strings"
	"unicode"
)

const (
	maxSuggestions = 3
	maxEdits       = 3 // further than this, a name is no likely slip of the hand
	shortestRoot   = 4 // letters that two forms of a word must share, as probe and probing do
)

// Hint returns `; did you mean "a" or "b"?` to end a message about an unknown
// name, or nothing if no name is near.
func (n Names) Hint(name string) string {
	near := n.Nearest(name)
	if len(near) == 0 {
		return ""
	}
	for k := range near {
		near[k] = strconv.Quote(near[k])
	}
	last := len(near) - 1
	if last == 0 {
		return "; did you mean " + near[0] + "?"
	}
	return "; did you mean " + strings.Join(near[:last], ", ") + " or " + near[last] + "?"
}

// Nearest returns up to three names that are the fewest edits from the given
// one, whatever their case; failing those, names that contain it or its root.
// For a pattern that ends in *, it compares only the start of each name. It
// takes time proportional to the total length of the names.
func (n Names) Nearest(name string) []string {
	stem, isPrefix := strings.CutSuffix(name, "*")
	target := foldedRunes(nil, stem)
	limit := min(maxEdits, (len(target)+2)/3)
	var near []string
	var candidate []rune
	for _, other := range n.all() {
		candidate = foldedRunes(candidate[:0], other)
		if isPrefix {
			candidate = candidate[:min(len(candidate), len(target))]
		}
		edits := distance(target, candidate, limit)
		if edits < limit {
			near, limit = near[:0], edits
		}
		if edits == limit && len(near) < maxSuggestions && !slices.Contains(near, other) {
			near = append(near, other)
		}
	}
	if len(near) == 0 && len(target) > 1 {
		near = n.containing(string(target))
	}
	if len(near) == 0 && len(target) > shortestRoot {
		near = n.containing(string(target[:max(shortestRoot, len(target)*2/3)]))
	}
	return near
}

func (n Names) containing(part string) []string {
	var found []string
	for _, name := range n.all() {
		if strings.Contains(strings.ToLower(name), part) {
			if found = append(found, name); len(found) == maxSuggestions {
				break
			}
		}
	}
	return found
}

func foldedRunes(runes []rune, text string) []rune {
	for _, r := range text {
		runes = append(runes, unicode.ToLower(r))
	}
	return runes
}

// distance counts the insertions, deletions, replacements and swaps of
// neighbours that turn a into b, or returns limit+1 if it takes more than
// limit. It branches only at a mismatch, so at most 4^limit ways.
func distance(a, b []rune, limit int) int {
	if max(len(a)-len(b), len(b)-len(a)) > limit {
		return limit + 1
	}
	for len(a) > 0 && len(b) > 0 && a[0] == b[0] {
		a, b = a[1:], b[1:]
	}
	if len(a) == 0 || len(b) == 0 {
		return len(a) + len(b)
	}
	if limit == 0 {
		return 1
	}
	rest := min(distance(a[1:], b[1:], limit-1), distance(a[1:], b, limit-1), distance(a, b[1:], limit-1))
	if len(a) > 1 && len(b) > 1 && a[0] == b[1] && a[1] == b[0] {
		rest = min(rest, distance(a[2:], b[2:], limit-1))
	}
	return rest + 1
}
