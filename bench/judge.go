package main

import (
	"fmt"
	"math"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/model"
)

// A grade says how an answer compares with the expected one.
type grade uint8

const (
	skipped grade = iota // the solver is not made for the model
	proved               // the expected status and objective
	stopped              // at the time limit, or at a local optimum, having claimed nothing false
	failed               // no answer
	wrong                // a claim that the expected answer contradicts
)

func (g grade) String() string {
	return [...]string{"skipped", "proved", "stopped", "failed", "wrong"}[g]
}

// judge grades an answer given in the model's own sense, and says what is wrong
// with it. The tolerance is relative to the larger of 1 and the optimum's size.
// An optimum may be worse than the known one by a further relative gap.
func judge(a answer, want corpus.Case, sense model.Sense, tolerance, gap float64) (grade, string) {
	// With no known optimum these comparisons are with NaN, and so false.
	slack := tolerance * max(1, math.Abs(want.Objective))
	gapSlack := gap * max(1, math.Abs(a.objective), math.Abs(want.Objective))
	pointTooGood := sense.Sign()*(want.Objective-a.objective) > slack
	boundTooTight := sense.Sign()*(a.bound-want.Objective) > slack+a.boundSlack
	hasPoint := !math.IsNaN(a.objective)
	switch {
	case a.status == model.Failed:
		return failed, "no answer"
	case boundTooTight:
		return wrong, fmt.Sprintf("bound %v cuts off the optimum %v", a.bound, want.Objective)
	case a.status == model.Limit || a.status == model.Local:
		if pointTooGood || hasPoint && want.Status == model.Infeasible.String() {
			return wrong, fmt.Sprintf("a point with objective %v cannot exist", a.objective)
		}
		return stopped, ""
	case a.status.String() != want.Status && want.Status != "open":
		return wrong, fmt.Sprintf("%s, but the model is %s", a.status, want.Status)
	case a.status == model.Optimal && !math.IsNaN(want.Objective) && (pointTooGood || !(math.Abs(a.objective-want.Objective) <= slack+gapSlack)):
		return wrong, fmt.Sprintf("objective %v, but the optimum is %v", a.objective, want.Objective)
	default:
		return proved, ""
	}
}
