package option_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/internal/option"
)

var flags = []option.Flag{
	{Name: "quiet", Short: "q"},
	{Name: "row", Kind: option.List},
	{Name: "at", Kind: option.Number},
	{Name: "jobs", Short: "j", Kind: option.Whole, Default: "1"},
	{Name: "follow", Kind: option.Count},
}

func TestFlagsAndOperandsMix(t *testing.T) {
	line, err := option.Parse(flags, strings.Fields("a.lp --row x[1,2] -q - --at=1 --row=b=c --at -2.5 --follow 010 -- --row"))
	if err != nil {
		t.Fatal(err)
	}
	if want := []string{"a.lp", "-", "--row"}; !slices.Equal(line.Operands, want) {
		t.Errorf("operands are %q, want %q", line.Operands, want)
	}
	if want := []string{"x[1,2]", "b=c"}; !slices.Equal(line.Strings("row"), want) {
		t.Errorf("rows are %q, want %q", line.Strings("row"), want)
	}
	if !line.Bool("quiet") || line.Float64("at") != -2.5 || line.Int("follow") != 10 || line.Int("jobs") != 1 || line.IsSet("jobs") {
		t.Errorf("values are %+v", line)
	}
}

func TestMistakesAreNamed(t *testing.T) {
	for args, want := range map[string]string{
		"--quite":      `"--quiet"`,
		"--=1":         "unknown flag",
		"--at":         "--at needs a value",
		"--at nan":     `--at needs a number, not "nan"`,
		"-j 1.5":       "-j needs a whole number",
		"--follow -1":  "0 or more",
		"--quiet=sure": "true or false",
	} {
		if _, err := option.Parse(flags, strings.Fields(args)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", args, err, want)
		}
	}
}
