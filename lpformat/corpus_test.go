package lpformat_test

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
	"github.com/lpkit-go/lpkit/lpformat"
	"github.com/lpkit-go/lpkit/model"
	"github.com/lpkit-go/lpkit/solve"
)

func load(t *testing.T, path string) []byte {
	t.Helper()
	text, err := os.ReadFile(path)
	if err == nil && strings.HasSuffix(path, ".gz") {
		var r io.Reader
		if r, err = gzip.NewReader(bytes.NewReader(text)); err == nil {
			text, err = io.ReadAll(r)
		}
	}
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// algebraicCases returns the corpus's cases in the dialects of this package.
func algebraicCases(t *testing.T) []corpus.Case {
	var cases []corpus.Case
	for _, pattern := range []string{"dialects/lp", "models/wild", "textbook", "papers", "papers/*"} {
		tables, _ := filepath.Glob(filepath.Join(corpus.Path(t, pattern), "expected.tsv"))
		for _, table := range tables {
			all, err := corpus.Load(filepath.Dir(table))
			if err != nil {
				t.Fatal(err)
			}
			for _, c := range all {
				if ending := filepath.Ext(strings.TrimSuffix(c.Name, ".gz")); ending == ".lp" || ending == ".ltx" {
					cases = append(cases, c)
				}
			}
		}
	}
	return cases
}

func readCase(t *testing.T, c corpus.Case) (*model.Problem, []model.Warning, error) {
	t.Helper()
	text := load(t, c.Path)
	dialect, ok := lpformat.Detect(text)
	if !ok {
		t.Fatalf("%s is not detected", c.Name)
	}
	if strings.HasSuffix(c.Name, ".ltx") {
		dialect = lpformat.LINDO
	}
	return lpformat.Read(bytes.NewReader(text), lpformat.ReadOptions{File: c.Name, Dialect: dialect})
}

func TestCorpusWarningsAndErrors(t *testing.T) {
	for _, c := range algebraicCases(t) {
		p, warnings, err := readCase(t, c)
		var fault *model.ParseError
		switch {
		case c.Status == "error":
			if !errors.As(err, &fault) || strconv.Itoa(fault.Line) != c.Stderr {
				t.Errorf("%s: got %v, want an error on line %s", c.Name, err, c.Stderr)
			}
		case err != nil:
			t.Error(err)
		case p.Validate() != nil:
			t.Errorf("%s: %v", c.Name, p.Validate())
		case c.Stderr != "" && (c.Stderr == "warn") != (len(warnings) > 0):
			t.Errorf("%s: got warnings %v, want %q", c.Name, warnings, c.Stderr)
		}
	}
}

func TestDialectCasesHaveTheirAnswers(t *testing.T) {
	for _, c := range corpus.Cases(t, "dialects/lp") {
		if c.Status == "error" {
			continue
		}
		p, _, err := readCase(t, c)
		if err != nil {
			t.Fatal(err)
		}
		solution, err := solve.Solve(t.Context(), p, solve.Options{})
		if _, unsupported := errors.AsType[*solve.UnsupportedError](err); unsupported {
			t.Log(c.Name, err)
		} else if err != nil {
			t.Errorf("%s: %v", c.Name, err)
		} else if solution.Status.String() != c.Status || c.Status == "optimal" && !c.Matches(solution.Objective, 1e-6) {
			t.Errorf("%s: got %v %v, want %s %v", c.Name, solution.Status, solution.Objective, c.Status, c.Objective)
		}
	}
}
