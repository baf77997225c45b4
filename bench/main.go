// Bench measures lpkit beside other solvers, and tests it against them.
//
//	go run ./bench run FOLDER     time every solver on a folder with an expected.tsv
//	go run ./bench deck           time the reading and writing of a 200 MB deck
//	go run ./bench differential   compare answers on seeded random and disguised models
//
// Each takes -h. docs/benchmarking.md gives the methods. The exit code is 1 if
// lpkit gave a wrong answer, and 2 if the measurement could not be made.
package main

import (
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"os"
	"os/signal"
	"syscall"
)

const usage = `usage: go run ./bench run [flags] FOLDER
       go run ./bench deck [flags]
       go run ./bench differential [flags]
add -h to a task for its flags`

// errFaults reports that the measurement was made, and that lpkit failed it.
var errFaults = errors.New("lpkit has faults; see above")

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt, syscall.SIGTERM)
	err := dispatch(ctx, os.Stdout, os.Args[1:])
	stop()
	if err == nil || errors.Is(err, flag.ErrHelp) {
		return
	}
	fmt.Fprintln(os.Stderr, "bench:", err)
	if errors.Is(err, errFaults) {
		os.Exit(1)
	}
	os.Exit(2)
}

// dispatch runs a task, with a scratch folder that lasts as long as it does.
func dispatch(ctx context.Context, out io.Writer, args []string) (err error) {
	if len(args) == 0 || args[0] == "-h" || args[0] == "--help" {
		return errors.New(usage)
	}
	scratch, err := os.MkdirTemp("", "lpkit-bench-")
	if err != nil {
		return err
	}
	defer func() { err = errors.Join(err, os.RemoveAll(scratch)) }()
	switch args[0] {
	case "deck":
		return timeDeck(ctx, out, scratch, args[1:])
	case "differential":
		return testDifferentially(ctx, out, scratch, args[1:])
	case "run":
		args = args[1:]
	}
	return runFolder(ctx, out, scratch, args)
}

// parseFlags parses flags on both sides of the operands, and returns those.
func parseFlags(flags *flag.FlagSet, args []string, count int) ([]string, error) {
	var operands []string
	for {
		if err := flags.Parse(args); err != nil {
			return nil, err
		}
		if flags.NArg() == 0 {
			break
		}
		operands, args = append(operands, flags.Arg(0)), flags.Args()[1:]
	}
	if len(operands) != count {
		return nil, errors.New(usage)
	}
	return operands, nil
}
