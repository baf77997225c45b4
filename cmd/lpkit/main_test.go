package main

import (
	"bytes"
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/rogpeppe/go-internal/testscript"
)

// TestMain puts this test binary on PATH under the program's names, so that
// every test runs the real commands in processes of their own.
func TestMain(m *testing.M) {
	testscript.Main(m, map[string]func(){"lpkit": main, "lpkit-cbc": main})
}

const (
	repository = "../.."
	models     = repository + "/testdata/models"
)

// TestScripts runs testdata/script/*.txtar. Beside the usual words, a script has
//
//	exits N PROGRAM ARG...    run a program and require exit code N
//	$MODELS                   the folder testdata/models, to be read only
func TestScripts(t *testing.T) {
	folder, err := filepath.Abs(models)
	if err != nil {
		t.Fatal(err)
	}
	testscript.Run(t, testscript.Params{
		Dir: "testdata/script",
		Setup: func(env *testscript.Env) error {
			env.Setenv("MODELS", folder)
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"exits": scriptExits},
	})
}

func scriptExits(ts *testscript.TestScript, negated bool, args []string) {
	if negated || len(args) < 2 {
		ts.Fatalf("usage: exits CODE PROGRAM [ARG...]")
	}
	code := 0
	err := ts.Exec(args[1], args[2:]...)
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		code = exit.ExitCode()
	} else {
		ts.Check(err)
	}
	if strconv.Itoa(code) != args[0] {
		ts.Fatalf("exit code is %d, want %s", code, args[0])
	}
}

// An outcome is what a process left behind.
type outcome struct {
	stdout, stderr string
	code           int // -1 if a signal ended it
}

// patience is how long a test waits before it calls a process hung.
const patience = 2 * time.Minute

// process prepares a program that is killed if it hangs.
func process(t *testing.T, program string, args ...string) *exec.Cmd {
	t.Helper()
	ctx, cancel := context.WithTimeout(t.Context(), patience)
	t.Cleanup(cancel)
	cmd := exec.CommandContext(ctx, program, args...)
	cmd.WaitDelay = time.Second
	return cmd
}

// outcomeOf runs a process, and captures those of its outputs that are not set.
func outcomeOf(t *testing.T, cmd *exec.Cmd) outcome {
	t.Helper()
	var stdout, stderr bytes.Buffer
	for target, buffer := range map[*io.Writer]*bytes.Buffer{&cmd.Stdout: &stdout, &cmd.Stderr: &stderr} {
		if *target == nil {
			*target = buffer
		}
	}
	if err := cmd.Run(); cmd.ProcessState == nil {
		t.Fatalf("%s: %v", strings.Join(cmd.Args, " "), err)
	}
	return outcome{stdout.String(), stderr.String(), cmd.ProcessState.ExitCode()}
}

// lpkit runs the program with no input.
func lpkit(t *testing.T, args ...string) outcome {
	t.Helper()
	return outcomeOf(t, process(t, "lpkit", args...))
}

// scratchModels returns a new folder with a copy of testdata/models.
func scratchModels(t *testing.T) string {
	t.Helper()
	dir := t.TempDir()
	if err := os.CopyFS(dir, os.DirFS(models)); err != nil {
		t.Fatal(err)
	}
	return dir
}
