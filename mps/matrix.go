package mps

import (
	"slices"

	"github.com/lpkit-go/lpkit/internal/nametable"
	"github.com/lpkit-go/lpkit/model"
)

// A matrixSection gathers a COLUMNS section in a form that is compact and free
// of pointers. Columns are made when it ends and their number is known.
type matrixSection struct {
	runs  []run
	names []byte          // of the runs, end to end
	full  [][]model.Entry // blocks that hold the runs' entries in order; no run spans two
	block []model.Entry   // the block being filled

	// Entries wait in a queue so that their rows can be looked up together.
	queue    []queuedEntry
	rowNames []byte // of the queue, end to end

	place []int32 // by row: where the column at hand has it; stale unless that entry agrees

	afterMarker bool
	integerLine int // of the INTORG marker in force, or 0
	setLine     int // of the SOSORG marker in force, or 0
}

// A run is a series of adjacent cards for one column.
type run struct {
	nameEnd int // in names
	entries int32
	line    int32
	set     int32 // 1 + the position of the set that markers put it in, or 0
	marked  bool
}

type queuedEntry struct {
	run, nameEnd, line int
	value              float64
}

const (
	minBlock = 128     // entries
	maxBlock = 1 << 17 // entries, unless one column needs more
	shortRun = 16      // entries that are quicker to search than to index
)

func (m *matrixSection) clone() matrixSection {
	c := *m
	c.runs, c.names, c.full = slices.Clone(m.runs), slices.Clone(m.names), slices.Clone(m.full)
	c.block, c.place = slices.Clone(m.block), slices.Clone(m.place)
	c.queue, c.rowNames = slices.Clone(m.queue), slices.Clone(m.rowNames)
	return c
}

// name returns the name of a run, or nil before the first.
func (m *matrixSection) name(k int) []byte {
	switch {
	case k < 0:
		return nil
	case k == 0:
		return m.names[:m.runs[0].nameEnd]
	default:
		return m.names[m.runs[k-1].nameEnd:m.runs[k].nameEnd]
	}
}

func (m *matrixSection) currentName() []byte { return m.name(len(m.runs) - 1) }

// queueEntry gives the current run an entry, by the next flushEntries.
func (p *parser) queueEntry(row []byte, value float64) error {
	m := &p.matrix
	m.rowNames = append(m.rowNames, row...)
	m.queue = append(m.queue, queuedEntry{len(m.runs) - 1, len(m.rowNames), p.line, value})
	if len(m.queue) < nametable.Batch {
		return nil
	}
	return p.flushEntries()
}

// flushEntries empties the queue. A fault that it finds comes before any on the
// current line.
func (p *parser) flushEntries() error {
	m := &p.matrix
	queue := m.queue
	if len(queue) == 0 {
		return nil
	}
	var names [nametable.Batch][]byte
	start := 0
	for k, e := range queue {
		names[k], start = m.rowNames[start:e.nameEnd], e.nameEnd
	}
	m.queue, m.rowNames = m.queue[:0], m.rowNames[:0]
	nametable.Warm(&p.rowNames, names[:len(queue)])
	for k, e := range queue {
		i := p.rowNames.Find(names[k])
		if i < 0 {
			return p.unknownRow(e.line, names[k])
		}
		r := &m.runs[e.run]
		sum := m.find(r, i, len(p.rows))
		if sum == nil {
			m.add(r, model.Entry{Row: i, Value: e.value})
			continue
		}
		sum.Value += e.value
		if err := p.repeatedEntry(e.line, string(m.name(e.run)), *sum); err != nil {
			return err
		}
	}
	return nil
}

// find returns the entry in row i of the run being filled, or nil if it is yet
// to be added.
func (m *matrixSection) find(r *run, i, rows int) *model.Entry {
	entries := m.block[len(m.block)-int(r.entries):]
	if len(entries) < shortRun {
		for k := range entries {
			if entries[k].Row == i {
				return &entries[k]
			}
		}
		return nil
	}
	place := m.places(rows)
	if len(entries) == shortRun {
		for k, e := range entries {
			place[e.Row] = int32(k)
		}
	}
	if k := place[i]; k < r.entries && entries[k].Row == i {
		return &entries[k]
	}
	place[i] = r.entries
	return nil
}

// places returns m.place, long enough for so many rows.
func (m *matrixSection) places(rows int) []int32 {
	if len(m.place) < rows {
		m.place = append(m.place, make([]int32, rows-len(m.place))...)
	}
	return m.place
}

func (m *matrixSection) add(r *run, e model.Entry) {
	if len(m.block) == cap(m.block) {
		cut := len(m.block) - int(r.entries)
		size := max(minBlock, min(2*cap(m.block), maxBlock), 2*int(r.entries))
		if cut > 0 {
			m.full = append(m.full, m.block[:cut])
		}
		m.block = append(make([]model.Entry, 0, size), m.block[cut:]...)
	}
	m.block = append(m.block, e)
	r.entries++
}
