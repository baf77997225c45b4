package simplex

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// BasicVariable returns the variable at a position of the basis.
func (s *Solver) BasicVariable(position int) int {
	s.v.refreshFactor()
	return int(s.v.basic[position])
}

// Weight returns an estimate of the squared norm of a row of the scaled B⁻¹.
func (s *Solver) Weight(position int) float64 { return s.v.rows[position].weight }

// fit makes out a zero vector of length n.
func fit(out *sparse.Vector, n int) {
	if len(out.Value) == n && cap(out.Index) >= n {
		out.Clear()
	} else {
		out.Reset(n)
	}
}

func (v *vertex) solveUnit(position int, rho *sparse.Vector) {
	v.refreshFactor()
	rho.Set(position, 1)
	v.factor.SolveTransposed(rho)
}

// InverseRow sets out to a row of B⁻¹, by row of the program.
func (s *Solver) InverseRow(position int, out *sparse.Vector) {
	v, lp := &s.v, s.v.lp
	fit(out, lp.m)
	v.solveUnit(position, out)
	for _, i := range out.Index {
		out.Value[i] *= lp.unit[v.basic[position]] / lp.unit[lp.n+int(i)]
	}
}

// TableauRow sets out to a row of B⁻¹N, by variable: at every solution of
// Ax − r = 0, the basic variable plus the sum of out[k] times variable k is zero.
func (s *Solver) TableauRow(position int, out *sparse.Vector) {
	v, lp, rho := &s.v, s.v.lp, &s.v.scratch
	fit(out, lp.n+lp.m)
	v.solveUnit(position, rho)
	for _, i := range rho.Index {
		weight, row := rho.Value[i], v.byRow.row(i)
		for _, e := range row {
			accumulate(out, e.column, weight*e.value)
		}
		out.Set(lp.n+int(i), -weight)
		v.work += int64(3 * len(row))
	}
	rho.Clear()
	kept := out.Index[:0]
	for _, k := range out.Index {
		if v.state[k] == model.Basic || math.Abs(out.Value[k]) <= negligible {
			out.Value[k] = 0
			continue
		}
		out.Value[k] *= lp.unit[v.basic[position]] / lp.unit[k]
		kept = append(kept, k)
	}
	out.Index = kept
}

// TableauColumn sets out to B⁻¹ times the column of variable k, by position: each
// basic variable falls by that much for a unit rise of k.
func (s *Solver) TableauColumn(k int, out *sparse.Vector) {
	v, lp := &s.v, s.v.lp
	fit(out, lp.m)
	v.refreshFactor()
	lp.loadColumn(out, k)
	v.factor.Solve(out)
	for _, position := range out.Index {
		out.Value[position] *= lp.unit[v.basic[position]] / lp.unit[k]
	}
}
