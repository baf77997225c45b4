// Package branch chooses the integer column to branch on, by reliability
// branching: pseudocosts, backed by strong branching until a column's have been
// observed often enough. See Achterberg, Koch and Martin, "Branching rules
// revisited" (2005).
package branch

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
)

// A mean is a running average.
type mean struct{ total, count float64 }

func (m *mean) add(v float64) { m.total, m.count = m.total+v, m.count+1 }

func (m *mean) or(fallback float64) float64 {
	if m.count == 0 {
		return fallback
	}
	return m.total / m.count
}

// A record is what branching one way on one column has led to.
type record struct {
	gain       mean    // in the objective, per unit moved
	inferences mean    // bounds propagated
	cutoffs    float64 // times that the child was pruned at once
	conflicts  float64 // recent conflicts that it took part in
}

// An Outcome is what one branching led to.
type Outcome struct {
	Change     domain.Change
	Gain       float64 // in the objective, per unit moved; ignored if Pruned
	Inferences int
	Pruned     bool
}

// A History holds the records of every column, down and then up.
type History struct {
	records [][2]record
	overall record
	weight  float64 // of the next conflict, which grows so that old ones fade

	journal []Outcome // since the last call of Drain
	shared  bool
}

const (
	conflictGrowth = 1.02
	largestWeight  = 1e100
	// leastGain keeps a product of gains from vanishing when one is zero.
	leastGain = 1e-6
	// The weights in a score, beside 1 for the gains.
	conflictWeight  = 1e-2
	cutoffWeight    = 1e-4
	inferenceWeight = 1e-4
)

// NewHistory returns an empty history.
func NewHistory(columns int) *History {
	return &History{records: make([][2]record, columns), weight: 1}
}

// Fork returns a copy. From then on both keep a journal for [History.Drain].
func (h *History) Fork() *History {
	h.shared = true
	return &History{records: slices.Clone(h.records), overall: h.overall, weight: h.weight, shared: true}
}

// Inherit gives column j a little of the experience of another history's column
// k: enough to guide, and not so much as to outlast new trials.
func (h *History) Inherit(j int, from *History, k int) {
	const mostTrials = 3
	for side, old := range from.records[k] {
		count := min(old.gain.count, mostTrials)
		r := record{gain: mean{count * old.gain.or(0), count}, inferences: mean{count * old.inferences.or(0), count}}
		h.records[j][side] = r
		h.overall.gain.total, h.overall.gain.count = h.overall.gain.total+r.gain.total, h.overall.gain.count+count
		h.overall.inferences.total, h.overall.inferences.count = h.overall.inferences.total+r.inferences.total, h.overall.inferences.count+count
	}
}

func (h *History) record(c domain.Change) *record {
	if c.Upper {
		return &h.records[c.Column][0]
	}
	return &h.records[c.Column][1]
}

// Observe records an outcome.
func (h *History) Observe(o Outcome) {
	h.Merge(o)
	if h.shared {
		h.journal = append(h.journal, o)
	}
}

// Merge records an outcome from another history's journal.
func (h *History) Merge(o Outcome) {
	for _, r := range [2]*record{h.record(o.Change), &h.overall} {
		if o.Pruned {
			r.cutoffs++
		} else {
			r.gain.add(max(0, o.Gain))
			r.inferences.add(float64(o.Inferences))
		}
	}
}

// Drain returns the outcomes observed since the last call, valid until the next
// is observed.
func (h *History) Drain() []Outcome {
	journal := h.journal
	h.journal = h.journal[:0]
	return journal
}

// Blame records the conditions of a conflict.
func (h *History) Blame(conditions []domain.Change) {
	if len(conditions) == 0 {
		return
	}
	if h.weight *= conflictGrowth; h.weight > largestWeight {
		for j := range h.records {
			h.records[j][0].conflicts /= h.weight
			h.records[j][1].conflicts /= h.weight
		}
		h.overall.conflicts, h.weight = h.overall.conflicts/h.weight, 1
	}
	for _, c := range conditions {
		h.record(c).conflicts += h.weight
		h.overall.conflicts += h.weight
	}
}

// Gains returns the expected rises in the objective from rounding column j down
// and up from a value.
func (h *History) Gains(j int32, value float64) (down, up float64) {
	fraction, usual := value-math.Floor(value), h.overall.gain.or(1)
	r := &h.records[j]
	return fraction * r[0].gain.or(usual), (1 - fraction) * r[1].gain.or(usual)
}

// trials returns how often column j has been tried the way it has been less.
func (h *History) trials(j int32) float64 {
	r := &h.records[j]
	return min(r[0].gain.count+r[0].cutoffs/2, r[1].gain.count+r[1].cutoffs/2)
}

// score rates a column by the product of its gains. Conflicts, cutoffs and
// inferences break ties; each is mapped into [0, 1) by its overall mean.
func (h *History) score(j int32, down, up float64) float64 {
	relative := func(v, usual float64) float64 { return v / (v + max(usual, leastGain*leastGain)) }
	cutoffRate := func(r *record) float64 { return r.cutoffs / max(1, r.cutoffs+r.gain.count) }
	r, all := &h.records[j], &h.overall
	gain, inferences := all.gain.or(1), all.inferences.or(0)
	return relative(max(down, leastGain)*max(up, leastGain), gain*gain) +
		conflictWeight*relative(r[0].conflicts+r[1].conflicts, all.conflicts/float64(len(h.records))) +
		cutoffWeight*relative(cutoffRate(&r[0])+cutoffRate(&r[1]), 2*cutoffRate(all)) +
		inferenceWeight*relative(r[0].inferences.or(0)+r[1].inferences.or(0), 2*inferences)
}

// PrefersUp reports whether rounding column j up tends to imply more than
// rounding it down.
func (h *History) PrefersUp(j int32) bool {
	r := &h.records[j]
	return r[1].inferences.or(0) >= r[0].inferences.or(0)
}
