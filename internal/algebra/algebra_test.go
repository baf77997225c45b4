package algebra

import (
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

func TestSum(t *testing.T) {
	p := &model.Problem{Columns: []model.Column{{Name: "x"}, {Name: "y"}, {}, {Name: "unused"}}}
	terms := Terms(p,
		[]model.Term{{Column: 3}, {Column: 0, Value: -1}, {Column: 1, Value: 2.5}, {Column: 2, Value: -3}},
		[]model.QuadTerm{{I: 0, J: 0, Value: 1}, {I: 0, J: 1, Value: 4}})
	for width, want := range map[int]string{
		80: "-x + 2.5 y - 3 C3 + x^2 + 4 x*y",
		25: "-x + 2.5 y + ... 3 more",
		1:  "-x + ... 4 more",
	} {
		if got := Sum(terms, width); got != want {
			t.Errorf("width %d: got %q, want %q", width, got, want)
		}
	}
	if got := Sum(nil, 80); got != "0" {
		t.Errorf("an empty sum is %q", got)
	}
}
