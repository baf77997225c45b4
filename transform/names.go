package transform

import (
	"fmt"
	"strconv"

	"github.com/lpkit-go/lpkit/model"
)

// GenericNames returns p with its rows named r1, r2, …, its columns x1, x2, …,
// and everything else likewise, so that it can be shown without giving away
// what it is about.
func GenericNames(p *model.Problem) *model.Problem {
	q := copyOf(p)
	q.Name, q.ObjectiveName = "", "obj"
	for i := range q.Rows {
		q.Rows[i].Name = "r" + strconv.Itoa(i+1)
	}
	for j := range q.Columns {
		q.Columns[j].Name = "x" + strconv.Itoa(j+1)
	}
	for k := range q.SOS {
		q.SOS[k].Name = "s" + strconv.Itoa(k+1)
	}
	for k := range q.Objectives {
		q.Objectives[k].Name = "obj" + strconv.Itoa(k+1)
	}
	return q
}

// takenNames is a set of names in use.
type takenNames map[string]bool

// fresh takes and returns name, with a number after it if it is in use.
func (t takenNames) fresh(name string) string {
	candidate := name
	for k := 2; t[candidate]; k++ {
		candidate = fmt.Sprintf("%s_%d", name, k)
	}
	t[candidate] = true
	return candidate
}

// rowNames returns the names that a new row of p must avoid.
func rowNames(p *model.Problem) takenNames {
	taken := takenNames{p.ObjectiveName: true}
	for i := range p.Rows {
		taken[p.Rows[i].Name] = true
	}
	return taken
}

// columnNames returns the names that a new column of p must avoid.
func columnNames(p *model.Problem) takenNames {
	taken := takenNames{}
	for j := range p.Columns {
		taken[p.Columns[j].Name] = true
	}
	return taken
}

// derived takes and returns a name such as slack(labor).
func (t takenNames) derived(role, name string) string { return t.fresh(role + "(" + name + ")") }
