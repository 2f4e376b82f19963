// Package startup sets up Go's heap for a short run that allocates much. Importing it is enough.
//
// On a virtual machine, the first touch of small pages can take most of a run that lasts a
// tenth of a second. This package imports little, so that it is initialised before most others.
package startup

import (
	"os"
	"runtime"
	"runtime/debug"
)

func init() {
	useHugePages()
	if os.Getenv("GOGC") == "" {
		putOffCollection()
	}
}

// putOffCollection lets the heap grow to 64 MB before the first collection, and then keeps the usual pace.
func putOffCollection() {
	const firstPercent = 1600
	usual := debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
