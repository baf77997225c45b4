package lpformat

import (
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/warn"
	"github.com/lpkit-go/lpkit/model"
)

type section uint8

const (
	noSection section = iota
	objectiveSection
	rowSection
	lazySection
	cutSection
	boundSection
	integerSection
	binarySection
	semiSection
	setSection
	endSection
	foreignSection // of a kind that a model.Problem cannot hold
)

var sectionWords = map[string]section{
	"st": rowSection, "s.t.": rowSection, "st.": rowSection, "s.t": rowSection,
	"bound": boundSection, "bounds": boundSection,
	"gen": integerSection, "general": integerSection, "generals": integerSection,
	"integer": integerSection, "integers": integerSection,
	"bin": binarySection, "binary": binarySection, "binaries": binarySection,
	"semi": semiSection, "semis": semiSection,
	"sos": setSection, "end": endSection,
	"pwlobj": foreignSection, "pwl": foreignSection, "genconstrs": foreignSection,
}

// A phrase is the rest of a section heading of two words.
type phrase struct {
	second  string
	section section
}

var sectionPhrases = map[string]phrase{
	"subject": {"to", rowSection}, "such": {"that", rowSection},
	"lazy": {"constraints", lazySection}, "user": {"cuts", cutSection},
	"general": {"constraints", foreignSection},
}

type cplexReader struct {
	*parser
	indentsHeadings bool // some section heading does not start in column 1
	objectives      []model.Objective
	declared        []int    // columns first met outside the objective and rows
	setRows         []setRow // rows that may turn out to be sets
	run             termRun
}

func readCPLEX(p *parser) *model.Problem {
	r := cplexReader{parser: p}
	r.objective()
	for r.section() {
	}
	r.settleBinaries()
	r.warnExponents()
	r.warnOddNames()
	problem := r.build.finish()
	r.settleSetRows(problem)
	r.checkIndicators(problem)
	r.warnDeclaredOnly(problem)
	problem.SetObjectives(r.objectives)
	return problem
}

// heading returns the section whose heading starts at the current token, and
// the number of tokens in it. The caller knows that a heading may stand here.
func (r *cplexReader) heading() (section, int) {
	if phrase, ok := lookup(sectionPhrases, &r.tok); ok && r.peek(1).is(phrase.second) {
		if phrase.section != foreignSection || !r.peek(1).first {
			return phrase.section, 2
		}
	}
	s, ok := lookup(sectionWords, &r.tok)
	if !ok {
		if _, ok = lookup(directions, &r.tok); !ok {
			return noSection, 0
		}
		s = objectiveSection
	}
	next := r.peek(1)
	switch {
	case r.tok.is("semi") && next.kind == tokMinus && r.peek(2).is("continuous"):
		return semiSection, 3
	case next.kind == tokColon || next.kind.isRelation() || next.is("free") && !next.first:
		return noSection, 0
	case next.kind.isSign() && !next.first && s != rowSection && s != boundSection:
		return noSection, 0 // no other section can start with a sign
	case (s == objectiveSection || s == foreignSection) && (!r.tok.first || r.build.findColumn(r.tok.text) >= 0):
		return noSection, 0
	default:
		return s, 1
	}
}

func (r *cplexReader) atHeading() bool {
	s, _ := r.heading()
	return s != noSection
}

func (r *cplexReader) inSection() bool { return r.tok.kind != tokEOF && !r.atHeading() }

// section reads one section, and reports whether another may follow.
func (r *cplexReader) section() bool {
	if r.tok.kind == tokEOF {
		r.warnings.Add(r.tok.line, `there is no "End": the file may be cut short`)
		return false
	}
	s, length := r.heading()
	if s == noSection { // only the objective stops at "st:"
		s, length = rowSection, 1
	}
	if s == objectiveSection {
		r.failAt(r.tok.line, `%s starts a second objective; several go under one heading, "Minimize multi-objectives"`, r.tok.describe())
	}
	if s == foreignSection {
		r.failAt(r.tok.line, "%s starts a section of general constraints or piecewise-linear functions, which are not supported", r.tok.describe())
	}
	r.indentsHeadings = r.indentsHeadings || r.tok.spaced
	r.skip(length)
	switch s {
	case rowSection:
		r.rows(model.Ordinary)
	case lazySection:
		r.rows(model.Lazy)
	case cutSection:
		r.rows(model.UserCut)
	case boundSection:
		for r.inSection() {
			r.bound()
		}
	case setSection:
		for r.inSection() {
			r.set()
		}
	case endSection:
		r.skipRest(`"End"`)
		return false
	default:
		r.typeList(s)
	}
	return true
}

func (r *cplexReader) objective() {
	sense, ok := lookup(directions, &r.tok)
	if !ok {
		r.unexpected(`"Minimize" or "Maximize"`)
	}
	r.build.problem.Sense = sense
	r.indentsHeadings = r.tok.spaced
	line := r.tok.line
	r.next()
	r.accept(tokColon)
	if r.tok.is("multi") && r.peek(1).kind == tokMinus && r.peek(2).isAny("objectives", "objective") {
		r.skip(3)
		r.severalObjectives()
		return
	}
	if r.inSection() {
		line = r.tok.line
	}
	name := r.label()
	r.expression(&r.left, inObjective)
	r.build.setObjective(name, &r.left, line)
	if !r.atObjectiveEnd() {
		r.unexpected(`a sign or "Subject To"`)
	}
}

func (r *cplexReader) atObjectiveEnd() bool {
	if s, _ := lookup(sectionWords, &r.tok); s == rowSection && r.atLabel() {
		return !r.peek(2).isAny(objectiveAttributes...)
	}
	return !r.inSection()
}

var objectiveAttributes = []string{"priority", "weight", "abstol", "reltol"}

func (r *cplexReader) severalObjectives() {
	for !r.atObjectiveEnd() {
		o := model.Objective{Weight: 1, Line: int32(r.tok.line)}
		if o.Name = r.label(); o.Name == "" {
			r.unexpected(`a sign, the label of an objective or "Subject To"`)
		}
		for r.tok.isAny(objectiveAttributes...) && r.peek(1).kind == tokEqual {
			r.objectiveAttribute(&o)
		}
		r.expression(&r.left, inObjective)
		if len(r.left.quadratic) > 0 {
			r.failAt(int(o.Line), "%s is one of several objectives, which must be linear", warn.Quote(o.Name))
		}
		o.Terms, o.Constant = r.mergedTerms(r.left.terms, int(o.Line)), r.left.constant
		r.build.checkFinite(o.Constant, "the objective's constant", int(o.Line))
		r.objectives = append(r.objectives, o)
	}
	if top := topObjective(r.objectives); top != nil {
		r.build.problem.ObjectiveName, r.build.problem.ObjectiveLine = top.Name, top.Line
	}
}

// topObjective returns the first objective of the highest priority, if any.
func topObjective(objectives []model.Objective) *model.Objective {
	var top *model.Objective
	for k := range objectives {
		if top == nil || objectives[k].Priority > top.Priority {
			top = &objectives[k]
		}
	}
	return top
}

func (r *cplexReader) objectiveAttribute(o *model.Objective) {
	attribute := strings.ToLower(string(r.tok.text))
	r.skip(2)
	value := r.signedNumber("a number")
	r.build.checkFinite(value, "the "+attribute, r.prevLine)
	switch attribute {
	case "priority":
		o.Priority = r.wholeNumber(value, "a priority")
	case "weight":
		o.Weight = value
	case "abstol":
		o.AbsTol = value
	default:
		o.RelTol = value
	}
}

// mergedTerms returns a copy of terms with each column once, where it first was.
func (r *cplexReader) mergedTerms(terms []model.Term, line int) []model.Term {
	var merged []model.Term
	position := make(map[int]int, len(terms))
	for _, t := range terms {
		if at, seen := position[t.Column]; seen {
			merged[at].Value += t.Value
			r.build.checkFinite(merged[at].Value, "a sum of coefficients", line)
			continue
		}
		position[t.Column] = len(merged)
		merged = append(merged, t)
		r.build.columns.at(t.Column).used = true
	}
	return merged
}

// declare reads the name of a column outside the objective and the rows.
func (r *cplexReader) declare(what string) int {
	if r.tok.kind != tokName || r.tok.isInfinity() {
		r.unexpected(what)
	}
	count := r.build.columns.count
	j := r.build.column(&r.tok)
	if j == count {
		r.declared = append(r.declared, j)
	}
	r.next()
	return j
}

// bound reads one statement of the Bounds section.
func (r *cplexReader) bound() {
	line := r.tok.line
	var before tokenKind
	var value float64
	if _, isNumber := r.tok.number(); isNumber || r.tok.kind.isSign() {
		value = r.signedNumber("a number, since a bound is on one plain variable")
		if before = r.tok.kind; !before.isRelation() {
			r.unfinished("a relation, since a bound is on one plain variable")
		}
		r.next()
	}
	r.refuseNaN()
	c := r.build.columns.at(r.declare("a variable"))
	if before.isRelation() {
		c.restrict(before.reversed(), value, line)
	}
	switch after := r.tok.kind; {
	case after.isRelation():
		if before.isRelation() && (before != after || before == tokEqual) {
			r.failAt(r.tok.line, `the two relations of a bound must both be "<=" or both be ">="`)
		}
		r.next()
		c.restrict(after, r.signedNumber("a number as the bound"), line)
	case before.isRelation():
		if after.isSign() && !r.tok.first && r.peek(1).kind == tokName && !r.peek(1).isInfinity() {
			r.unexpected("the end of the bound, which is on one plain variable")
		}
	case r.tok.is("free"):
		c.setLower(-model.Inf(), line)
		c.setUpper(model.Inf(), line)
		r.next()
	default:
		r.unfinished(`a relation or "free", since a bound is on one plain variable`)
	}
}

func (c *column) restrict(relation tokenKind, value float64, line int) {
	if relation != tokLess {
		c.setLower(asLimit(value), line)
	}
	if relation != tokGreater {
		c.setUpper(asLimit(value), line)
	}
}

// typeList reads the names under Generals, Binaries or Semi-continuous.
func (r *cplexReader) typeList(s section) {
	for r.tok.kind != tokEOF && !r.endsTypeList() {
		c := r.build.columns.at(r.declare("a variable"))
		c.semi = c.semi || s == semiSection
		c.integer = c.integer || s != semiSection
		c.binary = c.binary || s == binarySection
	}
}

// endsTypeList is atHeading where only the layout can tell a heading from a
// variable that is spelt the same.
func (r *cplexReader) endsTypeList() bool {
	s, length := r.heading()
	switch {
	case s == noSection:
		return false
	case length > 1 || r.build.findColumn(r.tok.text) < 0:
		return true
	case !r.tok.first || r.tok.spaced && !r.indentsHeadings:
		return false
	case r.peek(1).kind != tokEOF:
		r.warnings.Add(r.tok.line, "%s is read as a section heading, though a variable has that name", r.tok.describe())
	}
	return true
}

func setType(t *token) int {
	return slices.IndexFunc([]string{"s1", "s2"}, t.is) + 1
}

// set reads one special ordered set.
func (r *cplexReader) set() {
	set := model.SOS{Line: int32(r.tok.line)}
	if r.atLabel() && r.peek(2).kind != tokColon {
		set.Name = r.label()
	}
	if set.Type = setType(&r.tok); set.Type == 0 {
		r.unexpected(`"S1::" or "S2::"`)
	}
	r.next()
	r.expect(tokColon, `"::"`)
	r.expect(tokColon, `"::"`)
	for r.atLabel() && r.peek(2).kind != tokColon && setType(r.peek(2)) == 0 {
		column := r.declare("a variable")
		r.next()
		set.Members = append(set.Members, model.Member{Column: column, Weight: r.signedNumber("a weight")})
	}
	if r.inSection() && !r.atLabel() {
		r.unexpected(`a member and its weight, as in "x:1"`)
	}
	r.build.addSet(set)
}

// settleBinaries narrows the bounds of binaries to [0, 1].
func (r *cplexReader) settleBinaries() {
	for j := range r.build.columns.count {
		c := r.build.columns.at(j)
		if !c.binary {
			continue
		}
		odd := c.lower != 0 || c.upperLine != 0 && c.upper != 1
		c.lower, c.upper = max(c.lower, 0), min(c.upper, 1)
		if odd {
			r.warnings.Add(int(max(c.lowerLine, c.upperLine)), "%s is binary and has other bounds too, so it lies in [%v, %v]",
				warn.Quote(r.build.columnName(j)), c.lower, c.upper)
		}
	}
}

// warnOddNames reports legal names that look like the syntax of another dialect.
func (r *cplexReader) warnOddNames() {
	for j := range r.build.columns.count {
		name := r.build.columnName(j)
		last := name[len(name)-1]
		if last == ';' || name[0] == '(' && last != ')' {
			r.warnings.Add(int(r.build.columns.at(j).line),
				"%s is read as one name: in this format, parentheses do not group and punctuation ends nothing", warn.Quote(name))
		}
	}
}

func (r *cplexReader) warnDeclaredOnly(p *model.Problem) {
	for _, j := range r.declared {
		if c := r.build.columns.at(j); len(p.Columns[j].Entries) == 0 && !c.used {
			r.warnings.Add(int(c.line), "%s is in no row and not in the objective: is it misspelt?", warn.Quote(p.Columns[j].Name))
		}
	}
}
