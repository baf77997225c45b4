package main

import (
	"context"
	"encoding/json"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/model"
)

// A race runs several solvers in turn on each model of a folder.
type race struct {
	limit, shift   time.Duration
	tolerance, gap float64
	repeats        int
	lpkit          string
	scratch        string
	solvers        []solver
}

// An input is a model, as the file that every solver is given.
type input struct {
	path                string
	highsOptions        string      // a file
	sense               model.Sense // of the original
	portable            bool        // the file is portable MPS, in which a maximum is negated
	discrete, quadratic bool
}

// A result is how one solver did on one model.
type result struct {
	measurement
	answer answer
	grade  grade
	fault  string
}

func runFolder(ctx context.Context, out io.Writer, scratch string, args []string) error {
	r := race{scratch: scratch}
	flags := flag.NewFlagSet("bench run", flag.ContinueOnError)
	flags.DurationVar(&r.limit, "time-limit", time.Minute, "for each run")
	flags.DurationVar(&r.shift, "shift", 10*time.Millisecond, "of the geometric mean")
	flags.Float64Var(&r.tolerance, "tolerance", 1e-6, "relative error allowed in an objective")
	flags.Float64Var(&r.gap, "gap", 1e-4, "relative gap at which every solver may end a tree search")
	flags.IntVar(&r.repeats, "repeats", 1, "runs of each solver on each model, of which the median counts")
	flags.StringVar(&r.lpkit, "lpkit", "", lpkitFlagUsage)
	extra := flags.String("args", "", "further `arguments` for lpkit solve, such as '--method barrier'")
	names := flags.String("solvers", "", "a comma-separated `list` (default: lpkit and every peer installed)")
	patterns := flags.String("models", "*", "a comma-separated `list` of names or patterns, without endings")
	csvPath := flags.String("csv", "", "also write every run to this `file`")
	operands, err := parseFlags(flags, args, 1)
	if err != nil {
		return err
	}
	if r.repeats < 1 || r.limit <= 0 || r.shift < 0 {
		return errors.New("-repeats and -time-limit must be positive, and -shift not negative")
	}
	cases, err := chooseCases(operands[0], *patterns)
	if err != nil {
		return err
	}
	if r.lpkit, err = findLpkit(ctx, r.lpkit, scratch); err != nil {
		return err
	}
	if r.solvers, err = chooseSolvers(lpkitSolver(r.lpkit, strings.Fields(*extra)), *names); err != nil {
		return err
	}
	board := newScoreboard(out, &r)
	for _, c := range cases {
		results, err := r.runModel(ctx, c)
		if err != nil {
			return err
		}
		board.add(stem(c.Name), results)
	}
	return board.finish(*csvPath)
}

// stem returns a file's name without the endings of its compression and format.
func stem(name string) string {
	name = strings.TrimSuffix(name, ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// chooseCases returns the folder's readable models that the patterns match.
func chooseCases(folder, patterns string) ([]corpus.Case, error) {
	all, err := corpus.Load(folder)
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(c corpus.Case) bool { return c.Status == "error" })
	names := match.Names{Kind: "model", Len: len(all), At: func(k int) string { return stem(all[k].Name) }}
	chosen, err := names.Select(strings.Split(patterns, ",")...)
	var cases []corpus.Case
	for _, k := range chosen {
		cases = append(cases, all[k])
	}
	return cases, err
}

func chooseSolvers(lpkit solver, list string) ([]solver, error) {
	all := append([]solver{lpkit}, peers()...)
	missing := func(s solver) bool {
		_, err := exec.LookPath(s.program)
		return err != nil
	}
	if list == "" {
		return slices.DeleteFunc(all, missing), nil
	}
	names := match.Names{Kind: "solver", Len: len(all), At: func(k int) string { return all[k].name }}
	var chosen []solver
	for name := range strings.SplitSeq(list, ",") {
		k, err := names.One(name)
		if err != nil {
			return nil, err
		}
		if missing(all[k]) {
			return nil, fmt.Errorf("%s is not installed", name)
		}
		chosen = append(chosen, all[k])
	}
	return chosen, nil
}

// runModel returns each solver's result. The solvers take turns, so that a
// change in the machine's speed touches them alike.
func (r *race) runModel(ctx context.Context, c corpus.Case) ([]result, error) {
	in, err := r.prepare(ctx, c.Path)
	if err != nil {
		return nil, err
	}
	results := make([]result, len(r.solvers))
	runs := make([][]measurement, len(r.solvers))
	for round := range r.repeats {
		for k, s := range r.solvers {
			if !s.handles(in) || round > 0 && results[k].grade != proved {
				continue
			}
			if results[k], err = r.runOnce(ctx, s, in, c); err != nil {
				return nil, err
			}
			runs[k] = append(runs[k], results[k].measurement)
			results[k].measurement = median(runs[k])
		}
	}
	return results, nil
}

func (r *race) runOnce(ctx context.Context, s solver, in *input, want corpus.Case) (result, error) {
	patience := r.limit + r.limit/4 + 2*time.Second
	m, err := measure(ctx, patience, append([]string{s.program}, s.args(in, r.limit.Seconds(), r.gap)...)...)
	if err != nil {
		return result{}, err
	}
	a := s.parse(m.stdout)
	if s.name != "lpkit" { // only lpkit reads the comment that undoes the negation
		a.objective, a.bound = in.sense.Sign()*a.objective, in.sense.Sign()*a.bound
	}
	res := result{answer: a}
	gap := 0.0
	if in.discrete {
		gap = r.gap
	}
	res.grade, res.fault = judge(a, want, in.sense, r.tolerance, gap)
	switch {
	case m.killed:
		res.grade, res.fault = stopped, "killed well past the time limit"
	case res.grade == proved && m.wall > r.limit:
		res.grade = stopped
	case res.grade == failed:
		message, _, _ := strings.Cut(m.stderr, "\n")
		res.fault = strings.TrimSpace(fmt.Sprintf("no answer, exit code %d %s", m.code, message))
	}
	m.stdout, m.stderr = "", ""
	res.measurement = m
	return res, nil
}

// prepare writes a model as uncompressed portable MPS, which all the solvers
// read alike however they were built. A model that peers cannot be given stays
// as it is, for lpkit alone.
func (r *race) prepare(ctx context.Context, path string) (*input, error) {
	m, err := mustSucceed(ctx, r.lpkit, "stats", "-q", "--json", path)
	if err != nil {
		return nil, err
	}
	var stats struct {
		Sense    string
		Features []string
	}
	if err := json.Unmarshal([]byte(m.stdout), &stats); err != nil {
		return nil, fmt.Errorf("lpkit stats %s: %w", path, err)
	}
	in := &input{path: path, portable: true}
	if stats.Sense == model.Maximize.String() {
		in.sense = model.Maximize
	}
	for _, feature := range stats.Features {
		in.discrete = in.discrete || slices.Contains([]string{"integers", "semicontinuous", "sos", "indicators"}, feature)
		in.quadratic = in.quadratic || feature == "quadratic_objective"
		in.portable = in.portable && (feature == "integers" || feature == "quadratic_objective")
	}
	if !in.portable {
		return in, nil
	}
	in.path, in.highsOptions = filepath.Join(r.scratch, "model.mps"), filepath.Join(r.scratch, "highs.txt")
	if err := os.WriteFile(in.highsOptions, []byte(highsOptions(r.gap, filepath.Join(r.scratch, "highs.log"))), 0o666); err != nil {
		return nil, err
	}
	_, err = mustSucceed(ctx, r.lpkit, "convert", "-q", "--portable", path, "-o", in.path)
	return in, err
}
