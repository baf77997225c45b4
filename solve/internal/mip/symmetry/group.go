package symmetry

import (
	"slices"

	"github.com/lpkit-go/lpkit/solve/internal/mip/domain"
)

// A Group keeps at most mostElements permutations, with mostEntries images in all.
const (
	mostElements = 500
	mostEntries  = 1 << 20
)

// A Group is some symmetries of an instance: all of them if they are few, and
// otherwise the generators and their shortest products. It does not change.
type Group struct {
	images [][]int32 // by column, then by permutation; nil for a column that none moves
	size   int
}

func newGroup(generators [][]int32) *Group {
	if len(generators) == 0 {
		return nil
	}
	n := len(generators[0])
	elements, seen := slices.Clone(generators), map[uint64]bool{fingerprint(identity(n)): true}
	for _, p := range generators {
		seen[fingerprint(p)] = true
	}
	room, product := min(mostElements, mostEntries/n), make([]int32, n)
	for next := 0; next < len(elements); next++ {
		for k := 0; k < len(generators) && len(elements) < room; k++ {
			for j, image := range elements[next] {
				product[j] = generators[k][image]
			}
			if h := fingerprint(product); !seen[h] {
				seen[h], elements = true, append(elements, slices.Clone(product))
			}
		}
	}
	g := &Group{images: make([][]int32, n), size: len(elements)}
	for j := range int32(n) {
		if slices.ContainsFunc(generators, func(p []int32) bool { return p[j] != j }) {
			for _, p := range elements {
				g.images[j] = append(g.images[j], p[j])
			}
		}
	}
	return g
}

func fingerprint(permutation []int32) (hash uint64) {
	for _, image := range permutation {
		hash = mix(hash, uint64(image))
	}
	return hash
}

// Size returns the number of permutations kept.
func (g *Group) Size() int {
	if g == nil {
		return 0
	}
	return g.size
}

// Moves reports whether some permutation moves column j.
func (g *Group) Moves(j int32) bool { return g != nil && g.images[j] != nil }

// Orbit returns the integers, starting with j, that the down branch on j may bound
// likewise, at a node with the given domain and the given branchings above it.
//
// Order the tree so that up branches come first. A permutation counts if it takes each
// solution in the node to one that meets all the upward branchings. If it also takes a
// value above the bound to column j, that solution has an equal in the up branch or
// further forward. So
// the foremost optimum is never lost. See Ostrowski, Linderoth, Rossi and
// Smriglio, "Orbital branching" (2011).
func (g *Group) Orbit(j int32, d *domain.Domain, branchings []domain.Change) []int32 {
	counted := make([]int32, g.size)
	for k := range counted {
		counted[k] = int32(k)
	}
	for _, c := range branchings {
		if images := g.images[c.Column]; images != nil && !c.Upper {
			counted = slices.DeleteFunc(counted, func(k int32) bool {
				return !d.Holds(domain.Change{Value: c.Value, Column: images[k], Upper: c.Upper})
			})
		}
	}
	orbit := []int32{j}
	if len(counted) == 0 {
		return orbit
	}
	seen := make([]bool, len(g.images))
	seen[j] = true
	for next := 0; next < len(orbit); next++ {
		for _, k := range counted {
			if image := g.images[orbit[next]][k]; !seen[image] {
				seen[image], orbit = true, append(orbit, image)
			}
		}
	}
	return orbit
}
