package main

import (
	"path/filepath"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
)

func TestPuLPDrivesLpkitAsCBC(t *testing.T) {
	python := corpus.Peer(t, "/usr/bin/python3")
	if outcomeOf(t, process(t, python, "-c", "import pulp")).code != 0 {
		t.Skip("python3-pulp is not installed")
	}
	const want = `lp Optimal 112.0 3.0 1.5 2.0 1.5 1.0
mip Optimal 111.5 2.5 2.0
warm Optimal 111.5
lp file Optimal 111.5
relaxed Optimal 112.0
no time Not Solved
odd Infeasible
runaway Unbounded
no objective Optimal 2.0
`
	if got := outcomeOf(t, process(t, python, "testdata/drive_pulp.py")); got.stdout != want {
		t.Errorf("got\n%s%s\nwant\n%s", got.stdout, got.stderr, want)
	}
}

// TestVerifyAcceptsCBC guards against false alarms: cbc prints only 8 digits.
func TestVerifyAcceptsCBC(t *testing.T) {
	cbc := corpus.Peer(t, "cbc")
	for _, name := range []string{"netlib/afiro", "netlib/agg", "netlib/e226", "netlib/grow7", "netlib/share1b", "miplib3/egout"} {
		path := corpus.Path(t, "models/"+name+".mps.gz")
		dir := t.TempDir()
		deck, solution := filepath.Join(dir, "model.mps"), filepath.Join(dir, "model.sol")
		lpkit(t, "convert", path, "--portable", "-o", deck)
		outcomeOf(t, process(t, cbc, deck, "solve", "printingOptions", "all", "solution", solution))
		got := lpkit(t, "verify", deck, "--solution", solution)
		if got.code != 0 || strings.HasPrefix(name, "netlib") != strings.Contains(got.stdout, "the duals prove it") {
			t.Errorf("%s: %+v", name, got)
		}
	}
}
