// Package ulimit fits the process to `ulimit -v` and `ulimit -d`, as batch schedulers set them.
//
// The limits of the process go in, and the bytes that its heap may grow by come
// out. Go's runtime crashes when it is refused memory, so the work must stop first.
package ulimit
