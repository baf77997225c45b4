package transform

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"

	"github.com/lpkit-go/lpkit/model"
)

// PerturbOptions control [Perturb]. The zero value is a sound default.
type PerturbOptions struct {
	// Size is the most that a limit moves, relative to 1 plus its size. It must
	// be from 1e-12 to 1; zero means 1e-6.
	Size float64

	Seed      uint64
	Rows      []int // the rows to loosen; nil means all
	Equations bool  // also widen equations into narrow ranges
}

const defaultPerturbation, leastPerturbation = 1e-6, 1e-12

// Perturb returns p with the limits of its inequalities loosened, each by a
// different amount of at least half the size, and the number of rows changed.
// Every feasible point stays feasible, but rows no longer meet by chance in
// degenerate vertices. The amounts depend only on the seed and the row's place.
func Perturb(p *model.Problem, opts PerturbOptions) (*model.Problem, int, error) {
	size := cmp.Or(opts.Size, defaultPerturbation)
	if !(leastPerturbation <= size && size <= 1) {
		return nil, 0, fmt.Errorf("the size of a perturbation must be from %g to 1, not %g", leastPerturbation, size)
	}
	chosen := make([]bool, len(p.Rows))
	for _, i := range opts.Rows {
		chosen[i] = true
	}
	random := rand.NewPCG(opts.Seed, 0)
	loosened := func(limit, way float64) float64 {
		share := 0.5 + float64(random.Uint64()>>11)/(1<<54)
		if !isFinite(limit) {
			return limit
		}
		return limit + float64(way*size*share*(1+math.Abs(limit))) // not fused, so the same everywhere
	}
	q, changed := copyOf(p), 0
	for i := range q.Rows {
		r := &q.Rows[i]
		lower, upper := loosened(r.Lower, -1), loosened(r.Upper, 1)
		if (opts.Rows == nil || chosen[i]) && (opts.Equations || !r.IsEquation()) && !r.IsFree() {
			r.Lower, r.Upper = lower, upper
			changed++
		}
	}
	return q, changed, nil
}
