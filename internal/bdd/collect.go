package bdd

import (
	"math"
	"runtime"
	"slices"
	"weak"
)

// A root is the one place outside the store that holds an edge for a Func, so
// collection and reordering can move nodes freely.
type root struct {
	manager *Manager
	edge    edge
}

// roots tracks every root. Go's own collector tells which are still in use.
type roots struct {
	constants [2]*root
	young     []*root // weak pointers are costly, so they are made only to collect
	old       []weak.Pointer[root]
	stillLive []*root // under stress, the old ones
}

// schedule says when to tidy up next.
type schedule struct {
	collectAt  int   // nodes, live or dead
	reorderAt  int64 // work
	siftedWork int64
	futile     bool // the last reordering gained little
	midClosure bool // a Closure has stopped between two passes
	operations int
}

// Sifting is cheapest early, but not before a model has proved to be slow.
var firstSchedule = schedule{collectAt: 1 << 21, reorderAt: 3_000_000}

const (
	maxYoungRoots = 1 << 20
	stressBudget  = 5_000 // enough to change the order
)

func (m *Manager) wrap(e edge) Func {
	if e <= one {
		return Func{root: m.constants[e]}
	}
	r := &root{m, e}
	m.young = append(m.young, r)
	return Func{root: r}
}

// safePoint starts every exported operation that makes nodes. No bare edge is
// held there, and nowhere else do nodes move.
func (m *Manager) safePoint() {
	m.step()
	m.operations++
	if m.Stressed() && m.operations%m.stressInterval() == 0 {
		m.tidy(true)
	} else if len(m.nodes) > m.collectAt || m.work > m.reorderAt || len(m.young) > maxYoungRoots {
		m.tidy(false)
	}
}

// stressInterval grows with the bits, as the cost of tidying does.
func (m *Manager) stressInterval() int {
	words := len(m.order) / 64
	return m.options.Stress * (1 + words*words)
}

// PutOffReordering says that another order would not have made the work so far any less.
func (m *Manager) PutOffReordering() {
	m.siftedWork, m.reorderAt = m.work, max(m.reorderAt, 2*m.work)
}

// tidy collects, then reorders each time that the work done has doubled.
func (m *Manager) tidy(forceReorder bool) {
	// Under stress, waiting for Go's collector each time would be most of the work.
	const stressedPerCollection = 16
	var live []*root
	if forceReorder && m.stats.Collections%stressedPerCollection != stressedPerCollection-1 {
		live = slices.Concat(m.stillLive, m.young)
	} else {
		m.stillLive = nil
		live = m.liveRoots()
		if m.Stressed() {
			m.stillLive = live
		}
	}
	m.compact(live)
	if forceReorder {
		m.reorder(live, stressBudget, math.MaxInt)
	} else if m.work > m.reorderAt {
		before := len(m.nodes)
		budget := (m.work - m.siftedWork) / 2
		if m.futile {
			budget /= 4
		}
		m.reorder(live, budget, m.worthReordering(before))
		m.siftedWork, m.reorderAt = m.work, 2*m.work
		m.futile = len(m.nodes) == before
		if m.futile {
			m.reorderAt *= 2
		}
	}
	m.collectAt = m.fitting(max(firstSchedule.collectAt, 3*len(m.nodes)))
}

// worthReordering returns the most nodes that a new order may need in place of so many. Sifting sees only
// the sets that are live. An order that suits them a little better may suit the next ones far worse,
// above all in a saturation, which needs the bits of each relation to stay close.
func (m *Manager) worthReordering(nodes int) int {
	if m.midClosure {
		return nodes / 2
	}
	return nodes / 10 * 9
}

// fitting lowers a number of nodes to halfway to the memory limit, if it is past that.
func (m *Manager) fitting(nodes int) int {
	slots := len(m.slots)
	for capacity(slots) < 2*nodes && m.canResize(2*slots) {
		slots *= 2
	}
	return min(nodes, (len(m.nodes)+capacity(slots))/2)
}

func (m *Manager) liveRoots() []*root {
	// Go keeps a list of the weak pointers into each span, and a lower address goes in at once.
	for _, r := range slices.Backward(m.young) {
		m.old = append(m.old, weak.Make(r))
	}
	m.young = nil
	runtime.GC()
	var live []*root
	kept := m.old[:0]
	for _, w := range m.old {
		if r := w.Value(); r != nil {
			live, kept = append(live, r), append(kept, w)
		}
	}
	clear(m.old[len(kept):])
	m.old = kept
	return live
}

// compact slides the nodes that the roots reach to the front of the store.
func (m *Manager) compact(live []*root) {
	m.stats.PeakNodes = max(m.stats.PeakNodes, len(m.nodes))
	m.stats.Collections++
	m.tidyWork += int64(len(m.nodes)) / 4
	// The table is rebuilt below; until then it marks nodes, then maps them.
	moved := m.slots[:len(m.nodes)]
	clear(moved)
	for _, r := range live {
		moved[r.edge.index()] = 1
	}
	for i := len(m.nodes) - 1; i > 0; i-- {
		n := m.nodes[i]
		if moved[i] != 0 {
			moved[n.lo.index()], moved[n.hi.index()] = 1, 1
		}
	}
	moved[0] = 0
	follow := func(e edge) edge { return edge(moved[e.index()])<<1 | e.parity() }
	count := uint32(1)
	for i := 1; i < len(m.nodes); i++ {
		n := m.nodes[i]
		if moved[i] != 0 {
			m.nodes[count], moved[i] = node{n.level, follow(n.lo), follow(n.hi)}, count
			count++
		}
	}
	for _, r := range live {
		r.edge = follow(r.edge)
	}
	m.nodes = m.nodes[:count]
	m.rehash()
	clear(m.cache)
}
