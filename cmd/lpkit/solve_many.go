package main

import (
	"bufio"
	"cmp"
	"context"
	"fmt"
	"math"
	"runtime"
	"strings"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
	"github.com/lpkit-go/lpkit/model"
)

// A fileResult is how one of several files ended. It holds no model, so that
// results that wait for their turn take little memory.
type fileResult struct {
	answerJSON
	code exitCode
}

// errorStatus stands for the status of a file that could not be solved at all.
const errorStatus = "error"

// solveMany solves each operand, and prints the results in order as they end.
func solveMany(c *call) error {
	for _, flag := range []string{"write-solution", "write-basis"} {
		if c.flags.IsSet(flag) {
			return fmt.Errorf("--%s needs one model, not %d", flag, len(c.operands))
		}
	}
	var worst exitCode
	results := c.startJobs()
	printResult := c.resultPrinter()
	err := c.output(func(w *bufio.Writer) error {
		for k, pending := range results {
			result := <-pending
			worst = max(worst, result.code)
			c.console.clearProgress()
			if err := cmp.Or(printResult(w, k, result.answerJSON), w.Flush()); err != nil {
				return err
			}
		}
		return nil
	})
	if err != nil || worst == 0 {
		return err
	}
	return worst
}

// startJobs starts solving the operands, in order, and returns a channel for
// the result of each.
func (c *call) startJobs() []chan fileResult {
	results := make([]chan fileResult, len(c.operands))
	queue := make(chan int, len(c.operands))
	for k := range results {
		results[k] = make(chan fileResult, 1)
		queue <- k
	}
	close(queue)
	for range min(cmp.Or(c.flags.Int("jobs"), runtime.GOMAXPROCS(0)), len(results)) {
		go func() {
			for k := range queue {
				results[k] <- c.solveJob(c.operands[k])
			}
		}()
	}
	return results
}

func (c *call) solveJob(path string) fileResult {
	ctx, cancel := c.startClock()
	defer cancel()
	unsolved := answerJSON{File: displayName(path), Objective: report.Float(math.NaN())}
	if cause := context.Cause(c.untimed); cause != nil {
		unsolved.Status, unsolved.Reason = model.Limit.String(), cause.Error()
		return fileResult{unsolved, exitLimit}
	}
	detail := noDetail
	if c.flags.Bool("json") {
		detail = c.detail()
	}
	var result fileResult
	err := guard(func() error {
		a, err := c.solveFile(ctx, path)
		if err == nil {
			result = fileResult{a.json(detail), codeOf(verdict(a.Status))}
		}
		return err
	})
	if err != nil {
		c.console.print(message(err))
		unsolved.Status, unsolved.Reason = errorStatus, err.Error()
		return fileResult{unsolved, codeOf(err)}
	}
	return result
}

// resultPrinter returns a function that prints the kth file's line.
func (c *call) resultPrinter() func(w *bufio.Writer, k int, r answerJSON) error {
	switch {
	case c.flags.Bool("json"):
		return func(w *bufio.Writer, _ int, r answerJSON) error { return report.WriteJSON(w, r) }
	case c.flags.Bool("csv"):
		return printResultRecord
	}
	width := 0
	for _, path := range c.operands {
		width = max(width, report.Width(report.Printable(displayName(path))))
	}
	return func(w *bufio.Writer, _ int, r answerJSON) error {
		name, objective := report.Printable(r.File), ""
		if !math.IsNaN(float64(r.Objective)) {
			objective = number.Short(float64(r.Objective))
		}
		line := fmt.Sprintf("%s%*s  %-10s  %16s  %8.3f s", name, width-report.Width(name), "", r.Status, objective, r.Seconds)
		if r.Status == errorStatus {
			line = line[:strings.LastIndex(line, errorStatus)+len(errorStatus)]
		} else if r.Gap != nil && *r.Gap > 0 && r.Status != model.Optimal.String() && objective != "" {
			line += "  gap " + number.Digits(100*float64(*r.Gap), 3) + "%"
		}
		_, err := fmt.Fprintln(w, line)
		return err
	}
}

func printResultRecord(w *bufio.Writer, k int, r answerJSON) error {
	table := report.NewTable()
	if k == 0 {
		table = report.NewTable("file", "status", "objective", "bound", "gap", "nodes", "iterations", "seconds")
	}
	var bound, gap, nodes report.Cell
	if r.Nodes != nil {
		bound, gap, nodes = report.Number(float64(*r.Bound)), report.Number(float64(*r.Gap)), report.Int(*r.Nodes)
	}
	table.Add(report.Text(r.File), report.Text(r.Status), report.Number(float64(r.Objective)),
		bound, gap, nodes, report.Int(r.Iterations), report.Number(float64(r.Seconds)))
	return table.WriteCSV(w)
}
