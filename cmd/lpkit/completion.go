package main

import (
	"bufio"
	"fmt"
	"strings"
)

func init() {
	register(&command{
		name:     "completion",
		group:    helpGroup,
		summary:  "write a completion script for bash, zsh or fish",
		operands: "SHELL",
		shared:   writesFile,
		examples: []example{
			{"source <(lpkit completion bash)", "in ~/.bashrc"},
			{"source <(lpkit completion zsh)", "in ~/.zshrc, after compinit"},
			{"lpkit completion fish -o ~/.config/fish/completions/lpkit.fish", "once"},
		},
		run: runCompletion,
	})
}

func runCompletion(c *call) error {
	var write func(*bufio.Writer)
	switch shell := c.operands[0]; shell {
	case "bash":
		write = writeBashCompletion
	case "zsh":
		write = writeZshCompletion
	case "fish":
		write = writeFishCompletion
	default:
		return fmt.Errorf("completion is for bash, zsh or fish, not %q", shell)
	}
	return c.output(func(w *bufio.Writer) error {
		write(w)
		return nil
	})
}

// formatValue is the word that stands for a flag's value if that is a format.
const formatValue = "FORMAT"

func writeBashCompletion(w *bufio.Writer) {
	var names []string
	var cases strings.Builder
	for _, cmd := range sortedCommands() {
		names = append(names, cmd.name)
		words := []string{"--help"}
		for _, flag := range cmd.allFlags() {
			words = append(words, describeFlag(flag).names...)
		}
		fmt.Fprintf(&cases, "\t\t%s) words='%s' ;;\n", cmd.name, strings.Join(words, " "))
	}
	fmt.Fprintf(w, `_lpkit() {
	local word=${COMP_WORDS[COMP_CWORD]} before=${COMP_WORDS[COMP_CWORD-1]} words=
	if [[ $COMP_CWORD == 1 || $before == help ]]; then
		words='%s'
	elif [[ $before == --from || $before == --to ]]; then
		words='%s'
	elif [[ $word == -* ]]; then
		case ${COMP_WORDS[1]} in
%s		esac
	fi
	COMPREPLY=($(compgen -W "$words" -- "$word"))
}
complete -o default -F _lpkit lpkit
`, strings.Join(names, " "), formatNames, &cases)
}

func writeZshCompletion(w *bufio.Writer) {
	quote := strings.NewReplacer("'", `'\''`, `\`, `\\`, "[", `\[`, "]", `\]`, ":", `\:`).Replace
	w.WriteString("#compdef lpkit\n_lpkit() {\n\tif (( CURRENT == 2 )); then\n\t\tlocal -a verbs=(\n")
	for _, cmd := range sortedCommands() {
		fmt.Fprintf(w, "\t\t\t'%s:%s'\n", cmd.name, quote(cmd.summary))
	}
	w.WriteString("\t\t)\n\t\t_describe command verbs\n\t\treturn\n\tfi\n\tshift words\n\t(( CURRENT-- ))\n\tcase $words[1] in\n")
	for _, cmd := range sortedCommands() {
		fmt.Fprintf(w, "\t%s) _arguments \\\n", cmd.name)
		for _, flag := range cmd.allFlags() {
			doc := describeFlag(flag)
			value := ""
			if doc.value == formatValue {
				value = ":format:(" + formatNames + ")"
			} else if doc.takesValue() {
				value = ":" + quote(doc.value) + ":_files"
			}
			for _, name := range doc.names {
				fmt.Fprintf(w, "\t\t'*%s[%s]%s' \\\n", name, quote(doc.usage), value)
			}
		}
		w.WriteString("\t\t'*:file:_files' ;;\n")
	}
	w.WriteString("\tesac\n}\nif [[ $funcstack[1] == _lpkit ]]; then _lpkit \"$@\"; else compdef _lpkit lpkit; fi\n")
}

func writeFishCompletion(w *bufio.Writer) {
	quote := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	for _, cmd := range sortedCommands() {
		fmt.Fprintf(w, "complete -c lpkit -n __fish_use_subcommand -f -a %s -d '%s'\n", cmd.name, quote(cmd.summary))
		for _, flag := range cmd.allFlags() {
			doc := describeFlag(flag)
			fmt.Fprintf(w, "complete -c lpkit -n '__fish_seen_subcommand_from %s'", cmd.name)
			for _, name := range doc.names {
				if long, isLong := strings.CutPrefix(name, "--"); isLong {
					fmt.Fprintf(w, " -l %s", long)
				} else {
					fmt.Fprintf(w, " -s %s", name[1:])
				}
			}
			if doc.value == formatValue {
				fmt.Fprintf(w, " -x -a '%s'", formatNames)
			} else if doc.takesValue() {
				w.WriteString(" -r")
			}
			fmt.Fprintf(w, " -d '%s'\n", quote(doc.usage))
		}
	}
}
