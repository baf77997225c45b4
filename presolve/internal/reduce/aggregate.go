package reduce

// aggregate replaces column j by offset + slope·x[k], where every integer point
// of the model has that relation and it keeps column j within its bounds.
func (z *reducer) aggregate(j, k int32, offset, slope float64) {
	z.tape.push(&aggregation{column: j, leader: k, offset: offset, slope: slope})
	z.eliminate(j, z.tape.save(z.columns[j].entries, none), []term{{k, -slope}}, 1, offset)
}

// aggregation restores values only, as no row stands behind it.
type aggregation struct {
	column, leader int32
	offset, slope  float64
}

func (g *aggregation) undo(a *Answer) { a.X[g.column] = a.limit(g.offset) + g.slope*a.X[g.leader] }

func (*aggregation) kind() recordKind { return kindAggregation }

func (g *aggregation) code(c coder) {
	c.column(&g.column)
	c.column(&g.leader)
	c.Floats(&g.offset, &g.slope)
}
