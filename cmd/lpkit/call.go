package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"os/signal"
	"sync"
	"sync/atomic"
	"syscall"
	"time"

	"github.com/lpkit-go/lpkit/internal/option"
	"github.com/lpkit-go/lpkit/model"
)

// A call is one run of a command.
type call struct {
	cmd      *command
	flags    *option.Line // the flags' values, by name
	operands []string

	// ctx ends at Ctrl-C or the time limit. Its parent, untimed, ends only at
	// Ctrl-C, for work that applies the limit to each of several models.
	ctx, untimed context.Context

	console *console

	stdinTaken atomic.Bool
	aborted    atomic.Bool  // the program is about to end: output must stop
	replacing  sync.RWMutex // read-locked while a temporary file exists
}

// runCall runs a command whose arguments have been parsed.
func runCall(cmd *command, flags *option.Line) error {
	c := &call{cmd: cmd, flags: flags, operands: flags.Operands}
	c.console = newConsole(os.Stderr, flags.Bool("quiet"), flags.Bool("verbose"))
	defer c.console.clearProgress()
	if err := c.checkSharedFlags(); err != nil {
		return err
	}
	untimed, interrupt := context.WithCancelCause(context.Background())
	defer interrupt(nil)
	c.untimed = untimed
	ctx, cancel := c.startClock()
	defer cancel()
	c.ctx = ctx
	signals := make(chan os.Signal, 2)
	signal.Notify(signals, os.Interrupt, syscall.SIGTERM)
	go c.watchSignals(signals, interrupt)
	return cmd.run(c)
}

// checkSharedFlags finds mistakes before the work is done, not after it.
func (c *call) checkSharedFlags() error {
	if c.flags.Bool("json") && c.flags.Bool("csv") {
		return errors.New("give --json or --csv, not both")
	}
	if limit := c.flags.Float64("time-limit"); limit < 0 {
		return fmt.Errorf("--time-limit needs 0 seconds or more, not %v", limit)
	}
	var readErr, writeErr error
	if c.cmd.shared&readsModel != 0 {
		_, readErr = c.readOptions()
	}
	if c.cmd.shared&hasFormat != 0 {
		_, writeErr = c.writeOptions()
	}
	return cmp.Or(readErr, writeErr, c.settleOutput())
}

// longestLimit is the time limit, in seconds, from which there is none: it is
// well within what a time.Duration holds.
const longestLimit = 1e9

// startClock returns a context that ends at Ctrl-C, or when --time-limit has
// passed from now.
func (c *call) startClock() (context.Context, context.CancelFunc) {
	seconds := c.flags.Float64("time-limit")
	if !c.flags.IsSet("time-limit") || seconds >= longestLimit {
		return context.WithCancel(c.untimed)
	}
	return context.WithTimeoutCause(c.untimed, time.Duration(seconds*float64(time.Second)), errTimeLimit)
}

// watchSignals ends the program at Ctrl-C, once any half-written file is gone.
// A command with a time limit is first asked to give its best so far, and it
// takes a second Ctrl-C to end that.
func (c *call) watchSignals(signals <-chan os.Signal, interrupt context.CancelCauseFunc) {
	<-signals
	if c.cmd.shared&timed != 0 {
		interrupt(errInterrupted)
		// Programs such as timeout signal the process and then its group, which
		// is one request and not two.
		const echo = 200 * time.Millisecond
		for first := time.Now(); time.Since(first) < echo; {
			<-signals
		}
	}
	c.aborted.Store(true)
	c.replacing.Lock()
	c.console.clearProgress()
	os.Exit(finish(os.Stderr, errInterrupted))
}

// note tells the user, unless -q is given, of something that is no fault.
func (c *call) note(format string, args ...any) {
	c.console.remark("lpkit: note: " + fmt.Sprintf(format, args...))
}

// warn prints warnings unless -q is given. With --strict they are an error.
func (c *call) warn(warnings ...model.Warning) error {
	if len(warnings) > 0 && c.flags.Bool("strict") {
		for _, warning := range warnings {
			c.console.print(warning.String())
		}
		return errors.New("--strict makes a warning an error")
	}
	for _, warning := range warnings {
		c.console.remark(warning.String())
	}
	return nil
}

// progress shows how long work is going, on a terminal or with -v. It drops
// lines that come too fast, so it may be called freely, from any goroutine.
func (c *call) progress(format string, args ...any) { c.console.progress(format, args...) }

// refuse returns an error that names the features of p that the command cannot
// handle, if it has any of them.
func (c *call) refuse(p *model.Problem, unsupported model.Features) error {
	if found := p.Features() & unsupported; found != 0 {
		return fmt.Errorf("%s does not support a model with %s", c.cmd.name, found)
	}
	return nil
}
