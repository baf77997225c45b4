package reduce

import (
	"math"

	"github.com/lpkit-go/lpkit/model"
)

// A pair is two bounded items that were merged into first + ratio·second.
type pair struct {
	first, second interval
	ratio         float64
}

// parts are the values and states of the items of a pair.
type parts struct {
	first, second           float64
	firstState, secondState model.State
}

// split divides the merged value. If the merged item rests on a limit, so do
// both parts. If it is basic, one part is basic and the other rests on a limit.
// Only at a vertex does the state bear on the values.
func (p *pair) split(total float64, state model.State, vertex bool) parts {
	out := p.splitBasic(total)
	if s, ok := sideOf(state); ok {
		t := s.times(p.ratio)
		out.firstState, out.secondState = s.state(), t.state()
		if vertex && finite(p.first[s]) && finite(p.second[t]) {
			out.first, out.second = p.first[s], p.second[t]
		}
	} else if corner, ok := p.zeroCorner(); ok && state == model.AtZero {
		return corner
	}
	return out
}

// splitBasic rests one item on a limit and solves for the other, in the way
// that leaves it least outside its own limits.
func (p *pair) splitBasic(total float64) parts {
	var best parts
	least := inf
	consider := func(c parts, miss float64) {
		if miss < least {
			best, least = c, miss
		}
	}
	for _, s := range bothSides {
		first, state := restingPlace(&p.first, s)
		second := plus(total, -first) / p.ratio
		consider(parts{first, second, state, model.Basic}, math.Abs(p.ratio*(second-p.second.clamp(second))))
	}
	if p.first.isPoint() {
		return best // a fixed item is of no use in a basis
	}
	for _, s := range bothSides {
		second, state := restingPlace(&p.second, s)
		first := plus(total, -p.ratio*second)
		consider(parts{first, second, model.Basic, state}, math.Abs(first-p.first.clamp(first)))
	}
	return best
}

// zeroCorner returns resting places of both items at which they merge to zero.
func (p *pair) zeroCorner() (parts, bool) {
	for _, s := range bothSides {
		for _, t := range bothSides {
			var c parts
			c.first, c.firstState = restingPlace(&p.first, s)
			c.second, c.secondState = restingPlace(&p.second, t)
			if plus(c.first, p.ratio*c.second) == 0 {
				return c, true
			}
		}
	}
	return parts{}, false
}
