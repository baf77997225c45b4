package reduce

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

func newProgram(p *model.Problem) program {
	g := program{
		rows: make([]row, len(p.Rows)), columns: make([]column, len(p.Columns)),
		finest: fineEntry, constant: p.Sense.Sign() * p.Constant,
		rowQueue: fullQueue(len(p.Rows)), columnQueue: fullQueue(len(p.Columns)),
		size: size{rows: len(p.Rows), columns: len(p.Columns)},
	}
	for i := range p.Rows {
		r := &p.Rows[i]
		g.rows[i].limit = interval{r.Lower, r.Upper}
		g.noteSizes(r.Lower, r.Upper)
		g.rows[i].held = r.Indicator != nil || len(r.Quadratic) > 0
	}
	for j := range p.Columns {
		from, c := &p.Columns[j], &g.columns[j]
		c.bound[lower], c.bound[upper] = from.Hull()
		c.cost, c.integer, c.semi = p.Sense.Sign()*from.Cost, from.Kind.IsInteger(), from.Kind.IsSemi()
		c.held = c.semi
		g.noteSizes(from.Lower, from.Upper, from.Cost)
	}
	g.holdSpecialColumns(p)
	g.loadMatrix(p)
	return g
}

// wildSize is the size, either way, of numbers whose products could overflow.
// Reduction stops once there is one.
const wildSize = 1e60

func (g *program) noteSizes(values ...float64) {
	for _, v := range values {
		if math.Abs(v) > wildSize && finite(v) {
			g.wild = true
		}
	}
}

func (g *program) holdSpecialColumns(p *model.Problem) {
	holdTerms := func(terms []model.QuadTerm) {
		for _, t := range terms {
			g.columns[t.I].held, g.columns[t.J].held = true, true
		}
	}
	holdTerms(p.Quadratic)
	for i := range p.Rows {
		holdTerms(p.Rows[i].Quadratic)
		if on := p.Rows[i].Indicator; on != nil {
			g.columns[on.Column].held = true
		}
	}
	for _, set := range p.SOS {
		for _, member := range set.Members {
			g.columns[member.Column].held = true
		}
	}
	for _, o := range p.Objectives {
		for _, t := range o.Terms {
			g.columns[t.Column].held = true
		}
	}
}

func (g *program) loadMatrix(p *model.Problem) {
	length := make([]int32, len(g.rows))
	total := 0
	for j := range p.Columns {
		total += len(p.Columns[j].Entries)
		for _, e := range p.Columns[j].Entries {
			length[e.Row]++
		}
	}
	pool := make([]entry, 2*total)
	for i, n := range length {
		g.rows[i].entries, pool = pool[:n:n], pool[n:]
	}
	clear(length)
	for j := range p.Columns {
		c, n := &g.columns[j], int32(0)
		for _, e := range p.Columns[j].Entries {
			r := &g.rows[e.Row]
			if r.held {
				c.held = true
			} else if e.Value != 0 {
				pool[n] = entry{int32(e.Row), length[e.Row], e.Value}
				r.entries[length[e.Row]] = entry{int32(j), n, e.Value}
				r.activity.add(e.Value, &c.bound)
				size := math.Abs(e.Value)
				if size > r.unit {
					r.unit = size
				}
				if size < g.finest {
					g.finest = size
				}
				length[e.Row]++
				n++
			}
		}
		c.entries, pool = pool[:n:n], pool[n:]
		g.size.entries += int(n)
	}
	for i, n := range length {
		r := &g.rows[i]
		g.noteSizes(r.unit)
		r.entries, r.unit = r.entries[:n], min(1, r.unit)
	}
	g.wild = g.wild || g.finest < 1/wildSize
}
