// Package wire is the binary encoding of trails.
//
// One [Codec] either writes or reads, through the same calls, so a type states
// its layout once. Reading checks every count and index, and after the first
// fault yields zeros, so a caller tests [Codec.Err] only at the end.
package wire

import (
	"encoding/binary"
	"errors"
	"math"
	"math/bits"
)

// ErrMalformed is the fault of bytes that no writer produced.
var ErrMalformed = errors.New("its contents are malformed")

// A Codec moves values to or from bytes. The zero value writes.
type Codec struct {
	data    []byte // written so far, or left to read
	reading bool
	failed  bool
}

// NewReader returns a codec that reads data.
func NewReader(data []byte) *Codec { return &Codec{data: data, reading: true} }

// Reading reports whether calls store into their arguments.
func (c *Codec) Reading() bool { return c.reading }

// Bytes returns what has been written.
func (c *Codec) Bytes() []byte { return c.data }

// Require fails the reading unless ok.
func (c *Codec) Require(ok bool) {
	if !ok && c.reading {
		c.failed, c.data = true, nil
	}
}

// Failed reports whether reading has met a fault.
func (c *Codec) Failed() bool { return c.failed }

// Err reports whether reading met a fault or left bytes over.
func (c *Codec) Err() error {
	if c.failed || c.reading && len(c.data) > 0 {
		return ErrMalformed
	}
	return nil
}

// uvarint writes v, or reads a value in its place, and returns the value.
func (c *Codec) uvarint(v uint64) uint64 {
	if !c.reading {
		c.data = binary.AppendUvarint(c.data, v)
		return v
	}
	v, size := binary.Uvarint(c.data)
	if c.Require(size > 0); c.failed {
		return 0
	}
	c.data = c.data[size:]
	return v
}

// Float codes the bits of v with their bytes reversed, as a varint, which is
// short for round numbers. NaN is malformed.
func (c *Codec) Float(v *float64) {
	got := c.uvarint(bits.ReverseBytes64(math.Float64bits(*v)))
	if c.reading {
		*v = math.Float64frombits(bits.ReverseBytes64(got))
		c.Require(!math.IsNaN(*v))
	}
}

// Floats codes each of its arguments.
func (c *Codec) Floats(values ...*float64) {
	for _, v := range values {
		c.Float(v)
	}
}

// Bool codes v as 0 or 1.
func (c *Codec) Bool(v *bool) {
	bit := 0
	if *v {
		bit = 1
	}
	if Index(c, &bit, 2); c.reading {
		*v = bit == 1
	}
}

// String codes the length of v and its bytes.
func (c *Codec) String(v *string) {
	n := c.count(len(*v))
	if c.reading {
		*v, c.data = string(c.data[:n]), c.data[n:]
	} else {
		c.data = append(c.data, *v...)
	}
}

// count codes a number of items that take at least a byte each.
func (c *Codec) count(n int) int {
	got := c.uvarint(uint64(n))
	if c.Require(got <= uint64(len(c.data))); c.failed {
		return 0
	}
	return int(got)
}

type integer interface{ ~int | ~int32 | ~uint8 }

// Index codes a value that lies in [0, limit), as a varint.
func Index[T integer](c *Codec, v *T, limit int) {
	got := c.uvarint(uint64(*v))
	if c.Require(got < uint64(limit)); c.reading && !c.failed {
		*v = T(got)
	}
}

// Offset codes a value of either sign by its distance from base, as a zigzag
// varint.
func Offset[T integer](c *Codec, v *T, base T) {
	distance := int64(*v) - int64(base)
	got := c.uvarint(uint64(distance<<1) ^ uint64(distance>>63))
	if c.reading {
		*v = base + T(int64(got>>1)^-int64(got&1))
	}
}

// Next codes an index in [0, limit) by its distance from *last, and makes it
// the last.
func Next[T integer](c *Codec, v, last *T, limit int) {
	Offset(c, v, *last)
	c.Require(*v >= 0 && int(*v) < limit)
	*last = *v
}

// Slice codes the length of s, and then each element by calling item.
func Slice[T any](c *Codec, s *[]T, item func(*T)) {
	n := c.count(len(*s))
	if !c.reading {
		for k := range *s {
			item(&(*s)[k])
		}
		return
	}
	// A count is believed only as far as its elements can be read.
	const trusted = 1 << 12
	if *s = nil; n > 0 {
		*s = make([]T, 0, min(n, trusted))
	}
	for k := 0; k < n && !c.failed; k++ {
		var zero T
		*s = append(*s, zero)
		item(&(*s)[k])
	}
}
