package note

import (
	"strconv"
	"strings"

	"github.com/lpkit-go/lpkit/internal/nametable"
)

// A Namer hands out names that are unique in one name space of a file. Offer
// every legal name to Keep first, so that only the others change.
type Namer struct {
	MaxLength int  // in bytes; 0 for no limit
	FoldCase  bool // names that differ only in case clash

	taken  nametable.Table
	suffix map[string]int // the last one tried for each stem, which keeps Fresh linear
}

// Grow makes room for n names in all.
func (m *Namer) Grow(n int) { m.taken.Reserve(n) }

// Keep takes name as it is, and reports whether it was still free.
func (m *Namer) Keep(name string) bool {
	_, added := m.taken.AddString(m.key(name))
	return added
}

// Warm speeds up Keep for the first [nametable.Batch] of names.
func (m *Namer) Warm(names []string) {
	if !m.FoldCase {
		nametable.Warm(&m.taken, names)
	}
}

func (m *Namer) key(name string) string {
	if m.FoldCase {
		return strings.ToUpper(name)
	}
	return name
}

// Fresh takes and returns the ASCII name wanted, cut to length, with a suffix
// such as _2 if that is needed to make it unique.
func (m *Namer) Fresh(wanted string) string {
	stem := m.cut(wanted, 0)
	if m.Keep(stem) {
		return stem
	}
	if m.suffix == nil {
		m.suffix = map[string]int{}
	}
	// Stems that differ only in what a suffix may cut off share a counter.
	const longestSuffix = 7
	family := m.key(m.cut(stem, longestSuffix))
	for n := max(m.suffix[family], 1) + 1; ; n++ {
		suffix := "_" + strconv.Itoa(n)
		if name := m.cut(stem, len(suffix)) + suffix; m.Keep(name) {
			m.suffix[family] = n
			return name
		}
	}
}

func (m *Namer) cut(name string, spare int) string {
	if m.MaxLength > 0 && len(name)+spare > m.MaxLength {
		return name[:max(0, m.MaxLength-spare)]
	}
	return name
}
