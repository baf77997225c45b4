package main

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"slices"
	"strings"
	"time"

	"github.com/lpkit-go/lpkit/internal/number"
	"github.com/lpkit-go/lpkit/internal/report"
)

// A scoreboard prints a line for each model as it ends, and then the totals.
type scoreboard struct {
	out     io.Writer
	race    *race
	models  []string
	results [][]result // by model, then by solver
}

func newScoreboard(out io.Writer, r *race) *scoreboard {
	line := fmt.Sprintf("%-24s", "seconds and MB")
	for _, s := range r.solvers {
		line += fmt.Sprintf("%15s%9s", s.name, "")
	}
	fmt.Fprintln(out, strings.TrimRight(line, " "))
	return &scoreboard{out: out, race: r}
}

func (b *scoreboard) add(name string, results []result) {
	b.models, b.results = append(b.models, name), append(b.results, results)
	line := fmt.Sprintf("%-24s", name)
	for _, r := range results {
		switch r.grade {
		case skipped:
			line += fmt.Sprintf("%15s%9s", "-", "")
		case proved:
			line += fmt.Sprintf("%9.3f %5.0f%9s", r.wall.Seconds(), megabytes(r.peakBytes), "")
		default:
			line += fmt.Sprintf("%9.3f %5.0f %-8s", r.wall.Seconds(), megabytes(r.peakBytes), r.grade)
		}
	}
	fmt.Fprintln(b.out, strings.TrimRight(line, " "))
}

// finish prints the faults and the totals. It returns errFaults if lpkit gave a
// wrong answer, or none before the limit.
func (b *scoreboard) finish(csvPath string) error {
	var verdict error
	fmt.Fprintln(b.out)
	for m, results := range b.results {
		for k, r := range results {
			name := b.race.solvers[k].name
			if r.fault != "" {
				fmt.Fprintf(b.out, "%s on %s: %s\n", name, b.models[m], r.fault)
			}
			if name == "lpkit" && r.grade >= failed {
				verdict = errFaults
			}
		}
	}
	fmt.Fprintf(b.out, "Whole-process seconds. A run that proves nothing counts as the time limit, %v.\n"+
		"Means are geometric, shifted by %v.\n", b.race.limit, b.race.shift)
	err := b.totals().WriteText(b.out)
	if ratios := b.withFastestPeer().ratios(); ratios.Len() > 0 {
		fmt.Fprintf(b.out, "\nTime of %s divided by that of:\n", b.race.solvers[0].name)
		err = errors.Join(err, ratios.WriteText(b.out))
	}
	if csvPath != "" {
		err = errors.Join(err, b.writeCSV(csvPath))
	}
	return errors.Join(err, verdict)
}

// A tally sums one solver's results over some of the models.
type tally struct {
	grades                       [wrong + 1]int
	models                       int
	wall, cpu, meanWall, meanCPU float64
	peakBytes, medianBytes       int64
}

// tally sums the results of solver k on the models whose results pass a test.
func (b *scoreboard) tally(k int, include func([]result) bool) tally {
	var t tally
	var walls, cpus []float64
	var peaks []int64
	for _, results := range b.results {
		r := results[k]
		if r.grade == skipped || !include(results) {
			continue
		}
		r, peaks = b.charged(r), append(peaks, r.peakBytes)
		t.grades[r.grade]++
		t.wall, t.cpu, t.peakBytes = t.wall+r.wall.Seconds(), t.cpu+r.cpu.Seconds(), max(t.peakBytes, r.peakBytes)
		walls, cpus = append(walls, r.wall.Seconds()), append(cpus, r.cpu.Seconds())
	}
	if len(peaks) > 0 {
		slices.Sort(peaks)
		t.medianBytes = peaks[len(peaks)/2]
	}
	shift := b.race.shift.Seconds()
	t.models, t.meanWall, t.meanCPU = len(walls), shiftedMean(walls, shift), shiftedMean(cpus, shift)
	return t
}

// charged returns a result with the time that it counts as.
func (b *scoreboard) charged(r result) result {
	if r.grade != proved {
		r.wall, r.cpu = b.race.limit, b.race.limit
	}
	return r
}

// timeSlack is taken off the first solver's time before its worst ratio is found, so that
// the smallest models do not decide it.
const timeSlack = 200 * time.Millisecond

// worstRatio returns the largest ratio of the first solver's time to that of solver k.
func (b *scoreboard) worstRatio(k int, include func([]result) bool) (worst float64) {
	for _, results := range b.results {
		if include(results) {
			worst = max(worst, (b.charged(results[0]).wall-timeSlack).Seconds()/b.charged(results[k]).wall.Seconds())
		}
	}
	return worst
}

// withFastestPeer returns the board with one more solver, if several peers ran: on each
// model, whichever of them was fastest.
func (b *scoreboard) withFastestPeer() *scoreboard {
	more, r, several := *b, *b.race, false
	more.race, more.results = &r, nil
	r.solvers = append(slices.Clone(r.solvers), solver{name: "fastest peer"})
	for _, results := range b.results {
		ran := slices.DeleteFunc(slices.Clone(results[1:]), func(r result) bool { return r.grade == skipped })
		fastest := result{grade: skipped}
		if len(ran) > 0 {
			fastest = slices.MinFunc(ran, func(x, y result) int { return cmp.Compare(b.charged(x).wall, b.charged(y).wall) })
		}
		more.results, several = append(more.results, append(slices.Clone(results), fastest)), several || len(ran) > 1
	}
	if !several {
		return b
	}
	return &more
}

// shiftedMean returns exp(mean of log(value + shift)) − shift, which keeps both
// the longest and the shortest runs from deciding the outcome.
func shiftedMean(values []float64, shift float64) float64 {
	sum := 0.0
	for _, value := range values {
		sum += math.Log(value + shift)
	}
	return math.Exp(sum/float64(len(values))) - shift
}

func rounded(value float64) report.Cell { return report.Number(number.Round(value, 3)) }

func (b *scoreboard) totals() *report.Table {
	table := report.NewTable("solver", "models", "proved", "stopped", "failed", "wrong", "total", "mean", "CPU total", "CPU mean", "peak MB")
	for k, s := range b.race.solvers {
		if t := b.tally(k, func([]result) bool { return true }); t.models > 0 {
			table.Add(report.Text(s.name), report.Int(t.models),
				report.Int(t.grades[proved]), report.Int(t.grades[stopped]), report.Int(t.grades[failed]), report.Int(t.grades[wrong]),
				rounded(t.wall), rounded(t.meanWall), rounded(t.cpu), rounded(t.meanCPU), rounded(megabytes(t.peakBytes)))
		}
	}
	return table
}

// ratios compares the first solver with each other one: on the models that both
// ran and, if those are not the same, on the ones that both proved.
func (b *scoreboard) ratios() *report.Table {
	table := report.NewTable("solver", "where both", "models", "total", "mean", "CPU total", "CPU mean", "peak MB", "median MB", "worst")
	for k := 1; k < len(b.race.solvers); k++ {
		counts := []int{0}
		add := func(label string, include func([]result) bool) {
			ours, theirs := b.tally(0, include), b.tally(k, include)
			if slices.Contains(counts, ours.models) {
				return
			}
			counts = append(counts, ours.models)
			table.Add(report.Text(b.race.solvers[k].name), report.Text(label), report.Int(ours.models),
				rounded(ours.wall/theirs.wall), rounded(ours.meanWall/theirs.meanWall),
				rounded(ours.cpu/theirs.cpu), rounded(ours.meanCPU/theirs.meanCPU),
				rounded(megabytes(ours.peakBytes)/megabytes(theirs.peakBytes)),
				rounded(float64(ours.medianBytes)/float64(theirs.medianBytes)), rounded(b.worstRatio(k, include)))
		}
		add("ran", func(r []result) bool { return r[0].grade != skipped && r[k].grade != skipped })
		add("proved", func(r []result) bool { return r[0].grade == proved && r[k].grade == proved })
	}
	return table
}

func (b *scoreboard) writeCSV(path string) error {
	table := report.NewTable("model", "solver", "grade", "status", "objective", "bound", "seconds", "cpu_seconds", "peak_mb")
	for m, results := range b.results {
		for k, r := range results {
			if r.grade != skipped {
				table.Add(report.Text(b.models[m]), report.Text(b.race.solvers[k].name), report.Text(r.grade.String()),
					report.Text(r.answer.status.String()), report.Number(r.answer.objective), report.Number(r.answer.bound),
					report.Number(r.wall.Seconds()), report.Number(r.cpu.Seconds()), report.Number(megabytes(r.peakBytes)))
			}
		}
	}
	var text bytes.Buffer
	if err := table.WriteCSV(&text); err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o666)
}
