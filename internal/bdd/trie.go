package bdd

import (
	"math/bits"
	"slices"
	"sort"
)

// A trie is rows, sorted so that those that agree on the first columns are neighbours.
type trie struct {
	manager *Manager
	words   int
	rows    []uint64
	numbers []int32 // that each row had before the sort
	columns []column

	// Most nodes of a trie lie below the place where a row parts from the last
	// other one, and many rows end alike. So sort remembers how they end.
	tails     []tail
	tailMasks [][]uint64 // the columns from each multiple of tailStride on
}

const tailStride = 8

// A tail is the diagram of one row's columns from a depth on.
type tail struct {
	place, depth int32
	edge         edge
}

// sort sorts the rows, and returns their diagram.
func (t *trie) sort() edge {
	const maxTailBits = 19
	t.tails = make([]tail, 1<<min(maxTailBits, bits.Len(uint(len(t.numbers)))))
	t.tailMasks = make([][]uint64, len(t.columns)/tailStride+1)
	mask := make([]uint64, t.words)
	for depth, c := range slices.Backward(t.columns) {
		mask[c.word] |= c.mask
		if depth%tailStride == 0 {
			t.tailMasks[depth/tailStride] = slices.Clone(mask)
		}
	}
	defer func() { t.tails, t.tailMasks = nil, nil }()
	return t.build(0, len(t.numbers), 0)
}

// tail is build for one row, which no longer moves.
func (t *trie) tail(place, depth int) edge {
	if depth == len(t.columns) {
		return one
	}
	var known *tail
	if depth%tailStride == 0 {
		known = t.slot(place, depth)
		if known.edge != zero && int(known.depth) == depth && t.endAlike(place, int(known.place), depth) {
			return known.edge
		}
	}
	t.manager.step()
	c := t.columns[depth]
	lo, hi := t.tail(place, depth+1), zero
	if t.has(place, c) {
		lo, hi = hi, lo
	}
	e := t.manager.mk(c.level, lo, hi)
	if known != nil {
		*known = tail{int32(place), int32(depth), e}
	}
	return e
}

func (t *trie) slot(place, depth int) *tail {
	hash := uint64(depth)
	for i, mask := range t.tailMasks[depth/tailStride] {
		hash = (hash ^ t.rows[place*t.words+i]&mask) * 0x9e3779b97f4a7c15
		hash = (hash ^ hash>>32) * 0xd6e8feb86659fd93
	}
	return &t.tails[hash>>32&uint64(len(t.tails)-1)]
}

func (t *trie) endAlike(a, b, depth int) bool {
	for i, mask := range t.tailMasks[depth/tailStride] {
		if (t.rows[a*t.words+i]^t.rows[b*t.words+i])&mask != 0 {
			return false
		}
	}
	return true
}

func (t *trie) has(place int, c column) bool { return t.rows[place*t.words+c.word]&c.mask != 0 }

// build sorts the rows from start to end on the columns from depth on, and returns their diagram.
func (t *trie) build(start, end, depth int) edge {
	switch {
	case start == end:
		return zero
	case end-start == 1 || depth == len(t.columns):
		return t.tail(start, depth)
	}
	t.manager.step()
	c := t.columns[depth]
	middle := t.partition(start, end, c)
	return t.manager.mk(c.level, t.build(start, middle, depth+1), t.build(middle, end, depth+1))
}

// partition moves the rows that have a column behind those that do not, and returns where they begin.
func (t *trie) partition(start, end int, c column) int {
	for start < end {
		switch {
		case !t.has(start, c):
			start++
		case t.has(end-1, c):
			end--
		default:
			a, b := t.rows[start*t.words:], t.rows[(end-1)*t.words:]
			for i := range t.words {
				a[i], b[i] = b[i], a[i]
			}
			t.numbers[start], t.numbers[end-1] = t.numbers[end-1], t.numbers[start]
		}
	}
	return start
}

// middle is like partition, for rows that are sorted.
func (t *trie) middle(start, end int, c column) int {
	return start + sort.Search(end-start, func(i int) bool { return t.has(start+i, c) })
}
