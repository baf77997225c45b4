// Package mpsname chooses the names that a model goes by in an MPS deck. Basis
// and solution files that belong to such a deck use the same names.
package mpsname

import (
	"cmp"
	"strconv"
	"strings"

	"github.com/lpkit-go/lpkit/internal/nametable"
	"github.com/lpkit-go/lpkit/internal/note"
	"github.com/lpkit-go/lpkit/model"
)

// The longest names, in bytes.
const (
	FixedLength = 8
	FreeLength  = 159 // Cbc crashes on much longer ones
)

// Names holds a legal, unique name for everything in a model. A legal name is
// kept. Items with no name are numbered by position: R1, C1 and so on.
type Names struct {
	Objective                       string
	Objectives, Rows, Columns, Sets []string

	rows, columns space
}

// Choose returns names of at most maxLength bytes.
func Choose(p *model.Problem, maxLength int) *Names {
	n := &Names{rows: space{maxLength: maxLength}, columns: space{maxLength: maxLength}}
	n.Columns = n.columns.name(len(p.Columns), func(j int) string { return p.Columns[j].Name }, numbered("C"))

	// Objectives are rows too, and give way to the constraints.
	m, goals := len(p.Rows), len(p.Objectives)
	all := n.rows.name(m+goals+1, func(i int) string {
		switch {
		case i < m:
			return p.Rows[i].Name
		case i < m+goals:
			return p.Objectives[i-m].Name
		default:
			return p.ObjectiveName
		}
	}, func(i int) string {
		if i < m {
			return numbered("R")(i)
		}
		return "OBJ"
	})
	n.Rows, n.Objectives, n.Objective = all[:m:m], all[m:m+goals], all[m+goals]

	sets := space{maxLength: maxLength}
	n.Sets = sets.name(len(p.SOS), func(k int) string { return p.SOS[k].Name }, numbered("SOS"))
	return n
}

func numbered(stem string) func(int) string {
	return func(k int) string { return stem + strconv.Itoa(k+1) }
}

// Fresh returns a name like the one wanted that no row or column has, for a set
// or an item that a writer adds.
func (n *Names) Fresh(wanted string) string {
	for {
		if name := n.rows.fresh(wanted); n.columns.take(name) {
			return name
		}
	}
}

// A space is a set of names that must all differ.
type space struct {
	maxLength int
	kept      nametable.Table
	namer     note.Namer // of the made-up names
}

func (s *space) take(name string) bool {
	_, added := s.kept.AddString(name)
	return added
}

func (s *space) name(count int, original, standIn func(int) string) []string {
	s.kept.Reserve(count)
	names := make([]string, count)
	// Legal names go first, so that no made-up name displaces one.
	for k := range names {
		names[k] = original(k)
	}
	for k, name := range names {
		if k%nametable.Batch == 0 {
			nametable.Warm(&s.kept, names[k:])
		}
		if !isLegal(name, s.maxLength) || !s.take(name) {
			names[k] = ""
		}
	}
	for k := range names {
		if names[k] == "" {
			names[k] = s.fresh(cmp.Or(original(k), standIn(k)))
		}
	}
	return names
}

func (s *space) fresh(wanted string) string {
	s.namer.MaxLength = s.maxLength
	wanted = Plain(wanted, s.maxLength)
	if !isLegal(wanted, s.maxLength) {
		wanted = "_" + wanted
	}
	for {
		if name := s.namer.Fresh(wanted); s.take(name) {
			return name
		}
	}
}

// Plain returns a name cut to length, with "_" for each character that is not
// visible ASCII.
func Plain(name string, maxLength int) string {
	name = strings.Map(func(r rune) rune {
		if r <= ' ' || r > '~' {
			return '_'
		}
		return r
	}, name)
	return name[:min(len(name), maxLength)]
}

// reserved lists the words that some reader takes for a keyword wherever they stand.
var reserved = [...]string{
	"NAME", "ROWS", "COLUMNS", "RHS", "RANGES", "BOUNDS", "SOS", "ENDATA", "ENDDATA", "OBJSENSE", "OBJSEN",
	"OBJNAME", "LAZYCONS", "USERCUTS", "INDICATORS", "QUADOBJ", "QMATRIX", "QSECTION", "QCMATRIX", "CSECTION",
	"'MARKER'",
}

func isLegal(name string, maxLength int) bool {
	// Cbc joins a lone sign to the word after it.
	if name == "" || len(name) > maxLength || name[0] == '$' || name[0] == '*' || name == "+" || name == "-" {
		return false
	}
	hasDigit := false
	for _, b := range []byte(name) {
		if b <= ' ' || b > '~' {
			return false
		}
		hasDigit = hasDigit || b-'0' <= 9
	}
	if hasDigit {
		return true
	}
	for _, word := range reserved {
		if len(word) == len(name) && strings.EqualFold(word, name) {
			return false
		}
	}
	return true
}

// An Index finds a model's rows and columns by the names that another program
// may know them by: their own, those of a free or a fixed deck written here, or
// their own without blanks, as Cbc and GLPK read them.
type Index struct {
	problem       *model.Problem
	rows, columns directory
	hasAliases    bool
}

// A directory maps names to positions; the first claim to a name holds.
type directory struct {
	names     nametable.Table
	positions []int32
}

func (d *directory) add(name string, position int) {
	if name == "" {
		return
	}
	if _, added := d.names.AddString(name); added {
		d.positions = append(d.positions, int32(position))
	}
}

func (d *directory) find(name string) int {
	if k := d.names.FindString(name); k >= 0 {
		return int(d.positions[k])
	}
	return -1
}

// NewIndex returns an index of p.
func NewIndex(p *model.Problem) *Index {
	x := &Index{problem: p}
	x.addOwn(func(name string) string { return name })
	return x
}

func (x *Index) addOwn(spell func(string) string) {
	for i := range x.problem.Rows {
		x.rows.add(spell(x.problem.Rows[i].Name), i)
	}
	for j := range x.problem.Columns {
		x.columns.add(spell(x.problem.Columns[j].Name), j)
	}
}

// Row returns the position of a row, or -1.
func (x *Index) Row(name string) int { return x.find(&x.rows, name) }

// Column returns the position of a column, or -1.
func (x *Index) Column(name string) int { return x.find(&x.columns, name) }

func (x *Index) find(d *directory, name string) int {
	if k := d.find(name); k >= 0 || x.hasAliases {
		return k
	}
	x.hasAliases = true
	for _, maxLength := range []int{FreeLength, FixedLength} {
		names := Choose(x.problem, maxLength)
		for i, alias := range names.Rows {
			x.rows.add(alias, i)
		}
		for j, alias := range names.Columns {
			x.columns.add(alias, j)
		}
	}
	x.addOwn(func(name string) string { return strings.ReplaceAll(name, " ", "") })
	return d.find(name)
}
