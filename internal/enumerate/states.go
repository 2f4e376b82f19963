package enumerate

import (
	"slices"

	"ctlk/internal/heap"
)

// A stateSet numbers rows in the order that they are added. Its table is open-addressed.
// A slot has the high half of a row's hash, and below that its number plus one.
type stateSet struct {
	words int
	rows  []uint64
	count int32
	slots []uint64
	shift uint8 // leaves a hash's highest bits, so that growing the table reads no row
}

func newStateSet(words int) *stateSet {
	const initialBits = 8
	return &stateSet{words: words, slots: make([]uint64, 1<<initialBits), shift: 64 - initialBits}
}

func hashRow(row []uint64) uint64 {
	var hash uint64
	for _, word := range row {
		hash = (hash ^ word) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>29) * 0xd6e8feb86659fd93
	}
	return hash &^ numberMask
}

const numberMask = 1<<32 - 1

func (s *stateSet) row(number int32) []uint64 { return s.rows[int(number)*s.words:][:s.words] }

// find returns a row's number, or -1 and the slot that it would take.
func (s *stateSet) find(row []uint64, hash uint64) (number int32, slot int) {
	for slot = int(hash >> s.shift); s.slots[slot] != 0; slot = (slot + 1) & (len(s.slots) - 1) {
		if entry := s.slots[slot] ^ hash; entry <= numberMask && slices.Equal(s.row(int32(entry-1)), row) {
			return int32(entry - 1), slot
		}
	}
	return -1, slot
}

// glance is 0 only if no row has the hash.
func (s *stateSet) glance(hash uint64) int32 { return int32(s.slots[hash>>s.shift]) }

func (s *stateSet) add(row []uint64, hash uint64) int32 {
	number, slot := s.find(row, hash)
	if number >= 0 {
		return number
	}
	s.rows = appendRow(roomy(s.rows, len(row)), row)
	s.count++
	s.slots[slot] = hash | uint64(s.count)
	if 2*int(s.count) > len(s.slots) {
		s.grow()
	}
	return s.count - 1
}

func (s *stateSet) grow() {
	old := s.slots
	s.slots, s.shift = heap.Table[uint64](2*len(old)), s.shift-1
	for _, entry := range old {
		if entry == 0 {
			continue
		}
		slot := int(entry >> s.shift)
		for s.slots[slot] != 0 {
			slot = (slot + 1) & (len(s.slots) - 1)
		}
		s.slots[slot] = entry
	}
}

// roomy doubles a slice that lacks room for more elements. Append would copy a large one five times as often.
func roomy[T int32 | uint64](s []T, more int) []T {
	if len(s)+more <= cap(s) {
		return s
	}
	return append(heap.Table[T](2*cap(s) + more)[:0], s...)
}

// appendRow is append, without the call that would cost more than most rows do.
func appendRow(rows, row []uint64) []uint64 {
	if len(row) == 1 {
		return append(rows, row[0])
	}
	return append(rows, row...)
}
