// Command manganese writes a model of the cheapest supply of manganese over some
// number of years, as a CPLEX LP file.
//
// The structure is that of Karreman's "Manganese model no. 1". He published no
// data, so every figure here is invented.
package main

import (
	"flag"
	"fmt"
	"io"
	"os"

	"github.com/lpkit-go/lpkit/modelio"
)

const notice = "\\ After Karreman's manganese model no. 1. All figures are invented.\n"

func main() {
	periods := flag.Int("periods", 13, "plan for this many years")
	if flag.Parse(); flag.NArg() > 0 {
		flag.Usage()
		os.Exit(2)
	}
	if err := write(os.Stdout, *periods); err != nil {
		fmt.Fprintln(os.Stderr, "manganese:", err)
		os.Exit(2)
	}
}

func write(w io.Writer, periods int) error {
	if periods < 1 {
		return fmt.Errorf("-periods needs 1 or more, not %d", periods)
	}
	if _, err := io.WriteString(w, notice); err != nil {
		return err
	}
	_, err := modelio.Write(w, build(periods), modelio.WriteOptions{Format: modelio.LP})
	return err
}
