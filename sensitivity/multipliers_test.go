package sensitivity

import (
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

func TestMultipliersAgreeWithSimplex(t *testing.T) {
	forSeededModels(t, func(t *testing.T, rng *rand.Rand, p *model.Problem) {
		var opts MultiplierOptions
		if rng.IntN(2) == 0 {
			for range p.Rows {
				opts.Guess = append(opts.Guess, 5*rng.NormFloat64())
			}
		}
		var stages []Stage
		opts.Adjusted = func(s Stage) { stages = append(stages, s) }
		s, err := Multipliers(t.Context(), p, opts)
		if err != nil {
			t.Fatal(err)
		}
		claim{status: s.Status, objective: s.Objective}.check(t, p)
		for k := 1; k < len(stages); k++ {
			if stages[k].Weight <= stages[k-1].Weight || p.Sense.Sign()*(stages[k].Objective-stages[k-1].Objective) >= 0 {
				t.Errorf("stage %+v follows %+v", stages[k], stages[k-1])
			}
		}
		if s.Status == model.Optimal && len(stages) > 0 && !near(stages[len(stages)-1].Objective, s.Objective, 1e-9) {
			t.Errorf("the stages end at %v, short of %v", stages[len(stages)-1].Objective, s.Objective)
		}
	})
}
