package presolve_test

import (
	"math/rand/v2"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

func TestSetsIndicatorsAndSemiContinuousColumnsKeepTheirAnswers(t *testing.T) {
	eachCase(t, func(rng *rand.Rand) *model.Problem {
		features := model.Features(rng.Uint32()) & model.AnyDiscrete
		p := randomModel(rng, features, rng.IntN(2) == 0)
		boundIntegers(p)
		return p
	}, checkAgainstSolver)
}

func TestQuadraticModelsKeepTheirAnswers(t *testing.T) {
	eachCase(t, func(rng *rand.Rand) *model.Problem {
		return randomModel(rng, model.HasQuadraticObjective, rng.IntN(2) == 0)
	}, checkAgainstSolver)
}

func withSecondObjective(rng *rand.Rand, p *model.Problem) *model.Problem {
	objectives := []model.Objective{{Name: "first", Priority: 2, Weight: 1, Constant: 3}, {Name: "second", Priority: 1, Weight: 1}}
	for j := range p.Columns {
		if k := rng.IntN(4); k < len(objectives) {
			objectives[k].Terms = append(objectives[k].Terms, model.Term{Column: j, Value: float64(rng.IntN(7) - 3)})
		}
	}
	p.SetObjectives(objectives)
	return p
}

func TestSeveralObjectivesKeepTheirAnswers(t *testing.T) {
	eachCase(t, func(rng *rand.Rand) *model.Problem { return withSecondObjective(rng, randomModel(rng, 0, true)) }, checkAgainstSolver)
}
