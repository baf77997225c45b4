package modelio_test

import (
	"errors"
	"strconv"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
)

func TestCasesReadWithTheirWarningOrErrorLine(t *testing.T) {
	for _, folder := range []string{"dialects/mps", "dialects/lp", "dialects/tableau", "models/wild", "models/compressed"} {
		for _, c := range corpus.Cases(t, folder) {
			deck, err := modelio.ReadFile(c.Path, modelio.ReadOptions{})
			fault, _ := errors.AsType[*model.ParseError](err)
			switch {
			case c.Status == "error":
				if fault == nil || strconv.Itoa(fault.Line) != c.Stderr {
					t.Errorf("%s: got %v, want an error on line %s", c.Name, err, c.Stderr)
				}
			case err != nil:
				t.Error(err)
			case c.Stderr == "warn" && len(deck.Warnings) == 0:
				t.Errorf("%s: no warning", c.Name)
			case c.Stderr == "-" && folder == "dialects/mps" && len(deck.Warnings) > 0:
				t.Errorf("needless warnings: %v", deck.Warnings)
			}
		}
	}
}
