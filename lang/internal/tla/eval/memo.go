package eval

import (
	"math/bits"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// A memo has results of a costly expression, by the values of the names and variables that it depends on.
// A new result replaces the one in its place.
type memo struct {
	in        *Interpreter
	code      *operand
	cells     []*cell
	now       *world
	variables []int

	entries []entry
	keys    []value.Value // so many for each entry
	stored  int           // since it last grew
	trial   Trial
}

type entry struct {
	hash   uint64
	result value.Value
	read   uint64
}

const (
	mostEntries      = 1 << 14
	mostEntriesInAll = 1 << 19
)

// inputs returns the number of names and variables that an expression depends on.
func (n needs) inputs() int { return len(n.cells) + bits.OnesCount64(n.variables) }

// canRemember reports whether an expression's value is a function of its inputs in the present state.
func (s site) canRemember(n needs) bool {
	if n.level == core.ConstantLevel {
		return true
	}
	return n.level == core.StateLevel && s.now != nil && len(s.now.own) == 0 && n.variables&sharedBit == 0
}

// worthRemembering reports whether a costly expression has fewer inputs than the code around it.
func (s site) worthRemembering(n needs) bool {
	return n.size >= loopSize && n.rank > constantRank && n.inputs() < s.inputs && s.canRemember(n)
}

func (s site) remembered(n needs, code *operand) *operand {
	m := &memo{in: s.in, code: code, cells: n.cells, now: s.now}
	for rest := n.variables; rest != 0; rest &= rest - 1 {
		m.variables = append(m.variables, bits.TrailingZeros64(rest))
	}
	return computed(m.get)
}

func (m *memo) get() value.Value {
	if m.trial.Rests() {
		return m.code.get()
	}
	in, base := m.in, len(m.in.stack)
	for _, c := range m.cells {
		in.stack = append(in.stack, c.value)
	}
	for _, slot := range m.variables {
		in.stack = append(in.stack, m.now.get(slot))
	}
	hash, hashed := value.HashAll(in.stack[base:])
	if !hashed {
		in.pop(base)
		return m.code.get()
	}
	if e := m.find(in.stack[base:], hash); e != nil {
		in.pop(base)
		in.read |= e.read
		in.work += hitCost
		m.trial.Hit()
		return e.result
	}
	read, work := in.read, in.work
	in.read = 0
	result := m.code.get()
	m.store(in.pop(base), entry{hash, result, in.read})
	in.read |= read
	if m.trial.Miss(in.work - work) {
		in.entries -= len(m.entries)
		m.entries, m.keys = nil, nil
	}
	return result
}

func (m *memo) find(key []value.Value, hash uint64) *entry {
	if m.entries == nil {
		return nil
	}
	i := int(hash) & (len(m.entries) - 1)
	e := &m.entries[i]
	if e.hash != hash || !e.result.Valid() {
		return nil
	}
	for k, v := range key {
		if !value.Equal(m.keys[i*len(key)+k], v) {
			return nil
		}
	}
	return e
}

func (m *memo) store(key []value.Value, e entry) {
	m.stored++
	if 2*m.stored > len(m.entries) {
		m.grow(len(key))
	}
	m.put(key, e)
}

func (m *memo) put(key []value.Value, e entry) {
	i := int(e.hash) & (len(m.entries) - 1)
	m.entries[i] = e
	copy(m.keys[i*len(key):], key)
}

func (m *memo) grow(width int) {
	entries, keys := m.entries, m.keys
	m.stored = 0
	if entries != nil && (len(entries) == mostEntries || m.in.entries >= mostEntriesInAll) {
		return
	}
	size := max(4, 4*len(entries))
	m.in.entries += size - len(entries)
	m.entries, m.keys = make([]entry, size), make([]value.Value, size*width)
	for i, e := range entries {
		if e.result.Valid() {
			m.put(keys[i*width:][:width], e)
		}
	}
}
