package lpformat_test

import (
	"context"
	"flag"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"testing"
	"time"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/lpformat"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
)

var whole = flag.Bool("whole", false, "give other solvers the large Netlib models too")

// A peer is another solver, with the dialect that it reads and a pattern that
// captures its optimum.
type peer struct {
	program   string
	dialect   lpformat.Dialect
	arguments func(file string) []string
	optimum   string
}

// answerEnding names the file for a peer that prints too few digits. It cannot
// be a device, since glpsol deletes what it is about to write.
const answerEnding = ".answer"

var peers = []peer{
	{"glpsol", lpformat.CPLEX, func(file string) []string { return []string{"--lp", file, "-w", file + answerEnding} }, `s (?:bas \d+ \d+ f f|mip \d+ \d+ o) (\S+)`},
	{"cbc", lpformat.CPLEX, func(file string) []string { return []string{file, "solve"} }, `(?:Optimal objective|Optimal solution found\s+Objective value:)\s+(\S+)`},
	{"lp_solve", lpformat.LPSolve, func(file string) []string { return []string{file, "-S1"} }, `Value of objective function: (\S+)`},
}

func (other peer) solve(t *testing.T, p *model.Problem) (optimum float64, err error) {
	path := filepath.Join(t.TempDir(), "portable.lp")
	format := map[lpformat.Dialect]modelio.Format{lpformat.CPLEX: modelio.LP, lpformat.LPSolve: modelio.LPSolve}[other.dialect]
	if _, err := modelio.WriteFile(path, p, modelio.WriteOptions{Format: format, Portable: true}); err != nil {
		return 0, err
	}
	ctx, cancel := context.WithTimeout(t.Context(), 3*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, other.program, other.arguments(path)...)
	command.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1")
	output, _ := command.CombinedOutput() // a failure shows as a missing optimum
	if answer, err := os.ReadFile(path + answerEnding); err == nil {
		output = answer
	}
	if match := regexp.MustCompile(other.optimum).FindSubmatch(output); match != nil {
		output = match[1]
	}
	return strconv.ParseFloat(string(output[max(0, len(output)-300):]), 64)
}

func TestPeersSolvePortableFiles(t *testing.T) {
	const tolerance, smallFile = 1e-6, 8000
	all := append(corpus.Cases(t, "models/netlib"), corpus.Cases(t, "dialects/lp")...)
	for _, other := range peers {
		t.Run(other.program, func(t *testing.T) {
			corpus.Peer(t, other.program)
			readable, agreed := model.HasIntegers, 0
			if other.program != "glpsol" {
				readable |= model.HasSemiContinuous | model.HasSOS
			}
			for _, c := range all {
				if info, err := os.Stat(c.Path); c.Status != "optimal" || err == nil && !*whole && info.Size() > smallFile {
					continue
				}
				deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
				if err != nil {
					t.Fatal(err)
				}
				if deck.Problem.Features()&^readable != 0 {
					continue
				}
				if got, err := other.solve(t, deck.Problem); err != nil || !c.Matches(got, tolerance) {
					t.Errorf("%s: got %v, %v; want %v", c.Name, got, err, c.Objective)
					continue
				}
				agreed++
			}
			t.Logf("%d optima agree", agreed)
		})
	}
}
