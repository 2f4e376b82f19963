//go:build !linux

package ulimit

// Room finds no limit, since only Linux enforces them on Go's heap.
func Room() (bytes int64, limited bool) { return 0, false }
