package modelio_test

import (
	"context"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
)

// A peer is another solver, with how to run it on a deck and find its optimum.
type peer struct {
	program   string
	arguments func(deck string) []string
	optimum   string // a pattern that captures the number
}

// report names the file for a peer's answer. It must be a scratch file, because
// glpsol deletes it before writing.
func report(deck string) string { return deck + ".out" }

var peers = []peer{
	{"glpsol", func(deck string) []string { return []string{"--freemps", deck, "-w", report(deck)} }, `s (?:bas \d+ \d+ f f|mip \d+ \d+ o) (\S+)`},
	{"cbc", func(deck string) []string { return []string{deck, "solve", "solution", report(deck)} }, `Optimal - objective value (\S+)`},
	{"lp_solve", func(deck string) []string { return []string{"-fmps", deck, "-S3"} }, `Value of objective function: (\S+)`},
}

func (p peer) solve(deck string) (optimum float64, solved bool) {
	ctx, cancel := context.WithTimeout(context.Background(), 5*time.Minute)
	defer cancel()
	must(0, os.WriteFile(report(deck), nil, 0o600))
	command := exec.CommandContext(ctx, p.program, p.arguments(deck)...)
	command.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1")
	output, _ := command.Output() // a failure shows as a missing optimum
	written, _ := os.ReadFile(report(deck))
	match := regexp.MustCompile(p.optimum).FindSubmatch(append(written, output...))
	if match == nil {
		return 0, false
	}
	optimum, err := strconv.ParseFloat(string(match[1]), 64)
	return optimum, err == nil
}

// CBC knows the model only as written: renamed, with its ranged row in two
// halves and its constant as a column.
func TestSolutionsOfWrittenFilesFitTheOriginal(t *testing.T) {
	cbc, folder := corpus.Peer(t, "cbc"), t.TempDir()
	p := &model.Problem{Constant: 10}
	x, y := p.AddColumn("x[1]", -3, 0, 3), p.AddColumn("2 y", -2, 0, model.Inf())
	p.AddRow("my cap", 1, 4.5, model.Term{Column: x, Value: 1}, model.Term{Column: y, Value: 1})
	for _, name := range []string{"model.mps", "model.lp"} {
		deck, answer := filepath.Join(folder, name), filepath.Join(folder, name+".sol")
		must(modelio.WriteFile(deck, p, modelio.WriteOptions{Portable: true}))
		must(exec.Command(cbc, deck, "solve", "printingOptions", "all", "solution", answer).Output())
		f := must(modelio.ReadSolutionFile(answer, p, model.Limits{}))
		if got := fmt.Sprint(f.Status, f.Objective, f.Values, f.Duals, f.Warnings); got != "optimal -2 [3 1.5] [-2] []" {
			t.Errorf("%s: %s", name, got)
		}
	}
}

func TestPeersSolvePortableDecks(t *testing.T) {
	const tolerance = 1e-6
	all := append(corpus.Cases(t, "models/netlib"), corpus.Cases(t, "dialects/mps")...)
	for _, other := range peers {
		t.Run(other.program, func(t *testing.T) {
			corpus.Peer(t, other.program)
			path, agreed := filepath.Join(t.TempDir(), "portable.mps"), 0
			for _, c := range all {
				if info, err := os.Stat(c.Path); c.Status != "optimal" || err == nil && !*whole && info.Size() > smallFile/2 {
					continue
				}
				deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
				if err != nil {
					t.Fatal(err)
				}
				if deck.Problem.Features()&^model.HasIntegers != 0 {
					continue
				}
				if _, err := modelio.WriteFile(path, deck.Problem, modelio.WriteOptions{Portable: true}); err != nil {
					t.Fatal(err)
				}
				if got, solved := other.solve(path); solved && c.Matches(got*deck.Problem.Sense.Sign(), tolerance) {
					agreed++
				} else {
					t.Errorf("%s: solved %v, optimum %v, want size %v", c.Name, solved, got, math.Abs(c.Objective))
				}
			}
			t.Logf("%d optima agree", agreed)
		})
	}
}
