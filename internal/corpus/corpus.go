// Package corpus finds the public model files and their expected answers, for
// tests and benchmarks. The files are not part of the repository: the
// environment variable LPKIT_CORPUS names their folder.
package corpus

import (
	"errors"
	"fmt"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
)

// A Case is one line of an expected.tsv.
type Case struct {
	Name      string  // the file's name
	Path      string  // the file's name within its folder
	Status    string  // a solver status, or "error" for a file that must be refused
	Objective float64 // NaN if none is given
	Stderr    string  // "warn", the line that an error must name, or "-" or empty
}

// Matches reports whether an objective is within tolerance of the expected one,
// relative to the larger of its size and 1.
func (c Case) Matches(objective, tolerance float64) bool {
	return math.Abs(objective-c.Objective) <= tolerance*max(1, math.Abs(c.Objective))
}

// Load reads the expected.tsv of a folder.
func Load(dir string) ([]Case, error) {
	path := filepath.Join(dir, "expected.tsv")
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	lines := strings.Split(strings.TrimRight(strings.ReplaceAll(string(text), "\r", ""), "\n"), "\n")
	header := strings.Split(lines[0], "\t")
	var cases []Case
	for k, line := range lines[1:] {
		cells := strings.Split(line, "\t")
		cell := func(name string) string {
			if at := slices.Index(header, name); at >= 0 && at < len(cells) {
				return cells[at]
			}
			return ""
		}
		c := Case{Name: cell("file"), Status: cell("status"), Objective: math.NaN(), Stderr: cell("stderr")}
		if c.Name == "" || c.Status == "" {
			return nil, fmt.Errorf("%s:%d: %w", path, k+2, errIncomplete)
		}
		c.Path = filepath.Join(dir, c.Name)
		if value, err := strconv.ParseFloat(cell("objective"), 64); err == nil {
			c.Objective = value
		}
		cases = append(cases, c)
	}
	return cases, nil
}

var errIncomplete = errors.New("a line needs a file and a status")

// T is the part of testing.TB that this package uses.
type T interface {
	Helper()
	SkipNow()
	Fatalf(format string, args ...any)
	Logf(format string, args ...any)
}

// Path returns the path of a file or folder in the corpus, such as
// "models/netlib". It skips the test if there is no corpus.
func Path(t T, name string) string {
	t.Helper()
	root := os.Getenv("LPKIT_CORPUS")
	if root == "" {
		t.Logf("LPKIT_CORPUS is not set")
		t.SkipNow()
	}
	return filepath.Join(root, filepath.FromSlash(name))
}

// Cases returns the cases of a folder in the corpus, or skips the test.
func Cases(t T, folder string) []Case {
	t.Helper()
	cases, err := Load(Path(t, folder))
	if err != nil {
		t.Fatalf("corpus: %v", err)
	}
	return cases
}

// Peer returns the path of another program, such as "glpsol". It skips the test
// if that is not installed.
func Peer(t T, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	if err != nil {
		t.Logf("%s is not installed", program)
		t.SkipNow()
	}
	return path
}
