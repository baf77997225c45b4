package mip

import (
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/mip/heuristic"
)

// A record is a worker's view of the best solution. It keeps the site and the frontier
// told of what a better one must beat.
type record struct {
	*site
	tree  *frontier
	judge judge

	best         incumbent
	guide        []float64   // the same in the stage's columns, as nearly as is known
	guides       [][]float64 // the last few, ending with that one
	ray          []float64   // from the best solution, if the model is unbounded
	improvements int         // found by this worker
}

func newRecord(at *site, tree *frontier) *record {
	r := &record{site: at, tree: tree, judge: judge{job: at.stage.job, stage: at.stage, relaxation: at.lp.Simplex}}
	at.meters = append(at.meters, &r.judge)
	return r
}

// settles reports whether an objective is as good as a relaxation's, but for rounding.
func settles(objective, relaxed float64) bool {
	const agreement = 1e-7
	return objective <= relaxed+agreement*max(1, math.Abs(relaxed))
}

// keep adopts a verdict's solution if it is the best.
func (r *record) keep(v verdict) {
	if v.values != nil && v.objective < r.best.objective {
		r.improvements++
		r.adopt(v.incumbent, v.point)
	}
}

// Incumbent returns the best solution in the stage's columns, or nil.
func (r *record) Incumbent() []float64 { return r.guide }

// Solutions returns the last few incumbents in the stage's columns.
func (r *record) Solutions() [][]float64 { return r.guides }

// Submit reports whether a point, once polished, is a new best solution.
func (r *record) Submit(x []float64) bool {
	before := r.improvements
	if len(r.in.Integers) < len(x) || r.in.Objective(x) < r.best.objective {
		r.consider(x)
	}
	return r.improvements > before
}

// consider judges a point, and keeps it if it is the best.
func (r *record) consider(x []float64) verdict {
	v := r.judge.try(x, r.best.objective)
	before := r.improvements
	if r.keep(v); r.improvements > before && !r.stage.quadratic {
		r.Charge(3 * r.in.Size())
		if shifted := heuristic.OneOpt(r.in, r.guide); shifted != nil {
			r.keep(r.judge.try(shifted, r.best.objective))
		}
	}
	return v
}

// adopt makes a solution the worker's best, and discards what cannot beat it.
func (r *record) adopt(best incumbent, guide []float64) {
	s := r.stage
	if guide != nil && (r.guide == nil || best.objective < r.best.objective) {
		const kept = 6
		r.guides = append(r.guides[max(0, len(r.guides)+1-kept):], guide)
	}
	r.best, r.guide = best, guide
	r.tree.limit(s.cutoff(best.objective), s.gapLimit(best.objective))
	r.lp.SetCutoff(r.tree.cutoff)
	r.dom.SetCutoff(r.tree.cutoff)
	r.fixByRootPrices()
}

// fixByRootPrices bounds the integers whose reduced costs at the root rule out
// an improvement.
func (r *record) fixByRootPrices() {
	if root := r.stage.root; root.Values != nil {
		for _, c := range root.Fixings(nil, r.in, r.dom.GlobalLower, r.dom.GlobalUpper, r.tree.cutoff) {
			r.dom.Prove(c)
		}
	}
}

// escape ends the search with a ray from a solution.
func (r *record) escape(point, ray []float64) {
	r.best, r.ray, r.end = incumbent{point, math.Inf(-1)}, ray, unbounded
}
