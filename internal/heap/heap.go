// Package heap sets up Go's heap for a short run that allocates much.
//
// It changes the whole process, so only a command may call it.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Prepare asks for huge pages, and puts off the first collection. On a virtual machine,
// the first touch of small pages can take most of a run that lasts a tenth of a second.
func Prepare() {
	useHugePages()
	if os.Getenv("GOGC") != "" {
		return
	}
	const firstPercent = 1600 // of 4 MB
	usual := debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
