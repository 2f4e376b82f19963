package startup

import (
	"math"
	"runtime/debug"
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	collapse = 25 // MADV_COLLAPSE, which package syscall lacks
)

// useHugePages marks a large block and frees it untouched. The mark stays, and later objects reuse the block.
func useHugePages() {
	const small, size = 256 << 10, 128 << 20
	// Address space that is limited is better kept for the model.
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur < math.MaxInt64 {
			return
		}
	}
	// Collection is held back until the block is garbage.
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	first := address(make([]byte, small)) &^ (hugePage - 1)
	end := address(make([]byte, size)) + size
	if first < end && end-first < 2*size {
		advise(first, end-first, syscall.MADV_HUGEPAGE)
		// The heap has begun on small pages.
		advise(first, hugePage, collapse)
	}
	debug.FreeOSMemory()
}

func address(block []byte) uintptr { return uintptr(unsafe.Pointer(&block[0])) }

// advise is only a hint, so it may fail.
func advise(start, length, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, length, advice)
}
