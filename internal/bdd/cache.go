package bdd

import "ctlk/internal/heap"

// An op names a recursive operation in the cache. Zero marks an empty entry.
type op uint64

const (
	opAnd op = (iota + 1) << 60
	opXor
	opIte
	opDisjoint
	opAndExists
	opAndProject
	opImage
	opPreimage
	opToNext
	opToCurrent
	opSaturate
	opStep
	opRestrict
	opConstrain
	opCompose
)

// The cache is lossy: a new result replaces whatever had its place.
type cacheEntry struct {
	key    uint64
	third  edge
	result edge
}

const cacheEntryBytes = 16

func (o op) key(a, b edge) uint64 { return uint64(o) | uint64(a)<<30 | uint64(b) }

func (m *Manager) entry(key uint64, third edge) *cacheEntry {
	h := (key + uint64(third)*0xd6e8feb86659fd93) * 0x9e3779b97f4a7c15
	return &m.cache[(h>>34)&uint64(len(m.cache)-1)]
}

func (m *Manager) lookup(key uint64, third edge) (edge, bool) {
	e := m.entry(key, third)
	return e.result, e.key == key && e.third == third
}

func (m *Manager) remember(key uint64, third, result edge) edge {
	*m.entry(key, third) = cacheEntry{key, third, result}
	return result
}

func (m *Manager) growCache(entries int) {
	old := m.cache
	if entries <= len(old) || (old != nil && !m.affords(footprint(len(m.slots), entries+len(old)))) {
		return
	}
	m.cache, m.cacheWork = heap.Table[cacheEntry](entries), m.work
	for _, e := range old {
		if e.key != 0 {
			m.remember(e.key, e.third, e.result)
		}
	}
	m.stats.PeakBytes = max(m.stats.PeakBytes, footprint(len(m.slots), entries))
}

// growCacheIfBusy helps work that makes few nodes, and so never grows the cache
// along with the store, but keeps losing results that it needs again.
func (m *Manager) growCacheIfBusy() {
	const turnovers, largest = 8, 1 << 24
	if m.work-m.cacheWork > turnovers*int64(len(m.cache)) && len(m.cache) < min(largest, 16*len(m.slots)) {
		m.growCache(2 * len(m.cache))
	}
}
