package bdd

import (
	"cmp"
	"slices"
	"sort"
)

// NoBit marks a place in a Layout that is not used.
const NoBit Bit = -1

// A Layout says which Bit each binary digit of a row holds. A row has Words() words.
type Layout []Bit

// Words is the length of a row.
func (l Layout) Words() int { return max(1, (len(l)+63)/64) }

// A column is one binary digit of a row, and its level in the diagrams.
type column struct {
	level uint32
	word  int
	mask  uint64
}

// columns lists a layout's digits in the present order.
func (m *Manager) columns(layout Layout) []column {
	var columns []column
	for place, b := range layout {
		if b != NoBit {
			columns = append(columns, column{m.level(b), place / 64, 1 << (place % 64)})
		}
	}
	sortColumns(columns)
	return columns
}

func sortColumns(columns []column) {
	slices.SortFunc(columns, func(a, b column) int { return cmp.Compare(a.level, b.level) })
}

// Rows lists the assignments that make f true, one after another. The layout must cover all that f depends on.
func (f Func) Rows(layout Layout) []uint64 {
	m := f.manager
	var rows []uint64
	row := make([]uint64, layout.Words())
	var visit func(e edge, columns []column)
	visit = func(e edge, columns []column) {
		switch {
		case e == zero:
		case len(columns) == 0:
			m.step()
			rows = append(rows, row...)
		default:
			c := columns[0]
			lo, hi := m.cofactors(e, c.level)
			visit(lo, columns[1:])
			row[c.word] |= c.mask
			visit(hi, columns[1:])
			row[c.word] &^= c.mask
		}
	}
	visit(f.edge, m.columns(layout))
	return rows
}

// Pairs returns the relation that has each pair of rows: the current values, and then the next.
// It reorders the pairs.
func (m *Manager) Pairs(layout Layout, pairs []uint64) Func {
	m.safePoint()
	columns := m.columns(layout)
	for _, c := range columns {
		columns = append(columns, column{c.level + 1, c.word + layout.Words(), c.mask})
	}
	sortColumns(columns)
	t := trie{manager: m, words: 2 * layout.Words(), rows: pairs, columns: columns}
	t.numbers = make([]int32, len(pairs)/t.words)
	return m.wrap(t.build(0, len(t.numbers), 0))
}

// A trie is rows, sorted so that those that agree on the first columns are neighbours.
type trie struct {
	manager *Manager
	words   int
	rows    []uint64
	numbers []int32 // that each row had before the sort
	columns []column
}

func (t *trie) has(place int, c column) bool { return t.rows[place*t.words+c.word]&c.mask != 0 }

// build sorts the rows from start to end on the columns from depth on, and returns their diagram.
func (t *trie) build(start, end, depth int) edge {
	switch {
	case start == end:
		return zero
	case depth == len(t.columns):
		return one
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
