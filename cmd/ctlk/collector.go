package main

import (
	"os"
	"runtime"
	"runtime/debug"
)

// putOffCollection lets the heap grow to 64 MB before the first collection, and then keeps the usual pace.
func putOffCollection() {
	const firstPercent = 1600
	if os.Getenv("GOGC") == "" {
		usual := debug.SetGCPercent(firstPercent)
		runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
	}
}
