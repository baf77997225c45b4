package main

import (
	"cmp"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/corpus"
)

// TestDocs runs the fenced blocks marked "console" in the README and the docs.
// The commands of a page run in order, by sh, in one scratch copy of
// testdata/models. What each prints, on either stream, must be the lines below
// it, where "..." stands for anything within a line, or alone for any lines.
// "$?" holds the exit code of the command before.
func TestDocs(t *testing.T) {
	corpus.Peer(t, "sh")
	pages, _ := filepath.Glob(repository + "/docs/*.md")
	readme, _ := filepath.Glob(repository + "/README.md")
	examples, _ := filepath.Glob(repository + "/examples/*/README.md")
	for _, page := range slices.Concat(pages, readme, examples) {
		t.Run(cmp.Or(exampleOf(page), filepath.Base(page)), func(t *testing.T) {
			t.Parallel()
			text, err := os.ReadFile(page)
			if err != nil {
				t.Fatal(err)
			}
			runTranscript(t, page, parseTranscript(string(text)))
		})
	}
}

// exampleOf returns the name of the example that a page describes, if any. Its
// commands run in a copy of its own directory.
func exampleOf(page string) string {
	if dir := filepath.Dir(page); filepath.Base(filepath.Dir(dir)) == "examples" {
		return filepath.Base(dir)
	}
	return ""
}

// An exchange is one command of a page, with the output that the page shows.
type exchange struct {
	line    int
	command string
	want    []string
}

func parseTranscript(page string) []exchange {
	var exchanges []exchange
	inBlock, continued := false, false
	for k, line := range strings.Split(page, "\n") {
		last := len(exchanges) - 1
		command, isCommand := strings.CutPrefix(line, "$ ")
		switch {
		case strings.HasPrefix(line, "```"):
			inBlock = line == "```console"
		case !inBlock:
		case continued:
			exchanges[last].command += "\n" + line
		case isCommand:
			exchanges = append(exchanges, exchange{line: k + 1, command: command})
		case last >= 0:
			exchanges[last].want = append(exchanges[last].want, line)
		}
		continued = inBlock && (isCommand || continued) && (strings.HasSuffix(line, `\`) || strings.HasSuffix(line, "|"))
	}
	return exchanges
}

// otherPrograms are those that a page may use, and that a machine may lack.
var otherPrograms = regexp.MustCompile(`(?:^|[|;&] *)(clp|cbc|glpsol|lp_solve|parallel|jq|python3|xz|zstd|bzip2|rsvg-convert)\b`)

func runTranscript(t *testing.T, page string, exchanges []exchange) {
	if len(exchanges) == 0 {
		return
	}
	const separator = "\x1e"
	var script strings.Builder
	for _, e := range exchanges {
		for _, found := range otherPrograms.FindAllStringSubmatch(e.command, -1) {
			if _, err := exec.LookPath(found[1]); err != nil {
				t.Skipf("%s:%d needs %s", page, e.line, found[1])
			}
		}
		script.WriteString(e.command + "\nlast_status=$?; printf '\\036'; (exit $last_status)\n")
	}
	cmd := process(t, "sh", "-c", "exec 2>&1\n"+script.String())
	if exampleOf(page) == "" {
		cmd.Dir = scratchModels(t)
	} else {
		cmd.Dir = t.TempDir()
		if err := os.CopyFS(cmd.Dir, os.DirFS(filepath.Dir(page))); err != nil {
			t.Fatal(err)
		}
	}
	outputs := strings.Split(outcomeOf(t, cmd).stdout, separator)
	for k, e := range exchanges {
		if k >= len(outputs) {
			t.Fatalf("%s:%d: the shell ended before this command", page, e.line)
		}
		if !matchesTranscript(e.want, outputs[k]) {
			t.Errorf("%s:%d: $ %s\nprints:\n%s\nbut the page shows:\n%s", page, e.line, e.command, outputs[k], strings.Join(e.want, "\n"))
		}
	}
}

func matchesTranscript(want []string, got string) bool {
	var pattern strings.Builder
	for _, line := range want {
		if line == "..." {
			pattern.WriteString(`(?:.*\n)*`)
			continue
		}
		pattern.WriteString(strings.ReplaceAll(regexp.QuoteMeta(line), `\.\.\.`, `.*`) + ` *\n`)
	}
	if got != "" && !strings.HasSuffix(got, "\n") {
		got += "\n"
	}
	return regexp.MustCompile(`\A` + pattern.String() + `\n*\z`).MatchString(got)
}

func TestTranscriptMatching(t *testing.T) {
	for _, c := range []struct {
		want, got string
		matches   bool
	}{
		{"a ... s\nb", "a 0.1 s\nb\n", true},
		{"a\n...\nd", "a\nb\nc\nd\n", true},
		{"a ...", "a 1\nb\n", false},
		{"1.5", "105\n", false},
	} {
		if matchesTranscript(strings.Split(c.want, "\n"), c.got) != c.matches {
			t.Errorf("matching %q to %q does not give %v", c.got, c.want, c.matches)
		}
	}
}

func TestCommandReferenceIsCurrent(t *testing.T) {
	stored, err := os.ReadFile(repository + "/docs/commands.md")
	if err != nil {
		t.Fatal(err)
	}
	if lpkit(t, "manual", "--markdown").stdout != string(stored) {
		t.Error("docs/commands.md is out of date; run: go generate ./cmd/lpkit")
	}
}

func TestReadmeShowsTheTestedLibraryExample(t *testing.T) {
	readme, readmeErr := os.ReadFile(repository + "/README.md")
	example, exampleErr := os.ReadFile(repository + "/diagnose/example_test.go")
	if err := cmp.Or(readmeErr, exampleErr); err != nil {
		t.Fatal(err)
	}
	_, code, found := strings.Cut(string(readme), "```go\n")
	code, _, _ = strings.Cut(code, "```")
	words := func(text string) string { return strings.Join(strings.Fields(text), " ") }
	if !found || !strings.Contains(words(string(example)), words(code)) {
		t.Error("the README's Go code is not the body of an example in package diagnose")
	}
}
