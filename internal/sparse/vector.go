package sparse

// A Vector is a dense array with a list of the places that may be nonzero, so
// that work on it can be proportional to its entries. Value is zero outside
// Index, and Index names no place twice.
type Vector struct {
	Value []float64
	Index []int32
}

// wipeShare is the share of listed places above which zeroing the whole array
// is faster than visiting them.
const wipeShare = 8

// NewVector returns a zero vector of length n.
func NewVector(n int) *Vector {
	return &Vector{Value: make([]float64, n), Index: make([]int32, 0, n)}
}

// Clear sets the vector to zero.
func (v *Vector) Clear() {
	if len(v.Index)*wipeShare > len(v.Value) {
		clear(v.Value)
	} else {
		for _, i := range v.Index {
			v.Value[i] = 0
		}
	}
	v.Index = v.Index[:0]
}

// Reset makes v a zero vector of length n, reusing its memory.
func (v *Vector) Reset(n int) {
	v.Value = Resize(v.Value, n)
	clear(v.Value)
	v.Index = Resize(v.Index, n)[:0]
}

// Set stores a value at a place that is not yet listed.
func (v *Vector) Set(i int, value float64) {
	v.Value[i] = value
	v.Index = append(v.Index, int32(i))
}

// Relist rebuilds Index after Value was written directly.
func (v *Vector) Relist() {
	v.Index = v.Index[:0]
	for i, value := range v.Value {
		if value != 0 {
			v.Index = append(v.Index, int32(i))
		}
	}
}

// CopyFrom makes v equal to w, which has the same length.
func (v *Vector) CopyFrom(w *Vector) {
	v.Clear()
	v.Index = append(v.Index, w.Index...)
	for _, i := range w.Index {
		v.Value[i] = w.Value[i]
	}
}

// SquaredNorm returns the sum of the squares of the entries.
func (v *Vector) SquaredNorm() float64 {
	total := 0.0
	for _, i := range v.Index {
		total += v.Value[i] * v.Value[i]
	}
	return total
}
