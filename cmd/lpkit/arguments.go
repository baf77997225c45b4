package main

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/urfave/cli/v2"

	"github.com/lpkit-go/lpkit/internal/match"
)

// arguments is a command line sorted into flags and operands, which users may
// mix in any order but package cli may not.
type arguments struct {
	flags     []string // each as --name or --name=value, under its main name
	operands  []string
	wantsHelp bool
}

// splitArguments sorts args, and checks each flag's name and the form of its
// value. Everything after "--" is an operand.
func splitArguments(flags []cli.Flag, args []string) (arguments, error) {
	var line arguments
	var firstErr error
	for len(args) > 0 {
		arg := args[0]
		args = args[1:]
		switch {
		case arg == "--":
			line.operands, args = append(line.operands, args...), nil
		case arg == "-" || !strings.HasPrefix(arg, "-"):
			line.operands = append(line.operands, arg)
		case arg == "-h" || arg == "-help" || arg == "--help":
			line.wantsHelp = true
		default:
			flag, rest, err := takeFlag(flags, arg, args)
			line.flags, args, firstErr = append(line.flags, flag), rest, cmp.Or(firstErr, err)
		}
	}
	return line, firstErr
}

// takeFlag returns the standard form of the flag that arg starts, and the
// arguments that remain after its value.
func takeFlag(flags []cli.Flag, arg string, args []string) (standard string, rest []string, err error) {
	typed, value, hasValue := strings.Cut(arg, "=")
	name := strings.TrimPrefix(typed[1:], "-")
	at := slices.IndexFunc(flags, func(f cli.Flag) bool { return slices.Contains(f.Names(), name) })
	if at < 0 {
		return "", args, fmt.Errorf("unknown flag %s%s", typed, match.List("flag", longNames(flags)).Hint("--"+name))
	}
	flag := flags[at]
	standard = "--" + flag.Names()[0]
	if !hasValue {
		if !describeFlag(flag).takesValue() {
			return standard, args, nil
		}
		if len(args) == 0 {
			return "", nil, fmt.Errorf("%s needs a value", typed)
		}
		value, args = args[0], args[1:]
	}
	if value, err = standardValue(flag, value); err != nil {
		return "", args, fmt.Errorf("%s %w, not %q", typed, err, value)
	}
	return standard + "=" + value, args, nil
}

// standardValue checks a value against its flag's type. It strips the leading
// zeros of a whole number, which package flag would take for octal.
func standardValue(flag cli.Flag, value string) (string, error) {
	switch flag.(type) {
	case *cli.Float64Flag:
		if x, err := strconv.ParseFloat(value, 64); err != nil || math.IsNaN(x) {
			return value, errors.New("needs a number")
		}
	case *cli.IntFlag, *cli.Int64Flag:
		n, err := strconv.ParseInt(value, 10, 64)
		if err != nil {
			return value, errors.New("needs a whole number")
		}
		return strconv.FormatInt(n, 10), nil
	case *cli.UintFlag, *cli.Uint64Flag:
		n, err := strconv.ParseUint(value, 10, 64)
		if err != nil {
			return value, errors.New("needs a whole number of 0 or more")
		}
		return strconv.FormatUint(n, 10), nil
	case *cli.BoolFlag:
		if _, err := strconv.ParseBool(value); err != nil {
			return value, errors.New("takes no value but true or false")
		}
	}
	return value, nil
}

func longNames(flags []cli.Flag) []string {
	names := make([]string, len(flags))
	for k, flag := range flags {
		names[k] = "--" + flag.Names()[0]
	}
	return names
}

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
