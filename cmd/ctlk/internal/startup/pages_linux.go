package startup

import (
	"iter"
	"math"
	"syscall"
	"unsafe"
)

const (
	hugePage = 2 << 20
	collapse = 25 // MADV_COLLAPSE, which package syscall lacks
)

// Passing a block takes two copies of it, and so a stack of 128 MiB.
type block [60 << 20]byte

// init marks a large stack and drops it untouched. The mark stays, and later objects reuse its memory.
// A large object would do too, but only a collection frees that, and one costs a fifth of the time to start.
func init() {
	// Address space that is limited is better kept for the model.
	for _, resource := range []int{syscall.RLIMIT_AS, syscall.RLIMIT_DATA} {
		var limit syscall.Rlimit
		if syscall.Getrlimit(resource, &limit) != nil || limit.Cur < math.MaxInt64 {
			return
		}
	}
	const small = 256 << 10
	first := uintptr(unsafe.Pointer(&make([]byte, small)[0])) &^ (hugePage - 1)
	// A coroutine has a stack of its own, and unlike a goroutine it starts no thread.
	next, stop := iter.Pull(func(yield func(uintptr) bool) { yield(growStack(nil)) })
	end, _ := next()
	stop()
	if first < end && end-first < 5*unsafe.Sizeof(block{}) {
		advise(first, end-first, syscall.MADV_HUGEPAGE)
		// The heap has begun on small pages.
		advise(first, hugePage, collapse)
	}
}

// growStack returns the top of a stack that has room to pass a block.
//
//go:noinline
func growStack(never *block) (top uintptr) {
	if never != nil {
		take(*never)
	}
	return uintptr(unsafe.Pointer(&top))
}

//go:noinline
func take(block) {}

// advise is only a hint, so it may fail.
func advise(start, length, advice uintptr) {
	_, _, _ = syscall.Syscall(syscall.SYS_MADVISE, start, length, advice)
}
