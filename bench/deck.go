package main

import (
	"bufio"
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"strings"

	"github.com/lpkit-go/lpkit/internal/report"
)

const (
	entriesPerColumn = 5
	columnsPerRow    = 5
)

func timeDeck(ctx context.Context, out io.Writer, scratch string, args []string) error {
	flags := flag.NewFlagSet("bench deck", flag.ContinueOnError)
	columns := flags.Int("columns", 1_000_000, "in the deck, each with five entries")
	repeats := flags.Int("repeats", 3, "runs of each step, of which the median counts")
	keep := flags.String("o", "", "only write the deck, to this `file`")
	lpkit := flags.String("lpkit", "", lpkitFlagUsage)
	if _, err := parseFlags(flags, args, 0); err != nil {
		return err
	}
	if *columns < entriesPerColumn*columnsPerRow || *repeats < 1 {
		return fmt.Errorf("-columns must be at least %d, and -repeats at least 1", entriesPerColumn*columnsPerRow)
	}
	deck := cmp.Or(*keep, filepath.Join(scratch, "deck.mps"))
	size, err := createDeck(deck, *columns)
	if err != nil {
		return err
	}
	fmt.Fprintf(out, "The deck has %d columns and %d entries in %.0f MB.\n", *columns, *columns*entriesPerColumn, megabytes(size))
	if *keep != "" {
		return nil
	}
	program, err := findLpkit(ctx, *lpkit, scratch)
	if err != nil {
		return err
	}
	return timeSteps(ctx, out, deckSteps(program, deck, scratch), *repeats)
}

// A step is a command line to time. The first is the yardstick of the others.
type step struct {
	label string
	line  []string
}

func deckSteps(lpkit, deck, scratch string) []step {
	asLP := filepath.Join(scratch, "copy.lp")
	steps := []step{
		{"lpkit: read MPS", []string{lpkit, "stats", "--strict", deck}},
		{"lpkit: read MPS, write MPS", []string{lpkit, "convert", deck, "-o", filepath.Join(scratch, "copy.mps")}},
		{"lpkit: read MPS, write LP", []string{lpkit, "convert", deck, "-o", asLP}},
		{"lpkit: read LP", []string{lpkit, "stats", "--strict", asLP}},
	}
	if _, err := exec.LookPath("clp"); err == nil {
		steps = append(steps, step{"clp: read MPS", []string{"clp", "-import", deck}})
	}
	return steps
}

func timeSteps(ctx context.Context, out io.Writer, steps []step, repeats int) error {
	runs := make([][]measurement, len(steps))
	for range repeats {
		for k, s := range steps {
			m, err := mustSucceed(ctx, s.line...)
			if err != nil {
				return err
			}
			if strings.Contains(m.stdout, "errors on input") { // clp exits with 0 whatever happens
				return fmt.Errorf("%s: %s", s.label, m.stdout)
			}
			runs[k] = append(runs[k], m)
		}
	}
	table := report.NewTable("step", "seconds", "CPU seconds", "peak MB", "times the first")
	first := median(runs[0])
	for k, s := range steps {
		m := median(runs[k])
		table.Add(report.Text(s.label), rounded(m.wall.Seconds()), rounded(m.cpu.Seconds()),
			rounded(megabytes(m.peakBytes)), rounded(m.wall.Seconds()/first.wall.Seconds()))
	}
	return table.WriteText(out)
}

// createDeck writes the deck to a file, and returns its size.
func createDeck(path string, columns int) (int64, error) {
	file, err := os.Create(path)
	if err != nil {
		return 0, err
	}
	w := bufio.NewWriterSize(file, 1<<16)
	writeDeck(w, columns)
	flushErr := w.Flush()
	size, err := file.Seek(0, io.SeekCurrent)
	return size, errors.Join(flushErr, err, file.Close())
}

// writeDeck writes a seeded LP in the fixed layout, two entries to a card, as
// most programs do. Each column takes one row at random from each fifth of the
// rows, so that looking up their names misses the cache as in a real model.
func writeDeck(w *bufio.Writer, columns int) {
	rng := rand.New(rand.NewPCG(1, 1))
	value := func() float64 { return float64(1+rng.IntN(9_999_999)) / 1e4 }
	rows := columns / columnsPerRow
	w.WriteString("NAME          BIGDECK\nROWS\n N  COST\n")
	for i := range rows {
		fmt.Fprintf(w, " %c  R%07d\n", "LLGE"[i%4], i)
	}
	w.WriteString("COLUMNS\n")
	band := rows / entriesPerColumn
	for j := range columns {
		row := func(k int) int { return k*band + rng.IntN(band) }
		fmt.Fprintf(w, "    C%07d  COST      %12.4f   R%07d  %12.4f\n", j, value(), row(0), value())
		for k := 1; k < entriesPerColumn; k += 2 {
			fmt.Fprintf(w, "    C%07d  R%07d  %12.4f   R%07d  %12.4f\n", j, row(k), value(), row(k+1), -value())
		}
	}
	w.WriteString("RHS\n")
	for i := range rows {
		fmt.Fprintf(w, "    RHS       R%07d  %12.4f\n", i, value())
	}
	w.WriteString("BOUNDS\n")
	for j := 0; j < columns; j += 10 {
		fmt.Fprintf(w, " UP BOUND     C%07d  %12.4f\n", j, value())
	}
	w.WriteString("ENDATA\n")
}
