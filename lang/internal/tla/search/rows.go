package search

import (
	"math/bits"
	"slices"
)

// A rowSet numbers distinct rows of one width from 0. Many goroutines may read it at once.
type rowSet struct {
	width int
	count int
	pages [][]uint32 // so that growth never copies all the rows
	// A slot has a row's hash in its high half, and its number plus 1 in its low half.
	slots []uint64
}

const pageBits = 14

func hashRow(row []uint32) uint32 {
	var hash uint64
	for _, n := range row {
		hash = (bits.RotateLeft64(hash, 29) + uint64(n) + 1) * 0x9e3779b97f4a7c15
	}
	return uint32((hash ^ hash>>32) * 0xd6e8feb86659fd93 >> 32)
}

func (s *rowSet) row(i int) []uint32 {
	start := i & (1<<pageBits - 1) * s.width
	return s.pages[i>>pageBits][start : start+s.width : start+s.width]
}

// find returns the number of a row, or -1.
func (s *rowSet) find(row []uint32, hash uint32) int {
	if s.count == 0 {
		return -1
	}
	return int(uint32(*s.slot(row, hash))) - 1
}

// prefetch reads the memory that find will need for some steps' ends. In loops
// as short as these, the processor waits for many reads at once.
func (s *rowSet) prefetch(steps []step) (sum uint64) {
	mask := len(s.slots) - 1
	for i := range steps {
		sum += s.slots[int(steps[i].hash)&mask]
	}
	for i := range steps {
		if slot := s.slots[int(steps[i].hash)&mask]; slot != 0 && uint32(slot>>32) == steps[i].hash {
			sum += uint64(s.row(int(uint32(slot)) - 1)[0])
		}
	}
	return sum
}

// slot returns that of a row, or the free one for it.
func (s *rowSet) slot(row []uint32, hash uint32) *uint64 {
	for i := int(hash); ; i++ {
		slot := &s.slots[i&(len(s.slots)-1)]
		if *slot == 0 || uint32(*slot>>32) == hash && slices.Equal(s.row(int(uint32(*slot))-1), row) {
			return slot
		}
	}
}

// add returns the number of a row, which is the next one if the row is new.
func (s *rowSet) add(row []uint32, hash uint32) int {
	if 2*s.count >= len(s.slots) {
		s.grow()
	}
	slot := s.slot(row, hash)
	if *slot == 0 {
		page := s.count >> pageBits
		if page == len(s.pages) {
			s.pages = append(s.pages, make([]uint32, 0, min(page, 1)*s.width<<pageBits))
		}
		s.pages[page] = append(s.pages[page], row...)
		s.count++
		*slot = uint64(hash)<<32 | uint64(s.count)
	}
	return int(uint32(*slot)) - 1
}

func (s *rowSet) grow() {
	old := s.slots
	s.slots = make([]uint64, max(16, 2*len(old)))
	for _, slot := range old {
		if slot == 0 {
			continue
		}
		i := int(slot >> 32)
		for s.slots[i&(len(s.slots)-1)] != 0 {
			i++
		}
		s.slots[i&(len(s.slots)-1)] = slot
	}
}

// clear keeps the memory, unless most of it was idle.
func (s *rowSet) clear() {
	if len(s.slots) > 16*(s.count+4) {
		s.slots = nil
	}
	clear(s.slots)
	for i, page := range s.pages {
		s.pages[i] = page[:0]
	}
	s.count = 0
}

func (s *rowSet) bytes() int64 { return 4*int64(s.count*s.width) + 8*int64(len(s.slots)) }
