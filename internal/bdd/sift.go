package bdd

import (
	"cmp"
	"slices"
)

// A sifter improves the order by Rudell's method, on whole blocks: it moves each
// block up and down, and leaves it where the diagrams were smallest.
type sifter struct {
	*swapper
	blocks    []*block // in order
	interrupt func()
	budget    int64
	startSize int
}

type block struct {
	firstLevel, levels int
	weight             int // its nodes at the start
}

// reorder sifts for about budget steps, and longer while that pays. It must follow a
// collection. If it is interrupted, or ends with more than maxNodes, the old order stays.
func (m *Manager) reorder(live []*root, budget int64, maxNodes int) {
	if !m.affords(footprint(len(m.slots), len(m.cache)) + 2*swapNodeBytes*int64(len(m.nodes))) {
		return
	}
	s := sifter{swapper: newSwapper(m.nodes, live, 2*len(m.order)), budget: budget, startSize: len(m.nodes)}
	before, polled := m.tidyWork, int64(0)
	s.interrupt = func() {
		if s.work > polled+pollInterval {
			polled, m.tidyWork = s.work, before+s.work
			m.checkInterrupt()
		}
	}
	for position, b := range m.order {
		if position == 0 || m.blockOf[b] != m.blockOf[m.order[position-1]] {
			s.blocks = append(s.blocks, &block{firstLevel: 2 * position})
		}
		last := s.blocks[len(s.blocks)-1]
		last.levels += 2
		last.weight += s.tables[2*position].count + s.tables[2*position+1].count
	}
	// A block with few nodes is cheap to move, and is often one that sits far from where it matters.
	lightest := slices.Clone(s.blocks)
	slices.SortStableFunc(lightest, func(a, b *block) int { return cmp.Compare(a.weight, b.weight) })
	for _, b := range lightest {
		if b.weight > 0 && !s.spent(s.size) {
			s.sift(slices.Index(s.blocks, b))
		}
	}
	if s.size <= maxNodes {
		m.stats.Reorderings++
		m.adopt(s.swapper, live)
	}
}

// spent reports whether to stop. Each twentieth of the nodes that is gone earns the budget again.
func (s *sifter) spent(size int) bool {
	return s.work/int64(1+20*(s.startSize-size)/s.startSize) > s.budget
}

func (s *sifter) sift(at int) {
	const slack = 16
	best, bestSize := at, s.size
	moveTo := func(target int, explore bool) {
		for at != target {
			if at < target {
				s.exchange(at)
				at++
			} else {
				at--
				s.exchange(at)
			}
			if s.size < bestSize {
				best, bestSize = at, s.size
			}
			if explore && (s.size > bestSize+bestSize/20+slack || s.spent(bestSize)) {
				return
			}
		}
	}
	start, near, far := at, 0, len(s.blocks)-1
	if 2*at > far {
		near, far = far, near
	}
	moveTo(near, true)
	moveTo(start, false)
	moveTo(far, true)
	moveTo(best, false)
}

// exchange swaps the block at an index with the one below it.
func (s *sifter) exchange(at int) {
	upper, lower := s.blocks[at], s.blocks[at+1]
	for i := range lower.levels {
		s.interrupt()
		for level := lower.firstLevel + i - 1; level >= upper.firstLevel+i; level-- {
			s.swap(level)
		}
	}
	lower.firstLevel = upper.firstLevel
	upper.firstLevel += lower.levels
	s.blocks[at], s.blocks[at+1] = lower, upper
}

// adopt replaces the store and the order with the swapper's. It has no more
// nodes than the store had, so the store need not grow.
func (m *Manager) adopt(s *swapper, live []*root) {
	order := make([]Bit, len(m.order))
	levelOf := make([]uint32, len(s.at))
	for level, variable := range s.at {
		order[level/2], levelOf[variable] = m.order[variable/2], uint32(level)
	}
	m.setOrder(order)
	m.nodes = m.nodes[:1]
	copied := make([]edge, len(s.nodes))
	var bring func(edge) edge
	bring = func(e edge) edge {
		if e > one && copied[e.index()] == 0 {
			n := s.nodes[e.index()]
			lo, hi := bring(n.lo), bring(n.hi)
			copied[e.index()] = edge(len(m.nodes)) << 1
			m.nodes = append(m.nodes, node{levelOf[n.variable], lo, hi})
		}
		return copied[e.index()] | e.parity()
	}
	for _, r := range live {
		r.edge = bring(r.edge)
	}
	m.rehash()
}
