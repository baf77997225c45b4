package tableau

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/lpkit-go/lpkit/internal/note"
	"github.com/lpkit-go/lpkit/model"
)

// The kinds of note, each with its words. ROW and COLUMN are names as the grid
// has them. Files that hold these are in use, so their meanings are fixed.
const (
	noteProblem     = "problem"      // NAME
	noteObjective   = "objective"    // NAME
	noteColumn      = "column"       // COLUMN NAME
	noteRow         = "row"          // ROW NAME
	noteBounds      = "bounds"       // COLUMN LOWER UPPER: a finite one reads as infinite
	noteLimits      = "limits"       // ROW LOWER UPPER: likewise
	noteRole        = "role"         // ROW lazy|cut
	noteRowConstant = "row-constant" // ROW VALUE: of a row that is not free
	noteZero        = "zero"         // ROW COLUMN 0|-0: an entry of the matrix
)

var noteLengths = map[string]int{
	noteProblem: 1, noteObjective: 1, noteColumn: 2, noteRow: 2, noteRole: 2, noteRowConstant: 2,
	noteBounds: 3, noteLimits: 3, noteZero: 3,
}

var roleWords = []string{model.Ordinary: "ordinary", model.Lazy: "lazy", model.UserCut: "cut"}

var errStale = errors.New("this lpkit: comment does not fit the tableau")

// A restorer applies notes, each only while the grid still says what the writer
// made it say, so that a later edit is never overruled.
type restorer struct {
	*model.Problem
	rows, columns map[string]int
	hasZeros      bool
}

func (r *reader) restore() {
	p := r.problem
	if p.Trail = r.notes.Trail; r.notes.Len() == 0 {
		return
	}
	undo := restorer{Problem: p, rows: map[string]int{}, columns: map[string]int{}}
	for i := range p.Rows {
		undo.rows[p.Rows[i].Name] = i
	}
	for j := range p.Columns {
		undo.columns[p.Columns[j].Name] = j
	}
	r.notes.Each(func(n note.Note, err error) {
		if err == nil && (len(n.Words) == 0 || len(n.Words) != noteLengths[n.Kind] || !undo.apply(n.Kind, n.Words)) {
			err = errStale
		}
		if err != nil {
			r.warnings.Add(n.Line, "%v, so it is ignored", err)
		}
	})
	for j := 0; undo.hasZeros && j < len(p.Columns); j++ {
		// A zero comes after the grid's own entry in its row, and so gives way to it.
		entries := p.Columns[j].Entries
		slices.SortStableFunc(entries, func(a, b model.Entry) int { return cmp.Compare(a.Row, b.Row) })
		p.Columns[j].Entries = slices.CompactFunc(entries, func(a, b model.Entry) bool { return a.Row == b.Row })
	}
}

func (r *restorer) apply(kind string, words []string) bool {
	switch kind {
	case noteProblem:
		r.Name = words[0]
	case noteObjective:
		r.ObjectiveName = words[0]
	case noteColumn:
		j, ok := r.columns[words[0]]
		return ok && rename(&r.Columns[j].Name, words[1], r.columns)
	case noteBounds:
		j, ok := r.columns[words[0]]
		return ok && restoreLimits(&r.Columns[j].Lower, &r.Columns[j].Upper, words[1:])
	default:
		i, ok := r.rows[words[0]]
		return ok && r.applyToRow(kind, i, words[1:])
	}
	return true
}

func (r *restorer) applyToRow(kind string, i int, words []string) bool {
	row := &r.Rows[i]
	switch kind {
	case noteRow:
		return rename(&row.Name, words[0], r.rows)
	case noteLimits:
		return restoreLimits(&row.Lower, &row.Upper, words)
	case noteRole:
		role := slices.Index(roleWords, words[0])
		row.Role = model.Role(max(role, 0))
		return role >= 0
	case noteRowConstant:
		v, err := strconv.ParseFloat(words[0], 64)
		if err != nil || math.IsInf(v, 0) || math.IsNaN(v) {
			return false
		}
		row.Constant = v
		return true
	default:
		j, ok := r.columns[words[0]]
		v, err := strconv.ParseFloat(words[1], 64)
		if !ok || err != nil || v != 0 {
			return false
		}
		r.Columns[j].Entries, r.hasZeros = append(r.Columns[j].Entries, model.Entry{Row: i, Value: v}), true
		return true
	}
}

func rename(name *string, original string, taken map[string]int) bool {
	if _, clash := taken[original]; clash || original == "" {
		return false
	}
	taken[original], *name = taken[*name], original
	return true
}

func restoreLimits(lower, upper *float64, words []string) bool {
	low, lowErr := strconv.ParseFloat(words[0], 64)
	high, highErr := strconv.ParseFloat(words[1], 64)
	if lowErr != nil || highErr != nil || asLimit(low) != *lower || asLimit(high) != *upper {
		return false
	}
	*lower, *upper = low, high
	return true
}
