package reduce

import (
	"cmp"
	"fmt"
	"math"
	"slices"
)

const (
	// Probing starts with a budget of work, in proportion to the model up to a
	// ceiling, and earns more with each column that it removes.
	probeWorkPerEntry = 60
	probeWorkFloor    = 100_000
	probeWorkCeiling  = 6_000_000
	probeReward       = 30_000
)

// A prober tries each value of a binary column, and learns from what follows.
type prober struct {
	*reducer
	trial  *trial
	found  [2][]savedBound // the bounds that follow from each value
	place  []int32         // by column: 1 + its place in found[0]
	slacks []spareRoom
}

// spareRoom says that an inequality falls short of its limit when the probed
// column is at one of its bounds.
type spareRoom struct {
	row    int32
	at     side
	amount float64
}

// probe tries the binary columns, those in the most rows first.
func (z *reducer) probe() {
	var binaries []int32
	for j := range int32(len(z.columns)) {
		if c := &z.columns[j]; c.isBinary() && len(c.entries) > 0 {
			binaries = append(binaries, j)
		}
	}
	if z.log.Skip[Probing] || len(binaries) == 0 {
		return
	}
	slices.SortStableFunc(binaries, func(a, b int32) int {
		return cmp.Compare(len(z.columns[b].entries), len(z.columns[a].entries))
	})
	p := prober{reducer: z, trial: newTrial(&z.program), place: make([]int32, len(z.columns))}
	stop := z.work + min(probeWorkFloor+probeWorkPerEntry*z.size.entries, probeWorkCeiling)
	// Probing leaves the other rules half of what work remains.
	last, columns := (z.work+z.workLimit)/2, z.size.columns
	for _, j := range binaries {
		if !z.running() || z.work > min(last, stop+probeReward*(columns-z.size.columns)) {
			return
		}
		if c := &z.columns[j]; !c.gone && c.isBinary() {
			p.probeColumn(j)
			z.drain()
		}
	}
}

func (p *prober) probeColumn(j int32) {
	p.slacks = p.slacks[:0]
	for _, s := range [...]side{upper, lower} {
		feasible := p.trial.assume(j, float64(s))
		if feasible {
			p.noteSpareRoom(j, s)
		}
		p.found[s] = p.trial.retract(p.found[s][:0])
		if feasible {
			continue
		}
		if value := float64(s.other()); p.admit(Probing, func() string {
			return fmt.Sprintf("%s = %d makes a row fail: fixed at %s", p.columnName(j), int(s), short(value))
		}) {
			p.setBounds(j, interval{value, value})
		}
		return
	}
	p.useSpareRoom(j)
	for k, f := range p.found[lower] {
		p.place[f.column] = int32(k + 1)
	}
	for _, f := range p.found[upper] {
		if at := p.place[f.column]; at != 0 && f.column != j {
			p.compare(j, f.column, p.found[lower][at-1].bound, f.bound)
		}
	}
	for _, f := range p.found[lower] {
		p.place[f.column] = 0
	}
}

// compare draws on the bounds that column k has when column j is 0 and when 1.
func (p *prober) compare(j, k int32, off, on interval) {
	c := &p.columns[k]
	if off.isPoint() && on.isPoint() && beyond(max(off[lower], on[lower]), min(off[lower], on[lower]), upper) && c.movable() {
		offset, slope := off[lower], on[lower]-off[lower]
		if p.admit(Probing, func() string {
			return fmt.Sprintf("%s is %s when %s is 0, and %s when it is 1: replaced by it",
				p.columnName(k), short(off[lower]), p.columnName(j), short(on[lower]))
		}) {
			p.aggregate(k, j, offset, slope)
		}
		return
	}
	either := interval{min(off[lower], on[lower]), max(off[upper], on[upper])}
	if either != c.bound && p.admit(Probing, func() string {
		return fmt.Sprintf("%s is in %s whether %s is 0 or 1", p.columnName(k), either.String(), p.columnName(j))
	}) {
		p.setBounds(k, either)
	}
}

// noteSpareRoom finds the inequalities of column j that the trial in progress
// has made redundant.
func (p *prober) noteSpareRoom(j int32, at side) {
	for _, e := range p.columns[j].entries {
		r := p.current(e.at)
		s, ok := r.onlySide()
		if !ok || s.times(e.value) == at {
			continue
		}
		// The coefficient may shrink, or vanish, but not change its sign.
		size := math.Abs(e.value)
		amount := min(size, tidy(s.sign()*(r.limit[s]-r.activity.at(s))))
		if amount > minGain*size && amount > infeasibleTol*r.activity[s].peak && (amount == size || size-amount > narrowest*r.unit) {
			p.slacks = append(p.slacks, spareRoom{e.at, at, amount})
		}
	}
}

// useSpareRoom takes up the room that rows have to spare at one value of column
// j, and leaves them as they are at the other. Each new row is valid and implies
// the old one, so it does not matter that the old one served in the trial.
func (p *prober) useSpareRoom(j int32) {
	for _, spare := range p.slacks {
		k := p.find(spare.row, j)
		old := p.rows[spare.row].entries[k].value
		value := plus(old, -math.Copysign(spare.amount, old))
		if p.admit(CoefficientStrengthening, func() string {
			return fmt.Sprintf("%s has %s to spare when %s is %d: its coefficient %s is now %s",
				p.rowName(spare.row), short(spare.amount), p.columnName(j), int(spare.at), short(old), short(value))
		}) {
			p.setEntry(spare.row, k, value)
			p.shiftRow(spare.row, (value-old)*float64(spare.at.other()))
		}
	}
}
