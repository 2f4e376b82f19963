package ulimit

import (
	"fmt"
	"math"
	"os"
	"runtime"
	"syscall"
)

const none = math.MaxInt64

// room is measured before the heap has grown. This package imports little, so that it is initialised early.
var room int64

func init() {
	if limit(syscall.RLIMIT_AS) != none {
		restartWithOneArena()
	}
	mapped, data := sizes()
	room = min(left(syscall.RLIMIT_AS, mapped), left(syscall.RLIMIT_DATA, data))
	// A thread's stack takes 8 MiB, and all of them together get an eighth of the room.
	if threads := max(1, room/(64<<20)); threads < int64(runtime.GOMAXPROCS(0)) {
		runtime.GOMAXPROCS(int(threads))
	}
}

// Room returns the bytes that the heap may grow by, if there is a limit.
func Room() (bytes int64, limited bool) {
	// The runtime never returns address space, so a table that doubles takes twice
	// what it holds. The last third is for what is allocated while the work stops.
	return room / 3, room != none
}

// restartWithOneArena keeps the C library, which package net links in, from reserving 64 MiB
// for each thread. It reads this setting only at the start. If the restart fails, the process goes on.
func restartWithOneArena() {
	const setting = "MALLOC_ARENA_MAX"
	_, chosen := os.LookupEnv(setting)
	if program, err := os.Executable(); err == nil && !chosen {
		_ = syscall.Exec(program, os.Args, append(os.Environ(), setting+"=1"))
	}
}

func limit(resource int) int64 {
	var rlimit syscall.Rlimit
	if err := syscall.Getrlimit(resource, &rlimit); err != nil {
		return none
	}
	return int64(min(rlimit.Cur, none))
}

func left(resource int, taken int64) int64 {
	if bytes := limit(resource); bytes != none {
		return max(0, bytes-taken)
	}
	return none
}

// sizes returns the bytes that count against each limit now, or zero if they are unknown.
func sizes() (mapped, data int64) {
	var other int64
	statm, _ := os.ReadFile("/proc/self/statm")
	_, _ = fmt.Sscan(string(statm), &mapped, &other, &other, &other, &other, &data)
	page := int64(os.Getpagesize())
	return mapped * page, data * page
}
