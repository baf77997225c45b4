package hugepage

import (
	"bytes"
	"os"
	"runtime"
	"runtime/debug"
	"syscall"
)

// headroom is how much may be allocated before the next collection.
const headroom = 32 << 20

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
