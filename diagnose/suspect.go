package diagnose

import (
	"cmp"
	"context"
	"math"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/algebra"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
	"github.com/lpkit-go/lpkit/transform"
)

// SuspectKind says what looks wrong with a value.
type SuspectKind uint8

// The kinds of suspect.
const (
	// ArtificialInUse is a penalised column, of one row only, that is not zero.
	ArtificialInUse SuspectKind = iota
	// ColumnAtCap is a column at a bound far larger than the model's other limits.
	ColumnAtCap
	// RowAtCap is a row at such a limit.
	RowAtCap
	// HugeValue is a column whose value is far larger than any limit.
	HugeValue
)

// String returns "artificial", "column_at_cap", "row_at_cap" or "huge_value".
func (k SuspectKind) String() string {
	return [...]string{"artificial", "column_at_cap", "row_at_cap", "huge_value"}[k]
}

// A Suspect is a value in a solution that hints at a fault in the model.
type Suspect struct {
	Kind  SuspectKind
	Index int // of the column, or of the row for RowAtCap
	Name  string
	Line  int
	Value float64

	// Without is the verdict on the model with all artificials held at zero, for
	// an artificial, or with all caps lifted, for a cap. It is Failed if unknown.
	Without model.Status
}

const (
	// standingOut is how many times larger than all ordinary ones a cost must be to
	// pass for a penalty, or a limit for a cap.
	standingOut = 100
	// leastCap is the smallest limit that is taken for a cap.
	leastCap = 1000
	// leastSharedCap is the same for a row of several columns, which below that is
	// far more often a real resource.
	leastSharedCap = 1e6
	// hugeRatio is how many times larger than every limit a huge value is.
	hugeRatio = 1e6
)

// suspects returns what looks wrong in a feasible solution, largest first within
// each kind.
func (s *source) suspects(ctx context.Context, solution *model.Solution) []Suspect {
	found := slices.Concat(s.artificialsInUse(ctx, solution), s.atCaps(ctx, solution))
	if len(found) == 0 {
		largest := slices.Max(append(s.limitSizes(), 1))
		for j, value := range solution.Values {
			if math.Abs(value) > hugeRatio*largest {
				found = append(found, s.suspectColumn(HugeValue, j, value))
			}
		}
	}
	slices.SortStableFunc(found, func(a, b Suspect) int {
		return cmp.Or(cmp.Compare(a.Kind, b.Kind), cmp.Compare(math.Abs(b.Value), math.Abs(a.Value)))
	})
	return found
}

func (s *source) suspectColumn(kind SuspectKind, j int, value float64) Suspect {
	return Suspect{Kind: kind, Index: j, Name: algebra.ColumnName(s.Problem, j), Line: int(s.Columns[j].Line), Value: value}
}

// artificialsInUse knows an artificial by its name or by its outlandish cost.
func (s *source) artificialsInUse(ctx context.Context, solution *model.Solution) []Suspect {
	isPenalisedSlack := func(c *model.Column) bool {
		return len(c.Entries) == 1 && c.Lower == 0 && math.IsInf(c.Upper, 1) && s.Sense.Sign()*c.Cost > 0
	}
	ordinary := 0.0
	for j := range s.Columns {
		if c := &s.Columns[j]; !isPenalisedSlack(c) {
			ordinary = max(ordinary, math.Abs(c.Cost))
		}
	}
	var found []Suspect
	var artificials []int
	for j := range s.Columns {
		c := &s.Columns[j]
		outlandish := ordinary > 0 && math.Abs(c.Cost) >= standingOut*ordinary
		if isPenalisedSlack(c) && (outlandish || strings.HasPrefix(c.Name, transform.ArtificialPrefix)) {
			artificials = append(artificials, j)
			if solution.Values[j] > slack {
				found = append(found, s.suspectColumn(ArtificialInUse, j, solution.Values[j]))
			}
		}
	}
	return s.judgeWithout(ctx, found, func(p *model.Problem) {
		for _, j := range artificials {
			p.Columns[j].Upper = 0
		}
	})
}

// limitSizes returns the sizes of the finite limits and bounds, rising, each once.
func (s *source) limitSizes() []float64 {
	var sizes []float64
	for _, c := range conditionsOf(s.Problem) {
		if c.isLimit() && c.limit(s.Problem) != 0 {
			sizes = append(sizes, math.Abs(c.limit(s.Problem)))
		}
	}
	slices.Sort(sizes)
	return slices.Compact(sizes)
}

// atCaps takes for caps the limits above the highest wide gap in the sizes of
// limits, and any row that [transform.Cap] added.
func (s *source) atCaps(ctx context.Context, solution *model.Solution) []Suspect {
	threshold, below := math.Inf(1), 1.0
	for _, size := range s.limitSizes() {
		if size >= max(leastCap, standingOut*below) {
			threshold = size
		}
		below = size
	}
	caps := keep(conditionsOf(s.Problem), func(c condition) bool {
		if !c.isLimit() || c.kind == rowLimit && s.Rows[c.index].IsEquation() {
			return false
		}
		least := threshold
		if c.kind == rowLimit && len(s.terms[c.index]) > 1 {
			least = max(least, leastSharedCap)
		}
		return c.side.sign()*c.limit(s.Problem) >= least || c.kind == rowLimit && s.Rows[c.index].Name == transform.CapRow
	})
	var found []Suspect
	for _, c := range caps {
		switch limit := c.limit(s.Problem); {
		case c.kind == columnBound && isAt(solution.Values[c.index], limit):
			found = append(found, s.suspectColumn(ColumnAtCap, c.index, limit))
		case c.kind == rowLimit && isAt(solution.Activities[c.index], limit):
			found = append(found, Suspect{Kind: RowAtCap, Index: c.index, Name: algebra.RowName(s.Problem, c.index), Line: int(s.Rows[c.index].Line), Value: limit})
		}
	}
	return s.judgeWithout(ctx, found, func(p *model.Problem) {
		for _, c := range caps {
			if c.kind == rowLimit {
				setLimit(&p.Rows[c.index].Lower, &p.Rows[c.index].Upper, c.side, c.side.absent())
			} else {
				setLimit(&p.Columns[c.index].Lower, &p.Columns[c.index].Upper, c.side, c.side.absent())
			}
		}
	})
}

// judgeWithout gives some suspects the verdict on the model after an edit.
func (s *source) judgeWithout(ctx context.Context, suspects []Suspect, edit func(*model.Problem)) []Suspect {
	if len(suspects) == 0 {
		return nil
	}
	p := s.Clone()
	edit(p)
	if solution, err := solve.Solve(ctx, p, briefSearch); err == nil && solution.Status != model.Limit {
		for k := range suspects {
			suspects[k].Without = solution.Status
		}
	}
	return suspects
}

// isAt reports whether a value is at a finite limit, give or take slack.
func isAt(value, limit float64) bool {
	return isFinite(limit) && math.Abs(value-limit) <= slack*max(1, math.Abs(limit))
}
