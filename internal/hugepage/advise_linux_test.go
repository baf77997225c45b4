package hugepage

import (
	"bytes"
	"os"
	"regexp"
	"runtime/debug"
	"testing"
)

func TestPrepareMarksTheHeapAndRestoresTheCollector(t *testing.T) {
	mode, _ := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if !bytes.Contains(mode, []byte("[madvise]")) || os.Getenv("GOMEMLIMIT") != "" {
		t.Skip("huge pages are not given on request here")
	}
	marked := func() bool {
		maps, err := os.ReadFile("/proc/self/smaps")
		if err != nil {
			t.Fatal(err)
		}
		return regexp.MustCompile(`(?m)^VmFlags:.* hg\b`).Match(maps)
	}
	before := debug.SetGCPercent(123)
	if prepare(100); marked() {
		t.Error("a small input marked the heap")
	}
	if prepare(largeInput); !marked() {
		t.Error("no memory is marked for huge pages")
	}
	if percent := debug.SetGCPercent(before); percent != 123 {
		t.Errorf("the collector's percentage is left at %d", percent)
	}
}
