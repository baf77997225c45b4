package diagnose

import (
	"math"

	"github.com/lpkit-go/lpkit/internal/number"
)

const (
	// dust is the relative error that a solve and a few sums leave in a number.
	dust = 1e-13

	// Weights are made whole if some multiplier up to largestMultiplier does it
	// with none above largestWhole.
	largestMultiplier = 100
	largestWhole      = 10_000
)

// tidy returns the short decimal that is within dust of x, or else x.
func tidy(x float64) float64 {
	if short := number.Round(x, 9); math.Abs(short-x) <= dust*math.Abs(x) {
		return short
	}
	return x
}

// settle returns a + b, tidied, or zero if they cancel.
func settle(a, b float64) float64 {
	noise := dust * (math.Abs(a) + math.Abs(b))
	if math.Abs(a+b) <= noise {
		return 0
	}
	if short := number.Round(a+b, 9); math.Abs(short-(a+b)) <= noise {
		return short
	}
	return a + b
}

// scaleForReading multiplies nonzero values by a positive factor that makes them
// small whole numbers if it can, and otherwise makes the one at unit ±1.
func scaleForReading(values []float64, unit int) {
	smallest := math.Inf(1)
	for _, value := range values {
		smallest = min(smallest, math.Abs(value))
	}
	divisor := math.Abs(values[unit])
	for multiplier := 1.0; multiplier <= largestMultiplier; multiplier++ {
		if areWhole(values, smallest/multiplier) {
			divisor = smallest / multiplier
			break
		}
	}
	for k, value := range values {
		values[k] = tidy(value / divisor)
	}
}

func areWhole(values []float64, divisor float64) bool {
	for _, value := range values {
		size := math.Abs(value / divisor)
		if size > largestWhole || math.Abs(size-math.Round(size)) > dust*size {
			return false
		}
	}
	return true
}

// roundToward returns x in the given number of significant digits, erring in the
// direction of sign.
func roundToward(x, sign float64, digits int) float64 {
	short := number.Round(x, digits)
	if sign*(x-short) > dust*math.Abs(x) {
		lastDigit := math.Pow10(int(math.Floor(math.Log10(math.Abs(x)))) - digits + 1)
		return number.Round(short+sign*lastDigit, digits)
	}
	return short
}

// readingDigits is how many significant digits text gives a computed number.
const readingDigits = 6

// brief spells a computed number.
func brief(x float64) string {
	if size := math.Abs(x); size >= 1e5 && size < 1e15 {
		return number.Format(math.Round(x*10)/10 + 0)
	}
	return number.Short(number.Round(x, readingDigits))
}

// spellMove spells a number that replaces another, in enough digits to show the
// change, and never short of it.
func spellMove(from, to float64) string {
	const changeDigits = 3
	if to == 0 || from == to || !isFinite(from) || !isFinite(to) {
		return number.Short(to)
	}
	shared := int(math.Log10(math.Abs(to)) - math.Log10(math.Abs(to-from)))
	whole := int(math.Log10(math.Abs(to))) + 1
	digits := min(15, max(readingDigits, whole, shared+changeDigits))
	return number.Format(roundToward(to, math.Copysign(1, to-from), digits))
}
