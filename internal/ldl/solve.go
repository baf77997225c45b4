package ldl

// Solve replaces x with the solution of L D Lᵀ z = x, in the matrix's own order.
func (f *Factor) Solve(x []float64) {
	z := f.work
	for k, i := range f.pivots {
		z[k] = x[i]
	}
	f.forward(z)
	for k, d := range f.diagonal {
		z[k] /= d
	}
	f.backward(z)
	for k, i := range f.pivots {
		x[i] = z[k]
	}
}

// forward solves with L.
func (f *Factor) forward(z []float64) {
	for s := range f.nodes {
		node := &f.nodes[s]
		width, rows := int(node.width), node.rows
		if width == 1 {
			value, block := z[node.first], node.block[:len(rows)]
			for at := 1; at < len(rows); at++ {
				z[rows[at]] -= value * block[at]
			}
			continue
		}
		own := z[node.first:][:width]
		for at := 1; at < width; at++ {
			own[at] -= dot(own[:at], node.block[at*width:])
		}
		at := width
		for ; at+1 < len(rows); at += 2 {
			a0, a1 := node.block[at*width:][:width], node.block[(at+1)*width:][:width]
			var s0, s1 float64
			for k, value := range own {
				s0 += value * a0[k]
				s1 += value * a1[k]
			}
			z[rows[at]] -= s0
			z[rows[at+1]] -= s1
		}
		if at < len(rows) {
			z[rows[at]] -= dot(own, node.block[at*width:])
		}
	}
}

// backward solves with Lᵀ.
func (f *Factor) backward(z []float64) {
	for s := len(f.nodes) - 1; s >= 0; s-- {
		node := &f.nodes[s]
		width, rows := int(node.width), node.rows
		if width == 1 {
			total, block := 0.0, node.block[:len(rows)]
			for at := 1; at < len(rows); at++ {
				total += z[rows[at]] * block[at]
			}
			z[node.first] -= total
			continue
		}
		own := z[node.first:][:width]
		at := len(rows) - 1
		for ; at > width; at -= 2 {
			a0, a1 := node.block[at*width:][:width], node.block[(at-1)*width:][:width]
			u, v := z[rows[at]], z[rows[at-1]]
			for k := range own {
				own[k] -= u*a0[k] + v*a1[k]
			}
		}
		for ; at > 0; at-- {
			addScaled(own[:min(at, width)], -z[rows[at]], node.block[at*width:])
		}
	}
}

// Breakdown returns a vector v for which vᵀKv is the first pivot that had to be
// replaced, or nil if none was. For a matrix that was to be positive definite,
// it shows that it is not.
func (f *Factor) Breakdown() []float64 {
	if len(f.replaced) == 0 {
		return nil
	}
	// v solves Lᵀv = e over the rows up to that pivot. Later ones may have
	// overflowed, so they are not touched.
	last, z := f.replaced[0], f.work
	clear(z)
	z[last] = 1
	v := make([]float64, len(z))
	for k := last; k >= 0; k-- {
		node := &f.nodes[f.owner[k]]
		c := int(k - node.first)
		for at := c + 1; at < len(node.rows) && node.rows[at] <= last; at++ {
			z[k] -= node.block[at*int(node.width)+c] * z[node.rows[at]]
		}
		v[f.pivots[k]] = z[k]
	}
	return v
}
