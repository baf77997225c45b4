package lpformat

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"slices"
)

const (
	firstChunk = 1 << 10
	fullChunk  = 1 << 16

	// liveChunks exceeds the number of tokens that a parser holds at once, so
	// that tokens can point into chunks without copying.
	liveChunks = 8
)

// A source cuts its input into chunks of whole lines, and reuses their memory.
type source struct {
	r       io.Reader
	limit   int64
	read    int64
	chunks  [liveChunks][]byte
	current int
	rest    []byte // the unfinished line after the current chunk
	done    bool
}

// next returns the next chunk, which is empty at the end of the input. If keep
// is set, the chunk before stays valid for liveChunks-1 more such calls.
func (s *source) next(keep bool) ([]byte, error) {
	if keep {
		s.current = (s.current + 1) % liveChunks
	}
	chunk := s.chunks[s.current][:0]
	chunk = append(chunk, s.rest...)
	end := 0
	for end == 0 && !s.done {
		start := len(chunk)
		var err error
		if chunk, err = s.fill(chunk); err != nil {
			return nil, err
		}
		if at := lastLineEnd(chunk[start:]); at >= 0 {
			end = start + at + 1
		}
	}
	if s.done {
		end = len(chunk)
	}
	s.chunks[s.current], s.rest = chunk, chunk[end:]
	return chunk[:end], nil
}

// fill appends one read to chunk, at least doubling it if it is full.
func (s *source) fill(chunk []byte) ([]byte, error) {
	if size := int(min(firstChunk+s.read, fullChunk)); cap(chunk) < size || len(chunk) == cap(chunk) {
		chunk = slices.Grow(chunk, max(size, len(chunk)))
	}
	n, err := s.r.Read(chunk[len(chunk):min(cap(chunk), len(chunk)+fullChunk)])
	if s.read += int64(n); s.read > s.limit {
		return nil, fmt.Errorf("the text is longer than the limit of %d bytes", s.limit)
	}
	if s.done = errors.Is(err, io.EOF); s.done {
		err = nil
	}
	return chunk[:len(chunk)+n], err
}

// lastLineEnd returns the position of the last byte known to end a line, or -1.
// A final CR is not known to, since an LF may follow.
func lastLineEnd(text []byte) int {
	if at := bytes.LastIndexByte(text, '\n'); at >= 0 {
		return at
	}
	return bytes.LastIndexByte(text[:max(0, len(text)-1)], '\r')
}
