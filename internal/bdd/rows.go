package bdd

import (
	"cmp"
	"slices"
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
	return m.wrap(t.sort())
}
