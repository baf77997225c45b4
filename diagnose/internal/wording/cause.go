package wording

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/diagnose/internal/cause"
	"github.com/lpkit-go/lpkit/diagnose/internal/cond"
	"github.com/lpkit-go/lpkit/diagnose/internal/outlier"
	"github.com/lpkit-go/lpkit/diagnose/internal/readable"
	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

const (
	mostTotals = 3 // families on one side of a sum
	mostAlso   = 2 // leads that are named beside the blamed ones

	// worthNaming is the score from which a lead that is not blamed is named.
	worthNaming = 1
	// unitsFactor is the change of a limit from which its units are in doubt.
	unitsFactor = 50
	// unitsOfTotals is the same for the ratio of two totals.
	unitsOfTotals = 10
)

// Cause returns the headline of a cause, and the sentences that bear it out.
func (s Speaker) Cause(c *cause.Cause) (headline string, details []string) {
	var sentences []string
	for _, g := range c.Leads[:c.Blamed] {
		sentences = append(sentences, s.Outlier(g))
	}
	switch {
	case c.Ray != nil:
		sentences = s.ray(c, sentences)
	case c.Evidence == nil:
	case c.Blamed > 0:
		sentences = append(sentences, s.clash(c)...)
	case c.Evidence.Weights == nil:
		sentences = s.discrete(c)
	default:
		sentences = s.linear(c)
	}
	if c.Corrected {
		sentences = slices.Insert(sentences, 1, s.correction(c)...)
	}
	if c.Spare > 0 {
		sentences = append(sentences, "the changes leave "+readable.Brief(c.Spare)+" to spare, since a perfect fit is hard to find")
	}
	named := 0
	for _, g := range c.Leads[c.Blamed:] {
		if g.Score >= worthNaming && named < mostAlso {
			named++
			sentences = append(sentences, "also worth a look: "+s.briefly().Outlier(g))
		}
	}
	return sentences[0], sentences[1:]
}

// correction says what would be right, where that was tried.
func (s Speaker) correction(c *cause.Cause) []string {
	g, outcome := c.Leads[0], "this cause is gone"
	if s.Alone {
		outcome = "the model is feasible"
		if c.Ray != nil {
			outcome = "the model is bounded"
		}
	}
	o, count := &g.Members[0], len(g.Members)
	switch {
	case o.Kind == outlier.SmallM || o.Kind == outlier.FamilySign:
		return nil // the headline says it
	case o.Kind == outlier.MissingTerm:
		return []string{fmt.Sprintf("with such %s added, %s", report.Agree(count, "a term", "terms"), outcome)}
	case slices.ContainsFunc(g.Members, func(m outlier.Outlier) bool { return m.Expected != o.Expected }):
		return []string{"with values like the others, " + outcome}
	default:
		return []string{fmt.Sprintf("with %s in %s place, %s", number.Short(o.Expected), report.Agree(count, "its", "their"), outcome)}
	}
}

// others names the families of a cause's conflict, less those of some rows.
func (s Speaker) others(c *cause.Cause, except []int) string {
	rows := s.Families().Rows
	var labels []string
	for _, part := range rows.Split(c.Evidence.Rows()) {
		if f := rows.Of(part[0]); !slices.ContainsFunc(except, func(i int) bool { return rows.Of(i) == f }) {
			if len(part) == 1 && c.Alike <= 1 && len(except) <= 1 && len(c.Changes) <= 1 {
				labels = append(labels, s.RowName(part[0]))
			} else {
				labels = append(labels, s.label(f))
			}
		}
	}
	return report.Some(labels, mostTotals+1, "and")
}

// clash says what a blamed number is in conflict with, and by how much.
func (s Speaker) clash(c *cause.Cause) []string {
	rows, _ := Places(c.Leads[0])
	others := s.others(c, rows)
	switch {
	case c.Leads[0].Members[0].Role != outlier.Coefficient && len(c.Changes) > 1 && s.Alone && c.Least:
		total := 0.0
		for _, change := range c.Changes {
			total += math.Abs(change.To - change.From)
		}
		text := "the model falls short by " + readable.Brief(total) + " in all"
		if others != "" {
			text += ", in " + others
		}
		return []string{text}
	case others != "":
		return []string{"the conflict is with " + others}
	default:
		return nil
	}
}

// loneChange says how far a limit with no family must move, if that is all of a cause.
func (s Speaker) loneChange(c *cause.Cause) string {
	if len(c.Changes) != 1 {
		return ""
	}
	change := c.Changes[0]
	subject, except := s.subject(change.Kind, []int{change.Index}), []int{change.Index}
	if !s.set(change.Kind).Family(change.Index).IsLone() {
		return ""
	}
	if change.Kind == cond.ColumnBound {
		subject, except = fmt.Sprintf("the %s bound of %s", change.Side, subject), nil
	} else {
		subject = "the limit of " + subject
	}
	text := fmt.Sprintf("%s is %s, but must be %s", subject, number.Short(change.From),
		report.Unbroken(change.Side.Opposite().AtWords()+" "+readable.Move(change.From, change.To)))
	if !c.Least {
		text = fmt.Sprintf("%s is %s, which is too tight; %s is enough", subject, number.Short(change.From), readable.Move(change.From, change.To))
	}
	if others := s.others(c, except); others != "" {
		text += " for " + others + " to hold"
	}
	return text + unitsHint(change.To/change.From, unitsFactor)
}

func (s Speaker) linear(c *cause.Cause) []string {
	if text := s.loneChange(c); text != "" {
		return []string{text}
	}
	t := c.Totals
	if rows := c.Evidence.Rows(); len(rows) == 1 && len(s.Terms[rows[0]]) == 0 {
		return []string{name(s.subject(cond.RowLimit, rows)) + "has no terms, so it is 0 and cannot meet its limit" + s.alike(c)}
	}
	if len(t.Needs) == 0 || len(t.Allows)+len(t.Through) == 0 || len(c.Evidence.Rows()) == 0 {
		return []string{s.members(c.Evidence) + " cannot hold" + s.alike(c)}
	}
	text := s.side(t.Needs, cond.Lower) + ", but "
	if len(t.Allows) > 0 {
		text += s.side(t.Allows, cond.Upper)
	} else {
		text += fmt.Sprintf("%s %s 0", s.rows(t.Through), cond.Upper.Demands(counted(s.rows(t.Through))))
	}
	if len(t.Allows) > 0 {
		text += unitsHint(sumOf(t.Needs)/sumOf(t.Allows), unitsOfTotals)
	}
	sentences := []string{text + s.alike(c)}
	if len(t.Allows) > 0 && len(t.Through) > 0 {
		sentences = append(sentences, "the two are linked by "+s.rows(t.Through))
	}
	return sentences
}

func sumOf(totals []cause.Total) (sum float64) {
	for _, t := range totals {
		sum += t.Amount
	}
	return sum
}

// unitsHint is a sentence to add where two numbers differ by at least some factor.
func unitsHint(ratio, least float64) string {
	if !(ratio > 0) || !cond.IsFinite(ratio) || max(ratio, 1/ratio) < least {
		return ""
	}
	return fmt.Sprintf(". That is a factor of %s: check the units", times(max(ratio, 1/ratio)))
}

// side says what some totals need or allow.
func (s Speaker) side(totals []cause.Total, side cond.Side) string {
	const slight = 0.02 // share of the sum, below which a family is only named
	text := report.SomeOf(totals, mostTotals, "and", func(t cause.Total) string {
		described := s.briefly().subject(t.Kind, t.Members)
		if t.Amount < slight*sumOf(totals) && len(t.Members) > 1 {
			return report.Unbroken(report.Printable(s.set(t.Kind).Family(t.Members[0]).Label))
		}
		if t.Kind == cond.ColumnBound {
			described = report.Agree(len(t.Members), "the bound of ", "the bounds of ") + described
		}
		if len(totals) > 1 {
			described += report.Unbroken(" with " + readable.Brief(t.Amount))
		}
		return described
	})
	subjects := len(totals)
	if totals[0].Kind == cond.ColumnBound {
		subjects = max(subjects, len(totals[0].Members))
	}
	return name(text) + side.Demands(max(subjects, counted(text))) + report.Tie + readable.Brief(sumOf(totals)) + report.Agree(len(totals), "", " in all")
}

// alike says where else a cause's conflict comes up.
func (s Speaker) alike(c *cause.Cause) string {
	if c.Alike < 2 || len(c.Changes) < 2 {
		return ""
	}
	var items []int
	for _, change := range c.Changes {
		if change.Kind == c.Changes[0].Kind {
			items = append(items, change.Index)
		}
	}
	return fmt.Sprintf(". The same happens at %s", s.briefly().subject(c.Changes[0].Kind, items))
}

// members names the rows of some evidence, or else the columns that it is about.
func (s Speaker) members(e *cause.Evidence) string {
	if rows := e.Rows(); len(rows) > 0 {
		return s.subject(cond.RowLimit, rows)
	}
	var columns []int
	for _, c := range e.Set {
		s.VisitColumns(c, func(j int) { columns = append(columns, j) })
	}
	return "the conditions on " + s.columns(columns)
}

// discrete tells a cause that rests on integers or the like.
func (s Speaker) discrete(c *cause.Cause) []string {
	var sentences []string
	switch lone := s.loneChange(c); {
	case c.Crowd != nil:
		sentences = append(sentences, s.crowd(c.Crowd))
	case c.Dead != nil:
		sentences = append(sentences, s.dead(c.Dead))
	case lone != "" && (c.Changes[0].Kind != cond.RowLimit || !s.Rows[c.Changes[0].Index].IsEquation()):
		sentences = append(sentences, lone)
	}
	ways := make([]string, len(c.Without))
	for k, families := range c.Without {
		ways[k] = "without " + report.SomeOf(families, len(families), "and", s.label)
	}
	switch {
	case len(ways) > 0 && len(c.Without[0])+len(ways) > 2 || len(ways) == 1 && len(c.Evidence.Rows()) > 1:
		text := ways[0] + " the model is feasible"
		if len(ways) > 1 {
			text += ". It is also feasible " + report.Some(ways[1:], Few, "or")
		}
		return append(sentences, text)
	case len(sentences) == 0:
		return []string{s.members(c.Evidence) + " cannot hold " + s.manner(c.Evidence)}
	default:
		return sentences
	}
}

// manner says what a conflict without weights rests on.
func (s Speaker) manner(e *cause.Evidence) string {
	features := s.Restrict(e.Set).Features()
	switch features {
	case 0:
		return "at all"
	case model.HasIntegers:
		return "in whole numbers"
	default:
		return "with " + features.String()
	}
}

func (s Speaker) crowd(c *cause.Crowd) string {
	limit := fmt.Sprintf("no %d of them", c.Fit+1)
	if c.Fit == 1 {
		limit = "no two of them"
	}
	return fmt.Sprintf("%seach need a place, but %s fit in one row of %s: they take at least %s, and it has room for %s. So there are only %s for %d",
		name(s.subject(cond.RowLimit, c.Needs)), limit, s.subject(cond.RowLimit, c.Holders), readable.Brief(c.Least), readable.Brief(c.Room),
		report.Count(c.Fit*len(c.Holders), "place"), len(c.Needs))
}

func (s Speaker) dead(d *cause.DeadSwitch) string {
	column := s.ColumnName(d.Column)
	return fmt.Sprintf("%scan never be 1: %s would need %s, but %s allows %s. The same holds for %d of %d %s tried",
		name(s.ColumnName(d.Binary)), s.RowName(d.Needs.Row), report.Unbroken(column+" >= "+readable.Brief(d.Needs.Value)),
		s.subject(cond.RowLimit, []int{d.Allows.Row}), readable.Brief(d.Allows.Value), d.Dead, d.Tried, report.Printable(s.Families().Columns.Family(d.Binary).Label))
}

// ray tells a cause of being unbounded, after what is said of its blamed leads.
func (s Speaker) ray(c *cause.Cause, sentences []string) []string {
	r := c.Ray
	var columns []int
	for _, t := range r.Steps {
		columns = append(columns, t.Column)
	}
	text := name(s.columns(columns)) + "can move together without limit"
	if len(columns) == 1 {
		text = name(s.columns(columns)) + "can " + [...]string{"fall", "rise"}[cond.SideOf(r.Steps[0].Value)] + " without limit"
	}
	if r.Loop != nil {
		text = fmt.Sprintf("going from %s multiplies by %s, through %s", s.tour(r.Stops), factor(r.Gain), report.Some(s.ColumnNames(r.Loop), Few, "and"))
	}
	if c.Alike > 1 {
		var bounded []int
		for _, change := range c.Changes {
			bounded = append(bounded, change.Index)
		}
		if slices.Sort(bounded); len(slices.Compact(slices.Clone(bounded))) > 1 {
			text += ". There are rays like it among " + s.subject(cond.ColumnBound, bounded)
		}
	}
	if len(sentences) > 0 && r.Loop != nil {
		return []string{sentences[0] + ". " + strings.TrimSuffix(Sentence(text), ".")}
	}
	return append(sentences, text)
}

// tour names the rows of a loop and its first again, by the one subscript in which
// they differ if there is one.
func (s Speaker) tour(stops []int) string {
	rows := s.Families().Rows
	spell := s.RowName
	if len(rows.Split(stops)) == 1 && !rows.Family(stops[0]).Unnamed {
		var varying []int
		for place := range rows.Subscripts(stops[0]) {
			if len(rows.Values(stops, place)) > 1 {
				varying = append(varying, place)
			}
		}
		if len(varying) == 1 {
			spell = func(i int) string { return report.Printable(rows.Text(rows.Subscripts(i)[varying[0]])) }
		}
	}
	names := make([]string, len(stops)+1)
	for k := range names {
		names[k] = spell(stops[k%len(stops)])
	}
	return strings.Join(names, " to ")
}
