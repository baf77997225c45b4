package main

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/lpkit-go/lpkit/internal/option"
)

func init() {
	register(&command{
		name:     "help",
		group:    helpGroup,
		summary:  "list the commands, or describe one",
		operands: "[COMMAND]",
		examples: []example{{"lpkit help solve", "the same as lpkit solve --help"}},
		run:      runHelp,
	})
}

func runHelp(c *call) error {
	text := overview()
	if len(c.operands) > 0 {
		cmd, err := findCommand(c.operands[0])
		if err != nil {
			return err
		}
		text = cmd.help()
	}
	return c.output(func(w *bufio.Writer) error {
		_, err := w.WriteString(text)
		return err
	})
}

const tagline = "read, convert, solve and explain optimisation models"

const conventions = `No FILE, or -, is standard input. Format, compression and encoding are told from
the content. Flags may follow the file name. Results go to standard output, and
warnings, errors and progress to standard error.`

// exitMeanings has the meaning of each exit code, at its position.
var exitMeanings = [...]string{
	"done; for solve, optimal",
	"a negative finding: diff differs, verify rejects, check finds an error",
	"bad usage, or input that cannot be read or is not supported",
	"infeasible",
	"unbounded",
	"stopped at a limit, or by Ctrl-C",
	"numerical failure, or an answer that failed its check",
}

// overview returns the help for the program as a whole.
func overview() string {
	var text strings.Builder
	fmt.Fprintf(&text, "lpkit: %s\n\nUsage: lpkit COMMAND [flags] [FILE]\n", tagline)
	sorted := sortedCommands()
	for k, cmd := range sorted {
		if k == 0 || cmd.group != sorted[k-1].group {
			fmt.Fprintf(&text, "\n%s:\n", cmd.group)
		}
		writeItem(&text, cmd.name, cmd.summary, 14)
	}
	fmt.Fprintf(&text, "\n%s\n\nExit codes:\n", conventions)
	for code, meaning := range exitMeanings {
		fmt.Fprintf(&text, "  %d  %s\n", code, meaning)
	}
	text.WriteString("\nRun \"lpkit COMMAND --help\" for flags and examples, or \"lpkit --version\".\n")
	return text.String()
}

// help returns the help for one command.
func (cmd *command) help() string {
	var text strings.Builder
	fmt.Fprintf(&text, "lpkit %s: %s\n\nUsage: %s\n", cmd.name, cmd.summary, cmd.synopsis())
	if cmd.details != "" {
		fmt.Fprintf(&text, "\n%s\n", strings.TrimSpace(cmd.details))
	}
	text.WriteString("\nExamples:\n")
	for _, e := range cmd.examples {
		fmt.Fprintf(&text, "  %s\n      %s\n", e.line, e.effect)
	}
	for _, section := range cmd.flagSections() {
		fmt.Fprintf(&text, "\n%s:\n", section.title)
		for _, flag := range section.flags {
			doc := describeFlag(flag)
			writeItem(&text, doc.synopsis(), doc.usage, 28)
		}
	}
	return text.String()
}

const helpWidth = 80

// writeItem writes a term, and its description wrapped from the given column.
func writeItem(text *strings.Builder, term, description string, column int) {
	line := "  " + term + " "
	if len(line) >= column {
		text.WriteString("  " + term + "\n")
		line = ""
	}
	for _, word := range strings.Fields(description) {
		if len(line) > column && len(line)+1+len(word) > helpWidth {
			text.WriteString(line + "\n")
			line = ""
		}
		line = fmt.Sprintf("%-*s %s", column-1, line, word)
	}
	text.WriteString(line + "\n")
}

// A flagDoc is what help says of a flag.
type flagDoc struct {
	names []string // with their dashes, the short ones first
	value string   // the word that stands for its value, if it takes one
	usage string
}

func describeFlag(flag option.Flag) flagDoc {
	doc := flagDoc{names: []string{"--" + flag.Name}, usage: strings.ReplaceAll(flag.Usage, "`", "")}
	if flag.Short != "" {
		doc.names = []string{"-" + flag.Short, "--" + flag.Name}
	}
	if flag.Kind == option.Switch {
		return doc
	}
	doc.value = "VALUE"
	if parts := strings.Split(flag.Usage, "`"); len(parts) >= 3 {
		doc.value = parts[1]
	}
	if flag.Default != "" {
		doc.usage += " (default " + flag.Default + ")"
	}
	return doc
}

func (doc flagDoc) takesValue() bool { return doc.value != "" }

func (doc flagDoc) synopsis() string {
	return strings.TrimSpace(strings.Join(doc.names, ", ") + " " + doc.value)
}
