package digraph

import (
	"math/bits"
	"slices"
)

// A Set has a bit for each node, or for each edge.
type Set []uint64

// NewSet returns a set with room for the numbers below size, and with these members.
func NewSet(size int, members ...int32) Set {
	s := make(Set, (size+63)/64)
	for _, member := range members {
		s.Add(member)
	}
	return s
}

// Has reports whether i is a member.
func (s Set) Has(i int32) bool { return s[i>>6]&(1<<(i&63)) != 0 }

// Add makes i a member.
func (s Set) Add(i int32) { s[i>>6] |= 1 << (i & 63) }

// Flip adds i if it is no member, and else removes it.
func (s Set) Flip(i int32) { s[i>>6] ^= 1 << (i & 63) }

// Members lists the set in rising order.
func (s Set) Members() []int32 {
	count := 0
	for _, word := range s {
		count += bits.OnesCount64(word)
	}
	members := make([]int32, 0, count)
	for i, word := range s {
		for ; word != 0; word &= word - 1 {
			members = append(members, int32(64*i+bits.TrailingZeros64(word)))
		}
	}
	return members
}

// Sorted returns the numbers, which are below size, in rising order and each once.
// It may reuse their slice.
func Sorted(numbers []int32, size int) []int32 {
	const sparse = 512
	if len(numbers) < size/sparse {
		slices.Sort(numbers)
		return slices.Compact(numbers)
	}
	return NewSet(size, numbers...).Members()
}
