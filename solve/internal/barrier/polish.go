package barrier

import (
	"context"
	"math"
)

const (
	// polishRounds bounds the guesses at the active set, and polishSteps the
	// Newton steps on one guess.
	polishRounds, polishSteps = 8, 4
	// polishPull ties a column that the active set leaves undetermined to its
	// interior value.
	polishPull = 1e-8
	// A polished point this accurate is taken even if the interior one is better.
	polishedEnough = 1e-10
	// polishSlack is how far a bound or a multiplier may be wrong before the
	// guess is changed.
	polishSlack = polishedEnough / 10
	// speck is a scaled value or dual that can only be rounding error.
	speck = 1e-14
)

// guessActive marks the bounds whose slack fell by a larger factor than their
// multiplier in the last step. Unlike a comparison of the two, this does not
// depend on units (El-Bakry, Tapia and Zhang, "A study of indicators").
func (w *walk) guessActive(active []bool) {
	at := w.at
	for k, b := range w.p.bounds {
		active[k] = w.d.s[k]/at.s[k] < w.d.z[k]/at.z[k]
		if k > 0 && active[k] && active[k-1] && w.p.bounds[k-1].column == b.column {
			active[k] = at.s[k] < at.s[k-1]
			active[k-1] = !active[k]
		}
	}
}

// polish replaces an interior point that has the given error with one that lies
// exactly on its active bounds and has no multiplier elsewhere. It guesses the
// active set, solves the equations that this leaves, and corrects the guess. It
// reports whether some guess was as good as the interior point.
func (w *walk) polish(ctx context.Context, active []bool, interior *point, interiorError float64) bool {
	fewest := len(active)
	for range polishRounds {
		w.at.copyFrom(interior)
		if w.solveOn(ctx, active) != nil {
			break
		}
		changed := w.revise(active)
		w.residuals.measure(w.p, w.at)
		worst := w.residuals.worst()
		if worst <= polishedEnough || changed == 0 && worst <= interiorError {
			return true
		}
		if changed == 0 || changed > 2*fewest+1 {
			break
		}
		fewest = min(fewest, changed)
	}
	return false
}

// solveOn moves the point to the optimum with the active bounds as equations and
// the others ignored. It leaves the reduced costs in the column residuals.
func (w *walk) solveOn(ctx context.Context, active []bool) error {
	p, at, r, system := w.p, w.at, w.residuals, w.system
	clear(at.z)
	clear(system.theta)
	for k, b := range p.bounds {
		if active[k] {
			at.x[b.column], system.theta[b.column] = b.limit, math.Inf(1)
		}
	}
	if err := system.factorize(ctx, regularisation{polishPull, polishPull, polishPull}); err != nil {
		return err
	}
	for step, last := 0, math.Inf(1); ; step++ {
		r.measure(p, at)
		copy(w.rhs[copy(w.rhs, r.column):], r.row)
		for j, theta := range system.theta {
			if theta > 0 {
				w.rhs[j] = 0
			}
		}
		size := norm(w.rhs)
		if step == polishSteps || !(size < last/2) || size == 0 {
			return nil
		}
		last = size
		system.allow(max(inexactShare*size, speck*(1+norm(r.columnSize))), max(inexactShare*size, speck*(1+norm(r.rowSize))))
		system.solve(w.d.xy, w.rhs)
		addScaled(at.xy, 1, w.d.xy)
	}
}

// revise completes the point with slacks and multipliers. It activates the bounds
// that are broken, releases those that pull the wrong way, and counts both.
func (w *walk) revise(active []bool) (changed int) {
	p, at, r := w.p, w.at, w.residuals
	for j, k := range p.variable {
		if k >= p.source.Columns() && w.system.theta[j] == 0 {
			at.y[p.a.Index[p.a.Start[j]]] = 0 // the row is slack
		}
	}
	for k, value := range at.xy {
		if math.Abs(value) < speck && (k >= len(at.x) || w.system.theta[k] == 0) {
			at.xy[k] = 0
		}
	}
	for k, b := range p.bounds {
		j := b.column
		slack, price := b.sign*(at.x[j]-b.limit), b.sign*r.column[j]
		at.s[k] = max(slack, 0)
		wrong := -slack*b.weight > polishSlack && w.system.theta[j] == 0
		if active[k] {
			at.z[k] = max(price, 0)
			wrong = (-price-noise*r.columnSize[j])*p.columnWeight[j] > polishSlack
		}
		if wrong {
			active[k] = !active[k]
			changed++
		}
	}
	return changed
}
