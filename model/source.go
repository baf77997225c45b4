package model

import (
	"cmp"
	"fmt"
)

// A ParseError locates a fault in a file. It prints as
//
//	diet.mps:14: row "PROTIEN" is not declared in ROWS
type ParseError struct {
	File string // "<stdin>" for a pipe
	Line int    // from 1; 0 if the fault is in no one line
	Err  error
}

// Error returns the place and the fault.
func (e *ParseError) Error() string { return place(e.File, e.Line) + e.Err.Error() }

// Unwrap returns the fault without its place.
func (e *ParseError) Unwrap() error { return e.Err }

// A Warning reports a guess made in reading, or a change made in writing. It
// prints as
//
//	diet.mps:9: warning: entry repeats, and is added to the first (and 3 more like it)
type Warning struct {
	File    string
	Line    int // from 1; 0 if it concerns no one line
	Message string
	Repeats int // further warnings of this kind, counted instead of listed
}

// String returns the place, the message and the count of repeats.
func (w Warning) String() string {
	text := place(w.File, w.Line) + "warning: " + w.Message
	if w.Repeats > 0 {
		text += fmt.Sprintf(" (and %d more like it)", w.Repeats)
	}
	return text
}

func place(file string, line int) string {
	switch {
	case line > 0:
		return fmt.Sprintf("%s:%d: ", cmp.Or(file, "<input>"), line)
	case file != "":
		return file + ": "
	default:
		return ""
	}
}

// Limits caps what a reader or writer takes on, so that a damaged or enormous
// file is refused at once. A zero field has its default.
type Limits struct {
	Bytes      int64 // of text, after decompression; 4 GiB by default
	NameLength int   // bytes in one name; 65536 by default
	Items      int   // rows, columns or entries claimed by a header; 200 million by default
	Cells      int   // of a tableau; 20 million by default
}

// WithDefaults returns l with each zero field set to its default.
func (l Limits) WithDefaults() Limits {
	return Limits{
		Bytes:      cmp.Or(l.Bytes, 4<<30),
		NameLength: cmp.Or(l.NameLength, 1<<16),
		Items:      cmp.Or(l.Items, 200_000_000),
		Cells:      cmp.Or(l.Cells, 20_000_000),
	}
}
