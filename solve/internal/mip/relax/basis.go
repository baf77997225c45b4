package relax

import (
	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/model"
)

// A Basis is a compact record of a vertex, which any fork of the LP can load.
type Basis struct {
	packed []byte // two bits for each column and each of the instance's rows
	tight  []*Cut
}

const (
	statesPerByte = 4
	basisHeader   = 48 // bytes
	pointerSize   = 8
)

// BasisBytes returns about how much memory a basis takes.
func (lp *LP) BasisBytes() int {
	return basisHeader + len(lp.in.LP.Lower)/statesPerByte + pointerSize*len(lp.cuts)
}

// Basis records the present basis.
func (lp *LP) Basis() *Basis {
	states := lp.Simplex.States()[:len(lp.in.LP.Lower)]
	packed := make([]byte, (len(states)+statesPerByte-1)/statesPerByte)
	for k, state := range states {
		packed[uint(k)/statesPerByte] |= byte(state) << (uint(k) % statesPerByte * 2)
	}
	lp.work += int64(len(states))
	return &Basis{packed, lp.TightCuts()}
}

// Load makes b the present basis, bringing back the cuts that it rests on.
func (lp *LP) Load(b *Basis) {
	var missing []*Cut
	for _, c := range b.tight {
		if !lp.Has(c) {
			missing = append(missing, c)
		}
	}
	lp.AddCuts(missing)
	lp.flush()
	fixed := len(lp.in.LP.Lower)
	lp.states = sparse.Resize(lp.states, fixed+len(lp.cuts))
	for k := range uint(fixed) {
		lp.states[k] = model.State(b.packed[k/statesPerByte] >> (k % statesPerByte * 2) & 3)
	}
	for k := range lp.cuts {
		lp.states[fixed+k] = model.Basic
	}
	for _, c := range b.tight {
		lp.states[fixed+lp.inUse[c]] = model.AtUpper
	}
	lp.work += int64(len(lp.states))
	lp.Simplex.SetStates(lp.states)
}
