// Package console prints warnings, notes and progress.
package console

import (
	"errors"
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"github.com/urfave/cli/v2"
	"golang.org/x/term"

	"github.com/lpkit-go/lpkit/cmd/lpkit/internal/flags"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

// A Console prints messages and progress on standard error. With -v, progress
// is a log with a line for each report; otherwise it appears only on a
// terminal, as one line that is redrawn and finally wiped.
type Console struct {
	file                   *os.File
	quiet, verbose, strict bool
	start                  time.Time

	mutex sync.Mutex
	due   time.Duration // since start, of the next progress report
	drawn int           // width of the progress line on the terminal
}

const (
	logInterval    = 700 * time.Millisecond
	redrawInterval = 200 * time.Millisecond
	redrawDelay    = 500 * time.Millisecond // work shorter than this shows nothing
)

// New returns a console that writes to a file.
func New(file *os.File) *Console { return &Console{file: file, start: time.Now()} }

// Flags returns the flags that steer the console.
func (c *Console) Flags() []cli.Flag {
	return []cli.Flag{
		flags.Switch(&c.strict, "strict", "make warnings errors"),
		flags.Short("q", flags.Switch(&c.quiet, "quiet", "print no warnings, notes or progress")),
		flags.Short("v", flags.Switch(&c.verbose, "verbose", "log progress, on a terminal or not")),
	}
}

// IsStrict reports whether warnings are errors.
func (c *Console) IsStrict() bool { return c.strict }

// IsVerbose reports whether [Console.Log] prints.
func (c *Console) IsVerbose() bool { return c.verbose }

// Print writes a line whatever the flags say.
func (c *Console) Print(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.wipe()
	fmt.Fprintln(c.file, line)
}

// Remark writes a line unless -q is given.
func (c *Console) Remark(line string) {
	if !c.quiet {
		c.Print(line)
	}
}

// Note tells the user, unless -q is given, of something that is no fault.
func (c *Console) Note(format string, args ...any) {
	c.Remark("lpkit: note: " + fmt.Sprintf(format, args...))
}

// Warn prints warnings unless -q is given. With --strict they are an error.
func (c *Console) Warn(warnings ...model.Warning) error {
	if len(warnings) > 0 && c.strict {
		for _, warning := range warnings {
			c.Print(warning.String())
		}
		return errors.New("--strict makes a warning an error")
	}
	for _, warning := range warnings {
		c.Remark(warning.String())
	}
	return nil
}

// Log writes a line of progress that is never dropped, if -v is given.
func (c *Console) Log(format string, args ...any) {
	if c.verbose {
		c.Print(c.stamp(format, args...))
	}
}

func (c *Console) stamp(format string, args ...any) string {
	return fmt.Sprintf("%6.1fs  ", time.Since(c.start).Seconds()) + fmt.Sprintf(format, args...)
}

// Progress shows how long work is going, on a terminal or with -v. It drops
// lines that come too fast, so it may be called freely, from any goroutine.
func (c *Console) Progress(format string, args ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	now := time.Since(c.start)
	switch {
	case now < c.due:
	case c.verbose:
		c.due = now + logInterval
		fmt.Fprintln(c.file, c.stamp(format, args...))
	case !c.quiet && now >= redrawDelay:
		c.due = now + redrawInterval
		c.redraw(c.stamp(format, args...))
	}
}

// redraw replaces the progress line, cut so that it cannot wrap.
func (c *Console) redraw(line string) {
	columns, _, err := term.GetSize(int(c.file.Fd()))
	if err != nil {
		return // not a terminal
	}
	for runes := []rune(line); columns > 0 && report.Width(line) >= columns; line = string(runes) {
		runes = runes[:min(len(runes), columns)-1]
	}
	width := report.Width(line)
	fmt.Fprint(c.file, "\r", line, strings.Repeat(" ", max(c.drawn-width, 0)))
	c.drawn = width
}

// ClearProgress wipes the progress line, to make way for results.
func (c *Console) ClearProgress() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.wipe()
}

func (c *Console) wipe() {
	if c.drawn > 0 {
		fmt.Fprint(c.file, "\r", strings.Repeat(" ", c.drawn), "\r")
		c.drawn = 0
	}
}
