package tableau

import (
	"cmp"
	"slices"
)

// An arrangement moves the columns of a delimited grid into the usual order:
// names, variables, relation, right-hand side.
type arrangement struct {
	firstLine int     // the header's
	place     []int32 // of each column
	remarks   int32   // columns placed from here on are no part of the model
	skipped   []string
}

// findArrangement looks for a header that names the right-hand side somewhere
// other than last. It returns nil if there is none.
func findArrangement(rows []record) *arrangement {
	for _, r := range rows {
		find := func(is func(string) bool) int {
			return slices.IndexFunc(r.cells, func(c cell) bool { return is(c.text) })
		}
		right, relation, name := find(isRightHeader), find(isRelationHeader), find(isNameHeader)
		switch {
		case right < 0 || len(r.cells) < 3:
		case right == len(r.cells)-1 && relation <= 0:
			return nil
		case name > 0:
			return newArrangement(&r, r.cells[name].start, relation, right)
		case r.cells[right].start > 0 && (relation < 0 || r.cells[relation].start > 0):
			return newArrangement(&r, 0, relation, right)
		}
	}
	return nil
}

// A columnRole is what a column holds. The roles are in their usual order.
type columnRole uint8

const (
	nameRole columnRole = iota
	variableRole
	relationRole
	rightRole
	remarkRole
	untitledRole
)

// newArrangement takes for variables the first run of other columns that has a
// header. Relation and right are positions among the header's cells.
func newArrangement(header *record, nameColumn int32, relation, right int) *arrangement {
	roles := slices.Repeat([]columnRole{untitledRole}, header.width)
	for _, c := range header.cells {
		roles[c.start] = variableRole
	}
	roles[nameColumn], roles[header.cells[right].start] = nameRole, rightRole
	if relation >= 0 {
		roles[header.cells[relation].start] = relationRole
	}
	started, ended := false, false
	for k, role := range roles {
		switch {
		case role != variableRole && role != untitledRole:
			ended = started
		case ended:
			roles[k] = remarkRole
		default:
			roles[k], started = variableRole, started || role == variableRole
		}
	}
	a := &arrangement{firstLine: header.line, place: make([]int32, len(roles))}
	for role := range remarkRole + 1 {
		next := a.remarks
		for k := range roles {
			if roles[k] == role {
				a.place[k] = next
				next++
			}
		}
		if role < remarkRole {
			a.remarks = next
		}
	}
	for _, c := range header.cells {
		if roles[c.start] == remarkRole {
			a.skipped = append(a.skipped, c.text)
		}
	}
	return a
}

// apply moves the cells of a row, and drops its remarks. A number is never
// dropped, but left for the reader to refuse as a cell too many.
func (a *arrangement) apply(r *record) {
	if a == nil || r.line < a.firstLine {
		return
	}
	for k, c := range r.cells {
		if int(c.start) < len(a.place) {
			r.cells[k].start = a.place[c.start]
		}
	}
	r.cells = slices.DeleteFunc(r.cells, func(c cell) bool {
		return c.start >= a.remarks && int(c.start) < len(a.place) && (r.line == a.firstLine || !isNumeral(c.text))
	})
	slices.SortFunc(r.cells, func(x, y cell) int { return cmp.Compare(x.start, y.start) })
}
