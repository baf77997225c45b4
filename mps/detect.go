package mps

import "bytes"

// Detect reports whether text, the start of a file, is that of an MPS deck. The
// answer is certain if more text could not change it.
func Detect(text []byte) (isMPS, certain bool) {
	sawName := false
	for line := range bytes.Lines(bytes.TrimPrefix(text, []byte("\uFEFF"))) {
		word, rest := cutWord(line)
		if len(word) == 0 || word[0] == '*' {
			continue
		}
		section, rest := sectionNamed(word), clipLabel(rest, line)
		certain = line[len(line)-1] == '\n'
		switch {
		case section == senseSection || section == objectiveNameSection:
			return true, certain
		case sawName:
			// A table's header may start with NAME too, but its rows have cells.
			alone := len(bytes.Fields(rest)) <= 1 && !bytes.ContainsAny(line, ",;")
			return section != noSection && (alone || opensRemark(rest)) || isMPS && alone, certain
		case section == nameSection:
			sawName, isMPS = true, string(word) == "NAME"
		default:
			return section != noSection && (len(rest) == 0 || opensRemark(rest)), certain
		}
	}
	return isMPS, false
}
