package heap

import (
	"bytes"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"syscall"

	"github.com/lpkit-go/lpkit/internal/memory"
)

const (
	// chunk is the size and alignment of the steps in which the runtime maps its
	// heap. Mapping a chunk clears any advice on it, so advice must come after.
	chunk = 4 << 20

	// startChunks is how many chunks startHugePages has mapped and free when it returns.
	startChunks = 3

	// firstCollection is the collector's percentage until it has run once. It
	// puts that run past the start chunks and the fillers that made them.
	firstCollection = 1400
	// usualPercent is half of Go's default. A model is mostly arrays of numbers, which the
	// collector need not scan, so running it more often costs little.
	usualPercent = 50

	// headroom is what counts as live after advise, so that the next collection waits for more.
	headroom = 16 << 20

	madviseCollapse = 25 // MADV_COLLAPSE, from Linux 6.1
)

// sink makes an allocation real, and is nil between calls.
var sink []byte

// isWanted reports whether huge pages are given only on request, and the user
// has left the collector to the program. Under a limit on memory they are not
// worth the address space and the partly used pages that they take.
func isWanted() bool {
	if os.Getenv("GOMEMLIMIT") != "" || os.Getenv("GOGC") != "" || memory.Allowed().Limited {
		return false
	}
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	return err == nil && bytes.Contains(mode, []byte("[madvise]"))
}

// startHugePages readies enough heap for a small model, without running the collector.
//
// An allocation a little over k chunks, too large for the free space, has the
// runtime map k+1, so each such filler leaves one more chunk free. The fillers
// are never touched and cost only address space. Were the runtime to change,
// the advice would merely miss: it alters no memory.
func startHugePages() {
	if !isWanted() {
		return
	}
	sink = make([]byte, 1<<10)
	first, mapped := reflect.ValueOf(sink).Pointer()&^(chunk-1), uintptr(chunk)
	debug.SetGCPercent(firstCollection)
	for k := 1; k <= startChunks; k++ {
		sink = make([]byte, k*chunk+1)
		mapped += uintptr(k+1) * chunk
	}
	runtime.AddCleanup(&sink[0], func(percent int) { debug.SetGCPercent(percent) }, usualPercent)
	sink = nil
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, first, mapped, syscall.MADV_HUGEPAGE)
	_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, first, chunk, madviseCollapse)
}

// advise allocates a block, marks it for huge pages and frees it untouched. The
// mark stays on the address range, which the runtime then hands out again.
func advise(size int) {
	if !isWanted() {
		return
	}
	debug.SetGCPercent(-1) // so that the block starts no collection of its own
	defer debug.SetGCPercent(usualPercent)
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) != nil {
		return
	}
	// The next collection comes when the heap has grown past what survives this one.
	ballast := make([]byte, headroom)
	runtime.GC()
	runtime.KeepAlive(ballast)
}
