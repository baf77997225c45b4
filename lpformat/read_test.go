package lpformat_test

import (
	"errors"
	"fmt"
	"io"
	"strings"
	"testing"
	"testing/iotest"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/lpformat"
	"github.com/lpkit-go/lpkit/model"
)

// A reading is a text with what it must give: a sketch of the model, or "LINE: "
// and part of an error. Its warning is part of one, or empty if none may come.
type reading struct{ text, want, warning string }

func read(text string, dialect lpformat.Dialect) (*model.Problem, []model.Warning, error) {
	return lpformat.Read(strings.NewReader(text), lpformat.ReadOptions{Dialect: dialect})
}

// checkReadings reads each text with every kind of line end, whole and by bytes.
func checkReadings(t *testing.T, dialect lpformat.Dialect, readings []reading) {
	t.Helper()
	for _, c := range readings {
		for k, ending := range []string{"\n", "\r\n", "\r"} {
			var r io.Reader = strings.NewReader(strings.ReplaceAll(c.text, "\n", ending))
			if k > 0 {
				r = iotest.OneByteReader(r)
			}
			if problem := c.check(lpformat.Read(r, lpformat.ReadOptions{Dialect: dialect})); problem != "" {
				t.Errorf("%q with line ends %q:\n%s", c.text, ending, problem)
				break
			}
		}
	}
}

func (c reading) check(p *model.Problem, warnings []model.Warning, err error) string {
	if fault, ok := errors.AsType[*model.ParseError](err); ok {
		line, part, _ := strings.Cut(c.want, ": ")
		if fmt.Sprint(fault.Line) != line || !strings.Contains(err.Error(), part) {
			return fmt.Sprintf("got  %v\nwant %s", err, c.want)
		}
		return ""
	}
	if got := modeltest.Sketch(p); got != c.want {
		return fmt.Sprintf("got  %s\nwant %s", got, c.want)
	}
	if (c.warning == "") != (len(warnings) == 0) || !strings.Contains(fmt.Sprint(warnings), c.warning) {
		return fmt.Sprintf("got warnings %v, want %q", warnings, c.warning)
	}
	return ""
}

func TestSourceLines(t *testing.T) {
	p, _, err := read("\\Problem name: two rows\nmin\n\n cost: x\n + y\nst\n a:\n x >= 1\n \\ note\n y + z >= 2\nend", lpformat.CPLEX)
	if err != nil {
		t.Fatal(err)
	}
	got := fmt.Sprintln(p.Name, p.ObjectiveLine, p.Rows[0].Line, p.Rows[1].Line, p.Columns[0].Line, p.Columns[1].Line, p.Columns[2].Line)
	if want := "two rows 4 7 10 4 5 10\n"; got != want {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestLimits(t *testing.T) {
	const text = "min\n x + yyyyy + z\nst\n x + z >= 1\nend"
	for want, limits := range map[string]model.Limits{
		"longer than the limit of 10 bytes": {Bytes: 10},
		`2: the name "yyyyy" is longer`:     {NameLength: 4},
		"more columns than the limit of 2":  {Items: 2},
	} {
		if _, _, err := lpformat.Read(strings.NewReader(text), lpformat.ReadOptions{Limits: limits}); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%+v: got %v, want %q", limits, err, want)
		}
	}
}

func TestReadErrorsAreKept(t *testing.T) {
	r := io.MultiReader(strings.NewReader("min\n x\n"), iotest.ErrReader(io.ErrUnexpectedEOF))
	if _, _, err := lpformat.Read(r, lpformat.ReadOptions{}); !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("got %v", err)
	}
}

func TestLongLinesAndManyWarnings(t *testing.T) {
	const count = 50_000
	comments := strings.Repeat("\\ a comment between two tokens\n", count)
	text := "min x\nst\n long\n" + comments + ":" + strings.Repeat(" + x", count) + " >= 1\n" + strings.Repeat("x + 1 >= 0\n", count) + "end"
	p, warnings, err := read(text, lpformat.CPLEX)
	if err != nil {
		t.Fatal(err)
	}
	if p.Rows[0].Name != "long" || p.Columns[0].Entries[0].Value != count || len(warnings) != 1 || warnings[0].Repeats != count-1 {
		t.Errorf("row %q, entry %v, warnings %v", p.Rows[0].Name, p.Columns[0].Entries[0], warnings)
	}
}

func TestDetect(t *testing.T) {
	for text, want := range map[string]string{
		"\ufeff\\ max: x;\nMAXIMISE\n x\nst\n":       "CPLEX LP",
		"Maximize:\n x\nSubject To\n x <= 1 \\ ;":    "CPLEX LP",
		"min\n x(1)\nst\n x(1) >= 1\nend":            "CPLEX LP",
		"min\n a!b\nst\n c: a!b >= 1 \\ hi! 2)\nend": "CPLEX LP",
		"/* min\n*/ max: x;":                         "lp_solve",
		"MINIMISE : x;":                              "lp_solve",
		"3 x + 2 y;\nc: x + y < 4;":                  "lp_solve",
		"// plan\nx;":                                "lp_solve",
		"TITLE a: b\nMAX X\nST\nX < 1\nEND":          "LINDO",
		"! note\nMAX X\nST\nX < 1\nEND":              "LINDO",
		"MAX X\nST\n2) X < 1\nEND":                   "LINDO",
		"MAX X\nST\nX < 1\nEND\nGIN X":               "LINDO",
		"* note\nVariables x, z;":                    "GAMS",
		"$ontext\nmin\n$offtext\nPOSITIVE VARIABLES": "GAMS",
		"Sets i / a, b /;":                           "GAMS",
		"Dear reader; this is prose.\nNo more;":      "none",
		"NAME x\nROWS\n N obj":                       "none",
		"Plan;;;\n;a;b;\n":                           "none",
		"minimal effort":                             "none",
		"":                                           "none",
	} {
		got := "none"
		if dialect, ok := lpformat.Detect([]byte(text)); ok {
			got = dialect.String()
		}
		if got != want {
			t.Errorf("%q: got %s, want %s", text, got, want)
		}
	}
}
