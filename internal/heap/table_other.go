//go:build !linux

package heap

// Table returns a zeroed slice.
func Table[T comparable](n int) []T { return make([]T, n) }
