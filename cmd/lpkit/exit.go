package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"runtime"
	"runtime/debug"
	"strconv"
	"syscall"

	"github.com/lpkit-go/lpkit/model"
)

// An exitCode is the status that the program ends with. Returned as an error,
// it ends the program with no further message. Any other error ends it with
// its message and exitUsage, unless [exitCode.because] gave it another code.
type exitCode int

const (
	exitNegative   exitCode = 1 // a negative finding: models differ, a solution is rejected
	exitUsage      exitCode = 2 // bad usage, or input that cannot be read or is not supported
	exitInfeasible exitCode = 3
	exitUnbounded  exitCode = 4
	exitLimit      exitCode = 5
	exitFailed     exitCode = 6 // numerical failure, an answer that failed its check, or a bug

	// exitClosedPipe is what a shell reports for death by SIGPIPE, which is how
	// the program ends on a closed pipe unless that signal is ignored.
	exitClosedPipe exitCode = 141
)

func (code exitCode) Error() string { return "exit status " + strconv.Itoa(int(code)) }

// because returns an error that prints a message and ends with this code.
func (code exitCode) because(format string, args ...any) error {
	return &codedError{code, fmt.Errorf(format, args...)}
}

type codedError struct {
	code exitCode
	err  error
}

func (e *codedError) Error() string { return e.err.Error() }
func (e *codedError) Unwrap() error { return e.err }

// The causes for which a call's context ends.
var (
	errInterrupted = exitLimit.because("interrupted")
	errTimeLimit   = exitLimit.because("stopped at the time limit")
)

// verdict returns the exit code of a solver's status as an error that prints
// nothing, or nil if the status is an optimum.
func verdict(status model.Status) error {
	switch status {
	case model.Optimal, model.Local:
		return nil
	case model.Infeasible:
		return exitInfeasible
	case model.Unbounded:
		return exitUnbounded
	case model.Limit:
		return exitLimit
	default:
		return exitFailed
	}
}

// needOptimum returns nil if s is an optimum, and otherwise the error of a
// command that cannot go on without one.
func needOptimum(s *model.Solution) error {
	code, failed := errors.AsType[exitCode](verdict(s.Status))
	switch {
	case !failed:
		return nil
	case s.Status == model.Infeasible || s.Status == model.Unbounded:
		return code.because("the model is %s, so it has no optimum; \"lpkit why\" explains", s.Status)
	case s.Reason != "":
		return code.because("no optimum was found: %s", s.Reason)
	default:
		return code.because("no optimum was found: the status is %s", s.Status)
	}
}

// codeOf returns the exit code that an error calls for.
func codeOf(err error) exitCode {
	if code, ok := errors.AsType[exitCode](err); ok {
		return code
	}
	if coded, ok := errors.AsType[*codedError](err); ok {
		return coded.code
	}
	switch {
	case err == nil:
		return 0
	case isClosedPipe(err):
		return exitClosedPipe
	case errors.Is(err, context.Canceled), errors.Is(err, context.DeadlineExceeded):
		return exitLimit
	default:
		return exitUsage
	}
}

func isClosedPipe(err error) bool {
	if runtime.GOOS == "windows" {
		const brokenPipe, noData = syscall.Errno(109), syscall.Errno(232)
		return errors.Is(err, brokenPipe) || errors.Is(err, noData)
	}
	return errors.Is(err, syscall.EPIPE)
}

// finish prints what an error has to say, and returns the exit code.
func finish(stderr io.Writer, err error) int {
	code := codeOf(err)
	if _, silent := errors.AsType[exitCode](err); err != nil && !silent && code != exitClosedPipe {
		fmt.Fprintln(stderr, message(err))
	}
	return int(code)
}

// message returns the text by which an error is shown.
func message(err error) string {
	if place, ok := errors.AsType[*model.ParseError](err); ok && place.Error() == err.Error() {
		return err.Error() // FILE:LINE leads, for editors to jump to
	}
	switch {
	case errors.Is(err, context.Canceled):
		err = errInterrupted
	case errors.Is(err, context.DeadlineExceeded):
		err = errTimeLimit
	}
	return "lpkit: " + err.Error()
}

// guard runs work, and turns a panic into an error. Every goroutine that a
// command starts runs under it.
func guard(work func() error) (err error) {
	defer func() {
		if cause := recover(); cause != nil {
			err = exitFailed.because("internal error: %v\nThis is a bug in lpkit %s. Please report it with the model and this trace:\n%s",
				cause, version, debug.Stack())
		}
	}()
	return work()
}
