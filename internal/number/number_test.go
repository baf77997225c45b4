package number

import (
	"math"
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestScan(t *testing.T) {
	for _, c := range []struct {
		text   string
		value  float64
		length int
	}{
		{"3e1y", 30, 3}, {"2e", 2, 1}, {"3eel", 3, 1}, {"1e+3x", 1000, 4}, {"1e+", 1, 1},
		{"-.5", -0.5, 3}, {"+3.", 3, 3}, {"1e999", math.Inf(1), 5}, {"1e-99999999999999999999", 0, 23},
		{"0.000000000000000000000000125", 1.25e-25, 29}, {"0x10", 0, 1}, {"1_0", 1, 1},
		{".", 0, 0}, {"-", 0, 0}, {"", 0, 0}, {"inf", 0, 0}, {"e5", 0, 0},
	} {
		if value, length := Scan([]byte(c.text)); value != c.value || length != c.length {
			t.Errorf("Scan(%q) = %v, %d; want %v, %d", c.text, value, length, c.value, c.length)
		}
	}
}

func TestText(t *testing.T) {
	for _, c := range []struct {
		value        float64
		exact, short string
	}{
		{12, "12", "12"}, {math.Copysign(0, -1), "-0", "0"}, {1.5e-7, "1.5e-7", "1.5e-7"},
		{-1e20, "-1e20", "-1e20"}, {1e100, "1e100", "1e100"}, {math.Inf(-1), "-inf", "-inf"},
		{0.30000000000000004, "0.30000000000000004", "0.3"}, {-464.75314285714285, "-464.75314285714285", "-464.7531429"},
	} {
		if exact, short := Format(c.value), Short(c.value); exact != c.exact || short != c.short {
			t.Errorf("%v prints as %s and %s, want %s and %s", c.value, exact, short, c.exact, c.short)
		}
	}
}

func TestRandomNumbersReadBackExactly(t *testing.T) {
	rng := rand.New(rand.NewPCG(1, 2))
	for range 50_000 {
		v := math.Float64frombits(rng.Uint64())
		if got, ok := ParseString(Format(v)); !math.IsNaN(v) && (!ok || got != v) {
			t.Fatalf("%v reads back as %v", v, got)
		}
		v = float64(rng.Int64N(2e15)-1e15) / math.Pow10(rng.IntN(12))
		v = Round(v/math.Pow10(rng.IntN(8)), 1+rng.IntN(15))
		if want := strconv.FormatFloat(v, 'f', -1, 64); math.Abs(v) >= 1e-5 && math.Abs(v) < 1e15 && Format(v) != want {
			t.Fatalf("%s prints as %s", want, Format(v))
		}
		text := strconv.FormatFloat(rng.NormFloat64()*math.Pow10(rng.IntN(50)-25), "ef"[rng.IntN(2)], rng.IntN(20), 64)
		want, _ := strconv.ParseFloat(text, 64)
		if got, ok := ParseString(text); !ok || math.Float64bits(got) != math.Float64bits(want) {
			t.Fatalf("%s reads as %v, want %v", text, got, want)
		}
	}
}
