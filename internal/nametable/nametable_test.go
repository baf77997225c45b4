package nametable

import (
	"math/rand/v2"
	"testing"
)

func TestTableAgreesWithAMap(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	var table Table
	want := map[string]int{}
	var name []byte // reused, as a reader's buffer is
	for range 50_000 {
		name = name[:0]
		for range rng.IntN(13) {
			name = append(name, "ab\x00"[rng.IntN(3)])
		}
		known, seen := want[string(name)]
		if found := table.Find(name); seen && found != known || !seen && found != -1 {
			t.Fatalf("Find(%q) = %d", name, found)
		}
		if !seen {
			known = len(want)
			want[string(name)] = known
		}
		if index, added := table.Add(name); index != known || added == seen {
			t.Fatalf("Add(%q) = %d, %v; want %d, %v", name, index, added, known, !seen)
		}
	}
	for name, index := range want {
		if table.Name(index) != name || table.FindString(name) != index {
			t.Fatalf("name %d is %q, want %q", index, table.Name(index), name)
		}
	}
}
