package main

import (
	"errors"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/option"
)

func TestEveryCommandIsDescribed(t *testing.T) {
	for _, cmd := range commands {
		if cmd.summary == "" || strings.HasSuffix(cmd.summary, ".") || len(cmd.examples) == 0 {
			t.Errorf("%s needs a summary with no full stop, and an example", cmd.name)
		}
		var names []string
		for _, flag := range cmd.allFlags() {
			for _, name := range describeFlag(flag).names {
				if slices.Contains(names, name) {
					t.Errorf("%s has two flags named %s", cmd.name, name)
				}
				names = append(names, name)
			}
			if doc := describeFlag(flag); doc.usage == "" {
				t.Errorf("%s %s has no usage", cmd.name, doc.synopsis())
			}
		}
	}
}

func TestExamplesUseRealFlags(t *testing.T) {
	for _, owner := range commands {
		for _, e := range owner.examples {
			for stage := range strings.SplitSeq(e.line, " | ") {
				words := strings.Fields(stage)
				if words[0] != "lpkit" {
					continue
				}
				cmd, err := findCommand(words[1])
				if err == nil {
					_, err = option.Parse(cmd.allFlags(), words[2:])
				}
				if err != nil {
					t.Errorf("%s: %v", e.line, err)
				}
			}
		}
	}
}

func TestPanicIsAnInternalError(t *testing.T) {
	var stderr strings.Builder
	code := finish(&stderr, guard(func() error { panic(errors.New("broken invariant")) }))
	if code != 6 || !strings.HasPrefix(stderr.String(), "lpkit: internal error: broken invariant\n") {
		t.Errorf("exit %d with %q", code, &stderr)
	}
}
