package cuts

import (
	"iter"
	"math/bits"
)

// A bitset is a set of small numbers.
type bitset []uint64

const wordBits = 64

// newBitsets returns count empty sets, each able to hold numbers below size.
func newBitsets(count, size int) []bitset {
	words := (size + wordBits - 1) / wordBits
	pool, sets := make(bitset, count*words), make([]bitset, count)
	for k := range sets {
		sets[k] = pool[k*words : (k+1)*words]
	}
	return sets
}

func (s bitset) has(k int) bool { return s[k/wordBits]>>(k%wordBits)&1 == 1 }
func (s bitset) add(k int)      { s[k/wordBits] |= 1 << (k % wordBits) }
func (s bitset) flip(k int)     { s[k/wordBits] ^= 1 << (k % wordBits) }

func (s bitset) intersect(t bitset) {
	for w := range s {
		s[w] &= t[w]
	}
}

func (s bitset) toggle(t bitset) {
	for w := range s {
		s[w] ^= t[w]
	}
}

// first returns the least member, or −1.
func (s bitset) first() int {
	for w, word := range s {
		if word != 0 {
			return w*wordBits + bits.TrailingZeros64(word)
		}
	}
	return -1
}

func (s bitset) members() iter.Seq[int] {
	return func(yield func(int) bool) {
		for w, word := range s {
			for ; word != 0; word &= word - 1 {
				if !yield(w*wordBits + bits.TrailingZeros64(word)) {
					return
				}
			}
		}
	}
}
