package ldl

import (
	"runtime"
	"slices"
	"sync"
)

const (
	// shareFlops is the least work that is worth a goroutine of its own.
	shareFlops = 1 << 20
	maxWorkers = 4
)

// An update is the part of L D Lᵀ that one supernode owes a later one. The rows
// of source from from to to are the target's columns.
type update struct {
	source   *supernode
	from, to int
}

// A worker applies updates to the rows of a target from low up to high. Each
// entry gets the same sums in the same order however the rows are shared out, so
// the factors do not depend on the number of workers.
type worker struct {
	diagonal  []float64
	place     []int32
	low, high int32
	packed    [maxWidth]quad
	scaled    [maxWidth]float64
}

func (f *Factor) hireWorkers(count int) {
	f.workers = make([]worker, count)
	for k := range f.workers {
		f.workers[k].diagonal, f.workers[k].place = f.diagonal, f.place
	}
}

func availableWorkers() int { return min(maxWorkers, runtime.GOMAXPROCS(0)) }

// gatherUpdates lists in f.updates what supernode s is owed, and returns the flops.
func (f *Factor) gatherUpdates(s int) (flops int) {
	w, end := &f.waiting, f.nodes[s].first+f.nodes[s].width
	f.updates = f.updates[:0]
	for d := w.head[s]; d != none; {
		next, source, from := w.next[d], &f.nodes[d], int(w.from[d])
		to := from + 1
		for to < len(source.rows) && source.rows[to] < end {
			to++
		}
		f.updates = append(f.updates, update{source, from, to})
		flops += 2 * int(source.width) * (to - from) * (len(source.rows) - from)
		f.enlist(d, to)
		d = next
	}
	return flops
}

// applyUpdates subtracts f.updates from the target, in parallel if that pays.
func (f *Factor) applyUpdates(target *supernode, flops int) {
	count, rows := min(len(f.workers), flops/shareFlops), target.rows
	first := &f.workers[0]
	first.low, first.high = 0, int32(len(f.diagonal))
	if count < 2 {
		first.apply(target, f.updates)
		return
	}
	var others sync.WaitGroup
	for k := 1; k < count; k++ {
		w, cut := &f.workers[k], rows[k*len(rows)/count]
		f.workers[k-1].high, w.low, w.high = cut, cut, int32(len(f.diagonal))
	}
	for k := 1; k < count; k++ {
		others.Go(func() { f.workers[k].apply(target, f.updates) })
	}
	first.apply(target, f.updates)
	others.Wait()
}

func (w *worker) apply(target *supernode, updates []update) {
	for _, u := range updates {
		rows := u.source.rows
		low, high := 0, len(rows)
		if rows[u.from] < w.low {
			low, _ = slices.BinarySearch(rows, w.low)
		}
		if rows[high-1] >= w.high {
			high, _ = slices.BinarySearch(rows, w.high)
		}
		j := u.from
		for ; j+3 <= u.to && max(j, low) < high; j += 4 {
			packed, columns := w.pack(target, u.source, j, min(4, u.to-j), int(u.source.width))
			w.subtractProducts(target, u.source, max(j, low), high, packed, columns)
		}
		for ; j < u.to && max(j, low) < high; j++ {
			w.updateOne(target, u.source, j, max(j, low), high)
		}
	}
}
