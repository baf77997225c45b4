package main

import (
	"fmt"
	"os"
	"strings"
	"sync"
	"time"

	"golang.org/x/term"

	"github.com/lpkit-go/lpkit/internal/report"
)

// A console prints messages and progress on standard error. With -v, progress
// is a log with a line for each report; otherwise it appears only on a
// terminal, as one line that is redrawn and finally wiped.
type console struct {
	file           *os.File
	quiet, verbose bool
	start          time.Time

	mutex sync.Mutex
	due   time.Duration // since start, of the next progress report
	drawn int           // width of the progress line on the terminal
}

const (
	logInterval    = time.Second
	redrawInterval = 200 * time.Millisecond
	redrawDelay    = 500 * time.Millisecond // work shorter than this shows nothing
)

func newConsole(file *os.File, quiet, verbose bool) *console {
	c := &console{file: file, quiet: quiet, verbose: verbose, start: time.Now()}
	if !verbose {
		c.due = redrawDelay
	}
	return c
}

// print writes a line whatever the flags say.
func (c *console) print(line string) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.wipe()
	fmt.Fprintln(c.file, line)
}

// remark writes a line unless -q is given.
func (c *console) remark(line string) {
	if !c.quiet {
		c.print(line)
	}
}

// log writes a line of progress that is never dropped, if -v is given.
func (c *console) log(format string, args ...any) {
	if c.verbose {
		c.print(c.stamp(format, args...))
	}
}

func (c *console) stamp(format string, args ...any) string {
	return fmt.Sprintf("%6.1fs  ", time.Since(c.start).Seconds()) + fmt.Sprintf(format, args...)
}

func (c *console) progress(format string, args ...any) {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	now := time.Since(c.start)
	switch {
	case now < c.due:
	case c.verbose:
		c.due = now + logInterval
		fmt.Fprintln(c.file, c.stamp(format, args...))
	case !c.quiet:
		c.due = now + redrawInterval
		c.redraw(c.stamp(format, args...))
	}
}

// redraw replaces the progress line, cut so that it cannot wrap.
func (c *console) redraw(line string) {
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

// clearProgress wipes the progress line, to make way for results.
func (c *console) clearProgress() {
	c.mutex.Lock()
	defer c.mutex.Unlock()
	c.wipe()
}

func (c *console) wipe() {
	if c.drawn > 0 {
		fmt.Fprint(c.file, "\r", strings.Repeat(" ", c.drawn), "\r")
		c.drawn = 0
	}
}
