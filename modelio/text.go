package modelio

import (
	"bytes"
	"errors"
	"io"
	"io/fs"
	"os"
	"unicode/utf8"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/encoding/unicode/utf32"
	"golang.org/x/text/transform"

	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/mps"
)

const (
	cardLength = 80
	sniffSize  = 50 * cardLength // bytes from which the encoding is told
	utf8Mark   = "\uFEFF"
)

var (
	errEmpty   = errors.New("the file is empty")
	errFolder  = errors.New("this is a folder, not a file")
	errBinary  = errors.New("this is binary data, not text or a known compression of it")
	errColours = errors.New("the text holds a terminal's colour codes; save it without them")
	errTar     = errors.New("this is a tar archive; unpack the file to read")
)

// A text is the content of a file as UTF-8 with LF line ends.
type text struct {
	peeker
	name   string
	packed bool
}

// readText decompresses and decodes r, and gives it to read. Every error that
// comes back names the file.
func readText[T any](r io.Reader, name string, limits model.Limits, read func(*text) (T, error)) (value T, err error) {
	plain, packed, err := unpack(r, limits.WithDefaults().Bytes)
	if err != nil {
		return value, fileError(name, err)
	}
	t := &text{peeker: peeker{source: decode(plain)}, name: name, packed: packed}
	switch head := t.peek(sniffSize); {
	case t.failure() != nil:
		return value, fileError(name, t.failure())
	case t.err != nil && len(bytes.Trim(head, " \t\n\x1a")) == 0:
		return value, fileError(name, errEmpty)
	case bytes.HasPrefix(head, []byte("\x1b[")):
		return value, fileError(name, errColours)
	}
	result, err := read(t)
	if err = t.explain(err); err != nil {
		return value, err
	}
	return result, nil
}

// explain prefers a fault of the stream to the nonsense that it made of the
// text. An archive's checksum is at its end, so it reads on some way.
func (t *text) explain(err error) error {
	const lookAhead = 64 << 20
	if t.packed && t.err == nil {
		_, _ = io.CopyN(io.Discard, t, lookAhead) // t keeps the error
	}
	if t.failure() != nil {
		return fileError(t.name, t.failure())
	}
	return err
}

// fileError places a fault that is in no one line.
func fileError(name string, err error) error {
	if path, ok := errors.AsType[*fs.PathError](err); ok {
		if info, statErr := os.Stat(path.Path); statErr == nil && info.IsDir() {
			err = errFolder
		} else {
			err = path.Err
		}
	}
	return &model.ParseError{File: name, Err: err}
}

// readPath opens a file for read.
func readPath[T any](path string, read func(io.Reader) (T, error)) (value T, err error) {
	file, err := os.Open(path)
	if err != nil {
		return value, fileError(path, err)
	}
	defer file.Close() //nolint:errcheck // it is only read
	return read(file)
}

// notText says why the start of a file is not text at all, or returns nil.
func notText(head []byte) error {
	const tarMagicAt = 257
	if bytes.HasPrefix(head[min(tarMagicAt, len(head)):], []byte("ustar")) {
		return errTar
	}
	controls := 0
	head = bytes.TrimRight(head[:min(len(head), sniffSize)], "\x1a")
	for _, b := range head {
		if b < '\t' || '\r' < b && b < ' ' {
			controls++
		}
	}
	if controls*50 > len(head) {
		return errBinary
	}
	return nil
}

// decode returns the text of a file in any of the encodings that are known.
func decode(in *peeker) io.Reader {
	switch head := in.peekExactly(sniffSize); {
	case bytes.HasPrefix(head, []byte(utf8Mark)):
		in.ahead = in.ahead[len(utf8Mark):]
	case isEBCDIC(head):
		in = &peeker{source: ebcdicReader{in}}
	default:
		if wide := wideEncoding(head); wide != nil {
			in = &peeker{source: transform.NewReader(in, wide.NewDecoder())}
		}
	}
	if isCardImages(in.peekExactly(sniffSize)) && !hasLaterLine(in) {
		in = &peeker{source: &cardReader{in: in}}
	}
	return &cleanReader{in: in}
}

// wideEncoding recognises UTF-32 by its byte-order mark, and UTF-16 by that or
// by the zero half of each ASCII character.
func wideEncoding(head []byte) encoding.Encoding {
	var zeros [2]int // at even and at odd places
	for k, b := range head {
		if b == 0 {
			zeros[k%2]++
		}
	}
	mostly := func(k int) bool { return zeros[k] > len(head)/4 && zeros[1-k] <= len(head)/40 }
	switch start := string(head[:min(4, len(head))]); {
	case start == "\xff\xfe\x00\x00" || start == "\x00\x00\xfe\xff":
		return utf32.UTF32(utf32.BigEndian, utf32.UseBOM)
	case bytes.HasPrefix(head, []byte("\xff\xfe")) || mostly(1):
		return unicode.UTF16(unicode.LittleEndian, unicode.UseBOM)
	case bytes.HasPrefix(head, []byte("\xfe\xff")) || mostly(0):
		return unicode.UTF16(unicode.BigEndian, unicode.UseBOM)
	default:
		return nil
	}
}

// isEBCDIC reports whether head is text in that code. Its blank is ASCII's "@",
// and it has no use for ASCII's blank and line feed.
func isEBCDIC(head []byte) bool {
	if bytes.ContainsAny(head, " \n") || utf8.Valid(head) {
		return false
	}
	plain := 0
	for _, b := range head {
		if c := fromEBCDIC(b); ' ' <= c && c <= '~' || c == '\n' || c == '\r' || c == '\t' {
			plain++
		}
	}
	return plain*10 >= len(head)*9
}

// fromEBCDIC maps code page 037 to Latin-1. The brackets of code page 1047 are
// taken too, in place of two letters that models do not use.
func fromEBCDIC(b byte) byte {
	switch b {
	case 0x15: // next line
		return '\n'
	case 0xad:
		return '['
	case 0xbd:
		return ']'
	case 0x5f: // the sign for "not", which 1047 makes a caret
		return '^'
	default:
		return byte(charmap.CodePage037.DecodeByte(b))
	}
}

type ebcdicReader struct{ source io.Reader }

func (e ebcdicReader) Read(to []byte) (int, error) {
	n, err := e.source.Read(to)
	for k, b := range to[:n] {
		to[k] = fromEBCDIC(b)
	}
	return n, err
}

// isCardImages reports whether head is a row of 80-byte cards with no line
// ends, and not a model that was written on one long line.
func isCardImages(head []byte) bool {
	head = bytes.TrimRight(head, "\r\n\x1a")
	if len(head) <= cardLength || bytes.ContainsAny(head, "\r\n") {
		return false
	}
	var lines []byte
	padded := 0
	for ; len(head) >= cardLength; head = head[cardLength:] {
		lines = append(append(lines, head[:cardLength]...), '\n')
		if bytes.HasSuffix(head[:cardLength], []byte("    ")) {
			padded++
		}
	}
	isMPS, _ := mps.Detect(lines)
	return isMPS || lines[0] == '*' || padded*2 > len(lines)/(cardLength+1)
}

// hasLaterLine reports whether a second line follows a long first one. The padded
// header of a wide table looks like cards until it ends.
func hasLaterLine(in *peeker) bool {
	for size := 4 * sniffSize; size <= widestHeader; size *= 4 {
		head := in.peekExactly(size)
		if bytes.ContainsAny(bytes.TrimRight(head, "\r\n\x1a"), "\r\n") {
			return true
		}
		if len(head) < size {
			break
		}
	}
	return false
}

// A cardReader ends a line after every 80 bytes.
type cardReader struct {
	in     *peeker
	column int
}

func (c *cardReader) Read(to []byte) (int, error) {
	n := 0
	for n < len(to) {
		ahead := c.in.peek(1)
		switch {
		case len(ahead) == 0:
			return n, c.in.err
		case c.column == cardLength:
			to[n], c.column = '\n', 0
			n++
		default:
			count := copy(to[n:], ahead[:min(len(ahead), cardLength-c.column)])
			c.in.ahead, c.column, n = ahead[count:], c.column+count, n+count
		}
	}
	return n, nil
}

// A cleanReader turns CR and CRLF into LF, and takes each byte that is not part
// of valid UTF-8 for Windows-1252, which includes the letters of Latin-1. That
// needs no look ahead, and spells a name the same wherever it appears.
type cleanReader struct {
	in      *peeker
	ready   []byte // cleaned and not yet read
	buffer  []byte // that ready is a tail of
	partial []byte // the start of a character or line end that a read cut
	err     error
}

func (c *cleanReader) Read(to []byte) (int, error) {
	for len(c.ready) == 0 && len(to) > 0 {
		if c.err != nil {
			return 0, c.err
		}
		var n int
		n, c.err = c.in.Read(to)
		if len(c.partial) == 0 && bytes.IndexByte(to[:n], '\r') < 0 && utf8.Valid(to[:n]) {
			return n, c.err
		}
		c.clean(append(c.partial, to[:n]...))
	}
	n := copy(to, c.ready)
	c.ready = c.ready[n:]
	return n, nil
}

func (c *cleanReader) clean(raw []byte) {
	// Converting CRLF twice leaves CR CR LF, which is still one line end.
	const longestEnd = "\r\r\n"
	out, more, at := c.buffer[:0], c.err == nil, 0
	for at < len(raw) {
		start := at
		for at < len(raw) && raw[at] < utf8.RuneSelf && raw[at] != '\r' {
			at++
		}
		out = append(out, raw[start:at]...)
		rest := raw[at:]
		if len(rest) == 0 || more && (!utf8.FullRune(rest) || rest[0] == '\r' && len(rest) < len(longestEnd)) {
			break
		}
		r, size := utf8.DecodeRune(rest)
		switch {
		case bytes.HasPrefix(rest, []byte(longestEnd)):
			r, size = '\n', len(longestEnd)
		case bytes.HasPrefix(rest, []byte("\r\n")):
			r, size = '\n', 2
		case r == '\r':
			r = '\n'
		case size == 1:
			if r = charmap.Windows1252.DecodeByte(rest[0]); r == utf8.RuneError {
				r = rune(rest[0]) // unassigned, and kept apart as in Latin-1
			}
		}
		out, at = utf8.AppendRune(out, r), at+size
	}
	c.buffer, c.ready, c.partial = out, out, raw[:copy(raw, raw[at:])]
}
