package cuts

import (
	"cmp"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

const (
	// patience is how many rows are tried for each cut that they give.
	patience = 8
	// mostGomory caps the cuts of one round, which are often dense.
	mostGomory = 100
	// widestWeights is the largest ratio allowed between the rows' weights.
	widestWeights = 1e7
)

// gomory rounds the tableau rows of fractional integers. Each is summed afresh
// from the rows, so an error in the basis inverse cannot make a cut invalid.
type gomory struct {
	weights sparse.Vector
	sources []source
}

type source struct {
	position int
	score    float64
}

func (g *gomory) Separate(r *Round) {
	g.weights.Reset(r.lp.Rows())
	g.sources = g.sources[:0]
	for position := range r.lp.Rows() {
		v := &r.variables[r.lp.Simplex.BasicVariable(position)]
		if f := v.value - math.Floor(v.value); v.integer && f > leastFraction && f < 1-leastFraction {
			// Short rows of the inverse give sparse and deep cuts.
			g.sources = append(g.sources, source{position, f * (1 - f) / r.lp.Simplex.Weight(position)})
		}
	}
	slices.SortStableFunc(g.sources, func(a, b source) int { return cmp.Compare(b.score, a.score) })
	for tried, s := range g.sources {
		if r.spent() || tried > patience*(1+r.found) || r.found >= mostGomory {
			return
		}
		if g.sumRows(r, s.position) {
			r.round(1)
			r.round(-1)
		}
	}
}

func (g *gomory) sumRows(r *Round, position int) bool {
	g.weights.Clear()
	r.lp.Simplex.InverseRow(position, &g.weights)
	r.sum.Clear()
	smallest, largest := math.Inf(1), 0.0
	for _, i := range g.weights.Index {
		if size := math.Abs(g.weights.Value[i]); size > noise {
			smallest, largest = min(smallest, size), max(largest, size)
			r.addRow(int(i), g.weights.Value[i])
		}
	}
	return largest <= widestWeights*smallest
}
