package main

import (
	"bufio"
	"cmp"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/modelio"
)

// Text for people lists up to longList items whole. Of more, it shows a sample
// of at least shortList, and says how to see the rest.
const (
	longList  = 50
	shortList = 20
)

// forms are the ways in which a report can be written. Only the one that the
// flags ask for is called.
type forms struct {
	text func(w *bufio.Writer) error
	json func() any           // a struct whose numbers are report.Float
	csv  func() *report.Table // for a command with hasCSV
}

// report writes a report to standard output, or to the file of -o.
func (c *call) report(f forms) error {
	return c.output(func(w *bufio.Writer) error {
		switch {
		case c.flags.Bool("json"):
			return report.WriteJSON(w, f.json())
		case c.flags.Bool("csv"):
			return f.csv().WriteCSV(w)
		default:
			return f.text(w)
		}
	})
}

// writeTables writes the tables that have rows, with a blank line between them.
func writeTables(w *bufio.Writer, tables ...*report.Table) error {
	separator := ""
	for _, table := range tables {
		if table.Len() == 0 {
			continue
		}
		w.WriteString(separator)
		if err := table.WriteText(w); err != nil {
			return err
		}
		separator = "\n"
	}
	return nil
}

// filter reads a model, and writes what change makes of it.
func (c *call) filter(change func(*model.Problem) (*model.Problem, error)) error {
	p, err := c.readModel()
	if err != nil {
		return err
	}
	q, err := change(p)
	if err != nil {
		return err
	}
	return c.writeChanged(p, q)
}

// writeChanged writes the model q that a filter has made from p. Its meaning has
// changed, so any trail is dropped, with a note.
func (c *call) writeChanged(p, q *model.Problem) error {
	if len(p.Trail) > 0 {
		c.note("%s changes the model, so its trail back to the original is dropped", c.cmd.name)
	}
	bare := *q
	bare.Trail = nil
	return c.writeModel(&bare)
}

// writeModel writes a model as it is, in the format that the flags ask for.
func (c *call) writeModel(p *model.Problem) error {
	opts, err := c.writeOptions()
	if err != nil {
		return err
	}
	if c.flags.Bool("strict") {
		// A pipe cannot take back what it was given, so look for warnings first.
		warnings, err := modelio.Write(io.Discard, p, opts)
		if err := cmp.Or(err, c.warn(warnings...)); err != nil {
			return err
		}
	}
	var warnings []model.Warning
	err = c.output(func(w *bufio.Writer) (err error) {
		warnings, err = modelio.Write(w, p, opts)
		return err
	})
	if err != nil {
		return err
	}
	return c.warn(warnings...)
}

func (c *call) writeOptions() (modelio.WriteOptions, error) {
	format, err := c.format("to")
	if format == modelio.Auto {
		format = modelio.FormatOf(c.flags.String("output"))
	}
	return modelio.WriteOptions{Format: format, Portable: c.flags.Bool("portable"), Limits: c.limits()}, err
}

// settleOutput checks that the folder of -o exists, and takes a report's form
// from the file's ending if no flag gives one.
func (c *call) settleOutput() error {
	path := c.flags.String("output")
	if path == "" {
		return nil
	}
	if _, err := os.Stat(filepath.Dir(path)); err != nil {
		return writeFailure(path, err)
	}
	if c.flags.IsSet("json") || c.flags.IsSet("csv") || c.cmd.shared&hasFormat != 0 {
		return nil
	}
	switch {
	case c.cmd.shared&hasJSON != 0 && strings.EqualFold(filepath.Ext(path), ".json"):
		c.flags.Set("json", "true")
	case c.cmd.shared&hasCSV != 0 && modelio.FormatOf(path) == modelio.CSV:
		c.flags.Set("csv", "true")
	}
	return nil
}

// output gives write the command's destination: standard output, or the file
// of -o. Write need not check each print, since the writer keeps its first error.
func (c *call) output(write func(w *bufio.Writer) error) error {
	return c.writeFile(cmp.Or(c.flags.String("output"), standardStream), write)
}

// writeFile is output for a named file, or standard output for "-". A file is
// compressed as its ending says, and replaced only if all is written.
func (c *call) writeFile(path string, write func(w *bufio.Writer) error) error {
	c.console.clearProgress()
	fill := func(destination io.Writer) error {
		w := bufio.NewWriterSize(abortable{destination, c}, 1<<16)
		if err := write(w); err != nil {
			return err
		}
		return w.Flush()
	}
	if path == standardStream {
		return writeFailure("standard output", fill(os.Stdout))
	}
	if info, err := os.Stat(path); err != nil || info.Mode().IsRegular() {
		c.replacing.RLock()
		defer c.replacing.RUnlock()
	}
	return writeFailure(path, modelio.ReplaceFile(path, fill))
}

// writeFailure says of a system's error what could not be written.
func writeFailure(name string, err error) error {
	if failure, ok := errors.AsType[*os.PathError](err); ok {
		return fmt.Errorf("cannot write %s: %w", name, failure.Err)
	}
	return err
}

// An abortable writer fails once its call is aborted, so that Ctrl-C need not
// wait for the end of a long file.
type abortable struct {
	w io.Writer
	c *call
}

func (a abortable) Write(data []byte) (int, error) {
	if a.c.aborted.Load() {
		return 0, exitLimit // the message is left to watchSignals
	}
	return a.w.Write(data)
}
