package bdd

import (
	"slices"

	"ctlk/internal/digraph"
)

// A Table numbers some distinct assignments, and converts between sets of those numbers and diagrams.
type Table struct {
	trie
	layout Layout
	epoch  int     // of the order that the rows are sorted for
	places []int32 // of each number among the sorted rows
	all    Func
}

// NewTable numbers the rows from 0. It keeps them, and reorders them.
func (m *Manager) NewTable(layout Layout, rows []uint64) *Table {
	t := &Table{trie: trie{manager: m, words: layout.Words(), rows: rows}, layout: layout, epoch: -1}
	t.numbers = make([]int32, len(rows)/t.words)
	t.places = make([]int32, len(t.numbers))
	for i := range t.numbers {
		t.numbers[i], t.places[i] = int32(i), int32(i)
	}
	return t
}

// begin passes a safe point, and sorts the rows anew if the order has changed.
func (t *Table) begin() {
	m := t.manager
	m.safePoint()
	if t.epoch == m.epoch {
		return
	}
	columns := m.columns(t.layout)
	sameDigit := func(a, b column) bool { return a.word == b.word && a.mask == b.mask }
	stillSorted := t.epoch >= 0 && slices.EqualFunc(columns, t.columns, sameDigit)
	t.columns = columns
	if !stillSorted {
		// A limit may stop the sort half way, so the places are set whatever happens.
		defer t.findPlaces()
		t.epoch = -1
		t.all = m.wrap(t.sort())
	}
	t.epoch = m.epoch
}

func (t *Table) findPlaces() {
	for place, number := range t.numbers {
		t.places[number] = int32(place)
	}
}

// All returns the diagram of all the rows.
func (t *Table) All() Func {
	t.begin()
	return t.all
}

// Row returns the row with a number. It is valid until the next other call on the Table.
func (t *Table) Row(number int32) []uint64 {
	return t.rows[int(t.places[number])*t.words:][:t.words]
}

// Members returns the numbers of the rows that make f true. It fails if that depends on other bits.
func (t *Table) Members(f Func) (numbers []int32, ok bool) {
	t.begin()
	m := t.manager
	var visit func(e, all edge, start, end, depth int) bool
	visit = func(e, all edge, start, end, depth int) bool {
		switch {
		case e == zero || all == zero:
			return true
		case e == one || e == all:
			numbers = append(numbers, t.numbers[start:end]...)
			return true
		case depth == len(t.columns) || m.top(e) < t.columns[depth].level:
			return false
		}
		m.step()
		c := t.columns[depth]
		e0, e1 := m.cofactors(e, c.level)
		all0, all1 := m.cofactors(all, c.level)
		middle := t.split(all0, all1, start, end, c)
		return visit(e0, all0, start, middle, depth+1) && visit(e1, all1, middle, end, depth+1)
	}
	ok = visit(f.edge, t.all.edge, 0, len(t.numbers), 0)
	return numbers, ok
}

// split is middle, without a search where the diagram shows that all rows go one way.
func (t *Table) split(all0, all1 edge, start, end int, c column) int {
	switch {
	case all0 == zero:
		return start
	case all1 == zero:
		return end
	}
	return t.middle(start, end, c)
}

// Func returns the diagram of the rows with some numbers, which may repeat.
func (t *Table) Func(numbers []int32) Func {
	t.begin()
	m := t.manager
	places := make([]int32, len(numbers))
	for i, number := range numbers {
		places[i] = t.places[number]
	}
	var build func(places []int32, all edge, start, end, depth int) edge
	build = func(places []int32, all edge, start, end, depth int) edge {
		switch len(places) {
		case 0:
			return zero
		case end - start:
			return all
		}
		m.step()
		c := t.columns[depth]
		all0, all1 := m.cofactors(all, c.level)
		middle := t.split(all0, all1, start, end, c)
		low, _ := slices.BinarySearch(places, int32(middle))
		return m.mk(c.level, build(places[:low], all0, start, middle, depth+1), build(places[low:], all1, middle, end, depth+1))
	}
	return m.wrap(build(digraph.Sorted(places, len(t.numbers)), t.all.edge, 0, len(t.numbers), 0))
}
