package local

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve/internal/form"
)

// passWork is the work of evaluating or copying one entry of a model.
const passWork = 20

// A program is a model laid out for evaluation, with its objective minimised.
type program struct {
	p            *model.Problem
	cost         []float64
	rows         *sparse.Matrix // the linear part
	lower, upper []float64      // of the columns, then the rows
	curved       []int          // the rows with quadratic terms and a limit
	weight       []float64      // by row: what a unit of violation counts for; zero unless curved
	nonlinear    []bool         // by column
	line         accumulator

	size, work int64 // of one pass over the model, and in all
}

func newProgram(p *model.Problem) *program {
	lp, n := form.New(p), len(p.Columns)
	g := &program{
		p: p, cost: lp.Cost, rows: lp.A.Transpose(), lower: lp.Lower, upper: lp.Upper,
		weight: make([]float64, len(p.Rows)), nonlinear: make([]bool, n), line: newAccumulator(n),
		size: passWork * int64(len(lp.A.Index)+len(lp.Lower)),
	}
	g.noteTerms(p.Quadratic)
	for i := range p.Rows {
		r := &p.Rows[i]
		if len(r.Quadratic) == 0 || r.IsFree() {
			continue
		}
		_, values := g.rows.Line(i)
		g.lower[n+i], g.upper[n+i] = r.Lower, r.Upper
		g.curved, g.weight[i] = append(g.curved, i), 1
		if size := max(g.noteTerms(r.Quadratic), largest(values)); size > 0 {
			g.weight[i] = 1 / size
		}
	}
	return g
}

// noteTerms marks the columns of some terms, and returns their largest size.
func (g *program) noteTerms(terms []model.QuadTerm) (size float64) {
	g.size += passWork * int64(len(terms))
	for _, t := range terms {
		g.nonlinear[t.I], g.nonlinear[t.J] = true, true
		size = max(size, math.Abs(t.Value))
	}
	return size
}

func (g *program) crossed() bool {
	for k, lower := range g.lower {
		if lower > g.upper[k] || math.IsInf(lower, 1) || math.IsInf(g.upper[k], -1) {
			return true
		}
	}
	return false
}

// clamp moves x within the bounds, and returns it.
func (g *program) clamp(x []float64) []float64 {
	for j := range x {
		x[j] = max(g.lower[j], min(g.upper[j], x[j])) + 0
	}
	return x
}

// A point is the model's value and slopes at x. It never changes.
type point struct {
	x, activities []float64
	objective     float64
	violation     float64 // weighted, of the quadratic rows
	gradient      []float64
	jacobian      *sparse.Matrix // by row
}

func (g *program) evaluate(x []float64) *point {
	p, n, sign := g.p, len(x), g.p.Sense.Sign()
	g.work += g.size
	at := &point{
		x: x, activities: p.ActivitiesAt(x), objective: sign * p.ObjectiveAt(x),
		gradient: append([]float64(nil), g.cost...), jacobian: sparse.NewMatrix(n, len(p.Rows), len(g.rows.Index)),
	}
	for _, t := range p.Quadratic {
		at.gradient[t.I] += sign * t.Value * x[t.J]
		at.gradient[t.J] += sign * t.Value * x[t.I]
	}
	for i, activity := range at.activities {
		columns, values := g.rows.Line(i)
		for e, j := range columns {
			g.line.add(int(j), values[e])
		}
		if g.weight[i] > 0 {
			at.violation += g.weight[i] * max(0, g.lower[n+i]-activity, activity-g.upper[n+i])
			for _, t := range p.Rows[i].Quadratic {
				g.line.add(t.I, t.Value*x[t.J])
				g.line.add(t.J, t.Value*x[t.I])
			}
		}
		g.line.flush(at.jacobian)
	}
	return at
}

// An accumulator adds up the entries of one line of a matrix.
type accumulator struct {
	value  []float64
	listed []bool
	index  []int
}

func newAccumulator(width int) accumulator {
	return accumulator{value: make([]float64, width), listed: make([]bool, width)}
}

func (a *accumulator) add(k int, value float64) {
	if !a.listed[k] {
		a.listed[k], a.index = true, append(a.index, k)
	}
	a.value[k] += value
}

// flush appends the line to m and empties it. Entries that are only rounding
// error beside the largest are left out, since they would spoil the scaling.
func (a *accumulator) flush(m *sparse.Matrix) {
	const rounding = 1e-14
	size := 0.0
	for _, k := range a.index {
		size = max(size, math.Abs(a.value[k]))
	}
	for _, k := range a.index {
		if math.Abs(a.value[k]) > rounding*size {
			m.Add(k, a.value[k])
		}
		a.value[k], a.listed[k] = 0, false
	}
	a.index = a.index[:0]
	m.EndLine()
}

func largest(values []float64) (size float64) {
	for _, v := range values {
		size = max(size, math.Abs(v))
	}
	return size
}
