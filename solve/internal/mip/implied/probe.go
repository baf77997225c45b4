package implied

import (
	"cmp"
	"context"
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
	"github.com/lpkit-go/lpkit/solve/internal/mip/instance"
)

// pairsPerProbe caps the cliques of two that one value of a column adds.
const pairsPerProbe = 100

// A prober tries both values of a binary and compares the outcomes.
type prober struct {
	*Table
	in *instance.Instance
	d  *domain.Domain

	probedIn []int32 // by row: one more than the last of its columns to be probed

	moved  []int32         // the columns that either value moved
	listed []bool          // by column: it is in moved
	boxes  [][2][2]float64 // by moved column and value: its lower and upper bound
}

func (t *Table) probe(ctx context.Context, in *instance.Instance, d *domain.Domain, work int64) {
	p := prober{
		Table: t, in: in, d: d, probedIn: make([]int32, len(in.RowLower)),
		listed: make([]bool, in.Columns()), boxes: make([][2][2]float64, in.Columns()),
	}
	order := slices.Clone(in.Integers)
	slices.SortStableFunc(order, func(j, k int32) int {
		return cmp.Compare(in.UpLocks[k]+in.DownLocks[k], in.UpLocks[j]+in.DownLocks[j])
	})
	limit := d.Work() + work
	for _, j := range order {
		if d.Work() > limit || d.Infeasible() || ctx.Err() != nil {
			return
		}
		if d.Binary(j) {
			p.probeColumn(j)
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
		if feasible {
			p.record(l)
		}
		p.d.Backtrack(0)
		if !feasible {
			p.d.Tighten(l.Not().change())
			p.d.Propagate()
			return
		}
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
