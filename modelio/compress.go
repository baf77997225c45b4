package modelio

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"errors"
	"fmt"
	"io"
	"path"
	"path/filepath"
	"strings"

	"github.com/klauspost/compress/gzip"
	"github.com/klauspost/compress/zip"
	"github.com/klauspost/compress/zstd"
	"github.com/ulikunitz/xz"

	"github.com/lpkit-go/lpkit/internal/textline"
)

// Compression is a way to pack a file.
type Compression uint8

// The compressions that can be written. Reading also takes bzip2, and a zip
// archive of one file.
const (
	Uncompressed Compression = iota
	Gzip
	Zstd
	XZ

	bzip2Packing
	zipPacking
)

// String returns the name of the program that makes such files, or "none".
func (c Compression) String() string {
	if c > zipPacking {
		return fmt.Sprintf("Compression(%d)", uint8(c))
	}
	return [...]string{"none", "gzip", "zstd", "xz", "bzip2", "zip"}[c]
}

func compressionOf(file string) Compression {
	switch strings.ToLower(filepath.Ext(file)) {
	case ".gz":
		return Gzip
	case ".zst", ".zstd":
		return Zstd
	case ".xz":
		return XZ
	case ".bz2":
		return bzip2Packing
	case ".zip":
		return zipPacking
	default:
		return Uncompressed
	}
}

const (
	gzipMagic   = "\x1f\x8b"
	magicLength = 10
)

func sniffCompression(head []byte) Compression {
	at := func(offset int, magic string) bool {
		return bytes.HasPrefix(head[min(offset, len(head)):], []byte(magic))
	}
	switch {
	case at(0, gzipMagic):
		return Gzip
	case at(0, "\x28\xb5\x2f\xfd"), at(1, "\x2a\x4d\x18") && head[0]>>4 == 5: // a frame, or a skippable one
		return Zstd
	case at(0, "\xfd7zXZ\x00"):
		return XZ
	case at(0, "BZh") && (at(4, "1AY&SY") || at(4, "\x17\x72\x45\x38")): // a block, or the end
		return bzip2Packing
	case at(0, "PK\x03\x04"), at(0, "PK\x05\x06"):
		return zipPacking
	default:
		return Uncompressed
	}
}

const (
	// maxLayers allows a compressed file in a zip archive, and stops an archive
	// that holds itself.
	maxLayers = 3

	maxZstdWindow = 1 << 31 // that of zstd --long=31
)

// unpack takes off every layer of compression. No layer may exceed limit bytes.
func unpack(r io.Reader, limit int64) (plain *peeker, packed bool, err error) {
	for layers := 0; ; layers++ {
		in := &peeker{source: &cappedReader{r, limit, limit}}
		kind := sniffCompression(in.peek(magicLength))
		switch {
		case kind == Uncompressed:
			return in, layers > 0, nil
		case layers == maxLayers:
			return nil, true, fmt.Errorf("the file is compressed more than %d times over", maxLayers)
		}
		if r, err = decompress(kind, in); err != nil {
			return nil, true, explainDamage(kind, in, err)
		}
		r = &damageReader{kind, in, r}
	}
}

func decompress(kind Compression, in io.Reader) (io.Reader, error) {
	switch kind {
	case Gzip:
		members := &gzipMembers{in: bufio.NewReader(in)}
		return members, members.next()
	case Zstd:
		// With one thread the decoder starts no goroutine, and needs no closing.
		return zstd.NewReader(in, zstd.WithDecoderConcurrency(1), zstd.WithDecoderMaxWindow(maxZstdWindow))
	case XZ:
		return xz.NewReader(bufio.NewReader(&xzInput{source: in}))
	case bzip2Packing:
		return bzip2.NewReader(in), nil
	default:
		return onlyFile(in)
	}
}

// gzipMembers reads the members of a gzip file in turn. Like gzip itself it
// allows the zeros with which tapes pad the last block.
type gzipMembers struct {
	in     *bufio.Reader
	member gzip.Reader
}

func (g *gzipMembers) next() error {
	for {
		head, err := g.in.Peek(1)
		if err != nil {
			return err
		}
		if head[0] != 0 {
			break
		}
		_, _ = g.in.Discard(1) // it is in the buffer
	}
	err := g.member.Reset(g.in)
	g.member.Multistream(false)
	if isEnd(err) {
		return io.ErrUnexpectedEOF
	}
	return err
}

func (g *gzipMembers) Read(to []byte) (int, error) {
	n, err := g.member.Read(to)
	if isEnd(err) {
		err = g.next()
	}
	return n, err
}

// xzInput demands that the data end in a stream's footer. The decoder alone
// takes a file that is cut between two blocks for whole.
type xzInput struct {
	source io.Reader
	last   [2]byte // so far, apart from the zeros that may pad a stream
}

func (x *xzInput) Read(to []byte) (int, error) {
	n, err := x.source.Read(to)
	data := bytes.TrimRight(to[:n], "\x00")
	for _, b := range data[max(0, len(data)-len(x.last)):] {
		x.last = [2]byte{x.last[1], b}
	}
	if isEnd(err) && string(x.last[:]) != "YZ" {
		err = errCutShort
	}
	return n, err
}

var errCutShort = fmt.Errorf("no footer: %w", io.ErrUnexpectedEOF)

// A contentError is a complaint about a sound archive.
type contentError string

func (e contentError) Error() string { return string(e) }

// onlyFile opens the one file of a zip archive, whose directory is at its end.
func onlyFile(in io.Reader) (io.Reader, error) {
	whole, err := io.ReadAll(in)
	if err != nil {
		return nil, err
	}
	archive, err := zip.NewReader(bytes.NewReader(whole), int64(len(whole)))
	if err != nil && !errors.Is(err, zip.ErrInsecurePath) {
		return nil, io.ErrUnexpectedEOF
	}
	var files []*zip.File
	for _, f := range archive.File {
		if f.Name == "xl/workbook.xml" || f.Name == "META-INF/manifest.xml" {
			return nil, contentError("this is a spreadsheet's own format; save the sheet as CSV")
		}
		finderData := strings.HasPrefix(f.Name, "__MACOSX/") || path.Base(f.Name) == ".DS_Store"
		if !f.FileInfo().IsDir() && !finderData {
			files = append(files, f)
		}
	}
	const encrypted = 1
	switch {
	case len(files) != 1:
		return nil, contentError(fmt.Sprintf("the zip archive holds %d files, not one; unpack the one to read", len(files)))
	case files[0].Flags&encrypted != 0:
		return nil, contentError("the zip archive is encrypted; unpack it first")
	}
	file, err := files[0].Open()
	if errors.Is(err, zip.ErrAlgorithm) {
		return nil, contentError("the zip archive uses a method other than deflate; unpack it first")
	}
	return file, err
}

// A damageReader puts a decompressor's errors in plain words.
type damageReader struct {
	kind  Compression
	in    *peeker
	plain io.Reader
}

func (d *damageReader) Read(to []byte) (int, error) {
	n, err := d.plain.Read(to)
	if err != nil && !isEnd(err) {
		err = explainDamage(d.kind, d.in, err)
	}
	return n, err
}

func explainDamage(kind Compression, in *peeker, err error) error {
	_, aboutContent := errors.AsType[contentError](err)
	switch {
	case in.failure() != nil:
		return in.failure()
	case aboutContent:
		return err
	case errors.Is(err, io.ErrUnexpectedEOF) || isEnd(err):
		return fmt.Errorf("the %s data ends early: the file is cut short", kind)
	default:
		return fmt.Errorf("the %s data is damaged: %w", kind, err)
	}
}

// A cappedReader fails once its source has given more than limit bytes.
type cappedReader struct {
	source      io.Reader
	left, limit int64
}

func (c *cappedReader) Read(to []byte) (int, error) {
	n, err := c.source.Read(to)
	if c.left -= int64(n); c.left < 0 {
		return 0, textline.TooLarge(c.limit)
	}
	return n, err
}

// compress runs write on a stream that ends up packed in w. The compressor
// starts with the first byte, so a refusal leaves w untouched.
func compress(w io.Writer, kind Compression, write func(io.Writer) error) error {
	if kind == Uncompressed {
		return write(w)
	}
	if kind > XZ {
		return fmt.Errorf("%s files can be read but not written; use .gz, .zst or .xz", kind)
	}
	c := &compressor{kind: kind, out: bufio.NewWriterSize(w, 64<<10)}
	if err := write(c); err != nil {
		return err
	}
	if _, err := c.Write(nil); err != nil {
		return err
	}
	if err := c.stream.Close(); err != nil {
		return err
	}
	return c.out.Flush()
}

type compressor struct {
	kind   Compression
	out    *bufio.Writer
	stream io.WriteCloser
}

func (c *compressor) Write(text []byte) (n int, err error) {
	if c.stream == nil {
		var stream io.WriteCloser
		switch c.kind {
		case Gzip:
			stream = gzip.NewWriter(c.out)
		case Zstd:
			stream, err = zstd.NewWriter(c.out, zstd.WithEncoderConcurrency(1))
		default:
			stream, err = xz.NewWriter(c.out)
		}
		if err != nil {
			return 0, err
		}
		c.stream = stream
	}
	return c.stream.Write(text)
}
