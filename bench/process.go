package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A measurement is one run of a whole process, from its start to its exit.
type measurement struct {
	wall, cpu      time.Duration
	peakBytes      int64 // resident; 0 where the system does not tell
	stdout, stderr string
	code           int
	killed         bool // it ran out of patience
}

// measure runs a command line, and kills it after patience. An error means that
// it could not be run, not that it failed.
func measure(ctx context.Context, patience time.Duration, line ...string) (measurement, error) {
	limited, cancel := context.WithTimeout(ctx, patience)
	defer cancel()
	var stdout, stderr bytes.Buffer
	cmd := exec.CommandContext(limited, line[0], line[1:]...)
	cmd.Stdout, cmd.Stderr = &stdout, &stderr
	// A threaded BLAS would charge clp and cbc for threads that only spin.
	cmd.Env = append(os.Environ(), "OPENBLAS_NUM_THREADS=1")
	start := time.Now()
	err := cmd.Run()
	wall := time.Since(start)
	if ctx.Err() != nil || cmd.ProcessState == nil {
		return measurement{}, cmp.Or(ctx.Err(), err)
	}
	state := cmd.ProcessState
	return measurement{
		wall: wall, cpu: state.UserTime() + state.SystemTime(), peakBytes: peakBytes(state),
		stdout: stdout.String(), stderr: stderr.String(), code: state.ExitCode(), killed: limited.Err() != nil,
	}, nil
}

// mustSucceed is measure for a step whose failure ends the task.
func mustSucceed(ctx context.Context, line ...string) (measurement, error) {
	m, err := measure(ctx, time.Hour, line...)
	if err == nil && m.code != 0 {
		err = fmt.Errorf("%s: exit code %d: %s", strings.Join(line, " "), m.code, strings.TrimSpace(m.stderr))
	}
	return m, err
}

// median returns the run with the middle wall time; of two, the faster.
func median(runs []measurement) measurement {
	slices.SortFunc(runs, func(a, b measurement) int { return cmp.Compare(a.wall, b.wall) })
	return runs[(len(runs)-1)/2]
}

const lpkitFlagUsage = "the lpkit `program` to measure (default: built from this source)"

// findLpkit returns the given program, or else builds one as "go install" would.
func findLpkit(ctx context.Context, given, scratch string) (string, error) {
	if given != "" {
		return exec.LookPath(given)
	}
	path := filepath.Join(scratch, "lpkit.exe") // the ending is needed on Windows and harmless elsewhere
	_, err := mustSucceed(ctx, "go", "build", "-o", path, "github.com/lpkit-go/lpkit/cmd/lpkit")
	return path, err
}

func megabytes(bytes int64) float64 { return float64(bytes) / 1e6 }
