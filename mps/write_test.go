package mps

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/modeltest"
	"github.com/lpkit-go/lpkit/model"
)

func mustRead(t *testing.T, text string) *model.Problem {
	t.Helper()
	deck, err := Read(strings.NewReader(text), ReadOptions{})
	if err != nil {
		t.Fatalf("%v\n%s", err, text)
	}
	return deck.Problem
}

func mustWrite(t *testing.T, p *model.Problem, opts WriteOptions) (string, []model.Warning) {
	t.Helper()
	var text strings.Builder
	warnings, err := Write(&text, p, opts)
	if err != nil {
		t.Fatal(err)
	}
	return text.String(), warnings
}

// What other programs see is the deck without its comments.
func TestCardsAloneHoldAnEquivalent(t *testing.T) {
	const maximum = "OBJSENSE MAX;ROWS; N z;LAZYCONS; L r;COLUMNS; x z 1 r 2;RHS; b z -3;ENDATA"
	for _, c := range []struct {
		deck    string
		opts    WriteOptions
		want    string
		warning string
	}{
		{maximum, WriteOptions{}, "max z +3; r[-,0] lazy; x=1[{0 2}]", "[]"},
		{maximum, WriteOptions{Portable: true}, "min z; r[-,0]; x=-1[{0 2}]; CONSTANT=-3 1..1", "negated"},
		{"ROWS;N|z;COLUMNS;|a b|z|1;|a_b|z|2;|RHS|z|3;ENDATA", WriteOptions{}, "min z; a_b_2=1; a_b=2; _RHS=3", `"a b" is written as "a_b_2" (and 1 more`},
		{"ROWS; N z;COLUMNS; x z 0.1234567890123;ENDATA", WriteOptions{Layout: Fixed}, "min z; x=0.12345678901", "rounded to .12345678901"},
		{"ROWS; N z;COLUMNS; x z -1.2345678e-10;ENDATA", WriteOptions{Layout: Fixed}, "min z; x=-1.234568e-10", "rounded to -1234568E-16"},
		{"ROWS; N z;COLUMNS; lengthy_a z 1; lengthy_b z 2;ENDATA", WriteOptions{Layout: Fixed}, "min z; lengthy_=1; length_2=2", "written as"},
	} {
		text, warnings := mustWrite(t, mustRead(t, deckOf(c.deck)), c.opts)
		got := describe(mustRead(t, strings.ReplaceAll(text, "lpkit:", "")))
		if got != c.want || !strings.Contains(fmt.Sprint(warnings), c.warning) {
			t.Errorf("got  %s %v\nwant %s %s", got, warnings, c.want, c.warning)
		}
	}
}

func TestEveryLayoutIsValidFreeMPS(t *testing.T) {
	for seed := range uint64(300) {
		p := modeltest.Hostile(rand.New(rand.NewPCG(seed, 1)))
		for _, layout := range []Layout{AnyLayout, Fixed, Free} {
			text, _ := mustWrite(t, p, WriteOptions{Layout: layout})
			deck, err := Read(strings.NewReader(text), ReadOptions{Layout: Free})
			if err != nil {
				t.Fatalf("seed %d: %v", seed, err)
			}
			if difference := modeltest.Difference(p, deck.Problem); difference != "" {
				t.Fatalf("seed %d: %s\n%s", seed, difference, text)
			}
			if strings.ContainsFunc(text, func(r rune) bool { return r > '~' || r < ' ' && r != '\n' }) {
				t.Fatalf("seed %d: not plain ASCII:\n%s", seed, text)
			}
		}
	}
}

func TestEmptyAndRepeatedNamesAreReplaced(t *testing.T) {
	p := &model.Problem{}
	for _, name := range []string{"", "C1", "x", "x"} {
		p.AddColumn(name, 1, 0, model.Inf())
	}
	p.AddRow("", 0, 0)
	text, warnings := mustWrite(t, p, WriteOptions{})
	if got := describe(mustRead(t, text)); got != "min ; R1[0,0]; C1_2=1; C1=1; x=1; x_2=1" || len(warnings) != 1 {
		t.Errorf("got %s %v", got, warnings)
	}
}

func TestRefusalWritesNothing(t *testing.T) {
	column := []model.Column{{}}
	for want, p := range map[string]*model.Problem{
		"not finite":      {Constant: math.NaN()},
		"trail":           {Trail: []string{"a\nENDATA"}},
		"too large":       {Columns: column, Quadratic: []model.QuadTerm{{Value: math.MaxFloat64}}},
		"order of weight": {Columns: column, SOS: []model.SOS{{Type: 2, Members: []model.Member{{Weight: 2}, {Weight: 1}}}}},
	} {
		var text bytes.Buffer
		if _, err := Write(&text, p, WriteOptions{}); err == nil || !strings.Contains(err.Error(), want) || text.Len() > 0 {
			t.Errorf("got %v after %d bytes, want %s", err, text.Len(), want)
		}
	}
}

func TestBasis(t *testing.T) {
	p := mustRead(t, deckOf("ROWS;N|z;L|cap;G|r 2;L|lab;COLUMNS;|x|z|1;|y 1|z|1;|w|z|1;|f|z|1;BOUNDS;UP|b|x|3;FR|b|f;ENDATA"))
	want := &model.Basis{
		Columns: []model.State{model.AtUpper, model.Basic, model.Basic, model.AtZero},
		Rows:    []model.State{model.AtUpper, model.AtLower, model.Basic},
	}
	var ours strings.Builder
	if err := WriteBasis(&ours, p, want); err != nil {
		t.Fatal(err)
	}
	for _, text := range []string{
		ours.String(),
		deckOf("NAME          BLANK      VALUES; UL x      _dummy_     3.; XU y1              cap     1.5; XL w r2 0;ENDATA"),
		deckOf("UL|x;XL|y 1|cap;XL|w|r 2;BS|lab;ENDATA"),
	} {
		if got, warnings, err := ReadBasis(strings.NewReader(text), p, ReadOptions{}); !reflect.DeepEqual(got, want) || warnings != nil {
			t.Errorf("got %v, %v, %v from\n%s", got, warnings, err, text)
		}
	}
	for text, want := range map[string]string{
		" XU q cap;ENDATA": `1: the model has no column "q"`, " XU x q;ENDATA": `no row "q"`, " ZZ x;ENDATA": "unknown basis card",
		" UL x": "no ENDATA", "NAME;ROWS": "is this a model?", " BS x;ENDATA": "4 basic items for 3 rows",
	} {
		if _, warnings, err := ReadBasis(strings.NewReader(deckOf(text)), p, ReadOptions{}); !strings.Contains(fmt.Sprint(warnings, err), want) {
			t.Errorf("%s gives %v, %v", text, warnings, err)
		}
	}
}
