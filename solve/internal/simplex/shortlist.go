package simplex

import (
	"math"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

// A shortlist finds the item of highest merit while merits change. When few
// change at a time it keeps a list of those above a cutoff, and looks at all
// items only once that list runs out; otherwise it scans them all each time.
type shortlist struct {
	merit  []float64 // zero for an item that is no candidate
	cutoff float64   // every item above it is listed; +Inf while scanning
	items  []int32
	listed []bool

	changes float64 // running mean of the merits set between choices
	scanned int     // list entries looked at since the list was made
	sample  []float64
}

const (
	// A list pays when the items outnumber the changes by listPays, and by
	// smallestListed besides.
	listPays, smallestListed = 12, 300

	// meritSamples is how many merits are sorted to choose a cutoff.
	meritSamples = 128
)

// reset makes room for n items. The caller then sets every merit.
func (s *shortlist) reset(n int) {
	s.stopListing()
	s.merit = sparse.Resize(s.merit, n)
	if len(s.listed) < n {
		s.listed = make([]bool, 2*n)
	}
}

func (s *shortlist) stopListing() {
	for _, item := range s.items {
		s.listed[item] = false
	}
	s.items, s.cutoff, s.scanned = s.items[:0], math.Inf(1), 0
}

func (s *shortlist) set(item int32, merit float64) {
	s.merit[item] = merit
	if merit > s.cutoff && !s.listed[item] {
		s.listed[item] = true
		s.items = append(s.items, item)
	}
}

// noteChanges records how many merits an iteration set.
func (s *shortlist) noteChanges(count int) { s.changes += 0.05 * (float64(count) - s.changes) }

// best returns the item of highest merit, or −1 if none is positive, and the
// work done.
func (s *shortlist) best() (item, work int) {
	n := len(s.merit)
	if float64(n) < smallestListed+listPays*s.changes {
		s.stopListing()
		return s.scan(), n / 2
	}
	work = 2 * len(s.items)
	if s.scanned < 8*n {
		if item = s.bestListed(); item >= 0 || s.cutoff == 0 {
			return item, work
		}
	}
	s.relist()
	return s.bestListed(), work + 2*n
}

func (s *shortlist) scan() int {
	best, highest := -1, 0.0
	for item, merit := range s.merit {
		if merit > highest {
			best, highest = item, merit
		}
	}
	return best
}

func (s *shortlist) bestListed() int {
	best, highest, kept := -1, 0.0, s.items[:0]
	for _, item := range s.items {
		merit := s.merit[item]
		if !(merit > s.cutoff) {
			s.listed[item] = false
			continue
		}
		kept = append(kept, item)
		if merit > highest {
			best, highest = int(item), merit
		}
	}
	s.scanned += len(s.items)
	s.items = kept
	return best
}

// relist lists about 2√n of the best items, which balances the cost of looking
// through the list against that of making it.
func (s *shortlist) relist() {
	s.stopListing()
	for item, merit := range s.merit {
		if merit > 0 {
			s.items = append(s.items, int32(item))
		}
	}
	s.cutoff = 0
	if wanted := int(2 * math.Sqrt(float64(len(s.merit)))); len(s.items) > 2*wanted {
		s.sample = s.sample[:0]
		for at := 0; at < len(s.items); at += 1 + len(s.items)/meritSamples {
			s.sample = append(s.sample, s.merit[s.items[at]])
		}
		slices.Sort(s.sample)
		rank := len(s.sample) - 1 - len(s.sample)*wanted/len(s.items)
		s.cutoff = math.Nextafter(s.sample[rank], 0)
	}
	for _, item := range s.items {
		s.listed[item] = true
	}
}
