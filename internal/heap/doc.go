// Package heap allocates large tables. A size goes in, and a slice comes
// out, on huge pages where the system has them.
package heap
