//go:build !linux

package bdd

func allocate[T node | uint32 | cacheEntry](n int) []T { return make([]T, n) }
