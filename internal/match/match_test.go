package match

import (
	"fmt"
	"strings"
	"testing"
)

func TestPattern(t *testing.T) {
	for _, c := range []struct {
		pattern, name string
		want          bool
	}{
		{"labor*", "labor(may)", true},
		{"labor*", "labor", true},
		{"labor", "labor2", false},
		{"x[1,*]", "x[1,22]", true},
		{"x[12]", "x1", false},
		{"?é?", "小é麦", true},
		{"*a*b", "aabab", true},
		{"*a*b", "aaba", false},
		{"a?", "a", false},
		{"*", "", true},
		{strings.Repeat("*a", 50) + "b", strings.Repeat("a", 5000), false},
	} {
		if got := Pattern(c.pattern, c.name); got != c.want {
			t.Errorf("Pattern(%.20q, %.20q) = %v", c.pattern, c.name, got)
		}
	}
}

var rows = List("row", []string{"labor1", "labor2", "a*", "ab", "PROTEIN", "land(north)"})

func TestSelect(t *testing.T) {
	for patterns, want := range map[string]string{
		"labor*":           "[0 1]",
		"ab labor2 labor?": "[0 1 3]",
		"a*":               "[2]",
		"protien":          `no row is named "protien"; did you mean "PROTEIN"?`,
		"labor3":           `no row is named "labor3"; did you mean "labor1" or "labor2"?`,
		"lnad*":            `no row matches "lnad*"; did you mean "land(north)"?`,
		"north":            `no row is named "north"; did you mean "land(north)"?`,
		"protozoa":         `no row is named "protozoa"`,
		"landed":           `no row is named "landed"; did you mean "land(north)"?`,
		"ab water":         `no row is named "water"`,
	} {
		positions, err := rows.Select(strings.Fields(patterns)...)
		got := fmt.Sprint(positions)
		if err != nil {
			got = err.Error()
		}
		if got != want {
			t.Errorf("Select(%s) = %s, want %s", patterns, got, want)
		}
	}
}

func TestOne(t *testing.T) {
	if got, err := rows.One("PRO*"); got != 4 || err != nil {
		t.Errorf("One(PRO*) = %d, %v", got, err)
	}
	if _, err := rows.One("labor*"); err == nil || !strings.Contains(err.Error(), "matches 2 rows") {
		t.Errorf("One(labor*) gave error %v", err)
	}
}
