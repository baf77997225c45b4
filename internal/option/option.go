// Package option declares the flags of a command, and parses a command line in
// which flags and operands come in any order.
//
// It stands in for a general command-line library because those link template
// and Markdown engines whose start-up costs more than solving a small model.
package option

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
)

// Kind is the type of a flag's value.
type Kind uint8

// The kinds of flag.
const (
	Switch Kind = iota // takes no value
	Text
	List // text that may be given many times; a comma does not divide it
	Number
	Whole
	Count // a whole number of 0 or more
)

// A Flag declares one flag.
type Flag struct {
	Name    string
	Short   string // one letter, or empty
	Kind    Kind
	Default string // its value when not given, as it would be typed
	Usage   string // a `WORD` in back quotes names the value
}

// A Line is a parsed command line. A flag that was not given, or that the
// command does not have, has its default or else the zero value.
type Line struct {
	Operands  []string
	WantsHelp bool

	flags []Flag
	given []setting
}

type setting struct{ name, value string }

// Parse sorts args into flags and operands, and checks each flag's name and the
// form of its value. Everything after "--" is an operand. With an error it still
// returns the line, so that help can be given.
func Parse(flags []Flag, args []string) (*Line, error) {
	line := &Line{flags: flags}
	var firstErr error
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			line.Operands, args = append(line.Operands, args...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			line.Operands = append(line.Operands, arg)
		case arg == "-h" || arg == "-help" || arg == "--help":
			line.WantsHelp = true
		default:
			rest, err := line.takeFlag(arg, args)
			args, firstErr = rest, cmp.Or(firstErr, err)
		}
	}
	return line, firstErr
}

// takeFlag records the flag that arg starts, and returns the arguments that
// remain after its value.
func (l *Line) takeFlag(arg string, args []string) (rest []string, err error) {
	typed, value, hasValue := strings.Cut(arg, "=")
	name := strings.TrimPrefix(typed[1:], "-")
	at := slices.IndexFunc(l.flags, func(f Flag) bool { return f.Name == name || f.Short == name && name != "" })
	if at < 0 {
		return args, fmt.Errorf("unknown flag %s%s", typed, match.List("flag", LongNames(l.flags)).Hint("--"+name))
	}
	flag := l.flags[at]
	switch {
	case hasValue:
	case flag.Kind == Switch:
		value = "true"
	case len(args) == 0:
		return nil, fmt.Errorf("%s needs a value", typed)
	default:
		value, args = args[0], args[1:]
	}
	if err := flag.Kind.check(value); err != nil {
		return args, fmt.Errorf("%s %w, not %q", typed, err, value)
	}
	l.Set(flag.Name, value)
	return args, nil
}

func (k Kind) check(value string) error {
	switch k {
	case Number:
		if x, err := strconv.ParseFloat(value, 64); err != nil || math.IsNaN(x) {
			return errors.New("needs a number")
		}
	case Whole:
		if _, err := strconv.Atoi(value); err != nil {
			return errors.New("needs a whole number")
		}
	case Count:
		if n, err := strconv.Atoi(value); err != nil || n < 0 {
			return errors.New("needs a whole number of 0 or more")
		}
	case Switch:
		if _, err := strconv.ParseBool(value); err != nil {
			return errors.New("takes no value but true or false")
		}
	}
	return nil
}

// LongNames returns the names of flags, with their dashes.
func LongNames(flags []Flag) []string {
	names := make([]string, len(flags))
	for k, flag := range flags {
		names[k] = "--" + flag.Name
	}
	return names
}

// Set gives a flag a value, as if it came last on the line.
func (l *Line) Set(name, value string) { l.given = append(l.given, setting{name, value}) }

// IsSet reports whether a flag was given.
func (l *Line) IsSet(name string) bool {
	return slices.ContainsFunc(l.given, func(s setting) bool { return s.name == name })
}

// Strings returns every value given to a flag, in order.
func (l *Line) Strings(name string) []string {
	var values []string
	for _, s := range l.given {
		if s.name == name {
			values = append(values, s.value)
		}
	}
	return values
}

// String returns the last value given to a flag.
func (l *Line) String(name string) string {
	if values := l.Strings(name); len(values) > 0 {
		return values[len(values)-1]
	}
	if at := slices.IndexFunc(l.flags, func(f Flag) bool { return f.Name == name }); at >= 0 {
		return l.flags[at].Default
	}
	return ""
}

// Bool returns the value of a Switch.
func (l *Line) Bool(name string) bool {
	value, _ := strconv.ParseBool(l.String(name)) // checked by Parse, or empty
	return value
}

// Float64 returns the value of a Number.
func (l *Line) Float64(name string) float64 {
	value, _ := strconv.ParseFloat(l.String(name), 64)
	return value
}

// Int returns the value of a Whole or a Count.
func (l *Line) Int(name string) int {
	value, _ := strconv.Atoi(l.String(name))
	return value
}
