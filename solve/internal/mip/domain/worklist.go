package domain

// A worklist is a first-in, first-out queue that holds no item twice.
type worklist struct {
	items  []int32
	next   int
	listed []bool
}

func newWorklist(n int) worklist { return worklist{listed: make([]bool, n)} }

func (w *worklist) add(k int32) {
	if !w.listed[k] {
		w.listed[k] = true
		w.items = append(w.items, k)
	}
}

func (w *worklist) take() (k int32, ok bool) {
	if w.next == len(w.items) {
		w.items, w.next = w.items[:0], 0
		return 0, false
	}
	k = w.items[w.next]
	w.next++
	w.listed[k] = false
	return k, true
}

func (w *worklist) clear() {
	for _, k := range w.items[w.next:] {
		w.listed[k] = false
	}
	w.items, w.next = w.items[:0], 0
}

// A propagatorSet schedules the propagators whose columns have moved.
type propagatorSet struct {
	all      []Propagator
	byColumn [][]int32 // nil if there are no propagators
	waiting  worklist
}

func newPropagatorSet(columns int, all []Propagator) propagatorSet {
	set := propagatorSet{all: all, waiting: newWorklist(len(all))}
	if len(all) > 0 {
		set.byColumn = make([][]int32, columns)
	}
	for k, p := range all {
		set.waiting.add(int32(k))
		for _, j := range p.Columns() {
			set.byColumn[j] = append(set.byColumn[j], int32(k))
		}
	}
	return set
}

func (s *propagatorSet) wake(j int32) {
	if s.byColumn != nil {
		for _, k := range s.byColumn[j] {
			s.waiting.add(k)
		}
	}
}
