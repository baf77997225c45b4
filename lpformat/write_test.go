package lpformat_test

import (
	"bytes"
	"flag"
	"fmt"
	"math"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/lpformat"
	"github.com/lpkit-go/lpkit/model"
)

var cases = flag.Int("cases", 500, "random models to write in each dialect")

var everyOutput = []lpformat.WriteOptions{
	{}, {Portable: true}, {Dialect: lpformat.LPSolve}, {Dialect: lpformat.LINDO}, {Dialect: lpformat.LINDO, Portable: true}, {Dialect: lpformat.GAMS},
}

// signs lists the sign of each number that could be a zero of either sign.
func signs(p *model.Problem) string {
	values := []float64{p.Constant}
	for _, c := range p.Columns {
		values = append(values, c.Cost, c.Lower, c.Upper)
	}
	for i, terms := range p.RowTerms() {
		values = append(values, p.Rows[i].Lower, p.Rows[i].Upper, p.Rows[i].Constant)
		for _, t := range terms {
			values = append(values, t.Value)
		}
	}
	var text strings.Builder
	for _, v := range values {
		fmt.Fprint(&text, math.Copysign(1, v), " ")
	}
	return text.String()
}

// checkRoundTrip fails unless p reads back exactly, or is refused by name.
func checkRoundTrip(t *testing.T, p *model.Problem, opts lpformat.WriteOptions) {
	t.Helper()
	var text bytes.Buffer
	if _, err := lpformat.Write(&text, p, opts); err != nil {
		if opts.Dialect == lpformat.CPLEX || !strings.Contains(err.Error(), "cannot hold") || text.Len() > 0 {
			t.Fatalf("%+v: %v", opts, err)
		}
		return
	}
	if dialect, ok := lpformat.Detect(text.Bytes()); !ok || dialect != opts.Dialect {
		t.Fatalf("%+v is detected as %v, %v:\n%s", opts, dialect, ok, &text)
	}
	for line := range strings.Lines(text.String()) {
		if len(line) > 255 && opts.Dialect == lpformat.CPLEX || strings.ContainsFunc(line, func(r rune) bool { return r > '~' }) {
			t.Fatalf("%+v writes the line %q", opts, line)
		}
	}
	back, warnings, err := read(text.String(), opts.Dialect)
	if err != nil || len(warnings) > 0 {
		t.Fatalf("%+v: %v %v\n%s", opts, err, warnings, &text)
	}
	if p.ObjectiveName == "" {
		back.ObjectiveName = ""
	}
	for k := range min(len(p.SOS), len(back.SOS)) {
		if p.SOS[k].Name == "" {
			back.SOS[k].Name = ""
		}
	}
	if difference := modeltest.Difference(p, back); difference != "" || signs(p) != signs(back) {
		t.Fatalf("%+v: %s\nsigns %s\nread  %s\n%s", opts, difference, signs(p), signs(back), &text)
	}
}

func TestHostileModelsReadBack(t *testing.T) {
	for seed := range *cases {
		p := modeltest.Hostile(rand.New(rand.NewPCG(uint64(seed), 1)))
		for _, opts := range everyOutput {
			checkRoundTrip(t, p, opts)
		}
	}
}

func TestMissingAndRepeatedNamesAreGenerated(t *testing.T) {
	var p model.Problem
	for _, name := range []string{"", "x", "x", "a b", "a b", "C1"} {
		p.AddRow(name, 1, 2, model.Term{Column: p.AddColumn(name, 1, 0, model.Inf()), Value: 1})
	}
	for _, opts := range everyOutput {
		var text strings.Builder
		reported, err := lpformat.Write(&text, &p, opts)
		if err != nil || !strings.Contains(fmt.Sprint(reported), `more than one column is called "x"`) {
			t.Fatalf("%+v: %v, %v", opts, err, reported)
		}
		back, warnings, err := read(text.String(), opts.Dialect)
		if err != nil || len(warnings) > 0 || len(back.Rows) != len(p.Rows) {
			t.Fatalf("%+v: %v, %v\n%s", opts, err, warnings, &text)
		}
		var names []string
		for _, c := range back.Columns {
			names = append(names, c.Name)
		}
		if got, want := strings.Join(names, ","), "C1_2,x,x_2,a b,a_b_2,C1"; got != want {
			t.Errorf("%+v: columns %s, want %s", opts, got, want)
		}
	}
}

func TestPortableText(t *testing.T) {
	p, _, err := read("max 3 x[1] + inflow + 5\nst\n r: 1 <= x[1] - inflow <= 4\n f: b >= -inf\nlazy constraints\n e: >= -1\n"+
		"bounds\n 0.5 <= inflow <= 7.5\n x[1] free\ngen inflow\nbin b\nend", lpformat.CPLEX)
	if err != nil {
		t.Fatal(err)
	}
	var text strings.Builder
	warnings, err := lpformat.Write(&text, p, lpformat.WriteOptions{Portable: true})
	const want = `Maximize
 obj: + 3 x(1) + 1 _inflow + 0 b + 5 constant
Subject To
 r_lo: + 1 x(1) - 1 _inflow >= 1
 r_hi: + 1 x(1) - 1 _inflow <= 4
 f: + 1 b >= -1e30
 e: + 0 x(1) >= -1
Bounds
 x(1) free
 1 <= _inflow <= 7
 constant = 1
Generals
 _inflow
Binaries
 b
\ lpkit:1 column x(1) x[1]
\ lpkit:1 column _inflow inflow
\ lpkit:1 bounds _inflow 0.5 7.5
\ lpkit:1 unit-column constant
\ lpkit:1 range r_lo r_hi
\ lpkit:1 row r_lo r
\ lpkit:1 empty e
\ lpkit:1 role e lazy
End
`
	if err != nil || text.String() != want || len(warnings) != 2 {
		t.Errorf("%v, %v\n%s", err, warnings, &text)
	}
}
