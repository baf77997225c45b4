package firstorder

import (
	"context"
	"math"

	"github.com/lpkit-go/lpkit/solve/internal/form"
)

// Game runs Wolfe's iteration on qp, whose limits must not cross. It treats
// min c·v, Gv ≥ b, v ≥ 0 with duals u ≥ 0 as a symmetric game:
//
//	v += Δt φ(v, Gᵀu − s·c)    u += Δt φ(u, s·b − Gv)    s += Δt max(0, c·v − u·b),
//
// where φ(held, gain) is the gain if that is positive, and otherwise is cut back
// to a share of it, as far as anything is held. For a QP, c is the gradient.
// Dividing all by s after each step keeps it at 1. The sum of the positive gains
// measures the distance from the optimum; whenever it falls below a threshold,
// the threshold and Δt are divided by four.
//
// Two things are added to Wolfe's scheme. Δt is halved if the threshold stays out
// of reach, since a step that is too long keeps the iterates on a wide orbit. And
// the mean of each stretch of the orbit is offered as an answer too.
func Game(ctx context.Context, qp *form.QP, opts Options) Result {
	scaled := precondition(qp)
	g, watch := newGame(scaled), newMonitor(scaled, opts, gamePatience)
	dt, threshold := firstStep/(1+g.curvature()), g.play(0)/shrinkage
	mean, samples := newPair(scaled), 0.0
	for steps, elapsed := 0, 0.0; ; steps++ {
		if steps%gamePeriod == 0 || len(scaled.A.Index) > pollEntries && ctx.Err() != nil {
			samples++
			blend(mean.x, g.x, 1/samples)
			blend(mean.y, g.y, 1/samples)
			if watch.observe(ctx, steps, g.x, g.y) || watch.observe(ctx, steps, mean.x, mean.y) || steps >= maxGameSteps {
				return watch.finish()
			}
		}
		switch elapsed += dt; {
		case g.play(dt) < threshold:
			threshold, dt, elapsed, samples = threshold/shrinkage, dt/shrinkage, 0, 0
		case elapsed > horizon:
			dt, elapsed, samples = dt/2, 0, 0
		}
	}
}

const (
	cutback   = 1.0 / 8
	firstStep = 0.25 // where A has a norm of at most 1
	shrinkage = 4
	horizon   = 2000 // the sum of Δt after which the threshold is out of reach

	gamePeriod   = 50 // steps between measurements of the error
	gamePatience = 500_000
	// The error falls about as the reciprocal of the steps, so the run never
	// stalls by itself.
	maxGameSteps = 10_000_000
)

// blend moves v a share of the way to w.
func blend(v, w []float64, share float64) {
	for k := range v {
		v[k] += share * (w[k] - v[k])
	}
}

// A stake is an element of v or u.
type stake struct {
	index      int     // of its column or row
	sign       float64 // with which it adds to x or y
	limit      float64 // for u, the limit that it enforces
	held, gain float64
}

// A game has x = origin + Σ sign·v, and a row of G for each finite limit that
// v ≥ 0 does not enforce.
type game struct {
	qp                 *form.ScaledQP
	origin             []float64
	moves, rows, boxes []stake // v; and u for the rows, and for the columns' second bounds

	free, x, y      []float64 // the point, before and after it is put within its bounds
	activity, price []float64
}

func newGame(qp *form.ScaledQP) *game {
	n, m := qp.Columns(), qp.Rows()
	g := &game{
		qp: qp, origin: nearestToZero(qp), free: make([]float64, n), x: make([]float64, n), y: make([]float64, m),
		activity: make([]float64, m), price: make([]float64, n),
	}
	for k := range n + m {
		for side, limit := range [...]float64{qp.Lower[k], qp.Upper[k]} {
			sign, finite := float64(1-2*side), !math.IsInf(limit, 0)
			switch {
			case k >= n && finite:
				g.rows = append(g.rows, stake{index: k - n, sign: sign, limit: limit})
			case k < n && limit != g.origin[k]:
				if g.moves = append(g.moves, stake{index: k, sign: -sign}); finite {
					g.boxes = append(g.boxes, stake{index: k, sign: sign, limit: limit})
				}
			}
		}
	}
	g.locate()
	return g
}

// curvature bounds the norm of Q.
func (g *game) curvature() float64 {
	largest := 0.0
	for j := range g.x {
		_, value := g.qp.Q.Line(j)
		sum := 0.0
		for _, v := range value {
			sum += math.Abs(v)
		}
		largest = max(largest, sum)
	}
	return largest
}

// locate derives the point, its activities and its reduced costs from the stakes.
func (g *game) locate() {
	qp := g.qp
	copy(g.free, g.origin)
	clear(g.y)
	clear(g.activity)
	for _, v := range g.moves {
		g.free[v.index] += v.sign * v.held
	}
	for _, u := range g.rows {
		g.y[u.index] += u.sign * u.held
	}
	for j, value := range g.free {
		g.x[j] = clamp(value, qp.Lower[j], qp.Upper[j])
		g.price[j] = qp.Cost[j] + qp.Q.Dot(j, g.free) - qp.A.Dot(j, g.y)
		qp.A.AddTo(g.activity, j, value)
	}
	for _, u := range g.boxes {
		g.price[u.index] -= u.sign * u.held
	}
}

// play makes one step, and returns the sum of the positive gains before it.
func (g *game) play(dt float64) float64 {
	var gap, total float64 // c·v − u·b is −Σ held·gain
	score := func(stakes []stake, level []float64) {
		for k := range stakes {
			s := &stakes[k]
			s.gain = s.sign * (s.limit - level[s.index])
			gap -= s.held * s.gain
			total += clamp(s.gain, 0, math.MaxFloat64)
		}
	}
	score(g.moves, g.price)
	score(g.rows, g.activity)
	score(g.boxes, g.free)
	gap = max(gap, 0)
	shrink := 1 / (1 + dt*gap)
	for _, stakes := range [...][]stake{g.moves, g.rows, g.boxes} {
		for k := range stakes {
			s := &stakes[k]
			if s.gain < 0 {
				s.gain *= cutback
			}
			s.held = clamp(s.held+dt*s.gain, 0, math.MaxFloat64) * shrink
		}
	}
	g.locate()
	return total + gap
}
