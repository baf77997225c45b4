package branch

import (
	"context"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
)

// A Split is a way to divide a node that a violated constraint proposes.
type Split struct {
	Constraint int // the same at every node
	Violation  float64
	Parts      [2][]domain.Change
}

// splitGains holds what a constraint's splits have gained per unit of violation,
// in the weaker part and in the stronger.
type splitGains [2]mean

// ChooseSplit implements [Rule]. The gains of each constraint serve as its
// pseudocosts, but they depend so much on the node that they are trusted only
// when there is no work to spare.
func (r *Reliability) ChooseSplit(ctx context.Context, n *Node, splits []Split) (parts [2][]domain.Change, forced []domain.Change) {
	if len(splits) == 1 {
		return splits[0].Parts, nil
	}
	best, trials, limit := -1.0, 0, r.work()+n.Work
	for _, s := range splits {
		for len(r.splitGains) <= s.Constraint {
			r.splitGains = append(r.splitGains, splitGains{})
		}
		known := &r.splitGains[s.Constraint]
		weak, strong := known[0].or(r.usualSplit[0].or(1))*s.Violation, known[1].or(r.usualSplit[1].or(1))*s.Violation
		if (known[0].count == 0 || n.Reliability > 1) && trials < lookahead && r.work() < limit && ctx.Err() == nil {
			if trials++; trials == 1 {
				r.LP.Save(&r.snapshot)
			}
			var gains [2]float64
			for k, part := range s.Parts {
				t := r.probe(ctx, n, part...)
				if gains[k] = t.gain; t.hopeless {
					return parts, s.Parts[1-k]
				}
			}
			if weak, strong = min(gains[0], gains[1]), max(gains[0], gains[1]); gains[1] < gains[0] {
				s.Parts[0], s.Parts[1] = s.Parts[1], s.Parts[0]
			}
			known.add(weak/s.Violation, strong/s.Violation)
			r.usualSplit.add(weak/s.Violation, strong/s.Violation)
		}
		if score := max(weak, leastGain) * max(strong, leastGain); score > best {
			best, parts = score, s.Parts
		}
	}
	return parts, nil
}

func (g *splitGains) add(weak, strong float64) {
	g[0].add(weak)
	g[1].add(strong)
}
