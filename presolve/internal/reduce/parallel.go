package reduce

import (
	"math"
	"math/bits"
)

// A fingerprints table groups lines that are multiples of each other.
type fingerprints struct {
	slots []fingerprint // open addressing
	dense []float64     // scratch by crossing line, zero between calls
}

type fingerprint struct {
	hash uint32
	line int32 // 1 + the line, or 0 for an empty slot
}

// newFingerprints returns the reducer's table, emptied, with room for some lines.
func (z *reducer) newFingerprints(lines int) *fingerprints {
	f := &z.prints
	slots := func(lines int) int { return 1 << bits.Len(uint(lines+lines/2)) }
	if f.dense == nil {
		f.slots = make([]fingerprint, slots(max(z.size.rows, z.size.columns)))
		f.dense = make([]float64, max(len(z.rows), len(z.columns)))
	}
	f.slots = f.slots[:slots(lines)]
	clear(f.slots)
	return f
}

// slot returns the place for lines that look like multiples of this one.
func (f *fingerprints) slot(line []entry) *fingerprint {
	hash := hashLine(line)
	mask := uint64(len(f.slots) - 1)
	for at := hash & mask; ; at = (at + 1) & mask {
		if slot := &f.slots[at]; slot.line == 0 || slot.hash == uint32(hash>>32) {
			slot.hash = uint32(hash >> 32)
			return slot
		}
	}
}

// hashLine depends neither on the order of the entries nor on a common factor.
func hashLine(line []entry) uint64 {
	first := 0
	for k := range line {
		if line[k].at < line[first].at {
			first = k
		}
	}
	const golden = 0x9e3779b97f4a7c15
	scale, hash := 1/line[first].value, uint64(0)
	for k := range line {
		// Single precision hides the rounding in the quotient.
		key := (uint64(math.Float32bits(float32(line[k].value*scale)))<<32 | uint64(line[k].at)) + 1
		high, low := bits.Mul64(key, key^golden)
		hash += (high ^ low) * golden
	}
	return hash ^ hash>>29
}

// ratio returns the factor by which line is a multiple of base, or zero.
func (f *fingerprints) ratio(line, base []entry) float64 {
	if len(line) != len(base) || len(line) == 0 {
		return 0
	}
	for _, e := range line {
		f.dense[e.at] = e.value
	}
	factor := f.dense[base[0].at] / base[0].value
	for _, e := range base {
		if plus(f.dense[e.at], -factor*e.value) != 0 {
			factor = 0
			break
		}
	}
	for _, e := range line {
		f.dense[e.at] = 0
	}
	return factor
}
