package family

import (
	"reflect"
	"testing"
)

func TestOf(t *testing.T) {
	for name, want := range map[string]string{
		"balance(3,oil)": "balance(*)", "x[1][2]": "x[*]", "c_e_flow(a)_": "c_e_flow(*)_",
		"co2_limit_7_a": "co2_limit_*", "sell_corn": "sell_*", "R1024": "R*", "17": "*",
		"land": "land", "_land_": "_land_", "open(": "open(", "": "",
	} {
		if got := Of(name); got != want {
			t.Errorf("Of(%q) = %q, want %q", name, got, want)
		}
	}
}

func TestGroupsNameALoneMemberInFull(t *testing.T) {
	names := []string{"r1", "cap(2)", "r2"}
	got := Groups(len(names), func(k int) string { return names[k] })
	if want := []Group{{"r*", []int{0, 2}}, {"cap(2)", []int{1}}}; !reflect.DeepEqual(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
