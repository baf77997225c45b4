package main

import (
	"slices"

	"github.com/lpkit-go/lpkit/internal/option"
)

// flagGroups says which of the shared conventions a command follows. Each gives
// it flags that the frame acts on.
type flagGroups uint16

const (
	readsModel   flagGroups = 1 << iota // --from, the reading choices and limits; see [call.readModel]
	writesFile                          // -o; see [call.output]
	timed                               // --time-limit; that and Ctrl-C end call.ctx
	followsTrail                        // --as-is; see [call.readOriginal]
	hasFormat                           // --to and --portable; see [call.writeModel]
	hasJSON                             // --json; see [call.report]
	hasCSV                              // --csv

	filters = readsModel | writesFile | hasFormat // a command from model to model
	reports = readsModel | writesFile | hasJSON   // a command from model to report
	solves  = timed | followsTrail                // a command that solves its model
)

const formatNames = "mps fixed-mps lp lpsolve lindo gams tableau csv"

// A flagSection is flags under a heading in help.
type flagSection struct {
	title string
	flags []option.Flag
}

// A sharedFlag belongs to every command that has one of its groups.
type sharedFlag struct {
	groups flagGroups
	option.Flag
}

var sharedFlags = []struct {
	title string
	flags []sharedFlag
}{
	{"Output", []sharedFlag{
		{writesFile, option.Flag{Name: "output", Kind: option.Text, Short: "o",
			Usage: "write to `FILE`, which is replaced only once the output is whole; the ending gives the format and compression"}},
		{hasFormat, option.Flag{Name: "to", Kind: option.Text, Usage: "write `FORMAT`: mps (the default), fixed-mps, lp, lpsolve, lindo, gams, tableau or csv"}},
		{hasFormat, option.Flag{Name: "portable", Usage: "write only what glpsol, cbc, HiGHS and lp_solve all read alike"}},
		{hasJSON, option.Flag{Name: "json", Usage: "write one line of JSON for each model"}},
		{hasCSV, option.Flag{Name: "csv", Usage: "write the whole table as CSV"}},
	}},
	{"Running", []sharedFlag{
		{timed, option.Flag{Name: "time-limit", Kind: option.Number, Usage: "stop after `SECONDS` with the best so far, as Ctrl-C does"}},
		{followsTrail, option.Flag{Name: "as-is", Usage: "take a presolved or scaled model as it stands, not the original under its trail"}},
		{readsModel, option.Flag{Name: "strict", Usage: "make warnings errors"}},
		{readsModel, option.Flag{Name: "quiet", Short: "q", Usage: "print no warnings, notes or progress"}},
		{readsModel, option.Flag{Name: "verbose", Short: "v", Usage: "log progress, on a terminal or not"}},
	}},
	{"Reading", []sharedFlag{
		{readsModel, option.Flag{Name: "from", Kind: option.Text, Usage: "read `FORMAT` (mps, fixed-mps, lp, lpsolve, lindo, gams, tableau or csv) instead of telling it from the content"}},
		{readsModel, option.Flag{Name: "sense", Kind: option.Text, Usage: "take `SENSE`, min or max, whatever the file says"}},
		{readsModel, option.Flag{Name: "objective", Kind: option.Text, Usage: "take the free row `NAME` as the objective, not the first"}},
		{readsModel, option.Flag{Name: "rhs-set", Kind: option.Text, Usage: "use the MPS right-hand side `NAME`, not the first"}},
		{readsModel, option.Flag{Name: "ranges-set", Kind: option.Text, Usage: "use the MPS set of ranges `NAME`, not the first"}},
		{readsModel, option.Flag{Name: "bounds-set", Kind: option.Text, Usage: "use the MPS set of bounds `NAME`, not the first"}},
		{readsModel, option.Flag{Name: "constant-sign", Kind: option.Text, Usage: "the `SIGN` by which a right-hand side on an MPS objective becomes its constant: minus (the default) or plus"}},
		{readsModel, option.Flag{Name: "marked-bound", Kind: option.Text, Usage: "the upper `BOUND` of a marked MPS integer that has no bound card: 1 (the default) or inf"}},
		{readsModel, option.Flag{Name: "raise-limits", Kind: option.Whole, Usage: "multiply the limits on a file's size, names, claimed counts and tableau cells by `N`"}},
	}},
}

// sharedSections returns the shared flags of some groups, under their headings.
func sharedSections(groups flagGroups) []flagSection {
	var sections []flagSection
	for _, shared := range sharedFlags {
		section := flagSection{title: shared.title}
		for _, flag := range shared.flags {
			if flag.groups&groups != 0 {
				section.flags = append(section.flags, flag.Flag)
			}
		}
		if len(section.flags) > 0 {
			sections = append(sections, section)
		}
	}
	return sections
}

// flagSections returns the command's own flags, and then its shared ones.
func (cmd *command) flagSections() []flagSection {
	sections := sharedSections(cmd.shared)
	if len(cmd.flags) > 0 {
		sections = slices.Insert(sections, 0, flagSection{"Flags", cmd.flags})
	}
	return sections
}

func (cmd *command) allFlags() []option.Flag {
	var flags []option.Flag
	for _, section := range cmd.flagSections() {
		flags = append(flags, section.flags...)
	}
	return flags
}
