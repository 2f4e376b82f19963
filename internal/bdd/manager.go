// Package bdd implements reduced ordered binary decision diagrams with
// complement edges, for sets of states and the relations between them.
//
// Callers hold Func values and never free anything: a Func stays valid through
// collection and reordering for as long as Go can reach it. A Manager and its
// Funcs belong to one goroutine at a time.
package bdd

import (
	"errors"
	"slices"
)

// A Bit is a Boolean state variable. It stands for two neighbouring levels of
// the diagrams: its current value, and below that its next value.
type Bit int32

// Options are a Manager's limits. The zero value has none.
type Options struct {
	// Poll is called many times a second during long operations. If it returns
	// an error, the operation stops; see Try.
	Poll func() error
	// MaxBytes bounds the memory for nodes, the unique table and the cache.
	MaxBytes int64
	// Stress, if positive, forces a collection and a reordering once in that
	// many operations, so that tests reach those paths with small diagrams.
	Stress int
}

// ErrMemory says that an operation needed more than Options.MaxBytes.
var ErrMemory = errors.New("the memory limit was reached")

// ErrBudget says that the work given to Manager.Within ran out.
var ErrBudget = errors.New("the work budget ran out")

// A Manager stores the nodes of all its Funcs.
type Manager struct {
	store
	cache   []cacheEntry
	options Options
	found   []edge // room for NodesUpTo

	position []uint32 // of each Bit in the order
	order    []Bit
	blockOf  []int32 // of each Bit; reordering keeps a block's bits together
	blocks   int32
	weight   []int // of each Bit, for Nearest
	epoch    int   // changes whenever levels do

	roots
	work, nextPoll, workLimit int64
	cacheWork                 int64 // the work done when the cache last grew
	tidyWork                  int64
	closureKeys               uint32
	schedule
	stats Stats
}

// Stats are figures about a Manager's life so far.
type Stats struct {
	Nodes, PeakNodes         int
	PeakBytes                int64
	Collections, Reorderings int
}

// New returns a Manager with no bits.
func New(options Options) *Manager {
	m := &Manager{options: options, workLimit: noLimit, schedule: firstSchedule}
	m.nodes = []node{{level: terminalLevel}}
	m.resize(initialSlots)
	m.collectAt = m.fitting(m.collectAt)
	m.constants = [2]*root{{m, zero}, {m, one}}
	return m
}

// Stats returns the current figures.
func (m *Manager) Stats() Stats {
	s := m.stats
	s.Nodes, s.PeakNodes = len(m.nodes), max(s.PeakNodes, len(m.nodes))
	return s
}

// Stressed reports whether Options.Stress is set, so that callers can force their own rare paths.
func (m *Manager) Stressed() bool { return m.options.Stress > 0 }

// Work counts the recursive steps taken so far. It measures cost in the way
// time does, but is the same on every run.
func (m *Manager) Work() int64 { return m.work }

// Effort is Work, and what collecting and reordering have cost in the same units.
func (m *Manager) Effort() int64 { return m.work + m.tidyWork }

// Spend counts work that is done elsewhere, so that budgets and limits apply to it too.
func (m *Manager) Spend(work int64) {
	m.work += work
	// Another order would not have made it less.
	m.reorderAt, m.siftedWork, m.cacheWork = m.reorderAt+work, m.siftedWork+work, m.cacheWork+work
	m.poll()
}

// MaxBytes returns Options.MaxBytes.
func (m *Manager) MaxBytes() int64 { return m.options.MaxBytes }

// SetMaxBytes replaces Options.MaxBytes.
func (m *Manager) SetMaxBytes(bytes int64) { m.options.MaxBytes = bytes }

// Bytes is the memory that counts against Options.MaxBytes.
func (m *Manager) Bytes() int64 { return footprint(len(m.slots), len(m.cache)) }

// AppendBlock adds n bits below all others. Reordering keeps them together.
func (m *Manager) AppendBlock(n int) []Bit {
	bits := make([]Bit, n)
	for i := range bits {
		bits[i] = Bit(len(m.position))
		m.position = append(m.position, uint32(len(m.order)))
		m.order = append(m.order, bits[i])
		m.blockOf, m.weight = append(m.blockOf, m.blocks), append(m.weight, 1)
	}
	m.blocks++
	return bits
}

// PrependBlock adds n bits above all others.
func (m *Manager) PrependBlock(n int) []Bit {
	if n == 0 {
		return nil
	}
	old := slices.Clone(m.order)
	bits := m.AppendBlock(n)
	m.spread(slices.Concat(bits, old))
	return bits
}

// AddTwins adds a new bit directly below each of the given ones, which may
// repeat. A relation that copies bits to their twins is therefore small.
func (m *Manager) AddTwins(originals []Bit) []Bit {
	old := slices.Clone(m.order)
	twins := m.AppendBlock(len(originals))
	below := map[Bit][]Bit{}
	for i, b := range originals {
		below[b] = append(below[b], twins[i])
		m.blockOf[twins[i]] = m.blockOf[b]
	}
	order := make([]Bit, 0, len(m.order))
	for _, b := range old {
		order = append(append(order, b), below[b]...)
	}
	m.spread(order)
	return twins
}

// spread installs an order in which the bits that nodes use keep their sequence.
func (m *Manager) spread(order []Bit) {
	old := m.order
	m.setOrder(order)
	for i := 1; i < len(m.nodes); i++ {
		n := &m.nodes[i]
		n.level = m.level(old[n.level/2]) | n.level&1
	}
	m.rehash()
}

func (m *Manager) setOrder(order []Bit) {
	m.order = order
	for i, b := range order {
		m.position[b] = uint32(i)
	}
	m.epoch++
}

// Bits is the number of bits.
func (m *Manager) Bits() int { return len(m.order) }

// level is that of b's current value.
func (m *Manager) level(b Bit) uint32 { return 2 * m.position[b] }

// stop is the panic that unwinds an operation. Every table is consistent at
// the points that raise it, so the Manager remains usable.
type stop struct{ err error }

// Try runs f, and returns the error that stopped an operation in it, if any.
// All work on a Manager that has limits must run under Try.
func Try(f func()) (err error) {
	defer func() {
		switch r := recover().(type) {
		case nil:
		case stop:
			err = r.err
		default:
			panic(r)
		}
	}()
	f()
	return nil
}

// Stop abandons the work under the innermost Try, which returns err.
func Stop(err error) { panic(stop{err}) }

const (
	noLimit      = 1 << 62
	pollInterval = 1 << 12
)

// Within runs f and reports whether it finished in the given amount of Work.
func (m *Manager) Within(budget int64, f func()) bool {
	outer := m.workLimit
	m.workLimit = min(outer, m.work+budget)
	m.nextPoll = min(m.nextPoll, m.workLimit)
	err := Try(f)
	m.workLimit = outer
	if err != nil && (err != ErrBudget || m.work >= outer) {
		Stop(err)
	}
	return err == nil
}

// step accounts for one recursive call that the cache could not answer.
func (m *Manager) step() {
	m.work++
	if m.work >= m.nextPoll {
		m.poll()
	}
}

func (m *Manager) poll() {
	if m.work >= m.workLimit {
		Stop(ErrBudget)
	}
	m.checkInterrupt()
	m.nextPoll = min(m.work+pollInterval, m.workLimit)
	m.growCacheIfBusy()
}

func (m *Manager) checkInterrupt() {
	if m.options.Poll == nil {
		return
	}
	if err := m.options.Poll(); err != nil {
		Stop(err)
	}
}
