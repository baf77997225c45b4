package lpformat

import (
	"cmp"
	"errors"
	"math"
	"slices"
	"strconv"

	"github.com/lpkit-go/lpkit/internal/note"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/model"
)

// declareNotedColumns numbers the columns as a note at the top lists them.
func (p *parser) declareNotedColumns() {
	p.notes.Each(func(n note.Note, _ error) {
		if n.Kind != noteColumnOrder {
			return
		}
		for _, name := range n.Words {
			if name != "" {
				p.build.columnAt([]byte(name), n.Line)
			}
		}
	})
}

// A restorer undoes a writer's rewrites. A note applies only while the model
// still says what the writer made it say, so a later edit is never overruled.
type restorer struct {
	*model.Problem
	rows, columns map[string]int // by their names in the file
	terms         [][]model.Term // of each row, once needed

	drop      []bool
	emptied   []bool
	positions map[int]int // row → place
	unit      int         // the column to drop, or -1
}

var (
	errStale   = errors.New("this lpkit: comment no longer fits the model")
	errUnknown = errors.New("this lpkit: comment is of an unknown kind")
)

// restore applies the notes and the trail of a file to its model.
func (p *parser) restore(problem *model.Problem) {
	problem.Trail = p.notes.Trail
	if p.notes.Len() == 0 {
		return
	}
	r := restorer{
		Problem: problem, unit: -1, positions: map[int]int{},
		rows: make(map[string]int, len(problem.Rows)), drop: make([]bool, len(problem.Rows)), emptied: make([]bool, len(problem.Rows)),
	}
	for i := range problem.Rows {
		r.rows[problem.Rows[i].Name] = i
	}
	p.notes.Each(func(n note.Note, err error) {
		if err == nil {
			err = r.apply(n)
		}
		if err != nil {
			p.warnings.Add(n.Line, "%v, so it is ignored", err)
		}
	})
	r.reshape()
}

// noteRules holds the number of words in each kind of note, and the function
// that applies it if it fits.
var noteRules = map[string]struct {
	words int
	apply func(r *restorer, words []string) bool
}{
	noteProblem:     {1, func(r *restorer, w []string) bool { r.Name = w[0]; return true }},
	noteObjective:   {1, func(r *restorer, w []string) bool { r.ObjectiveName = w[0]; return true }},
	noteColumn:      {2, (*restorer).renameColumn},
	noteRow:         {2, (*restorer).renameRow},
	noteSet:         {2, (*restorer).renameSet},
	noteGoal:        {2, (*restorer).renameGoal},
	noteRange:       {2, (*restorer).joinRange},
	noteEmpty:       {1, (*restorer).emptyRow},
	noteFillerRow:   {1, (*restorer).dropFillerRow},
	noteUnitColumn:  {1, (*restorer).dropUnitColumn},
	noteBounds:      {3, (*restorer).setBounds},
	noteLimits:      {3, (*restorer).setLimits},
	noteRowConstant: {2, (*restorer).setRowConstant},
	noteRole:        {2, (*restorer).setRole},
	notePosition:    {2, (*restorer).setPosition},
	notePriority:    {2, (*restorer).setPriority},
}

func (r *restorer) apply(n note.Note) error {
	rule, known := noteRules[n.Kind]
	switch {
	case n.Kind == noteColumnOrder:
		return nil
	case n.Kind == noteWeights && len(n.Words) > 0 && r.setWeights(n.Words):
		return nil
	case n.Kind == noteWeights:
		return errStale
	case !known:
		return errUnknown
	case len(n.Words) != rule.words || !rule.apply(r, n.Words):
		return errStale
	default:
		return nil
	}
}

func (r *restorer) column(name string) (int, bool) {
	if r.columns == nil {
		r.columns = make(map[string]int, len(r.Columns))
		for j := range r.Columns {
			r.columns[r.Columns[j].Name] = j
		}
	}
	j, ok := r.columns[name]
	return j, ok
}

func (r *restorer) termsOf(i int) []model.Term {
	if r.terms == nil {
		r.terms = r.RowTerms()
	}
	return r.terms[i]
}

// ordinal returns the position that a number from 1 to count stands for.
func ordinal(word string, count int) (int, bool) {
	n, err := strconv.Atoi(word)
	return n - 1, err == nil && 1 <= n && n <= count
}

func parseNoted(word string) (float64, bool) {
	switch word {
	case "inf":
		return math.Inf(1), true
	case "-inf":
		return math.Inf(-1), true
	default:
		return number.ParseString(word)
	}
}

// renameColumn leaves a name alone if an edit has given the original to another.
func (r *restorer) renameColumn(w []string) bool {
	j, ok := r.column(w[0])
	if _, taken := r.columns[w[1]]; !ok || taken || w[1] == "" {
		return false
	}
	r.Columns[j].Name, r.columns[w[1]] = w[1], j
	return true
}

func (r *restorer) renameRow(w []string) bool {
	i, ok := r.rows[w[0]]
	if _, taken := r.rows[w[1]]; !ok || taken || w[1] == "" {
		return false
	}
	r.Rows[i].Name, r.rows[w[1]] = w[1], i
	return true
}

func (r *restorer) renameSet(w []string) bool {
	k, ok := ordinal(w[0], len(r.SOS))
	if ok {
		r.SOS[k].Name = w[1]
	}
	return ok
}

func (r *restorer) renameGoal(w []string) bool {
	k, ok := ordinal(w[0], len(r.Objectives))
	if ok {
		r.Objectives[k].Name = w[1]
	}
	return ok
}

func (r *restorer) joinRange(w []string) bool {
	i, hasLow := r.rows[w[0]]
	k, hasHigh := r.rows[w[1]]
	if !hasLow || !hasHigh || i == k || r.drop[i] || r.drop[k] {
		return false
	}
	low, high := &r.Rows[i], &r.Rows[k]
	sameCondition := low.Indicator == high.Indicator || low.Indicator != nil && high.Indicator != nil && *low.Indicator == *high.Indicator
	if low.Upper != model.Inf() || high.Lower != -model.Inf() || low.Role != high.Role || !sameCondition ||
		!slices.Equal(low.Quadratic, high.Quadratic) || !slices.Equal(r.termsOf(i), r.termsOf(k)) {
		return false
	}
	low.Upper, r.drop[k] = high.Upper, true
	return true
}

// blankRow returns a row whose only term has a zero coefficient.
func (r *restorer) blankRow(name string) (int, bool) {
	i, ok := r.rows[name]
	return i, ok && len(r.termsOf(i)) == 1 && r.termsOf(i)[0].Value == 0
}

func (r *restorer) emptyRow(w []string) bool {
	i, ok := r.blankRow(w[0])
	if ok {
		r.emptied[i] = true
	}
	return ok
}

func (r *restorer) dropFillerRow(w []string) bool {
	i, ok := r.blankRow(w[0])
	if !ok || r.Rows[i].Lower > 0 || r.Rows[i].Upper < 0 || len(r.Rows[i].Quadratic) > 0 {
		return false
	}
	r.drop[i] = true
	return true
}

func (r *restorer) dropUnitColumn(w []string) bool {
	j, ok := r.column(w[0])
	if !ok || r.unit >= 0 {
		return false
	}
	c := &r.Columns[j]
	inRow := slices.ContainsFunc(c.Entries, func(e model.Entry) bool { return e.Value != 0 })
	if c.Lower != 1 || c.Upper != 1 || c.Kind != model.Continuous || inRow || r.Constant != 0 && c.Cost != 0 || isReferredTo(r.Problem, j) {
		return false
	}
	if r.unit = j; r.Constant == 0 && len(r.Objectives) == 0 {
		r.Constant = c.Cost
	}
	return true
}

func (r *restorer) setBounds(w []string) bool {
	j, found := r.column(w[0])
	lower, hasLower := parseNoted(w[1])
	upper, hasUpper := parseNoted(w[2])
	if !found || !hasLower || !hasUpper {
		return false
	}
	c := &r.Columns[j]
	if l, u := writtenBounds(c.Kind, lower, upper); l != c.Lower || u != c.Upper {
		return false
	}
	c.Lower, c.Upper = lower, upper
	return true
}

func (r *restorer) setLimits(w []string) bool {
	i, found := r.rows[w[0]]
	lower, hasLower := parseNoted(w[1])
	upper, hasUpper := parseNoted(w[2])
	if !found || !hasLower || !hasUpper || asLimit(lower) != r.Rows[i].Lower || asLimit(upper) != r.Rows[i].Upper {
		return false
	}
	r.Rows[i].Lower, r.Rows[i].Upper = lower, upper
	return true
}

func (r *restorer) setRowConstant(w []string) bool {
	i, found := r.rows[w[0]]
	value, ok := number.ParseString(w[1])
	if !found || !ok || math.IsInf(value, 0) {
		return false
	}
	r.Rows[i].Constant = value
	return true
}

func (r *restorer) setRole(w []string) bool {
	i, found := r.rows[w[0]]
	role := slices.Index(roleWords, w[1])
	if !found || role < 0 {
		return false
	}
	r.Rows[i].Role = model.Role(role)
	return true
}

func (r *restorer) setPosition(w []string) bool {
	i, found := r.rows[w[0]]
	place, ok := ordinal(w[1], math.MaxInt)
	if found && ok {
		r.positions[i] = place
	}
	return found && ok
}

func (r *restorer) setPriority(w []string) bool {
	k, ok := ordinal(w[0], len(r.SOS))
	priority, err := strconv.Atoi(w[1])
	if ok && err == nil {
		r.SOS[k].Priority = priority
	}
	return ok && err == nil
}

func (r *restorer) setWeights(w []string) bool {
	k, ok := ordinal(w[0], len(r.SOS))
	if !ok || len(r.SOS[k].Members) != len(w)-1 {
		return false
	}
	members := slices.Clone(r.SOS[k].Members)
	for rank := range members {
		weight, ok := number.ParseString(w[rank+1])
		if !ok || math.IsInf(weight, 0) || members[rank].Weight != float64(rank+1) {
			return false
		}
		members[rank].Weight = weight
	}
	r.SOS[k].Members = members
	return true
}

// reshape carries out the removals and moves that the notes have asked for.
func (r *restorer) reshape() {
	if slices.Contains(r.emptied, true) {
		for j := range r.Columns {
			c := &r.Columns[j]
			c.Entries = slices.DeleteFunc(c.Entries, func(e model.Entry) bool { return r.emptied[e.Row] })
		}
	}
	if len(r.positions) > 0 || slices.Contains(r.drop, true) {
		selectRows(r.Problem, r.rowOrder())
	}
	if r.unit >= 0 {
		dropColumn(r.Problem, r.unit)
	}
}

// rowOrder lists the rows that stay: those with a noted position at it, and the
// others around them as they came.
func (r *restorer) rowOrder() []int {
	var plain, placed []int
	for i := range r.Rows {
		switch _, hasPosition := r.positions[i]; {
		case r.drop[i]:
		case hasPosition:
			placed = append(placed, i)
		default:
			plain = append(plain, i)
		}
	}
	slices.SortStableFunc(placed, func(a, b int) int { return cmp.Compare(r.positions[a], r.positions[b]) })
	order := make([]int, 0, len(r.Rows))
	for _, i := range placed {
		count := min(len(plain), max(0, r.positions[i]-len(order)))
		order, plain = append(append(order, plain[:count]...), i), plain[count:]
	}
	return append(order, plain...)
}
