package lu

import (
	"math"
	"math/bits"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

type entry struct {
	slot  int32
	value float64
}

type span struct{ start, end int32 }

// A triangle is a unit triangular matrix without its diagonal, as one line for
// each slot. Solving takes the slots in order and subtracts each line, times
// its slot's value, from the slots still to come.
type triangle struct {
	lines   []span
	entries []entry
	filled  []uint64 // bitmap of the lines that have entries
}

// lineCost is the work of starting on a line, in units of one entry.
const lineCost = 8

func (t *triangle) reset() {
	t.lines, t.entries, t.filled = t.lines[:0], t.entries[:0], t.filled[:0]
}

// endLine makes the entries from start on the next line.
func (t *triangle) endLine(start int) {
	slot := len(t.lines)
	t.lines = append(t.lines, span{int32(start), int32(len(t.entries))})
	if slot&63 == 0 {
		t.filled = append(t.filled, 0)
	}
	if start < len(t.entries) {
		t.filled[slot>>6] |= 1 << (slot & 63)
	}
}

func (t *triangle) retire(slot int32) { t.filled[slot>>6] &^= 1 << (slot & 63) }

// transposeFrom makes t the transpose of u, which has no gaps between lines.
func (t *triangle) transposeFrom(u *triangle) {
	lines := sparse.Resize(t.lines, len(u.lines))
	entries := sparse.Resize(t.entries, len(u.entries))
	filled := sparse.Resize(t.filled, len(u.filled))
	clear(lines)
	clear(filled)
	for _, e := range u.entries {
		lines[e.slot].end++
	}
	next := int32(0)
	for slot, line := range lines {
		lines[slot] = span{next, next}
		next += line.end
		filled[slot>>6] |= uint64(min(line.end, 1)) << (slot & 63)
	}
	for word, pending := range u.filled {
		for ; pending != 0; pending &= pending - 1 {
			slot := word<<6 | bits.TrailingZeros64(pending)
			for _, e := range u.entries[u.lines[slot].start:u.lines[slot].end] {
				line := &lines[e.slot]
				entries[line.end] = entry{int32(slot), e.value}
				line.end++
			}
		}
	}
	t.lines, t.entries, t.filled = lines, entries, filled
}

// sweepUp solves in rising order of slots.
func (t *triangle) sweepUp(w *workVector) {
	marks := w.marks[:len(t.filled)]
	for word := 0; word < len(marks); word++ {
		pending := t.filled[word]
		if !w.dense {
			if marks[word] == 0 {
				continue
			}
			for marks[word]&pending != 0 {
				bit := bits.TrailingZeros64(marks[word] & pending)
				pending &= ^uint64(1) << (bit & 63)
				t.eliminateMarking(w, word<<6|bit)
			}
			w.dense = w.work > w.denseAfter
			continue
		}
		x, work := w.value, 0
		for ; pending != 0; pending &= pending - 1 {
			slot := word<<6 | bits.TrailingZeros64(pending)
			if value := x[slot]; math.Abs(value) > negligible {
				line := t.entries[t.lines[slot].start:t.lines[slot].end]
				subtract(x, line, value)
				work += len(line) + lineCost
			}
		}
		w.work += work + lineCost
	}
}

// sweepDown solves in falling order of slots.
func (t *triangle) sweepDown(w *workVector) {
	marks := w.marks[:len(t.filled)]
	for word := len(marks) - 1; word >= 0; word-- {
		pending := t.filled[word]
		if !w.dense {
			if marks[word] == 0 {
				continue
			}
			for marks[word]&pending != 0 {
				bit := bits.Len64(marks[word]&pending) - 1
				pending &= 1<<(bit&63) - 1
				t.eliminateMarking(w, word<<6|bit)
			}
			w.dense = w.work > w.denseAfter
			continue
		}
		x, work := w.value, 0
		for pending = bits.Reverse64(pending); pending != 0; pending &= pending - 1 {
			slot := word<<6 | (63 - bits.TrailingZeros64(pending))
			if value := x[slot]; math.Abs(value) > negligible {
				line := t.entries[t.lines[slot].start:t.lines[slot].end]
				subtract(x, line, value)
				work += len(line) + lineCost
			}
		}
		w.work += work + lineCost
	}
}

func (t *triangle) eliminateMarking(w *workVector, slot int) {
	if value := w.value[slot]; math.Abs(value) > negligible {
		line := t.entries[t.lines[slot].start:t.lines[slot].end]
		subtractMarking(w.value, w.marks, line, value)
		w.work += len(line) + lineCost
	}
}

func subtract(x []float64, line []entry, factor float64) {
	for _, e := range line {
		x[e.slot] -= factor * e.value
	}
}

func subtractMarking(x []float64, marks []uint64, line []entry, factor float64) {
	for _, e := range line {
		x[e.slot] -= factor * e.value
		marks[e.slot>>6] |= 1 << (e.slot & 63)
	}
}
