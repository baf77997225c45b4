package hugepage

import (
	"bytes"
	"os"
	"reflect"
	"runtime"
	"runtime/debug"
	"syscall"
)

// headroom is how much may be allocated before the next collection.
const headroom = 32 << 20

const (
	// firstChunk is the size and alignment of the heap that the runtime starts with.
	firstChunk = 4 << 20

	madviseCollapse = 25 // MADV_COLLAPSE, from Linux 6.1
)

// anchor is an object in the first chunk of the heap.
var anchor *[64]*byte

// Start moves the heap that the process begins with onto huge pages, which is
// enough for a small model. The advice changes no memory, and may be refused.
func Start() {
	anchor = new([64]*byte)
	chunk := reflect.ValueOf(anchor).Pointer() &^ (firstChunk - 1)
	for _, advice := range [...]uintptr{syscall.MADV_HUGEPAGE, madviseCollapse} {
		_, _, _ = syscall.RawSyscall(syscall.SYS_MADVISE, chunk, firstChunk, advice)
	}
}

// advise allocates a block, marks it for huge pages and frees it untouched. The
// mark stays on the address range, which the runtime then hands out again.
func advise(size int) {
	mode, err := os.ReadFile("/sys/kernel/mm/transparent_hugepage/enabled")
	if err != nil || !bytes.Contains(mode, []byte("[madvise]")) || os.Getenv("GOMEMLIMIT") != "" {
		return
	}
	percent := debug.SetGCPercent(-1) // so that the block starts no collection of its own
	defer debug.SetGCPercent(percent)
	if syscall.Madvise(make([]byte, size), syscall.MADV_HUGEPAGE) != nil {
		return
	}
	// The next collection comes when the heap has doubled what survives this one.
	ballast := make([]byte, headroom)
	runtime.GC()
	runtime.KeepAlive(ballast)
}
