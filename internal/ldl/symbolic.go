package ldl

import (
	"errors"
	"slices"

	"github.com/lpkit-go/lpkit/internal/sparse"
)

// MaxNonzeros is the size of the largest factor, which takes 4 GiB.
const MaxNonzeros = 1 << 29

// ErrTooLarge reports a factor with more than [MaxNonzeros] entries.
var ErrTooLarge = errors.New("the factorization would need more than 4 GiB")

const (
	// maxWidth keeps the part of a supernode that an update reuses in the cache.
	maxWidth = 96
	// A supernode may hold one stored zero in every zeroShare entries, if that
	// makes it wider.
	zeroShare = 12
)

// A supernode is a run of columns of L that are stored with one pattern.
type supernode struct {
	first, width int32
	rows         []int32   // rising; the first width of them are its own columns
	block        []float64 // len(rows) × width, row by row
}

// NewFactor lays out the factors of matrices with the pattern of k.
func NewFactor(k *sparse.Matrix, o Ordering) (*Factor, error) {
	if o.Nonzeros > MaxNonzeros {
		return nil, ErrTooLarge
	}
	n, graph := k.Lines(), neighbours(k)
	parent, length := eliminationTree(graph, o.Pivots)
	f := &Factor{
		pivots: make([]int32, n), owner: make([]int32, n),
		diagonal: make([]float64, n), size: make([]float64, n), work: make([]float64, n),
		place: make([]int32, n),
	}
	post := postorder(parent, length)
	renumber := inverse(post)
	newParent, newLength := filled(n, none), make([]int32, n)
	for at, old := range post {
		f.pivots[at], newLength[at] = o.Pivots[old], length[old]
		if parent[old] != none {
			newParent[at] = renumber[parent[old]]
		}
	}
	position := inverse(f.pivots)
	f.findRows(graph, position, f.partition(newParent, newLength))
	f.mapEntries(k, position)
	f.waiting = newWaitlist(len(f.nodes))
	f.hireWorkers(availableWorkers())
	return f, nil
}

func inverse(permutation []int32) []int32 {
	position := make([]int32, len(permutation))
	for at, i := range permutation {
		position[i] = int32(at)
	}
	return position
}

// eliminationTree returns each column's parent and its length in L, diagonal
// included. Row k of L is the set of paths from k's earlier neighbours up to k.
func eliminationTree(graph [][]int32, pivots []int32) (parent, length []int32) {
	n, position := len(pivots), inverse(pivots)
	parent, length = filled(n, none), filled(n, 1)
	seen := filled(n, none)
	for k := range int32(n) {
		for _, neighbour := range graph[pivots[k]] {
			for j := position[neighbour]; j < k && seen[j] != k; j = parent[j] {
				seen[j] = k
				length[j]++
				if parent[j] == none {
					parent[j] = k
				}
			}
		}
	}
	return parent, length
}

// postorder lists the columns so that each subtree is contiguous and a column
// comes straight after its longest child, with which it may share a supernode.
func postorder(parent, length []int32) []int32 {
	n := len(parent)
	size, longest := filled(n, 1), filled(n, none)
	for j, p := range parent {
		if p == none {
			continue
		}
		size[p] += size[j]
		if longest[p] == none || length[j] >= length[longest[p]] {
			longest[p] = int32(j)
		}
	}
	// Subtrees are placed from the right; free[j] ends the room left under j.
	post, free, roots := make([]int32, n), make([]int32, n), int32(n)
	for j := n - 1; j >= 0; j-- {
		var end int32
		switch p := parent[j]; {
		case p == none:
			end, roots = roots, roots-size[j]
		case longest[p] == int32(j):
			end = free[j]
		default:
			end, free[p] = free[p], free[p]-size[j]
		}
		post[end-1], free[j] = int32(j), end-1
		if child := longest[j]; child != none {
			free[child] = end - 1
			free[j] -= size[child]
		}
	}
	return post
}

// partition groups the columns into supernodes, and returns their heights.
func (f *Factor) partition(parent, length []int32) (heights []int) {
	for first := 0; first < len(parent); {
		width, entries := 1, int(length[first])
		for j := first + 1; j < len(parent) && width < maxWidth && int(parent[j-1]) == j; j++ {
			stored := (width+1)*int(length[j]) + width*(width+1)/2
			if zeros := stored - entries - int(length[j]); zeros*zeroShare > stored {
				break
			}
			width, entries = width+1, entries+int(length[j])
		}
		for j := range width {
			f.owner[first+j] = int32(len(f.nodes))
		}
		f.nodes = append(f.nodes, supernode{first: int32(first), width: int32(width)})
		first += width
		heights = append(heights, width-1+int(length[first-1]))
	}
	return heights
}

// findRows gives each supernode its rows and storage. Rows are visited in
// order, so each list comes out sorted.
func (f *Factor) findRows(graph [][]int32, position []int32, heights []int) {
	rowTotal, valueTotal := 0, 0
	for s, height := range heights {
		rowTotal += height
		valueTotal += height * int(f.nodes[s].width)
	}
	f.values = make([]float64, valueTotal)
	rows, values := make([]int32, rowTotal), f.values
	for s, height := range heights {
		node := &f.nodes[s]
		size := height * int(node.width)
		node.rows, rows = rows[:0:height], rows[height:]
		node.block, values = values[:size], values[size:]
	}
	seen := filled(len(f.nodes), none)
	for k := range int32(len(graph)) {
		own := f.owner[k]
		f.nodes[own].rows = append(f.nodes[own].rows, k)
		for _, neighbour := range graph[f.pivots[k]] {
			for s := f.owner[position[neighbour]]; s < own && seen[s] != k; {
				node := &f.nodes[s]
				seen[s], node.rows = k, append(node.rows, k)
				s = f.owner[node.rows[node.width]]
			}
		}
	}
}

// mapEntries finds the place in f.values of each entry of k.
func (f *Factor) mapEntries(k *sparse.Matrix, position []int32) {
	f.slot = make([]int32, len(k.Index))
	for j := range k.Lines() {
		for e := k.Start[j]; e < k.Start[j+1]; e++ {
			a, b := position[j], position[k.Index[e]]
			column := min(a, b)
			node := &f.nodes[f.owner[column]]
			row, _ := slices.BinarySearch(node.rows, max(a, b))
			offset := cap(f.values) - cap(node.block)
			f.slot[e] = int32(offset+row*int(node.width)) + column - node.first
		}
	}
}
