package note

import (
	"slices"
	"strings"
	"testing"
)

func TestNotesReadBack(t *testing.T) {
	for length := range 200 {
		words := []string{strings.Repeat("w", length), "two words", "", "%41", "größe\n", `a,"b";\`}
		trail := []string{"v1 abc", "", " x "}
		text := AppendTrail(Append(nil, "* ", "name", words...), "* ", trail)
		var r Reader
		for line := range strings.Lines(string(text)) {
			if len(line) > 81 || !r.Comment([]byte(line[1:]), 1) {
				t.Fatalf("bad line %q", line)
			}
		}
		r.Each(func(n Note, err error) {
			if err != nil || n.Kind != "name" || !slices.Equal(n.Words, words) {
				t.Fatalf("read %v, %v from\n%s", n, err, text)
			}
		})
		if r.Len() != 1 || !slices.Equal(r.Trail, trail) {
			t.Fatalf("%d notes and trail %q", r.Len(), r.Trail)
		}
	}
}

func TestUnreadableNotes(t *testing.T) {
	for _, text := range []string{"lpkit:2 name x", "lpkit:1", "lpkit:1 name %4", "lpkit:1 name %zz"} {
		var r Reader
		if !r.Comment([]byte(text), 3) {
			t.Errorf("%q is not taken", text)
		}
		r.Each(func(n Note, err error) {
			if err == nil || n.Line != 3 {
				t.Errorf("%q gives %v, %v", text, n, err)
			}
		})
	}
}

func TestNamer(t *testing.T) {
	m := Namer{MaxLength: 4, FoldCase: true}
	if !m.Keep("ab_2") || m.Keep("AB_2") {
		t.Error("Keep does not fold case")
	}
	got := []string{m.Fresh("abcdef"), m.Fresh("ABCD"), m.Fresh("x")}
	if want := []string{"abcd", "AB_3", "x"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
