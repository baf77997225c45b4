// Package nametable numbers names in the order they are first seen. It does the
// job of a map[string]int for readers of large files: it looks up bytes without
// allocating, and keeps the names' text in a few large blocks.
package nametable

import (
	"encoding/binary"
	"hash/maphash"
	"math/bits"
	"runtime"
	"slices"
	"unsafe"
)

// A Table is a set of names, numbered from 0. The zero value is empty.
type Table struct {
	slots []slot // open addressing with linear probing; the length is a power of two
	names []string
	block []byte // text of the latest names; bytes once written never change

	// The seeds only spread names over slots, so results do not depend on them.
	seed       maphash.Seed
	multiplier uint64
}

// A slot identifies a name of up to eight bytes by itself, so that looking one
// up touches one cache line.
type slot struct {
	key    uint64 // the bytes of a short name, or the hash of a long one
	length uint32
	number uint32 // the name's number plus 1; 0 in an empty slot
}

const (
	shortName = 8
	minSlots  = 64
	minBlock  = 512
	maxBlock  = 1 << 20
)

// Len returns the number of names.
func (t *Table) Len() int { return len(t.names) }

// Name returns the name with the given number.
func (t *Table) Name(index int) string { return t.names[index] }

// Find returns the number of a name, or -1.
func (t *Table) Find(name []byte) int {
	if t.slots == nil {
		return -1
	}
	return int(t.probe(name, t.key(name)).number) - 1
}

// FindString is [Table.Find] for a string.
func (t *Table) FindString(name string) int { return t.Find(bytesOf(name)) }

// Add returns the number of a name, first adding a copy of it if it is new.
func (t *Table) Add(name []byte) (index int, added bool) {
	if index, added = t.claim(name); added {
		t.names = append(t.names, t.keep(name))
	}
	return index, added
}

// AddString is [Table.Add] for a string, which needs no copy.
func (t *Table) AddString(name string) (index int, added bool) {
	if index, added = t.claim(bytesOf(name)); added {
		t.names = append(t.names, name)
	}
	return index, added
}

// Batch is the number of names that [Warm] takes at a time.
const Batch = 64

// Warm pulls into the cache what finding or adding the first [Batch] names will
// touch, and changes nothing. In a large table a look-up spends most of its time
// waiting for memory; here the waits overlap, since no load needs the one before.
func Warm[T string | []byte](t *Table, names []T) {
	const cachedSlots = 1 << 13
	if len(t.slots) <= cachedSlots {
		return
	}
	names = names[:min(len(names), Batch)]
	var places [Batch]int
	for k, name := range names {
		places[k] = t.home(t.key([]byte(name)))
	}
	touched := 0
	for k := range names {
		places[k] = int(t.slots[places[k]].number)
		touched += places[k]
	}
	for k, name := range names {
		if len(name) > shortName && places[k] > 0 && t.names[places[k]-1] != "" {
			touched += int(t.names[places[k]-1][0])
		}
	}
	runtime.KeepAlive(touched)
}

// Clone returns a copy that can grow apart from t.
func (t *Table) Clone() Table {
	c := *t
	c.slots, c.names, c.block = slices.Clone(t.slots), slices.Clip(t.names), nil
	return c
}

// Reserve makes room for count names in all.
func (t *Table) Reserve(count int) {
	if t.slots == nil {
		t.seed = maphash.MakeSeed()
		t.multiplier = maphash.String(t.seed, "") | 1
	}
	t.names = slices.Grow(t.names, max(0, count-len(t.names)))
	size := max(minSlots, 1<<bits.Len(uint(count+count/2)))
	if size <= len(t.slots) {
		return
	}
	old := t.slots
	t.slots = make([]slot, size)
	for _, s := range old {
		if s.number == 0 {
			continue
		}
		at := t.home(s.key)
		for t.slots[at].number != 0 {
			at = (at + 1) & (size - 1)
		}
		t.slots[at] = s
	}
}

// claim finds the name's slot, and gives an empty one the next number.
func (t *Table) claim(name []byte) (index int, added bool) {
	if count := len(t.names); count+count/2 >= len(t.slots) {
		t.Reserve(len(t.slots))
	}
	key := t.key(name)
	s := t.probe(name, key)
	if added = s.number == 0; added {
		*s = slot{key: key, length: uint32(len(name)), number: uint32(len(t.names) + 1)}
	}
	return int(s.number) - 1, added
}

func (t *Table) key(name []byte) uint64 {
	switch n := len(name); {
	case n > shortName:
		return maphash.Bytes(t.seed, name)
	case n >= 4: // two loads that may overlap cover every byte
		return uint64(binary.LittleEndian.Uint32(name)) | uint64(binary.LittleEndian.Uint32(name[n-4:]))<<32
	case n > 0:
		return uint64(name[0]) | uint64(name[n/2])<<8 | uint64(name[n-1])<<16
	default:
		return 0
	}
}

// home returns the first slot to try. It uses the top bits of the hash, so that
// growing the table moves through old and new slots in step.
func (t *Table) home(key uint64) int {
	const goldenRatio = 0x9e3779b97f4a7c15
	high, low := bits.Mul64(key, t.multiplier)
	at, _ := bits.Mul64((high^low)*goldenRatio, uint64(len(t.slots)))
	return int(at)
}

// probe returns the slot that holds the name, or the empty one where it belongs.
func (t *Table) probe(name []byte, key uint64) *slot {
	for at := t.home(key); ; at = (at + 1) & (len(t.slots) - 1) {
		s := &t.slots[at]
		if s.number == 0 {
			return s
		}
		if s.key == key && int(s.length) == len(name) && (len(name) <= shortName || t.names[s.number-1] == string(name)) {
			return s
		}
	}
}

// keep copies a name into the current block.
func (t *Table) keep(name []byte) string {
	if len(name) == 0 {
		return ""
	}
	if len(name) > cap(t.block)-len(t.block) {
		t.block = make([]byte, 0, max(len(name), minBlock, min(2*cap(t.block), maxBlock)))
	}
	start := len(t.block)
	t.block = append(t.block, name...)
	return unsafe.String(&t.block[start], len(name))
}

func bytesOf(s string) []byte { return unsafe.Slice(unsafe.StringData(s), len(s)) }
