package modelio

import (
	"fmt"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"github.com/lpkit-go/lpkit/internal/textio"
)

// foreignFormats lists formats that are known and not supported: a pattern for the
// start of the text, the endings, the name, and the way out.
var foreignFormats = []struct{ pattern, endings, name, advice string }{
	{`\A[gb]\d[ \d]*(\t|#|\n)`, ".nl", "AMPL's .nl", `AMPL writes MPS by "write mNAME;"`},
	{`\A\s*<(?s:.*)<osil`, ".osil", "OSiL", asMPS},
	{`\A\s*<(?s:.*)<CPLEXSolution`, "", "a solution of CPLEX", "give it to --solution or --start"},
	{`\A\s*<(?s:.*)office:spreadsheet`, ".xls", "a spreadsheet in XML", asWorkbook},
	{`(?i)\A\s*<(!doctype html|html|table)`, ".html .htm", "HTML", "if it stands for a download, fetch the raw file"},
	{`\A\s*\{(?s:.*)"(variables|constraints|objective)"`, ".json", "JSON, such as MathOptFormat", asMPS},
	{`\A(\*.*\n)*(TIME|STOCH)\b`, ".tim .sto", "the time or stochastic part of an SMPS model", "give its core file to \"lpkit scenarios\""},
	{`\A\* #variable=`, ".opb .wbo", "pseudo-Boolean OPB", asMPS},
	{`(?m)^p (w?cnf|min|max|asn|edge) \d`, ".cnf .wcnf", "DIMACS", asMPS},
	{`(?m)^p (lp|mip) (min|max) \d`, ".glp", "GLPK's own format", "glpsol --glp FILE --check --wfreemps writes MPS"},
	{`(?m)^VER\n\s*\d+\n`, ".cbf", "the Conic Benchmark Format", asMPS},
	{`\ASTATISTICS\n`, ".cip", "SCIP's CIP", asMPS},
	{`(?m)^subto \w+:`, ".zpl", "ZIMPL", "zimpl writes LP or MPS"},
	{`(?m)^(var .*: \w+.*;|solve (satisfy|minimize|maximize).*;)`, ".fzn .mzn", "MiniZinc or FlatZinc", asMPS},
	{`(?m)^\s*(dvar \w+|subject to *\{)`, "", "IBM's OPL", "oplrun -e FILE.lp writes LP"},
	{`(?m)^\s*(var|param) \w+.*;`, ".mod .ampl", "AMPL or GNU MathProg", "glpsol --math FILE --check --wlp writes LP"},
	{`(?im)^\s*(model:\s*$|(max|min) *=.*;)`, ".lng .lg4", "LINGO", asMPS},
	{`(?m)^(\[objective |Task\b)`, ".opf .ptf", "MOSEK's OPF or PTF", asMPS},
	{`\A\s*<\?xml`, ".xml", "XML", asMPS},
	{"", ".qplib", "QPLIB's own format", "the library offers each model as LP too"},
	{"", ".sav", "CPLEX's SAV", asMPS},
	{"", ".dat-s", "SDPA", asMPS},
	{"", ".mos", "Xpress Mosel", asMPS},
}

const (
	asMPS      = "have its program write MPS or LP"
	asWorkbook = "save it as .xlsx or as CSV"
)

// foreignFormat names the format of a file that could not be read, if that is known
// and not supported. It is asked only then, so its patterns cost other files nothing.
func foreignFormat(name string, head []byte) error {
	for _, byEnding := range []bool{false, true} {
		for _, f := range foreignFormats {
			if byEnding && slices.Contains(strings.Fields(f.endings), strings.ToLower(filepath.Ext(name))) ||
				!byEnding && f.pattern != "" && regexp.MustCompile(f.pattern).Match(head) {
				return textio.FileError(name, fmt.Errorf("this is %s, which is not read as a model; %s", f.name, f.advice))
			}
		}
	}
	return nil
}
