package ldl

// A quad is one column of four rows of L D, packed for the dense kernel.
type quad [4]float64

// subtractProducts is the dense kernel, where nearly all the flops of a large
// factorization are. From the four columns of each row of target that source
// shares, starting with source's row j, it subtracts the products of that row
// with the packed ones. Wider tiles are no faster: the compiler spills their sums.
func (f *Factor) subtractProducts(target, source *supernode, j int, packed []quad, columns [4]int32) {
	width, block := int(source.width), source.block[j*int(source.width):]
	for at, i := range source.rows[j:] {
		var s0, s1, s2, s3 float64
		for k, l := range block[at*width:][:len(packed)] {
			b := &packed[k]
			s0 += l * b[0]
			s1 += l * b[1]
			s2 += l * b[2]
			s3 += l * b[3]
		}
		row := target.block[f.place[i]:]
		row[columns[0]] -= s0
		row[columns[1]] -= s1
		row[columns[2]] -= s2
		row[columns[3]] -= s3
	}
}

// pack returns the first depth columns of L D in count rows of a supernode,
// starting at row j. Missing rows are zero.
func (f *Factor) pack(node *supernode, j, count, depth int) []quad {
	packed, d := f.packed[:depth], f.diagonal[node.first:][:depth]
	if count < 4 {
		clear(packed)
	}
	for c := range count {
		for k, l := range node.block[(j+c)*int(node.width):][:depth] {
			packed[k][c&3] = l * d[k]
		}
	}
	return packed
}

// updateFour updates the columns of target named by count rows of source,
// starting at row j, by the first depth columns of source. It also writes above
// the diagonal, where nothing is read.
func (f *Factor) updateFour(target, source *supernode, j, count, depth int) {
	var columns [4]int32 // a missing column repeats the last, and subtracts zero
	for c := range columns {
		columns[c] = source.rows[j+min(c, count-1)] - target.first
	}
	f.subtractProducts(target, source, j, f.pack(source, j, count, depth), columns)
}

// updateOne updates the column of target named by row j of source.
func (f *Factor) updateOne(target, source *supernode, j int) {
	width, rows, place := int(source.width), source.rows[j:], f.place
	out, block := target.block[rows[0]-target.first:], source.block[j*width:]
	if width == 1 {
		block = block[:len(rows)]
		scaled := block[0] * f.diagonal[source.first]
		for at, i := range rows {
			out[place[i]] -= scaled * block[at]
		}
		return
	}
	scaled := f.work[:width]
	for k := range scaled {
		scaled[k] = block[k] * f.diagonal[int(source.first)+k]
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
