package modeltest

import (
	"fmt"
	"strings"

	"github.com/lpkit-go/lpkit/model"
)

// Sketch returns a small model on one line, for the tables of readers' tests:
//
//	max obj: 3 x 2 y 5 | c: 1 x 1 y in -Inf..4 | x 0..9 integer
//
// It leaves out zero costs, and continuous columns with the default bounds.
func Sketch(p *model.Problem) string {
	var costs []model.Term
	for j := range p.Columns {
		if p.Columns[j].Cost != 0 {
			costs = append(costs, model.Term{Column: j, Value: p.Columns[j].Cost})
		}
	}
	parts := []string{p.Sense.String()[:3] + " " + p.ObjectiveName + ":" + sketchSum(p, costs, p.Quadratic, p.Constant)}
	for _, o := range p.Objectives {
		parts = append(parts, fmt.Sprintf("goal %s %d %v:%s", o.Name, o.Priority, o.Weight, sketchSum(p, o.Terms, nil, o.Constant)))
	}
	for i, terms := range p.RowTerms() {
		r := &p.Rows[i]
		text := [...]string{"", "lazy ", "cut "}[r.Role] + r.Name + ":"
		if on := r.Indicator; on != nil {
			text += fmt.Sprintf(" if %s=%d", p.Columns[on.Column].Name, on.Value)
		}
		parts = append(parts, fmt.Sprintf("%s%s in %v..%v", text, sketchSum(p, terms, r.Quadratic, r.Constant), r.Lower, r.Upper))
	}
	for _, c := range p.Columns {
		if c.Lower != 0 || c.Upper != model.Inf() || c.Kind != model.Continuous {
			parts = append(parts, strings.TrimSuffix(fmt.Sprintf("%s %v..%v %v", c.Name, c.Lower, c.Upper, c.Kind), " continuous"))
		}
	}
	for _, set := range p.SOS {
		text := fmt.Sprintf("S%d %s", set.Type, set.Name)
		for _, m := range set.Members {
			text += fmt.Sprintf(" %s:%v", p.Columns[m.Column].Name, m.Weight)
		}
		parts = append(parts, text)
	}
	return strings.Join(parts, " | ")
}

func sketchSum(p *model.Problem, terms []model.Term, quadratic []model.QuadTerm, constant float64) string {
	var text strings.Builder
	for _, t := range terms {
		fmt.Fprintf(&text, " %v %s", t.Value, p.Columns[t.Column].Name)
	}
	for _, t := range quadratic {
		fmt.Fprintf(&text, " %v %s*%s", t.Value, p.Columns[t.I].Name, p.Columns[t.J].Name)
	}
	if constant != 0 {
		fmt.Fprintf(&text, " %v", constant)
	}
	return text.String()
}
