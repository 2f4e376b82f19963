package heap

import (
	"runtime/debug"

	"golang.org/x/sys/unix"
)

// useHugePages marks a large block and frees it untouched. The mark stays, and later objects reuse the block.
func useHugePages() {
	const size = 256 << 20
	// Address space that is limited is better kept for the model.
	for _, resource := range []int{unix.RLIMIT_AS, unix.RLIMIT_DATA} {
		var limit unix.Rlimit
		if unix.Getrlimit(resource, &limit) != nil || limit.Cur != unix.RLIM_INFINITY {
			return
		}
	}
	// Collection is held back until the block is garbage.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	_ = unix.Madvise(make([]byte, size), unix.MADV_HUGEPAGE) // only a hint
	debug.FreeOSMemory()
}
