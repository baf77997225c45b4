package reduce

import (
	"fmt"
	"math"
)

// dominanceWork bounds the search for pairs, for each entry of the matrix.
const dominanceWork = 12

// A dominance search looks for a binary column that is as good as another in
// the objective and in every row. Where the worse is 1 and the better 0, they
// can be swapped. So the worse may be fixed at 0 if it is never needed when the
// better is 1: either the two cannot both be 1, or the better alone satisfies
// each row that the worse helps.
type dominance struct {
	*reducer
	marks []signature // by column
	dense []float64   // by row: the entries of the worse column
}

// A signature hashes the rows that raising a column helps, and harms, to bits.
type signature struct{ helps, harms uint64 }

func (z *reducer) fixOutclassedBinaries() {
	if z.log.Skip[DominatedColumn] {
		return
	}
	d := dominance{reducer: z, marks: make([]signature, len(z.columns)), dense: make([]float64, len(z.rows))}
	for j := range z.columns {
		for _, e := range z.columns[j].entries {
			bit := uint64(1) << (e.at % 64)
			if z.helps(e) {
				d.marks[j].helps |= bit
			}
			if z.harms(e) {
				d.marks[j].harms |= bit
			}
		}
	}
	stop := z.work + probeWorkFloor + dominanceWork*z.size.entries
	for j := range int32(len(z.columns)) {
		if c := &z.columns[j]; c.movable() && c.isBinary() && z.work < stop && z.running() {
			d.seekBetter(j)
		}
	}
}

// helps reports whether raising the column of an entry moves its row away from
// a limit; harms, towards one.
func (g *program) helps(e entry) bool { return finite(g.rows[e.at].limit.at(lower.times(e.value))) }
func (g *program) harms(e entry) bool { return finite(g.rows[e.at].limit.at(upper.times(e.value))) }

// seekBetter searches the shortest row that column j helps, as any better column
// must help it too.
func (d *dominance) seekBetter(j int32) {
	c := &d.columns[j]
	var shortest []entry
	equations := 0
	for _, e := range c.entries {
		if r := &d.rows[e.at]; d.helps(e) {
			if shortest == nil || len(r.entries) < len(shortest) {
				shortest = r.entries
			}
			if d.harms(e) {
				equations++
			}
		}
	}
	if equations == len(c.entries) {
		return // a better column would be parallel, or harm some other row
	}
	for _, e := range c.entries {
		d.dense[e.at] = e.value
	}
	better, mark := int32(none), d.marks[j]
	d.work += len(shortest)
	for _, e := range shortest {
		if other := d.marks[e.at]; mark.helps&^other.helps == 0 && other.harms&^mark.harms == 0 && e.at != j && d.outclasses(e.at, j) {
			better = e.at
			break
		}
	}
	for _, e := range c.entries {
		d.dense[e.at] = 0
	}
	if better != none && d.admit(DominatedColumn, func() string {
		return fmt.Sprintf("%s does all that %s does, at no greater cost: the second is fixed at 0", d.columnName(better), d.columnName(j))
	}) {
		d.fixAtBound(j, lower)
	}
}

// outclasses reports whether column k lets column j, which is in dense, be 0.
func (d *dominance) outclasses(k, j int32) bool {
	better, worse := &d.columns[k], &d.columns[j]
	if !better.movable() || !better.isBinary() || better.cost > worse.cost {
		return false
	}
	d.work += len(better.entries) + len(worse.entries)
	exclusive, needless, matched := false, worse.cost >= 0, 0
	for _, e := range better.entries {
		r, own := d.current(e.at), entry{at: e.at, value: d.dense[e.at]}
		if e.value != own.value && d.harms(entry{at: e.at, value: e.value - own.value}) {
			return false
		}
		if own.value == 0 {
			continue
		}
		if s := upper.times(own.value); d.harms(own) && e.value*own.value > 0 {
			exclusive = exclusive || math.Abs(e.value+own.value) > r.room(s)+infeasibleTol*max(1, r.scale(s))
		}
		if s := lower.times(own.value); d.helps(own) {
			matched++
			needless = needless && s.sign()*(r.activity.at(s)+e.value-r.limit[s]) <= 0
		}
	}
	for _, e := range worse.entries {
		if d.helps(e) {
			matched--
		}
	}
	return matched == 0 && (exclusive || needless)
}
