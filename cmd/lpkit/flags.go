package main

import (
	"slices"

	"github.com/urfave/cli/v2"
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
	flags []cli.Flag
}

// A sharedFlag belongs to every command that has one of its groups.
type sharedFlag struct {
	groups flagGroups
	cli.Flag
}

var sharedFlags = []struct {
	title string
	flags []sharedFlag
}{
	{"Output", []sharedFlag{
		{writesFile, &cli.StringFlag{Name: "output", Aliases: []string{"o"},
			Usage: "write to `FILE`, which is replaced only once the output is whole; the ending gives the format and compression"}},
		{hasFormat, &cli.StringFlag{Name: "to", Usage: "write `FORMAT`: mps (the default), fixed-mps, lp, lpsolve, lindo, gams, tableau or csv"}},
		{hasFormat, &cli.BoolFlag{Name: "portable", Usage: "write only what glpsol, cbc, HiGHS and lp_solve all read alike"}},
		{hasJSON, &cli.BoolFlag{Name: "json", Usage: "write one line of JSON for each model"}},
		{hasCSV, &cli.BoolFlag{Name: "csv", Usage: "write the whole table as CSV"}},
	}},
	{"Running", []sharedFlag{
		{timed, &cli.Float64Flag{Name: "time-limit", Usage: "stop after `SECONDS` with the best so far, as Ctrl-C does"}},
		{followsTrail, &cli.BoolFlag{Name: "as-is", Usage: "take a presolved or scaled model as it stands, not the original under its trail"}},
		{readsModel, &cli.BoolFlag{Name: "strict", Usage: "make warnings errors"}},
		{readsModel, &cli.BoolFlag{Name: "quiet", Aliases: []string{"q"}, Usage: "print no warnings, notes or progress"}},
		{readsModel, &cli.BoolFlag{Name: "verbose", Aliases: []string{"v"}, Usage: "log progress, on a terminal or not"}},
	}},
	{"Reading", []sharedFlag{
		{readsModel, &cli.StringFlag{Name: "from", Usage: "read `FORMAT` (mps, fixed-mps, lp, lpsolve, lindo, gams, tableau or csv) instead of telling it from the content"}},
		{readsModel, &cli.StringFlag{Name: "sense", Usage: "take `SENSE`, min or max, whatever the file says"}},
		{readsModel, &cli.StringFlag{Name: "objective", Usage: "take the free row `NAME` as the objective, not the first"}},
		{readsModel, &cli.StringFlag{Name: "rhs-set", Usage: "use the MPS right-hand side `NAME`, not the first"}},
		{readsModel, &cli.StringFlag{Name: "ranges-set", Usage: "use the MPS set of ranges `NAME`, not the first"}},
		{readsModel, &cli.StringFlag{Name: "bounds-set", Usage: "use the MPS set of bounds `NAME`, not the first"}},
		{readsModel, &cli.StringFlag{Name: "constant-sign", Usage: "the `SIGN` by which a right-hand side on an MPS objective becomes its constant: minus (the default) or plus"}},
		{readsModel, &cli.StringFlag{Name: "marked-bound", Usage: "the upper `BOUND` of a marked MPS integer that has no bound card: 1 (the default) or inf"}},
		{readsModel, &cli.IntFlag{Name: "raise-limits", Usage: "multiply the limits on a file's size, names, claimed counts and tableau cells by `N`"}},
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

func (cmd *command) allFlags() []cli.Flag {
	var flags []cli.Flag
	for _, section := range cmd.flagSections() {
		flags = append(flags, section.flags...)
	}
	return flags
}
