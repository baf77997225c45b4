package ldl

// A quad is one column of four rows of L D, packed for the dense kernel.
type quad [4]float64

// pack returns the first depth columns of L D in count rows of source, starting
// at row j, and the columns of target that those rows name. A missing row is
// zero, and repeats the last column.
func (w *worker) pack(target, source *supernode, j, count, depth int) (packed []quad, columns [4]int32) {
	packed = w.packed[:depth]
	if count < 4 {
		clear(packed)
	}
	d := w.diagonal[source.first:][:depth]
	for c := range count {
		for k, l := range source.block[(j+c)*int(source.width):][:depth] {
			packed[k][c&3] = l * d[k]
		}
	}
	for c := range columns {
		columns[c] = source.rows[j+min(c, count-1)] - target.first
	}
	return packed, columns
}

// subtractProducts is the dense kernel, where nearly all the flops of a large
// factorization are. For each row of source from low up to high, it subtracts its
// products with the packed rows from four columns of target. It also writes above
// the diagonal, where nothing is read. Wider tiles are no faster, because the
// compiler spills their sums.
func (w *worker) subtractProducts(target, source *supernode, low, high int, packed []quad, columns [4]int32) {
	width, block := int(source.width), source.block[low*int(source.width):]
	for at, i := range source.rows[low:high] {
		var s0, s1, s2, s3 float64
		for k, l := range block[at*width:][:len(packed)] {
			b := &packed[k]
			s0 += l * b[0]
			s1 += l * b[1]
			s2 += l * b[2]
			s3 += l * b[3]
		}
		row := target.block[w.place[i]:]
		row[columns[0]] -= s0
		row[columns[1]] -= s1
		row[columns[2]] -= s2
		row[columns[3]] -= s3
	}
}

// updateOne is [worker.subtractProducts] for the one column named by row j.
func (w *worker) updateOne(target, source *supernode, j, low, high int) {
	width, rows, place := int(source.width), source.rows[low:high], w.place
	out, block := target.block[source.rows[j]-target.first:], source.block[low*width:]
	if width == 1 {
		block = block[:len(rows)]
		scaled := source.block[j] * w.diagonal[source.first]
		for at, i := range rows {
			out[place[i]] -= scaled * block[at]
		}
		return
	}
	scaled := w.scaled[:width]
	for k := range scaled {
		scaled[k] = source.block[j*width+k] * w.diagonal[int(source.first)+k]
	}
	for at, i := range rows {
		out[place[i]] -= dot(scaled, block[at*width:])
	}
}

// dot returns the product of a with the start of b.
func dot(a, b []float64) float64 {
	b = b[:len(a)]
	var even, odd float64
	k := 1
	for ; k < len(a); k += 2 {
		even += a[k-1] * b[k-1]
		odd += a[k] * b[k]
	}
	if k == len(a) {
		even += a[k-1] * b[k-1]
	}
	return even + odd
}

// addScaled adds weight times the start of b to a.
func addScaled(a []float64, weight float64, b []float64) {
	b = b[:len(a)]
	for k := range a {
		a[k] += weight * b[k]
	}
}
