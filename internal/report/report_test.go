package report

import (
	"encoding/json"
	"math"
	"math/rand/v2"
	"strings"
	"testing"
)

func TestTextAlignsByDisplayWidth(t *testing.T) {
	table := NewTable("name", "reduced_cost", "note")
	table.Add(Text("小麦"), Number(1.5), Text("wide"))
	table.Add(Text("cafe\u0301"), Number(math.Copysign(0, -1)))
	table.Add(Text("a\tb"), Number(math.NaN()), Text("escaped"))
	table.Add(Text("count"), Int(123456789012), Cell{})
	want := "name   reduced cost  note\n" +
		"小麦            1.5  wide\n" +
		"cafe\u0301              0\n" +
		"a\\tb                 escaped\n" +
		"count  123456789012\n"
	var got strings.Builder
	if err := table.WriteText(&got); err != nil || got.String() != want {
		t.Errorf("got (error %v)\n%swant\n%s", err, &got, want)
	}
}

func TestOneLongNameDoesNotStretchTheRest(t *testing.T) {
	table := NewTable()
	table.Add(Text(strings.Repeat("x", 10000)), Int(1))
	table.Add(Text("y"), Int(2))
	var got strings.Builder
	if err := table.WriteText(&got); err != nil || got.Len() > 10100 {
		t.Errorf("wrote %d bytes, error %v", got.Len(), err)
	}
}

func TestCSVKeepsNamesAsTextAndNumbersExact(t *testing.T) {
	table := NewTable("name", "reduced_cost")
	table.Add(Text("=SUM(A1)"), Number(-1.0/3))
	table.Add(Text("-x"), Int(-2))
	table.Add(Text(`x[1,"2"]`), Number(math.Inf(-1)))
	table.Add(Text(" @a"))
	want := "name,reduced_cost\n'=SUM(A1),-0.3333333333333333\n'-x,-2\n\"x[1,\"\"2\"\"]\",-inf\n' @a,\n"
	var got strings.Builder
	if err := table.WriteCSV(&got); err != nil || got.String() != want {
		t.Errorf("got (error %v)\n%swant\n%s", err, &got, want)
	}
}

func TestJSONSpecialValues(t *testing.T) {
	value := struct {
		Name    string  `json:"name"`
		Numbers []Float `json:"numbers"`
	}{"a<b\n", []Float{Float(math.Inf(1)), Float(math.NaN()), Float(math.Copysign(0, -1)), 22800, 1e-9}}
	want := `{"name":"a<b\n","numbers":[null,null,0,22800,1e-09]}` + "\n"
	var got strings.Builder
	if err := WriteJSON(&got, value); err != nil || got.String() != want {
		t.Errorf("got %s (error %v), want %s", &got, err, want)
	}
}

func TestJSONNumbersReadBackExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 2000 {
		want := rng.NormFloat64() * math.Pow(10, float64(rng.IntN(60)-30))
		text, err := json.Marshal(Float(want))
		var got float64
		if err != nil || json.Unmarshal(text, &got) != nil || got != want {
			t.Fatalf("%v became %s (error %v)", want, text, err)
		}
	}
}
