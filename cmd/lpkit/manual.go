package main

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/option"
)

//go:generate go run . manual --markdown -o ../../docs/commands.md

func init() {
	register(&command{
		name:     "manual",
		group:    helpGroup,
		summary:  "write the manual page",
		operands: noOperands,
		shared:   writesFile,
		flags:    []option.Flag{{Name: "markdown", Usage: "write Markdown instead of roff"}},
		examples: []example{
			{"lpkit manual | man -l -", "read it"},
			{"lpkit manual -o /usr/local/share/man/man1/lpkit.1", "install it"},
		},
		run: runManual,
	})
}

func runManual(c *call) error {
	return c.output(func(w *bufio.Writer) error {
		if c.flags.Bool("markdown") {
			writeManual(markdown{w})
		} else {
			writeManual(roff{w})
		}
		return nil
	})
}

// A typesetter renders the parts of the manual in one markup language.
type typesetter interface {
	title()
	section(name string)
	subsection(name string)
	paragraph(text string)
	code(lines string)
	list(heading string, items []listItem)
}

type listItem struct{ term, description string }

func writeManual(t typesetter) {
	t.title()
	t.section("Synopsis")
	t.code("lpkit COMMAND [flags] [FILE]")
	t.paragraph(conventions)
	sorted := sortedCommands()
	for k, cmd := range sorted {
		if k == 0 || cmd.group != sorted[k-1].group {
			t.section(cmd.group.String())
		}
		writeManualEntry(t, cmd)
	}
	t.section("Shared flags")
	for _, shared := range sharedSections(^flagGroups(0)) {
		t.subsection(shared.title)
		t.list("Flag", flagItems(shared.flags))
	}
	t.section("Exit status")
	var codes []listItem
	for code, meaning := range exitMeanings {
		codes = append(codes, listItem{fmt.Sprint(code), meaning})
	}
	t.list("Code", codes)
}

func writeManualEntry(t typesetter, cmd *command) {
	t.subsection(cmd.name)
	t.code(cmd.synopsis())
	t.paragraph(strings.ToUpper(cmd.summary[:1]) + cmd.summary[1:] + ".")
	for text := range strings.SplitSeq(strings.TrimSpace(cmd.details), "\n\n") {
		switch {
		case strings.HasPrefix(text, " "):
			t.code(text)
		case text != "":
			t.paragraph(text)
		}
	}
	var examples, shared []string
	for _, e := range cmd.examples {
		examples = append(examples, "# "+e.effect, e.line)
	}
	t.code(strings.Join(examples, "\n"))
	if len(cmd.flags) > 0 {
		t.list("Flag", flagItems(cmd.flags))
	}
	for _, flag := range cmd.allFlags() {
		if !slices.Contains(cmd.flags, flag) {
			shared = append(shared, describeFlag(flag).names[0])
		}
	}
	if len(shared) > 0 {
		t.paragraph("Shared flags: " + strings.Join(shared, ", ") + ".")
	}
}

func flagItems(flags []option.Flag) []listItem {
	items := make([]listItem, len(flags))
	for k, flag := range flags {
		doc := describeFlag(flag)
		items[k] = listItem{doc.synopsis(), doc.usage}
	}
	return items
}

type markdown struct{ w *bufio.Writer }

func (m markdown) title() {
	m.w.WriteString("# Commands\n\nThis is the reference that `lpkit help` and `lpkit manual` also give. " +
		"`go generate ./cmd/lpkit` writes it from the commands' source.\n")
}

func (m markdown) section(name string)    { fmt.Fprintf(m.w, "\n## %s\n", name) }
func (m markdown) subsection(name string) { fmt.Fprintf(m.w, "\n### %s\n", name) }
func (m markdown) paragraph(text string)  { fmt.Fprintf(m.w, "\n%s\n", m.escape(text)) }
func (m markdown) code(lines string)      { fmt.Fprintf(m.w, "\n```text\n%s\n```\n", lines) }

func (m markdown) list(heading string, items []listItem) {
	fmt.Fprintf(m.w, "\n| %s | Meaning |\n|---|---|\n", heading)
	for _, item := range items {
		fmt.Fprintf(m.w, "| `%s` | %s |\n", strings.ReplaceAll(item.term, "|", `\|`), m.escape(item.description))
	}
}

func (markdown) escape(text string) string {
	return strings.NewReplacer(`\`, `\\`, "*", `\*`, "<", `\<`, "|", `\|`).Replace(text)
}

type roff struct{ w *bufio.Writer }

func (r roff) title() {
	fmt.Fprintf(r.w, ".\\\" -*- coding: UTF-8 -*-\n.TH LPKIT 1 \"\" \"lpkit %s\" \"User Commands\"\n.nh\n.ad l\n.SH NAME\nlpkit \\- %s\n", version, tagline)
}

func (r roff) section(name string)    { fmt.Fprintf(r.w, ".SH %s\n", strings.ToUpper(name)) }
func (r roff) subsection(name string) { fmt.Fprintf(r.w, ".SS %s\n", name) }
func (r roff) paragraph(text string)  { fmt.Fprintf(r.w, ".PP\n%s\n", r.escape(text)) }
func (r roff) code(lines string) {
	fmt.Fprintf(r.w, ".PP\n.RS 4\n.EX\n%s\n.EE\n.RE\n", r.escape(lines))
}

func (r roff) list(_ string, items []listItem) {
	for _, item := range items {
		fmt.Fprintf(r.w, ".TP\n\\fB%s\\fR\n%s\n", r.escape(item.term), r.escape(item.description))
	}
}

// escape keeps roff from taking a line for a request, and from turning the
// characters of a command line into their typographic cousins.
func (roff) escape(text string) string {
	escaped := strings.NewReplacer(`\`, `\e`, "-", `\-`, "'", `\(aq`, "`", `\(ga`, "\n.", "\n\\&.").Replace("\n" + text)
	return escaped[1:]
}
