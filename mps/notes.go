package mps

import (
	"bytes"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lpkit-go/lpkit/internal/nametable"
	"github.com/lpkit-go/lpkit/internal/note"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/warn"
	"github.com/lpkit-go/lpkit/model"
)

// The kinds of lpkit: comment in a deck, and their words. Rows and columns go by
// their names as written. A note that replaces a number also holds what the
// cards say, so that an edit to them is never overruled.
const (
	noteName           = "name"            // written original: of the model
	noteRow            = "row"             // written original
	noteColumn         = "column"          // written original
	noteSet            = "set"             // written original
	noteLimits         = "limits"          // row, lower and upper as written, then as they are
	noteBounds         = "bounds"          // column, lower and upper as written, then as they are
	noteExact          = "exact"           // a number on the next card as written, then as it is
	noteConstant       = "constant"        // "minus-rhs": the sign convention of the objective's RHS
	noteObjective      = "objective"       // row priority weight abstol reltol: one of several
	notePosition       = "position"        // row, and its place among the model's rows, from 1
	noteRole           = "role"            // row, and "lazy" or "cut"
	noteOffset         = "offset"          // N row, and its constant
	noteExtraRow       = "extra-row"       // row: no part of the model
	noteConstantColumn = "constant-column" // column: its cost is the objective's constant
	noteNegated        = "negated"         // the objective is minus one to be maximized

	minusRHS = "minus-rhs"
)

var roleWords = [...]string{model.Lazy: "lazy", model.UserCut: "cut"}

// An exactNumber is the full value of a number that was rounded to fit a field.
type exactNumber struct {
	given          bool
	written, value float64
}

// parseExact reads a note of kind noteExact, which always fits on one line.
func parseExact(comment []byte) (exact exactNumber, ok bool) {
	rest, ok := bytes.CutPrefix(trim(comment), []byte("lpkit:1 "+noteExact+" "))
	if !ok {
		return exact, false
	}
	written, value := cutWord(rest)
	exact.written, exact.given = number.Parse(written)
	exact.value, ok = number.Parse(value)
	return exact, ok && exact.given && !math.IsInf(exact.value, 0)
}

// writtenRowName returns the name under which a row appears on the cards.
func (p *parser) writtenRowName(name string) string {
	written := name
	if p.rowNames.FindString(name) < 0 {
		p.notes.Each(func(n note.Note, _ error) {
			if n.Kind == noteRow && len(n.Words) == 2 && n.Words[1] == name {
				written = n.Words[0]
			}
		})
	}
	return written
}

// A restorer applies a deck's notes to its model, while that still has every
// row of the deck.
type restorer struct {
	*parser
	problem *model.Problem

	constantIsMinus, negated bool
	constantColumn           bool        // the last column is one
	rowAt                    map[int]int // position → row
	placed                   map[int]bool
	extraRows                map[int]bool
	isGoal                   map[int]bool
	setNamed                 map[string]int
	restored                 [2]nametable.Table // the original names of rows and of columns
}

func (r *restorer) apply() {
	if r.notes.Len() == 0 {
		return
	}
	r.rowAt, r.placed, r.extraRows, r.isGoal = map[int]int{}, map[int]bool{}, map[int]bool{}, map[int]bool{}
	r.setNamed = map[string]int{}
	for k, set := range r.problem.SOS {
		r.setNamed[set.Name] = k
	}
	for _, g := range r.goals {
		r.isGoal[g.row] = true
	}
	r.notes.Each(func(n note.Note, err error) {
		switch {
		case err != nil:
			r.warnings.Add(n.Line, "%v, and is ignored", err)
		case !r.applyNote(n.Kind, n.Words):
			r.warnings.Add(n.Line, "the lpkit: comment %s does not fit the cards, and is ignored",
				warn.Quote(strings.Join(append([]string{n.Kind}, n.Words...), " ")))
		}
	})
}

// applyNote reports whether the note is known and fits the deck.
func (r *restorer) applyNote(kind string, words []string) bool {
	if len(words) == 0 {
		r.negated = r.negated || kind == noteNegated && r.problem.Sense == model.Minimize
		return kind == noteNegated && r.negated
	}
	subject, words := words[0], words[1:]
	switch kind {
	case noteConstant:
		r.constantIsMinus = subject == minusRHS
		return r.constantIsMinus
	case noteName:
		return subject == r.name && rename(&r.problem.Name, words)
	case noteSet:
		k, found := r.setNamed[subject]
		return found && rename(&r.problem.SOS[k].Name, words)
	case noteColumn, noteBounds, noteConstantColumn:
		j := r.columnNames.FindString(subject)
		return j >= 0 && r.applyToColumn(kind, j, words)
	default:
		i := r.rowNames.FindString(subject)
		return i >= 0 && r.applyToRow(kind, i, words)
	}
}

func (r *restorer) applyToColumn(kind string, j int, words []string) bool {
	c := &r.problem.Columns[j]
	switch kind {
	case noteColumn:
		return isNewName(words, &r.columnNames, &r.restored[1]) && rename(&c.Name, words)
	case noteBounds:
		return !c.IsBinary() && restoreInterval(&c.Lower, &c.Upper, words)
	default:
		r.constantColumn = j == len(r.problem.Columns)-1 && r.isConstant(j)
		return r.constantColumn
	}
}

func (r *restorer) applyToRow(kind string, i int, words []string) bool {
	row := &r.problem.Rows[i]
	switch kind {
	case noteRow:
		// An objective may share its name with a row.
		isObjective := i == r.objective || r.isGoal[i]
		return (isObjective || isNewName(words, &r.rowNames, &r.restored[0])) && rename(&row.Name, words)
	case noteLimits:
		return restoreInterval(&row.Lower, &row.Upper, words)
	case noteObjective:
		goal, ok := parseGoal(words)
		if ok = ok && r.rows[i].kind == 'N' && !r.isGoal[i]; ok {
			r.goals, r.isGoal[i] = append(r.goals, goalRow{i, goal}), true
		}
		return ok
	case notePosition:
		position, err := strconv.Atoi(strings.Join(words, " "))
		_, taken := r.rowAt[position-1]
		if err != nil || taken || r.placed[i] || position < 1 || position > len(r.rows) {
			return false
		}
		r.rowAt[position-1], r.placed[i] = i, true
		return true
	case noteRole:
		role := slices.Index(roleWords[:], strings.Join(words, " "))
		row.Role = model.Role(max(role, 0))
		return role > 0
	case noteOffset:
		value, ok := number.ParseString(strings.Join(words, " "))
		if ok = ok && r.rows[i].kind == 'N' && row.Constant == 0 && !math.IsInf(value, 0); ok {
			row.Constant = value
		}
		return ok
	case noteExtraRow:
		r.extraRows[i] = true
		return true
	default:
		return false
	}
}

// isNewName reports whether restoring a name keeps all names distinct.
func isNewName(words []string, written, restored *nametable.Table) bool {
	if len(words) != 1 || words[0] == "" || written.FindString(words[0]) >= 0 {
		return false
	}
	_, added := restored.AddString(words[0])
	return added
}

func rename(name *string, words []string) bool {
	if len(words) == 1 {
		*name = words[0]
	}
	return len(words) == 1
}

func restoreInterval(lower, upper *float64, words []string) bool {
	var values [4]float64
	if len(words) != len(values) {
		return false
	}
	for k, word := range words {
		var err error
		if values[k], err = strconv.ParseFloat(word, 64); err != nil || math.IsNaN(values[k]) {
			return false
		}
	}
	if values[0] != *lower || values[1] != *upper {
		return false
	}
	*lower, *upper = values[2], values[3]
	return true
}

// isConstant reports whether a column is fixed at 1 and has only a cost.
func (r *restorer) isConstant(j int) bool {
	c := &r.problem.Columns[j]
	if c.Kind != model.Continuous || c.Lower != 1 || c.Upper != 1 || len(c.Entries) != 1 || c.Entries[0].Row != r.objective {
		return false
	}
	for _, q := range r.rowTerms {
		if slices.ContainsFunc(q.terms, func(t model.QuadTerm) bool { return t.J == j }) {
			return false
		}
	}
	return r.rows[r.objective].rhs == 0 && !slices.ContainsFunc(r.problem.SOS, func(set model.SOS) bool {
		return slices.ContainsFunc(set.Members, func(m model.Member) bool { return m.Column == j })
	})
}

// rowOrder lists the deck's rows in the order that the model has them. The
// objectives stay in the list but take up no position.
func (r *restorer) rowOrder() []int {
	order := make([]int, 0, len(r.rows))
	position := 0
	placeDue := func() {
		for i, due := r.rowAt[position]; due; i, due = r.rowAt[position] {
			delete(r.rowAt, position)
			order, position = append(order, i), position+1
		}
	}
	for i := range r.rows {
		switch {
		case r.placed[i] || r.extraRows[i]:
		case i == r.objective || r.isGoal[i]:
			order = append(order, i)
		default:
			placeDue()
			order, position = append(order, i), position+1
		}
	}
	for ; len(r.rowAt) > 0; position++ {
		placeDue()
	}
	return order
}

// undoPortable restores the objective that a portable deck disguises.
func (r *restorer) undoPortable() {
	p := r.problem
	if last := len(p.Columns) - 1; r.constantColumn {
		p.Constant, p.Columns = p.Columns[last].Cost, p.Columns[:last]
	}
	if !r.negated {
		return
	}
	p.Sense = model.Maximize
	for k := range p.Quadratic {
		p.Quadratic[k].Value = -p.Quadratic[k].Value
	}
	if r.objective > 0 {
		return // another N row was chosen, and only the first is negated
	}
	p.Constant = negate(p.Constant)
	for j := range p.Columns {
		p.Columns[j].Cost = negate(p.Columns[j].Cost)
	}
}

// negate returns -v, but leaves a zero as it is.
func negate(v float64) float64 {
	if v == 0 {
		return v
	}
	return -v
}
