package lpformat

import "github.com/lpkit-go/lpkit/model"

type lindoWriter struct{ *printer }

func (w lindoWriter) write() {
	w.line(w.mark, "LINDO model") // the comment tells the dialect of a model with no rows
	w.titleLine("TITLE")
	if w.problem.Sense == model.Maximize {
		w.text("MAX")
	} else {
		w.text("MIN")
	}
	w.everyCost()
	w.line()
	w.line("SUBJECT TO")
	for k := range w.rows {
		r := &w.rows[k]
		w.text(" ", r.name, ")")
		w.terms(r.terms)
		w.relation(r, "<=", ">=", "=")
		w.line()
	}
	w.line("END")
	for j, name := range w.columnNames {
		c := w.column(j)
		w.declare(&c, name)
	}
	w.closingComments()
}

func (w lindoWriter) declare(c *model.Column, name string) {
	if c.IsBinary() {
		w.line("INT ", name)
		return
	}
	if c.Lower == -model.Inf() {
		w.line("FREE ", name)
	} else if !isPlainZero(c.Lower) || c.Upper < 0 {
		w.bound("SLB ", name, c.Lower)
	}
	if c.Upper != model.Inf() {
		w.bound("SUB ", name, c.Upper)
	}
	if c.Kind.IsInteger() {
		w.line("GIN ", name)
	}
}

func (w lindoWriter) bound(keyword, name string, v float64) {
	w.text(keyword, name, " ")
	w.limit(v)
	w.line()
}
