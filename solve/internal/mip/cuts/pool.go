package cuts

import (
	"cmp"
	"iter"
	"maps"
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
	"github.com/lpkit-go/lpkit/solve/internal/mip/relax"
)

const (
	// oldestAge is how many selections a cut may go unviolated and stay.
	oldestAge = 30
	// poolCapacity is the number of cuts above which they age faster.
	poolCapacity = 3000
	// mostParallel is the largest cosine between two cuts chosen together.
	mostParallel = 0.7
	// weakestShare is the least score of a chosen cut, relative to the best.
	weakestShare = 0.01
	// selectionWork caps the comparison of cuts with each other.
	selectionWork = 200e6
	// signatureBits is the precision to which two cuts must agree to be one.
	signatureBits = 1 << 24
)

type pooled struct {
	cut       *relax.Cut
	norm      float64
	signature uint64
	age       int
}

// A Pool keeps cuts for as long as they go on being violated now and then.
type Pool struct {
	cuts    []pooled
	tight   map[uint64]float64 // by signature: the least limit, over the norm
	dense   []float64          // zero between uses
	ranking []ranked
	work    int64

	journal []*relax.Cut // selected since the last call of Drain
	shared  bool
}

type ranked struct {
	pooled
	score float64
}

// NewPool returns an empty pool for cuts over the given number of columns.
func NewPool(columns int) *Pool {
	return &Pool{tight: map[uint64]float64{}, dense: make([]float64, columns)}
}

// Fork returns an independent copy. From then on both keep a journal for [Pool.Drain].
func (p *Pool) Fork() *Pool {
	p.shared = true
	return &Pool{cuts: slices.Clone(p.cuts), tight: maps.Clone(p.tight), dense: make([]float64, len(p.dense)), shared: true}
}

// Drain returns the cuts that were selected since the last call.
func (p *Pool) Drain() []*relax.Cut {
	journal := p.journal
	p.journal = nil
	return journal
}

// Work returns a count of the entries visited so far.
func (p *Pool) Work() int64 { return p.work }

// All returns the cuts in the pool.
func (p *Pool) All() iter.Seq[*relax.Cut] {
	return func(yield func(*relax.Cut) bool) {
		for _, entry := range p.cuts {
			if !yield(entry.cut) {
				return
			}
		}
	}
}

// Add stores a cut, unless a parallel one at least as strong is there.
func (p *Pool) Add(c *relax.Cut) bool {
	entry := pooled{cut: c, norm: norm(c.Value)}
	for t, j := range c.Index {
		// A sum of mixed words does not depend on the order of the entries.
		entry.signature += scramble(uint64(int64(math.Round(c.Value[t]/entry.norm*signatureBits)))<<32 + uint64(j) + 1)
	}
	limit := c.Upper / entry.norm
	if old, ok := p.tight[entry.signature]; ok && old <= limit+instance.Feasibility {
		return false
	}
	p.tight[entry.signature] = limit
	p.cuts = append(p.cuts, entry)
	return true
}

// Select returns at most limit cuts that the relaxation's solution violates,
// deep and sparse ones first, and no two nearly parallel.
func (p *Pool) Select(lp *relax.LP, limit int) []*relax.Cut {
	p.rank(lp)
	var chosen []*relax.Cut
	began := p.work
	for rest := p.ranking; len(rest) > 0 && len(chosen) < limit && p.work < began+selectionWork; {
		first := rest[0]
		if first.score < weakestShare*p.ranking[0].score {
			break
		}
		chosen = append(chosen, first.cut)
		for t, j := range first.cut.Index {
			p.dense[j] = first.cut.Value[t] / first.norm
		}
		rest = slices.DeleteFunc(rest[1:], func(other ranked) bool {
			p.work += int64(len(other.cut.Index)) + 4
			return other.cut.Violation(p.dense)+other.cut.Upper > mostParallel*other.norm
		})
		for _, j := range first.cut.Index {
			p.dense[j] = 0
		}
	}
	if p.shared {
		p.journal = append(p.journal, chosen...)
	}
	return chosen
}

// rank orders the violated cuts, and ages the others that are not in use.
func (p *Pool) rank(lp *relax.LP) {
	x, kept := lp.X(), p.cuts[:0]
	ageing := 1 + len(p.cuts)/poolCapacity*oldestAge/4
	p.ranking = p.ranking[:0]
	for _, entry := range p.cuts {
		violation := entry.cut.Violation(x)
		p.work += int64(len(entry.cut.Index)) + 10
		switch {
		case violation > max(leastEfficacy*entry.norm, 10*instance.Feasibility) && !lp.Has(entry.cut):
			score := violation / entry.norm / math.Sqrt(float64(len(entry.cut.Index)))
			p.ranking = append(p.ranking, ranked{entry, score})
			entry.age += ageing / 2
		case violation > -instance.Feasibility && lp.Has(entry.cut):
			entry.age = 0
		default:
			entry.age += ageing
		}
		if entry.age <= oldestAge {
			kept = append(kept, entry)
		} else {
			delete(p.tight, entry.signature)
		}
	}
	clear(p.cuts[len(kept):])
	p.cuts = kept
	slices.SortStableFunc(p.ranking, func(a, b ranked) int { return cmp.Compare(b.score, a.score) })
}

func scramble(word uint64) uint64 {
	word *= 0x9e3779b97f4a7c15
	return (word ^ word>>29) * 0xbf58476d1ce4e5b9 >> 1
}
