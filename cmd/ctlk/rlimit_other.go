//go:build !linux

package main

// processLimit has no effect where `ulimit -v` and `ulimit -d` are not enforced as on Linux.
func processLimit() byteSize { return unlimited }
