package mps

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/lpkit-go/lpkit/model"
)

const packedDigits = "!\"#$%&'()*+,-./0123456789;<=>?@ABCDEFGHIJKLMNOPQRSTUVWXYZ[]^_`abcdefghijklmnopqrstuvwxyz{|}~"

func digits(worths ...int) (text string) {
	for _, w := range worths {
		text += packedDigits[w : w+1]
	}
	return text
}

func mantissa(value int) (text string) {
	for ; value > 0; value /= packedBase {
		text = digits(value%packedBase) + text
	}
	return text
}

// packed adds a header and checksum lines to the lines of a compressed model.
func packed(counts string, lines ...string) string {
	text := "a mail header\nNAME          PACKED\n" + counts + "\n"
	for block := range slices.Chunk(lines, blockLines) {
		sums := " "
		for _, line := range block {
			sums += digits(checksum([]byte(line)))
		}
		text += strings.Join(block, "\n") + "\n" + sums + "\n"
	}
	return text
}

// packedSample uses what the public samples do not: ranges, the bound types
// FR, MI and PL, blanks in names, an unnamed set and extension cards.
func packedSample() string {
	index := func(k int) string { return digits(23 + k) }
	long := digits(45+7, 50-10) + mantissa(123456789) + mantissa(105)
	return packed("2 3 2 4 1 1 1 1\n1 4 1",
		"iR\"/", "Ncost", "Lr 1", ":an extension",
		"8 x", index(1)+index(1)+index(2)+long+"8y", index(2), digits(80+1, 2, 46+3)+"8w", index(1)+digits(65),
		"8", index(2)+digits(68), "8RNG", index(2)+digits(88),
		"8B", index(4)+index(1)+index(5)+index(2)+index(1)+index(2)+digits(64)+index(6)+index(3))
}

func TestReadCompressed(t *testing.T) {
	if !DetectCompressed([]byte(packedSample())) || DetectCompressed([]byte("NAME\nROWS\n N z\n")) {
		t.Error("detection is wrong")
	}
	deck, err := ReadCompressed(strings.NewReader(packedSample()+packedSample()), ReadOptions{})
	if err != nil {
		t.Fatal(err)
	}
	const want = "min cost; r 1[3,5];  x=-1.06[{0 1.2345678905}] -..+; y=0[{0 -2211}] -..1; w=2"
	if got := describe(deck.Problem); got != want || len(deck.Warnings) != 1 {
		t.Errorf("got  %s %v\nwant %s, and a warning of the second model", got, deck.Warnings, want)
	}
}

func TestCompressedBlocksOfEveryLength(t *testing.T) {
	for _, count := range []int{0, 70, 71, 72, 142} {
		var rows []string
		for i := range count {
			rows = append(rows, fmt.Sprint("Er", i))
		}
		deck, err := ReadCompressed(strings.NewReader(packed(fmt.Sprint(count, " 0 0 0 0 0 0 0\n0 0 0"), rows...)), ReadOptions{})
		if err != nil || len(deck.Problem.Rows) != count {
			t.Errorf("%d rows: %v", count, err)
		}
	}
}

func TestCompressedFaults(t *testing.T) {
	sample := packedSample()
	for text, want := range map[string]string{
		strings.Replace(sample, "Ncost", "Ncast", 1):    "<input>:6: this line does not match its checksum",
		strings.Replace(sample, "Lr 1", "Xr 1", 1):      "<input>:7: this line does not match its checksum",
		strings.Replace(sample, "2 3 2", "2000 3 2", 1): "<input>:3: the header claims 2000 items",
		strings.Split(sample, "8RNG")[0]:                "cut short",
	} {
		_, err := ReadCompressed(strings.NewReader(text), ReadOptions{Limits: model.Limits{Items: 1000}})
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
}
