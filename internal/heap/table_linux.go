package heap

import (
	"unsafe"

	"golang.org/x/sys/unix"
)

const hugePage = 2 << 20

// Table returns a zeroed slice, on huge pages if it is large: accesses are random, so
// with small pages most of them would miss the TLB. T must hold no pointer.
func Table[T comparable](n int) []T {
	var element T
	size := int(unsafe.Sizeof(element))
	// Below this, clearing the slack would cost more than small pages do.
	if n*size < 4*hugePage {
		return make([]T, n)
	}
	// The slack lets the table start and end on page boundaries.
	block := make([]byte, n*size+2*hugePage)
	skip := int(-uintptr(unsafe.Pointer(&block[0])) & (hugePage - 1))
	pages := block[skip : skip+(n*size+hugePage-1)&^(hugePage-1)]
	_ = unix.Madvise(pages, unix.MADV_HUGEPAGE) // only a hint
	return unsafe.Slice((*T)(unsafe.Pointer(&pages[0])), n)
}
