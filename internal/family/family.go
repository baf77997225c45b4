// Package family groups names that differ only in their subscripts, as the rows
// and columns written by one statement of a modelling language do.
package family

import "strings"

const (
	digits     = "0123456789"
	separators = "_.#:"
)

// Of returns the family of a name, as a pattern that matches the name:
//
//	balance(3,oil)  balance(*)   what stands in brackets is the subscript
//	co2_limit_7_a   co2_limit_*  or else all from a separator before a digit
//	sell_corn       sell_*       or else all after the last separator
//	R1024           R*           or else all from the first digit
//
// A name with no subscript is a family of its own.
func Of(name string) string {
	if open := strings.IndexAny(name, "([{"); open > 0 {
		if end := strings.LastIndexAny(name, ")]}"); end > open {
			return name[:open+1] + "*" + name[end:]
		}
	}
	for at := 1; at+1 < len(name); at++ {
		if strings.IndexByte(separators, name[at]) >= 0 && strings.IndexByte(digits, name[at+1]) >= 0 {
			return name[:at+1] + "*"
		}
	}
	if at := strings.LastIndexAny(strings.TrimRight(name, separators), separators); at > 0 {
		return name[:at+1] + "*"
	}
	if at := strings.IndexAny(name, digits); at >= 0 {
		return name[:at] + "*"
	}
	return name
}

// A Group is the names of one family.
type Group struct {
	Label   string // the family's pattern, or the name itself if it is alone
	Members []int  // positions, rising
}

// Groups divides the names at positions 0 to n-1 into families, in the order of
// their first members.
func Groups(n int, name func(int) string) []Group {
	var groups []Group
	position := map[string]int{}
	for k := range n {
		pattern := Of(name(k))
		at, known := position[pattern]
		if known {
			groups[at].Label = pattern
		} else {
			at = len(groups)
			position[pattern] = at
			groups = append(groups, Group{Label: name(k)})
		}
		groups[at].Members = append(groups[at].Members, k)
	}
	return groups
}
