// Package enginetest has only tests. They drive the front ends, the engine and the
// evidence together, and compare them with package explicit and with known answers.
package enginetest
