package main

import (
	"cmp"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/match"
	"github.com/lpkit-go/lpkit/internal/option"
)

// A command is everything about one verb. Help, the manual page, the command
// reference and shell completion are all made from it.
type command struct {
	name    string
	group   group
	summary string // one line that starts with a verb in lower case and has no full stop
	details string // paragraphs of plain text, wrapped at 80 columns

	// operands is the synopsis of the arguments, and decides how many are
	// allowed: "A B" is two, and "[FILE...]" any number. Empty means "[FILE]".
	operands string

	shared   flagGroups
	flags    []option.Flag // its own; a `WORD` in back quotes in Usage names the value
	examples []example     // at least one
	run      func(*call) error
}

// noOperands is the synopsis of a command that takes no arguments.
const noOperands = " "

// An example is a command line, with a few words on what it does.
type example struct{ line, effect string }

// A group is a heading in the list of commands.
type group uint8

const (
	filesGroup group = iota
	filtersGroup
	solvingGroup
	diagnosisGroup
	sensitivityGroup
	helpGroup
)

func (g group) String() string {
	return [...]string{"Files", "Filters", "Solving", "Diagnosis", "Sensitivity", "Help"}[g]
}

var commands []*command

// register adds a command. Each command's file calls it from init, which must
// do no other work: it runs at every start.
func register(cmd *command) { commands = append(commands, cmd) }

// sortedCommands returns the commands by group and then by name.
func sortedCommands() []*command {
	return slices.SortedFunc(slices.Values(commands), func(a, b *command) int {
		return cmp.Or(cmp.Compare(a.group, b.group), cmp.Compare(a.name, b.name))
	})
}

func findCommand(name string) (*command, error) {
	var names []string
	for _, cmd := range commands {
		if cmd.name == name {
			return cmd, nil
		}
		names = append(names, cmd.name)
	}
	hint := match.List("command", names).Hint(name)
	if _, err := os.Stat(name); err == nil && hint == "" {
		hint = fmt.Sprintf("; to solve that file, run \"lpkit solve %s\"", name)
	}
	return nil, fmt.Errorf("unknown command %q%s", name, cmp.Or(hint, `; see "lpkit help"`))
}

func (cmd *command) synopsis() string {
	return strings.TrimSpace("lpkit " + cmd.name + " [flags] " + cmp.Or(cmd.operands, "[FILE]"))
}

// execute parses the arguments that follow the command's name, and runs it.
func (cmd *command) execute(args []string) error {
	line, err := option.Parse(cmd.allFlags(), args)
	if line.WantsHelp {
		_, err := fmt.Print(cmd.help())
		return err
	}
	if err := cmp.Or(err, cmd.checkOperands(line.Operands)); err != nil {
		return cmd.usageError(err)
	}
	return runCall(cmd, line)
}

func (cmd *command) usageError(err error) error {
	return fmt.Errorf("%w\nusage: %s (see \"lpkit %s --help\")", err, cmd.synopsis(), cmd.name)
}

func (cmd *command) checkOperands(operands []string) error {
	words := strings.Fields(cmp.Or(cmd.operands, "[FILE]"))
	if len(operands) > len(words) && !strings.Contains(cmd.operands, "...") {
		return fmt.Errorf("unexpected argument %q", operands[len(words)])
	}
	if len(operands) < len(words) && !strings.HasPrefix(words[len(operands)], "[") {
		return fmt.Errorf("missing argument %s", words[len(operands)])
	}
	return nil
}
