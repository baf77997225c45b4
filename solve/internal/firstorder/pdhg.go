package firstorder

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/internal/sparse"
	"github.com/lpkit-go/lpkit/solve/internal/form"
)

// PDHG runs the primal-dual hybrid gradient method on qp, whose limits must not
// cross. One application T of the method is a projected gradient step in x, and
// then one in y from the reflection of x. The iteration is Halpern's,
//
//	z ← (k+1)/(k+2)·(2T(z) − z) + 1/(k+2)·anchor,
//
// restarted at T(z) when the move T(z) − z has shrunk enough (Lu and Yang,
// "Restarted Halpern PDHG for linear programming"). Each restart adapts the step
// and the primal weight, which shares the step between x and y.
func PDHG(ctx context.Context, qp *form.QP, opts Options) Result {
	scaled := precondition(qp)
	s, watch := newHybrid(scaled), newMonitor(scaled, opts, hybridPatience)
	for rounds := 1; ; rounds++ {
		for range restartPeriod - 1 {
			if s.advance(); len(scaled.A.Index) > pollEntries && ctx.Err() != nil {
				break
			}
		}
		move := s.probe()
		if rounds%observePeriod == 0 || rounds < observePeriod || ctx.Err() != nil {
			if watch.observe(ctx, s.iterations, s.image.x, s.image.y) ||
				watch.wantsDrift() && watch.observeDrift(s.move.x, s.move.y) {
				return watch.finish()
			}
		}
		s.considerRestart(move)
	}
}

const (
	restartPeriod  = 40 // iterations between tests for a restart
	observePeriod  = 4  // tests for a restart between measurements of the error
	hybridPatience = 500_000
	pollEntries    = 100_000 // with more entries, every iteration looks at the context

	// A restart comes when the move has fallen to sufficientDecay of the first one;
	// or to necessaryDecay, and is rising; or after artificialShare of all iterations.
	sufficientDecay, necessaryDecay, artificialShare = 0.2, 0.8, 0.2

	// safeStep always converges, as A has a norm of at most 1. Only the part of A
	// that is off its bounds matters, so a restart tries stepGrowth times more, up
	// to a ceiling. If the move then grows by unstableGrowth, the run goes back to
	// its anchor, and the ceiling to stepRetreat of the step that failed.
	safeStep, stepGrowth, stepRetreat, firstCeiling = 0.998, 1.02, 0.85, 4.0
	unstableGrowth                                  = 2.0

	// A restart moves the weight this share of the way, in logarithms, to the
	// ratio of the distances that y and x have moved.
	weightSmoothing = 0.75
	// The weight changes by at most this factor at once, and stays within
	// weightRange of 1.
	weightJump, weightRange = 10, 1e8
)

type pair struct{ x, y []float64 }

func newPair(qp *form.ScaledQP) pair { return pair{nearestToZero(qp), make([]float64, qp.Rows())} }

func (z pair) copyFrom(other pair) {
	copy(z.x, other.x)
	copy(z.y, other.y)
}

// A hybrid is the state of the iteration.
type hybrid struct {
	qp    *form.ScaledQP
	byRow *sparse.Matrix

	// A column's step is that of the majorant Q ≤ diag(curvature), which is exact
	// for a separable Q.
	curvature, stride []float64
	reflection        float64 // 1 for a separable Q, else what the majorant allows

	z, anchor   pair
	image, move pair      // T(z) and T(z) − z, as of the last probe
	ahead       []float64 // 2T(x) − x
	slope       []float64 // c + Qx

	step, ceiling, weight float64
	iterations, age       int     // in all, and since the anchor
	first, last           float64 // the size of the move at the anchor, and at the last test
}

func newHybrid(qp *form.ScaledQP) *hybrid {
	n := qp.Columns()
	s := &hybrid{
		qp: qp, byRow: qp.A.Transpose(), curvature: make([]float64, n), stride: make([]float64, n), reflection: 1,
		z: newPair(qp), anchor: newPair(qp), image: newPair(qp), move: newPair(qp),
		ahead: make([]float64, n), slope: qp.Cost, step: safeStep, ceiling: firstCeiling, weight: 1,
	}
	if !qp.IsLinear() {
		s.slope = make([]float64, n)
	}
	for j := range n {
		index, value := qp.Q.Line(j)
		for e, i := range index {
			if s.curvature[j] += math.Abs(value[e]); int(i) != j {
				s.reflection = 0.5
			}
		}
	}
	s.begin()
	return s
}

// begin starts a run from the anchor with the present step and weight.
func (s *hybrid) begin() {
	for j, curvature := range s.curvature {
		s.stride[j] = 1 / (s.weight/s.step + curvature)
	}
	s.z.copyFrom(s.anchor)
	s.age = 0
	s.first = s.probe()
	s.last = s.first
}

// advance makes one iteration, and leaves T of the old z in the image.
func (s *hybrid) advance() {
	qp, n := s.qp, len(s.z.x)
	x, y := s.z.x, s.z.y
	if !qp.IsLinear() {
		for j := range x {
			s.slope[j] = qp.Cost[j] + qp.Q.Dot(j, x)
		}
	}
	pull := 1 / float64(s.age+2)
	ofImage, ofOld := (1-pull)*(1+s.reflection), (1-pull)*s.reflection
	slope, stride, lower, upper := s.slope[:n], s.stride[:n], qp.Lower[:n], qp.Upper[:n]
	image, ahead, anchor := s.image.x[:n], s.ahead[:n], s.anchor.x[:n]
	for j, old := range x {
		next := clamp(old-stride[j]*(slope[j]-qp.A.Dot(j, y)), lower[j], upper[j])
		image[j], ahead[j] = next, 2*next-old
		x[j] = ofImage*next - ofOld*old + pull*anchor[j]
	}
	m, sigma := len(y), s.step*s.weight
	lower, upper, image, anchor = qp.Lower[n:][:m], qp.Upper[n:][:m], s.image.y[:m], s.anchor.y[:m]
	for i, old := range y {
		shifted := s.byRow.Dot(i, ahead) - old*(1/sigma)
		next := sigma * (clamp(shifted, lower[i], upper[i]) - shifted)
		image[i] = next
		y[i] = ofImage*next - ofOld*old + pull*anchor[i]
	}
	s.iterations++
	s.age++
}

// probe advances, and returns the size of the move in the norm that the method
// never expands. It is NaN if the step is too long for that to be a norm.
func (s *hybrid) probe() float64 {
	s.move.copyFrom(s.z)
	s.advance()
	total := 0.0
	for i, old := range s.move.y {
		s.move.y[i] = s.image.y[i] - old
		total += s.move.y[i] * s.move.y[i] / (s.step * s.weight)
	}
	for j, old := range s.move.x {
		dx := s.image.x[j] - old
		if s.move.x[j] = dx; dx != 0 {
			total += dx * (dx/s.stride[j] + 2*s.qp.A.Dot(j, s.move.y))
		}
	}
	return math.Sqrt(total)
}

func (s *hybrid) considerRestart(move float64) {
	switch {
	case s.step > safeStep && !(move <= unstableGrowth*s.first):
		s.ceiling = max(safeStep, stepRetreat*s.step)
		s.step = s.ceiling
		s.begin()
	case move <= sufficientDecay*s.first, move <= necessaryDecay*s.first && move > s.last,
		float64(s.age) >= artificialShare*float64(s.iterations):
		s.reweigh()
		s.step = min(stepGrowth*s.step, s.ceiling)
		s.anchor.copyFrom(s.image)
		s.begin()
	default:
		s.last = move
	}
}

func (s *hybrid) reweigh() {
	ratio := distance(s.image.y, s.anchor.y) / distance(s.image.x, s.anchor.x)
	if math.IsNaN(ratio) {
		return
	}
	change := clamp(math.Pow(ratio/s.weight, weightSmoothing), 1/weightJump, weightJump)
	s.weight = clamp(s.weight*change, 1/weightRange, weightRange)
}
