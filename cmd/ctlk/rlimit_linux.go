package main

import (
	"fmt"
	"os"
	"sync"

	"golang.org/x/sys/unix"
)

// processLimit is the memory that may be used under `ulimit -v` and `ulimit -d`, where
// Go's runtime crashes if it is refused. It is measured once, before the heap has grown.
var processLimit = sync.OnceValue(func() byteSize {
	var mapped, data, ignored byteSize // in pages
	statm, _ := os.ReadFile("/proc/self/statm")
	// If the sizes are unknown they count as nothing.
	_, _ = fmt.Sscan(string(statm), &mapped, &ignored, &ignored, &ignored, &ignored, &data)
	page := byteSize(os.Getpagesize())
	return min(roomUnder(unix.RLIMIT_AS, mapped*page), roomUnder(unix.RLIMIT_DATA, data*page))
})

func roomUnder(resource int, taken byteSize) byteSize {
	var limit unix.Rlimit
	if unix.Getrlimit(resource, &limit) != nil || limit.Cur >= unlimited {
		return unlimited
	}
	// The runtime never returns address space, so a table that doubles takes twice
	// what it holds. The rest is for what is allocated while the work stops.
	const share = 3
	return memoryInUse() + max(0, byteSize(limit.Cur)-taken)/share
}
