package heap

import (
	"fmt"
	"os"
	"reflect"
	"runtime"
	"runtime/metrics"
	"strings"
	"testing"
	"time"
)

// isMarked reports whether a new allocation of the given size lies in memory
// that has asked for huge pages.
func isMarked(t *testing.T, size int) bool {
	sink = make([]byte, size)
	address := reflect.ValueOf(sink).Pointer() + uintptr(size) - 1
	sink = nil
	maps, err := os.ReadFile("/proc/self/smaps")
	if err != nil {
		t.Fatal(err)
	}
	inside := false
	for line := range strings.Lines(string(maps)) {
		var from, to uintptr
		if n, _ := fmt.Sscanf(line, "%x-%x ", &from, &to); n == 2 {
			inside = from <= address && address < to
		} else if inside && strings.HasPrefix(line, "VmFlags:") {
			return strings.Contains(line, " hg")
		}
	}
	return false
}

func collectorPercent() uint64 {
	sample := []metrics.Sample{{Name: "/gc/gogc:percent"}}
	metrics.Read(sample)
	return sample[0].Value.Uint64()
}

func TestHeapIsMarkedAndTheCollectorRestored(t *testing.T) {
	if !isWanted() {
		t.Skip("huge pages are not given on request here")
	}
	startHugePages()
	if !isMarked(t, chunk) {
		t.Error("after startHugePages, new memory is not marked for huge pages")
	}
	for deadline := time.Now().Add(time.Minute); collectorPercent() != usualPercent; runtime.GC() {
		if time.Now().After(deadline) {
			t.Fatalf("the collector's percentage is left at %d", collectorPercent())
		}
	}
	prepare(mostBlock)
	if !isMarked(t, mostBlock/4) {
		t.Error("for a large input, new memory is not marked for huge pages")
	}
	if percent := collectorPercent(); percent != usualPercent {
		t.Errorf("the collector's percentage is left at %d", percent)
	}
}
