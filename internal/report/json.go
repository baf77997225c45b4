package report

import (
	"encoding/json"
	"io"
	"math"
	"strconv"
)

// A Float is a number in a JSON report. It reads back exactly, is null when it
// is infinite or NaN, and is never -0. Reports use it in place of float64, and
// a *Float tagged omitempty for a key that may be absent.
type Float float64

// MarshalJSON implements [json.Marshaler].
func (f Float) MarshalJSON() ([]byte, error) {
	value := unsignedZero(float64(f))
	if math.IsInf(value, 0) || math.IsNaN(value) {
		return []byte("null"), nil
	}
	style := byte('f')
	if size := math.Abs(value); size != 0 && (size < 1e-6 || size >= 1e15) {
		style = 'e'
	}
	return strconv.AppendFloat(make([]byte, 0, 24), value, style, -1, 64), nil
}

// WriteJSON writes a value as one line of JSON. Names keep their <, > and &.
func WriteJSON(w io.Writer, value any) error {
	encoder := json.NewEncoder(w)
	encoder.SetEscapeHTML(false)
	return encoder.Encode(value)
}
