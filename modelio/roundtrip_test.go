package modelio_test

import (
	"bytes"
	"flag"
	"fmt"
	"math/rand/v2"
	"os"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
)

var (
	cases = flag.Int("cases", 400, "random models to send through each format")
	whole = flag.Bool("whole", false, "use the large models of the corpus too")
)

// smallFile is the size up to which a corpus file is used without -whole.
const smallFile = 30_000

// everyOutput lists each format, plain and portable.
func everyOutput() (all []modelio.WriteOptions) {
	for format := modelio.MPS; format < modelio.Netlib; format++ {
		all = append(all, modelio.WriteOptions{Format: format})
	}
	return append(all, modelio.WriteOptions{Format: modelio.MPS, Portable: true},
		modelio.WriteOptions{Format: modelio.FixedMPS, Portable: true}, modelio.WriteOptions{Format: modelio.LP, Portable: true})
}

// roundTrip writes p and reads it back with no hint of the format. MPS and LP
// hold every model; another format may refuse, but must then write nothing.
func roundTrip(p *model.Problem, opts modelio.WriteOptions) (refused bool, err error) {
	var text bytes.Buffer
	if _, err := modelio.Write(&text, p, opts); err != nil {
		if opts.Format <= modelio.LP || text.Len() > 0 {
			return true, fmt.Errorf("refused after %d bytes: %w", text.Len(), err)
		}
		return true, nil
	}
	shown := text.Bytes()[:min(text.Len(), 2500)]
	deck, err := modelio.Read(&text, "copy", modelio.ReadOptions{})
	switch {
	case err != nil:
		return false, fmt.Errorf("%w\n%s", err, shown)
	case len(deck.Warnings) > 0:
		return false, fmt.Errorf("%v\n%s", deck.Warnings, shown)
	}
	// An objective or set with no name may be given one.
	if p.ObjectiveName == "" {
		deck.Problem.ObjectiveName = ""
	}
	for k := range min(len(p.SOS), len(deck.Problem.SOS)) {
		if p.SOS[k].Name == "" {
			deck.Problem.SOS[k].Name = ""
		}
	}
	if difference := modeltest.Difference(p, deck.Problem); difference != "" {
		return false, fmt.Errorf("%.600s\n%s", difference, shown)
	}
	return false, nil
}

func label(opts modelio.WriteOptions) string {
	if opts.Portable {
		return opts.Format.String() + "-portable"
	}
	return opts.Format.String()
}

func TestHostileModelsReadBackExactly(t *testing.T) {
	for _, opts := range everyOutput() {
		t.Run(label(opts), func(t *testing.T) {
			refusals := 0
			for seed := range *cases {
				refused, err := roundTrip(modeltest.Hostile(rand.New(rand.NewPCG(uint64(seed), 0))), opts)
				if err != nil {
					t.Fatalf("seed %d: %v", seed, err)
				}
				if refused {
					refusals++
				}
			}
			if t.Logf("%d of %d refused", refusals, *cases); refusals > *cases*3/4 {
				t.Errorf("%d of %d models are refused", refusals, *cases)
			}
		})
	}
}

func TestCorpusReadsBackExactly(t *testing.T) {
	models, refusals := 0, map[string]int{}
	for _, folder := range []string{
		"dialects/mps", "dialects/lp", "dialects/tableau", "textbook", "papers", "models/wild", "models/compressed",
		"models/netlib", "models/infeasible", "models/kennington", "models/miplib3", "models/qp",
	} {
		for _, c := range corpus.Cases(t, folder) {
			if info, err := os.Stat(c.Path); c.Status == "error" || err == nil && !*whole && info.Size() > smallFile {
				continue
			}
			deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
			if err != nil {
				t.Error(err)
				continue
			}
			models++
			for _, opts := range everyOutput() {
				refused, err := roundTrip(deck.Problem, opts)
				if err != nil {
					t.Errorf("%s as %s: %.700v", c.Path, label(opts), err)
				}
				if refused {
					refusals[label(opts)]++
				}
			}
		}
	}
	t.Logf("%d models; refusals: %v", models, refusals)
}
