package lu

// A Snapshot is a saved factorization. The zero value is empty, and saving
// again reuses its memory.
type Snapshot struct{ factors }

// Save copies the factorization into s.
func (f *Factor) Save(s *Snapshot) { s.copyFrom(&f.factors) }

// Restore returns to a saved factorization.
func (f *Factor) Restore(s *Snapshot) {
	f.copyFrom(&s.factors)
	f.scratch.reserve(f.m + maxUpdates(f.m) + 1)
	f.Work += int64(f.m + (len(f.uRows.entries)+len(f.lRows.entries))/2)
}

func (f *factors) copyFrom(g *factors) {
	f.m, f.buildWork, f.penalty, f.spikeEntries = g.m, g.buildWork, g.penalty, g.spikeEntries
	f.slotOfRow = append(f.slotOfRow[:0], g.slotOfRow...)
	f.rowOfSlot = append(f.rowOfSlot[:0], g.rowOfSlot...)
	f.slotOfPosition = append(f.slotOfPosition[:0], g.slotOfPosition...)
	f.positionOfSlot = append(f.positionOfSlot[:0], g.positionOfSlot...)
	f.inverse = append(f.inverse[:0], g.inverse...)
	f.uRowLimit = append(f.uRowLimit[:0], g.uRowLimit...)
	f.etas = append(f.etas[:0], g.etas...)
	f.etaEntries = append(f.etaEntries[:0], g.etaEntries...)
	f.lColumns.copyFrom(&g.lColumns)
	f.lRows.copyFrom(&g.lRows)
	f.uColumns.copyFrom(&g.uColumns)
	f.uRows.copyFrom(&g.uRows)
}

func (t *triangle) copyFrom(u *triangle) {
	t.lines = append(t.lines[:0], u.lines...)
	t.entries = append(t.entries[:0], u.entries...)
	t.filled = append(t.filled[:0], u.filled...)
}
