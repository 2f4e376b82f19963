// Package heap puts memory on huge pages, where the system has them.
//
// A size goes in, and a table comes out. A command can prepare Go's whole heap too.
package heap

import (
	"os"
	"runtime"
	"runtime/debug"
)

// Prepare asks for huge pages, and puts off the first collection. On a virtual machine,
// the first touch of small pages can take most of a run that lasts a tenth of a second.
// It changes the whole process, so only a command may call it.
func Prepare() {
	useHugePages()
	if os.Getenv("GOGC") != "" {
		return
	}
	const firstPercent = 1600 // of 4 MB
	usual := debug.SetGCPercent(firstPercent)
	runtime.AddCleanup(new(*byte), func(percent int) { debug.SetGCPercent(percent) }, usual)
}
