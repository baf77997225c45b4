package simplex

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/form"
)

// A program is the scaled linear program. All factors are powers of two, so
// scaling loses nothing.
type program struct {
	n, m               int
	a                  *sparse.Matrix // by column; replaced, never changed, so copies may share it
	cost, lower, upper []float64      // by variable
	constant           float64        // unscaled

	unit        []float64 // by variable: its true value is the scaled one times this
	costUnit    float64   // likewise for the objective
	typicalCost float64   // scaled
}

const (
	// scalingPasses is the most passes of geometric scaling.
	scalingPasses = 4

	// A matrix whose entries are all within this factor of 1 is left unscaled.
	wellScaled = 5

	// largestFactor limits a row's or column's scale factor, and its inverse.
	largestFactor = 1 << 40

	// largestTypicalCost is the size to which large costs are brought down.
	// Smaller ones are brought up to 1.
	largestTypicalCost = 64
)

func newProgram(lp *form.LP, scale bool) *program {
	n, m := lp.Columns(), lp.Rows()
	p := &program{
		n: n, m: m, a: lp.A.Clone(), constant: lp.Constant, costUnit: 1,
		cost: make([]float64, n+m), lower: slices.Clone(lp.Lower), upper: slices.Clone(lp.Upper),
		unit: slices.Repeat([]float64{1}, n+m),
	}
	if scale && !isWellScaled(p.a) {
		p.scaleMatrix()
	}
	for k, unit := range p.unit {
		p.lower[k] /= unit
		p.upper[k] /= unit
	}
	for j, cost := range lp.Cost {
		p.cost[j] = cost * p.unit[j]
	}
	p.scaleCosts()
	return p
}

func (p *program) clone() *program {
	q := *p
	q.cost, q.lower, q.upper, q.unit = slices.Clone(p.cost), slices.Clone(p.lower), slices.Clone(p.upper), slices.Clone(p.unit)
	return &q
}

func (p *program) unscaleObjective(scaled float64) float64 { return scaled*p.costUnit + p.constant }

func isWellScaled(a *sparse.Matrix) bool {
	return !slices.ContainsFunc(a.Value, func(value float64) bool {
		return math.Abs(value) > wellScaled || math.Abs(value) < 1.0/wellScaled
	})
}

// An extent is the range of sizes in a line.
type extent struct{ least, most float64 }

var emptyExtent = extent{math.Inf(1), 0}

func (e *extent) include(size float64) {
	if size < e.least {
		e.least = size
	}
	if size > e.most {
		e.most = size
	}
}

// centring returns the factor that puts the extent evenly about 1.
func (e *extent) centring() float64 {
	if e.most == 0 {
		return 1
	}
	return 1 / (math.Sqrt(e.least) * math.Sqrt(e.most))
}

// scaleMatrix centres rows and columns geometrically in turn, and then makes
// the largest entry of each column near 1.
func (p *program) scaleMatrix() {
	rowFactor := slices.Repeat([]float64{1}, p.m)
	rows := make([]extent, p.m)
	for pass := range scalingPasses {
		for i := range rows {
			rows[i] = emptyExtent
		}
		for j := range p.n {
			factor := 1.0
			if pass > 0 {
				column := p.columnExtent(j, rowFactor)
				factor = column.centring()
			}
			index, value := p.a.Line(j)
			for t, i := range index {
				rows[i].include(math.Abs(value[t]) * factor)
			}
		}
		for i := range rows {
			rowFactor[i] = rows[i].centring()
		}
	}
	for i := range rowFactor {
		rowFactor[i] = powerOfTwoNear(rowFactor[i])
		p.unit[p.n+i] = 1 / rowFactor[i]
	}
	for j := range p.n {
		if column := p.columnExtent(j, rowFactor); column.most > 0 {
			p.unit[j] = powerOfTwoNear(1 / column.most)
		}
		index, value := p.a.Line(j)
		for t, i := range index {
			value[t] *= rowFactor[i] * p.unit[j]
		}
	}
}

func (p *program) columnExtent(j int, rowFactor []float64) extent {
	e := emptyExtent
	index, value := p.a.Line(j)
	for t, i := range index {
		e.include(math.Abs(value[t]) * rowFactor[i])
	}
	return e
}

func powerOfTwoNear(x float64) float64 {
	x = min(max(x, 1.0/largestFactor), largestFactor)
	const exponentBits = 0x7ff << 52
	return math.Float64frombits(math.Float64bits(x*math.Sqrt2) & exponentBits)
}

// scaleCosts brings the geometric mean of the nonzero costs into a range where
// the absolute tolerance on reduced costs means something, but never so far
// that rounding in the largest cost would exceed it.
func (p *program) scaleCosts() {
	const widestRange = 20 // powers of two from the mean up to the largest cost
	exponents, highest, count := 0, math.MinInt32, 0
	for _, cost := range p.cost {
		if cost != 0 {
			_, exponent := math.Frexp(cost)
			exponents, highest = exponents+exponent-1, max(highest, exponent-1)
			count++
		}
	}
	mean := 1.0
	if count > 0 {
		mean = math.Ldexp(1, max(exponents/count, highest-widestRange)) * p.costUnit
	}
	p.typicalCost = min(max(mean, 1), largestTypicalCost)
	factor := p.costUnit / (mean / p.typicalCost)
	p.costUnit = mean / p.typicalCost
	for j := range p.n {
		p.cost[j] *= factor
	}
}

// dot returns the product of variable k's column with a vector indexed by row.
func (p *program) dot(k int, y []float64) float64 {
	if k >= p.n {
		return -y[k-p.n]
	}
	return p.a.Dot(k, y)
}

// loadColumn sets v to the column of variable k.
func (p *program) loadColumn(v *sparse.Vector, k int) {
	v.Clear()
	if k >= p.n {
		v.Set(k-p.n, -1)
		return
	}
	index, value := p.a.Line(k)
	v.Index = append(v.Index, index...)
	for t, i := range index {
		v.Value[i] = value[t]
	}
}

// addColumn adds weight times the column of variable k to v.
func (p *program) addColumn(v *sparse.Vector, k int, weight float64) {
	if k >= p.n {
		accumulate(v, int32(k-p.n), -weight)
		return
	}
	index, value := p.a.Line(k)
	for t, i := range index {
		accumulate(v, i, weight*value[t])
	}
}

// listedZero stands for a sum that cancelled, so that its place stays listed.
const listedZero = 1e-100

func accumulate(v *sparse.Vector, i int32, term float64) {
	if v.Value[i] == 0 {
		v.Index = append(v.Index, i)
	}
	if v.Value[i] += term; v.Value[i] == 0 {
		v.Value[i] = listedZero
	}
}
