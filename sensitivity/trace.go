package sensitivity

import (
	"context"
)

// A stretch is an interval of one parameter, with the probe that describes it.
// If that is a support, the ends are solves too; otherwise only their points count.
type stretch struct{ from, to, fact *probe }

func (s stretch) width() float64 { return s.to.at.X - s.from.at.X }

func mark(t float64) *probe { return &probe{at: Point{X: t}} }

// A tracer follows g along one parameter from left to right. It strides ahead
// by a few pieces, and then closes the gap: where the supports on either side
// cross, g either meets them, which is a breakpoint, or has a new support.
// Short strides keep each solve a few pivots from the one before.
type tracer struct {
	o    *oracle
	emit func(stretch)

	held    stretch  // the last whole piece, kept back while the next may prove negligible
	current stretch  // the piece in hand, proved as far as current.to
	ahead   []*probe // supports to the right of that, the nearest last
	stride  float64
	end     float64 // there is no optimum to the right of this
	beyond  *probe  // the cut that shows so
}

// trace emits the stretches that tile the oracle's interval, in order.
func trace(ctx context.Context, o *oracle, emit func(stretch)) {
	const firstStride = 1.0 / 64 // of the interval
	low, high := o.box.low.X, o.box.high.X
	first, before := firstOptimum(ctx, o)
	if before != nil {
		emit(stretch{mark(low), first, before})
	}
	if first.outcome != isSupport {
		emit(stretch{first, mark(high), first})
		return
	}
	t := tracer{o: o, emit: emit, current: stretch{first, first, first}, stride: firstStride * (high - low), end: high}
	stop := t.run(ctx)
	t.finishPiece(ctx, nil)
	emit(t.held)
	switch {
	case stop != nil:
		emit(stretch{t.held.to, mark(high), stop})
	case t.end < high:
		emit(stretch{t.held.to, mark(high), t.beyond})
	}
}

// firstOptimum returns a probe at the left end of the domain, and the cut that
// rules out all before it. If the domain is empty, first is a cut placed at the
// start of the interval.
func firstOptimum(ctx context.Context, o *oracle) (first, before *probe) {
	for at := o.box.low; ; {
		first = o.probe(ctx, at, o.box.high)
		if first.outcome != isCut {
			return first, before
		}
		if first.f.X >= 0 || o.box.side(first.f, o.box.high) > 0 || at == o.box.high {
			first.at = o.box.low
			return first, nil
		}
		at, before = o.box.clamp(Point{X: root(first.f)}), first
	}
}

// root returns where a function of one parameter is zero, which is never -0.
func root(f Plane) float64 { return 0 - f.Constant/f.X }

// meeting returns where two supports cross, kept within an interval.
func meeting(p, q *probe, from, to Point) Point {
	if p.f.X == q.f.X {
		return from
	}
	return box{from, to}.clamp(Point{X: root(p.f.minus(q.f))})
}

// run goes to the end of the domain, or returns the probe that stopped it.
func (t *tracer) run(ctx context.Context) (stop *probe) {
	for stop == nil && (len(t.ahead) > 0 || t.current.to.at.X < t.end) {
		if len(t.ahead) == 0 {
			stop = t.strideAhead(ctx)
		} else {
			stop = t.closeGap(ctx)
		}
	}
	return stop
}

func (t *tracer) strideAhead(ctx context.Context) (stop *probe) {
	reached := t.current.to.at
	next := t.o.probe(ctx, Point{X: min(reached.X+t.stride, t.end)}, reached)
	switch next.outcome {
	case isSupport:
		t.ahead = append(t.ahead, next)
		t.stride *= 2
	case isCut:
		t.end, t.beyond = reached.X, next
		if t.o.box.side(next.f, reached) < 0 {
			t.end = root(next.f)
		}
	default:
		return next
	}
	return nil
}

func (t *tracer) closeGap(ctx context.Context) (stop *probe) {
	last := len(t.ahead) - 1
	next := t.ahead[last]
	if !next.above(t.current.fact) {
		t.current.to, t.ahead = next, t.ahead[:last]
		return nil
	}
	knot := t.within(ctx, meeting(t.current.fact, next, t.current.from.at, next.at), next.at)
	switch {
	case knot.outcome != isSupport:
		return knot
	case knot.above(t.current.fact) && knot.above(next):
		t.ahead = append(t.ahead, knot)
	default:
		t.current.to, t.ahead = knot, t.ahead[:last]
		t.current = stretch{from: t.finishPiece(ctx, next), to: next, fact: next}
	}
	return nil
}

// within probes a point between two that have an optimum, where a cut can only
// be a failure of the arithmetic.
func (t *tracer) within(ctx context.Context, at, toward Point) *probe {
	result := t.o.probe(ctx, at, toward)
	if result.outcome == isCut {
		return failure(at)
	}
	return result
}

// finishPiece takes the piece in hand, and returns the start of the one after
// it, whose support is next or nil. A support that was found at a breakpoint
// may touch g there alone, and its neighbours then share its piece.
func (t *tracer) finishPiece(ctx context.Context, next *probe) (start *probe) {
	const piecesPerStride = 2
	piece := t.current
	switch {
	case !t.negligible(piece, t.held.fact, next):
		if t.held.fact != nil {
			t.emit(t.held)
		}
		t.held = piece
		t.stride = piecesPerStride * piece.width()
	case t.held.fact == nil:
		return piece.from
	case next == nil:
		t.held.to = piece.to
	default:
		if knot := t.within(ctx, meeting(t.held.fact, next, piece.from.at, piece.to.at), next.at); knot.outcome == isSupport {
			t.held.to = knot
		}
	}
	return t.held.to
}

// negligible reports whether a piece has a neighbour, and is too narrow or
// rises too little above one to be told from it.
func (t *tracer) negligible(piece stretch, neighbours ...*probe) bool {
	middle := Point{X: piece.from.at.X + piece.width()/2}
	for _, n := range neighbours {
		if n != nil && (t.o.box.same(piece.from.at, piece.to.at) || !piece.fact.exceeds(&n.tally, middle)) {
			return true
		}
	}
	return false
}
