package reduce

import (
	"fmt"
	"math"
)

// cancelWork bounds the search for cancellations, for each entry of the matrix.
const cancelWork = 20

// cancelNonzeros subtracts a multiple of an equation from each row that holds
// all its columns in the same proportions. What is left of that row is often a
// forcing row: a set that is partitioned within another empties the rest of it.
// The equation's dual would change, which a basic equation's must not, so the
// rule serves discrete models only.
func (z *reducer) cancelNonzeros() {
	if z.log.Skip[Cancellation] {
		return
	}
	stop := z.work + probeWorkFloor + cancelWork*z.size.entries
	var candidates []entry
	for i := range int32(len(z.rows)) {
		r := &z.rows[i]
		if len(r.entries) < 3 || !r.limit.isPoint() || z.work > stop || !z.running() {
			continue
		}
		rarest := r.entries[0]
		for _, e := range r.entries {
			if len(z.columns[e.at].entries) < len(z.columns[rarest.at].entries) {
				rarest = e
			}
		}
		candidates = append(candidates[:0], z.columns[rarest.at].entries...)
		z.work += len(r.entries) + len(candidates)
		for _, other := range candidates {
			if factor := other.value / rarest.value; other.at != i && z.contains(other.at, i, factor) {
				z.subtractEquation(other.at, i, factor)
			}
		}
	}
}

// contains reports whether row outer holds factor times all of row inner, and more.
func (z *reducer) contains(outer, inner int32, factor float64) bool {
	whole, part := z.rows[outer].entries, z.rows[inner].entries
	if size := math.Abs(factor); len(whole) <= len(part) || size > mergeRatio || size < 1/mergeRatio {
		return false
	}
	for _, e := range part {
		if k := z.find(outer, e.at); k < 0 || plus(whole[k].value, -factor*e.value) != 0 {
			return false
		}
	}
	return true
}

func (z *reducer) subtractEquation(outer, inner int32, factor float64) {
	part := &z.rows[inner]
	if !z.admit(Cancellation, func() string {
		return fmt.Sprintf("%s holds %s times %s: those %d entries become a constant",
			z.rowName(outer), short(factor), z.rowName(inner), len(part.entries))
	}) {
		return
	}
	for _, e := range part.entries {
		z.setEntry(outer, z.find(outer, e.at), 0)
	}
	z.shiftRow(outer, -factor*part.limit[lower])
}
