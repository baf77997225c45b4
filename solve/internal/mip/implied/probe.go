package implied

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

const (
	// pairsPerProbe caps the cliques of two that one value of a column adds.
	pairsPerProbe = 100
	// Each probe that fixes a column earns the work of probesPerFixing more.
	probesPerFixing = 40
	// After a fixing, the columns of its rows of up to nearbyLength entries are tried next.
	nearbyLength = 200
)

// A prober tries both values of a binary and compares the outcomes.
type prober struct {
	*Table
	in *instance.Instance
	d  *domain.Domain

	calls    int
	waiting  []int32 // the columns to try, the next last
	idle     []bool  // by column: it has been tried since anything near it was fixed
	probedIn []int32 // by row: one more than the last of its columns to be probed

	moved  []int32         // the columns that either value moved
	listed []bool          // by column: it is in moved
	boxes  [][2][2]float64 // by moved column and value: its lower and upper bound
}

func newProber(t *Table, in *instance.Instance, d *domain.Domain) *prober {
	p := &prober{
		Table: t, in: in, d: d, probedIn: make([]int32, len(in.RowLower)), waiting: slices.Clone(in.Integers),
		idle: make([]bool, in.Columns()), listed: make([]bool, in.Columns()), boxes: make([][2][2]float64, in.Columns()),
	}
	slices.SortStableFunc(p.waiting, func(j, k int32) int {
		return cmp.Compare(in.UpLocks[k]+in.DownLocks[k], in.UpLocks[j]+in.DownLocks[j])
	})
	slices.Reverse(p.waiting)
	return p
}

// Probe goes on with the binary columns until the given work is spent, or proceed says no.
// It may tighten the domain, which must be at level 0, or leave it infeasible. Fixings come
// in clusters, so each leads to its neighbours and earns more work.
func (t *Table) Probe(work int64, proceed func() bool) {
	p, d := t.prober, t.prober.d
	if p.calls++; p.calls == 2 { // the likeliest have been tried, so sample the rest
		rand.New(rand.NewPCG(1, 1)).Shuffle(len(p.waiting), func(s, t int) { p.waiting[s], p.waiting[t] = p.waiting[t], p.waiting[s] })
	}
	began, probes, fixings := d.Work(), int64(0), int64(0)
	for len(p.waiting) > 0 && !d.Infeasible() {
		spent, j := d.Work()-began, p.waiting[len(p.waiting)-1]
		if spent > work+probesPerFixing*fixings*(spent/max(1, probes)) {
			return
		}
		p.waiting = p.waiting[:len(p.waiting)-1]
		if p.idle[j] || !d.Binary(j) {
			continue
		}
		if !proceed() {
			return
		}
		p.idle[j] = true
		probes++
		if p.probeColumn(j); d.Fixed(j) {
			fixings++
			p.wakeNeighbours(j)
		}
	}
}

func (p *prober) wakeNeighbours(j int32) {
	if len(p.waiting) > 4*p.in.Columns() { // drop the repeats that have piled up
		seen := make([]bool, p.in.Columns())
		slices.Reverse(p.waiting)
		p.waiting = slices.DeleteFunc(p.waiting, func(k int32) bool {
			repeat := seen[k]
			seen[k] = true
			return repeat
		})
		slices.Reverse(p.waiting)
	}
	rows, _ := p.in.LP.A.Line(int(j))
	for _, i := range rows {
		if columns, _ := p.in.Rows.Line(int(i)); len(columns) <= nearbyLength {
			for _, k := range columns {
				p.idle[k], p.waiting = false, append(p.waiting, k)
			}
		}
	}
}

func (p *prober) probeColumn(j int32) {
	for _, k := range p.moved {
		p.listed[k] = false
	}
	rows, _ := p.in.LP.A.Line(int(j))
	for _, i := range rows {
		p.probedIn[i] = j + 1
	}
	p.moved = p.moved[:0]
	for _, l := range [2]Literal{NewLiteral(j, true), NewLiteral(j, false)} {
		feasible := p.d.Try(l.change())
		if !feasible {
			p.d.Learn()
			p.d.Prove(l.Not().change())
			p.d.Settle()
			return
		}
		p.record(l)
		p.d.Backtrack(0)
	}
	for _, k := range p.moved {
		zero, one := p.boxes[k][0], p.boxes[k][1]
		if !p.d.Binary(k) {
			p.addBound(k, false, Bound{Constant: zero[0], Slope: one[0] - zero[0], By: j})
			p.addBound(k, true, Bound{Constant: zero[1], Slope: one[1] - zero[1], By: j})
		}
		p.d.Tighten(domain.AtLeast(k, min(zero[0], one[0])))
		p.d.Tighten(domain.AtMost(k, max(zero[1], one[1])))
	}
	p.d.Propagate()
}

// record notes what a literal has implied.
func (p *prober) record(l Literal) {
	d, pairs := p.d, 0
	for place := 1; place < d.Depth(); place++ {
		c, row := d.At(place)
		k := c.Column
		if !p.listed[k] {
			global := [2]float64{d.GlobalLower[k], d.GlobalUpper[k]}
			p.listed[k], p.boxes[k], p.moved = true, [2][2]float64{global, global}, append(p.moved, k)
		}
		p.boxes[k][l&1] = [2]float64{d.Lower[k], d.Upper[k]}
		if d.Binary(k) && pairs < pairsPerProbe && !p.known(l, row) {
			pairs++
			p.addClique([]Literal{l, NewLiteral(k, c.Upper)})
		}
	}
}

// known reports whether a deduction from a row is likely to be among the row's
// own cliques, because the probed column is in it.
func (p *prober) known(l Literal, row int32) bool {
	return row >= 0 && int(row) < len(p.packing) && p.packing[row] && p.probedIn[row] == l.Column()+1
}
