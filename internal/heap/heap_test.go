package heap

import (
	"slices"
	"testing"
)

func TestTablesAreZeroedAndWhole(t *testing.T) {
	for _, size := range []int{0, 5, 1<<20 + 3} {
		table := Table[uint64](size)
		if len(table) != size || cap(table) != size || slices.ContainsFunc(table, func(x uint64) bool { return x != 0 }) {
			t.Errorf("a table of %d has length %d and room for %d, or is not zeroed", size, len(table), cap(table))
		}
	}
}
