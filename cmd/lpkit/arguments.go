package main

import (
	"fmt"
	"math"
	"slices"
	"strings"
)

// choice returns the position among the choices of a flag's value, or -1 if the
// flag is not given.
func (c *call) choice(flag string, choices ...string) (int, error) {
	if !c.flags.IsSet(flag) {
		return -1, nil
	}
	value := c.flags.String(flag)
	if at := slices.Index(choices, strings.ToLower(value)); at >= 0 {
		return at, nil
	}
	return -1, fmt.Errorf("--%s takes %s, not %q", flag, alternatives(choices), value)
}

// alternatives lists words as "a, b or c".
func alternatives(words []string) string {
	last := len(words) - 1
	if last < 1 {
		return strings.Join(words, "")
	}
	return strings.Join(words[:last], ", ") + " or " + words[last]
}

// nonNegative returns the value of a number flag that must be finite and at
// least zero.
func (c *call) nonNegative(flag string) (float64, error) {
	value := c.flags.Float64(flag)
	if value < 0 || math.IsInf(value, 0) {
		return 0, fmt.Errorf("--%s needs a finite number of 0 or more, not %v", flag, value)
	}
	return value, nil
}

// tolerance returns the value of a flag that must lie strictly between 0 and 1,
// or 0, which stands for the default, if it is not given.
func (c *call) tolerance(flag string) (float64, error) {
	value := c.flags.Float64(flag)
	if c.flags.IsSet(flag) && (value <= 0 || value >= 1) {
		return 0, fmt.Errorf("--%s needs a number above 0 and below 1, not %v", flag, value)
	}
	return value, nil
}
