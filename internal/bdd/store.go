package bdd

import (
	"runtime/debug"

	"ctlk/internal/heap"
)

// An edge is a node's index, shifted left, plus one if it is complemented.
type edge uint32

const (
	zero edge = 0
	one  edge = 1
)

func (e edge) not() edge    { return e ^ 1 }
func (e edge) index() edge  { return e >> 1 }
func (e edge) parity() edge { return e & 1 }

// A node's lo edge is never complemented, which makes diagrams canonical. Its
// children have smaller indices, so collection needs no recursion.
type node struct {
	level  uint32
	lo, hi edge
}

const (
	terminalLevel = 1<<31 - 1
	initialSlots  = 1 << 12
	maxSlots      = 1 << 29 // an edge must fit the 30 bits that the cache gives it
	nodeBytes     = 12
	slotBytes     = 4
)

// store is the nodes and their unique table, which is open-addressed. A slot
// has a node's index in its low bits and spare bits of its hash above them, so
// a probe seldom reads a node that does not match.
type store struct {
	nodes []node
	slots []uint32
}

func hashNode(level uint32, lo, hi edge) uint32 {
	h := (uint64(lo)<<32 | uint64(hi)) * 0x9e3779b97f4a7c15
	h = (h ^ h>>32 + uint64(level)) * 0xd6e8feb86659fd93
	return uint32(h >> 32)
}

// A node is first sought near the place of its newer child, which was most likely just in
// use, so that the probe seldom misses the caches. If those slots are taken, its hash decides.
const nearSlots, nearProbes = 32, 4

func nearSlot(n node, hash uint32) uint32 {
	newer := uint32(max(n.lo, n.hi).index())
	return newer + newer/2 + hash%nearSlots
}

// mk returns the function that is hi where the level's variable is true, else lo.
func (m *Manager) mk(level uint32, lo, hi edge) edge {
	if lo == hi {
		return lo
	}
	parity := lo.parity()
	want := node{level, lo ^ parity, hi ^ parity}
	hash := hashNode(level, want.lo, want.hi)
	mask := uint32(len(m.slots) - 1)
	tag := hash &^ mask
	i := nearSlot(want, hash)
	for probes := 1; m.slots[i&mask] != 0; probes++ {
		if index := m.slots[i&mask] ^ tag; index <= mask && m.nodes[index] == want {
			return edge(index)<<1 | parity
		}
		i++
		if probes == nearProbes {
			i = hash
		}
	}
	index := len(m.nodes)
	if index == cap(m.nodes) {
		m.grow()
		return m.mk(level, lo, hi)
	}
	m.nodes = m.nodes[:index+1]
	m.nodes[index] = want
	m.slots[i&mask] = tag | uint32(index)
	return edge(index)<<1 | parity
}

func (m *Manager) top(f edge) uint32 { return m.nodes[f.index()].level }

// cofactors splits f on a level that is not below its top.
func (m *Manager) cofactors(f edge, level uint32) (lo, hi edge) {
	n := &m.nodes[f.index()]
	if n.level != level {
		return f, f
	}
	return n.lo ^ f.parity(), n.hi ^ f.parity()
}

// capacity is how many nodes a table may hold before probes get long.
func capacity(slots int) int { return slots / 8 * 5 }

func footprint(slots, cacheEntries int) int64 {
	return int64(capacity(slots))*nodeBytes + int64(slots)*slotBytes + int64(cacheEntries)*cacheEntryBytes
}

func (m *Manager) affords(bytes int64) bool {
	return m.options.MaxBytes == 0 || bytes <= m.options.MaxBytes
}

// canResize counts the old tables too, since they live until they are copied.
func (m *Manager) canResize(slots int) bool {
	return slots <= maxSlots && m.affords(footprint(slots, len(m.cache))+footprint(slots/2, 0))
}

func (m *Manager) grow() {
	slots := 2 * len(m.slots)
	if slots < 1<<20 && m.canResize(2*slots) {
		slots *= 2 // small tables cost more to rebuild than to leave half empty
	}
	if !m.canResize(slots) {
		m.collectAt = 0
		Stop(ErrMemory)
	}
	m.resize(slots)
}

func (m *Manager) resize(slots int) {
	m.nodes = append(heap.Table[node](capacity(slots))[:0], m.nodes...)
	m.slots = heap.Table[uint32](slots)
	if slots >= 1<<24 {
		debug.FreeOSMemory() // or the old tables would count against the limit
	}
	m.insertAll()
	// A cache that fits the processor's is quicker than one that forgets less. It grows if it is busy.
	m.growCache(max(min(slots/4, 1<<16), slots/16))
	m.stats.PeakBytes = max(m.stats.PeakBytes, footprint(slots, len(m.cache)))
}

func (m *Manager) rehash() {
	clear(m.slots)
	m.insertAll()
}

func (m *Manager) insertAll() {
	mask := uint32(len(m.slots) - 1)
	for index := 1; index < len(m.nodes); index++ {
		n := m.nodes[index]
		hash := hashNode(n.level, n.lo, n.hi)
		i := nearSlot(n, hash)
		for probes := 1; m.slots[i&mask] != 0; probes++ {
			i++
			if probes == nearProbes {
				i = hash
			}
		}
		m.slots[i&mask] = hash&^mask | uint32(index)
	}
}
