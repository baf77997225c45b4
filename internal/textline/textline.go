// Package textline reads a stream line by line, with no allocation per line and
// no limit on a line's length.
package textline

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"math"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// TooLarge returns the error for input of more than limit bytes.
func TooLarge(limit int64) error {
	return fmt.Errorf("the text is longer than the limit of %d bytes", limit)
}

var errTooManyLines = errors.New("the text has more than two billion lines")

const (
	firstBuffer = 8 << 10
	fullBuffer  = 128 << 10 // grown to only while the input keeps filling it
)

// A Scanner yields the lines of a stream.
type Scanner struct {
	source      io.Reader
	limit, read int64
	buffer      []byte
	start, end  int // of the unread text in buffer
	number      int
	err         error
}

// NewScanner returns a scanner that fails once r has given more than limit bytes.
func NewScanner(r io.Reader, limit int64) *Scanner { return &Scanner{source: r, limit: limit} }

// NewDecodingScanner is NewScanner for text as an editor saved it, which a
// byte-order mark may declare to be UTF-16.
func NewDecodingScanner(r io.Reader, limit int64) *Scanner {
	return NewScanner(transform.NewReader(r, unicode.BOMOverride(transform.Nop)), limit)
}

// Next returns the next line without its LF or CRLF, or false at the end or on
// an error. The line is valid until the next call.
func (s *Scanner) Next() (line []byte, ok bool) {
	searched := 0
	for {
		rest := s.buffer[s.start:s.end]
		if at := bytes.IndexByte(rest[searched:], '\n'); at >= 0 {
			s.start += searched + at + 1
			return s.finish(rest[:searched+at]), true
		}
		if s.err != nil {
			s.start = s.end
			if len(rest) == 0 || s.Err() != nil {
				return nil, false
			}
			return s.finish(rest), true
		}
		searched = len(rest)
		s.fill()
	}
}

func (s *Scanner) finish(line []byte) []byte {
	s.number++
	if s.number == 1 {
		line = bytes.TrimPrefix(line, []byte("\uFEFF"))
	}
	if last := len(line) - 1; last >= 0 && line[last] == '\r' {
		return line[:last]
	}
	return line
}

// fill reads more text after the unread part.
func (s *Scanner) fill() {
	if s.end == len(s.buffer) {
		rest := s.buffer[s.start:s.end]
		if size := len(s.buffer); size < fullBuffer || len(rest) > size/2 {
			s.buffer = make([]byte, max(firstBuffer, 2*size))
		}
		s.start, s.end = 0, copy(s.buffer, rest)
	}
	n, err := s.source.Read(s.buffer[s.end:])
	s.end, s.read, s.err = s.end+n, s.read+int64(n), err
	switch {
	case s.read > s.limit:
		s.start, s.err = s.end, TooLarge(s.limit)
	case s.number > math.MaxInt32-n: // a model holds line numbers as int32
		s.start, s.err = s.end, errTooManyLines
	}
}

// Number returns the number of the latest line, from 1.
func (s *Scanner) Number() int { return s.number }

// Err returns the error that ended the input early, or nil.
func (s *Scanner) Err() error {
	if s.err == io.EOF { //nolint:errorlint // a Reader returns io.EOF itself
		return nil
	}
	return s.err
}
