package reduce

import (
	"fmt"

	"github.com/lpkit-go/lpkit/internal/algebra"
	"github.com/lpkit-go/lpkit/internal/number"
)

// A Rule is a kind of reduction.
type Rule uint8

// The rules. Those from BoundRounding on apply to discrete models only.
const (
	EmptyRow Rule = iota
	SingletonRow
	RedundantRow
	ForcingRow
	ParallelRow
	DependentRow
	TightRow
	FixedColumn
	EmptyColumn
	DualFixing
	DominatedColumn
	ParallelColumn
	SingletonColumn
	DoubletonEquation
	ImpliedFree
	BoundTightening
	BoundRounding
	LimitRounding
	CoefficientStrengthening
	Cancellation
	Stuffing
	Probing
	CliqueMerging
	RuleCount
)

// String returns the rule's name as users spell it.
func (r Rule) String() string {
	return [RuleCount]string{
		"empty-row", "singleton-row", "redundant-row", "forcing-row", "parallel-row", "dependent-row", "tight-row",
		"fixed-column", "empty-column", "dual-fixing", "dominated-column", "parallel-column", "singleton-column",
		"doubleton-equation", "implied-free", "bound-tightening",
		"bound-rounding", "limit-rounding", "coefficient-strengthening", "cancellation", "stuffing", "probing", "clique-merging",
	}[r]
}

// A Tally is what one rule has done.
type Tally struct{ Times, Rows, Columns int }

// A ledger decides whether a reduction may go ahead, and accounts for it.
type ledger struct {
	Options
	tallies [RuleCount]Tally
	made    int
	last    Rule // the rule at work
	before  size // of the program when it began
}

// admit reports whether a reduction may be made, and if so enters it. The
// reason is built only if someone is listening.
func (z *reducer) admit(rule Rule, reason func() string) bool {
	if z.log.Skip[rule] || z.stopped || z.wild {
		return false
	}
	z.log.settle(z.size)
	z.log.last = rule
	z.log.tallies[rule].Times++
	z.log.made++
	z.stopped = z.log.made == z.log.StopAfter
	if z.log.Explain != nil {
		z.log.Explain(rule, reason())
	}
	return true
}

// settle credits the rule at work with what has gone since it began.
func (l *ledger) settle(now size) {
	t := &l.tallies[l.last]
	t.Rows += l.before.rows - now.rows
	t.Columns += l.before.columns - now.columns
	l.before = now
}

func (z *reducer) rowName(i int32) string {
	return "row " + algebra.RowName(z.source, int(i))
}

func (z *reducer) columnName(j int32) string {
	return "column " + algebra.ColumnName(z.source, int(j))
}

func short(v float64) string { return number.Short(v + 0) }

func (v *interval) String() string { return fmt.Sprintf("[%s, %s]", short(v[lower]), short(v[upper])) }
