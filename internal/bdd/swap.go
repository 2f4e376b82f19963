package bdd

// A swapper is a copy of the live nodes in a form that can exchange neighbouring
// levels in place. Reference counts and a table for each level make that cheap;
// keeping them here spares every other operation their cost.
type swapper struct {
	nodes  []swapNode
	free   uint32
	tables []levelTable // by variable: a level of the order that the copy started from
	at     []uint32     // the variable now at each level
	size   int
	work   int64
	moving []uint32
}

type swapNode struct {
	variable   uint32
	lo, hi     edge
	references uint32
	next       uint32 // in its bucket, or in the free list
}

const swapNodeBytes = 20 + 8 // with its share of the buckets

type levelTable struct {
	buckets []uint32
	count   int
}

func newSwapper(nodes []node, live []*root, levels int) *swapper {
	s := &swapper{
		nodes:  make([]swapNode, len(nodes), len(nodes)*3/2),
		tables: make([]levelTable, levels),
		at:     make([]uint32, levels),
		size:   len(nodes) - 1,
	}
	for level := range s.at {
		s.at[level] = uint32(level)
	}
	s.nodes[0].variable = terminalLevel
	for i := 1; i < len(nodes); i++ {
		n := nodes[i]
		s.nodes[i] = swapNode{variable: n.level, lo: n.lo, hi: n.hi}
		s.nodes[n.lo.index()].references++
		s.nodes[n.hi.index()].references++
		s.insert(uint32(i))
	}
	for _, r := range live {
		s.nodes[r.edge.index()].references++
	}
	return s
}

func (t *levelTable) bucket(lo, hi edge) *uint32 {
	return &t.buckets[hashNode(0, lo, hi)&uint32(len(t.buckets)-1)]
}

func (s *swapper) insert(index uint32) {
	n := &s.nodes[index]
	t := &s.tables[n.variable]
	t.count++
	if t.count > len(t.buckets) {
		s.rebucket(t, max(4, 2*len(t.buckets)))
	}
	head := t.bucket(n.lo, n.hi)
	n.next, *head = *head, index
}

func (s *swapper) rebucket(t *levelTable, size int) {
	old := t.buckets
	t.buckets = make([]uint32, size)
	for _, index := range old {
		for index != 0 {
			n := &s.nodes[index]
			head := t.bucket(n.lo, n.hi)
			index, n.next, *head = n.next, *head, index
		}
	}
}

// acquire finds or makes a node, and counts one more reference to it.
func (s *swapper) acquire(variable uint32, lo, hi edge) edge {
	if lo == hi {
		s.nodes[lo.index()].references++
		return lo
	}
	parity := lo.parity()
	lo, hi = lo^parity, hi^parity
	if t := &s.tables[variable]; t.count > 0 {
		for index := *t.bucket(lo, hi); index != 0; index = s.nodes[index].next {
			if n := &s.nodes[index]; n.lo == lo && n.hi == hi {
				n.references++
				return edge(index)<<1 | parity
			}
		}
	}
	index := s.free
	if index == 0 {
		index = uint32(len(s.nodes))
		s.nodes = append(s.nodes, swapNode{})
	}
	s.free = s.nodes[index].next
	s.nodes[index] = swapNode{variable: variable, lo: lo, hi: hi, references: 1}
	s.nodes[lo.index()].references++
	s.nodes[hi.index()].references++
	s.insert(index)
	s.size++
	return edge(index)<<1 | parity
}

func (s *swapper) release(e edge) {
	index := uint32(e.index())
	n := &s.nodes[index]
	n.references--
	if n.references > 0 || index == 0 {
		return
	}
	t := &s.tables[n.variable]
	link := t.bucket(n.lo, n.hi)
	for *link != index {
		link = &s.nodes[*link].next
	}
	*link, n.next, s.free = n.next, s.free, index
	t.count--
	s.size--
	s.release(n.lo)
	s.release(n.hi)
}

func (s *swapper) cofactors(e edge, variable uint32) (lo, hi edge) {
	if n := &s.nodes[e.index()]; n.variable == variable {
		return n.lo ^ e.parity(), n.hi ^ e.parity()
	}
	return e, e
}

// swap exchanges a level with the one below it. Every node keeps its function.
func (s *swapper) swap(level int) {
	upper, lower := s.at[level], s.at[level+1]
	s.at[level], s.at[level+1] = lower, upper
	t := &s.tables[upper]
	s.work++
	if t.count == 0 || s.tables[lower].count == 0 {
		return
	}
	if len(t.buckets) > 8*t.count {
		s.rebucket(t, len(t.buckets)/4)
	}
	s.work += int64(t.count)
	s.moving = s.moving[:0]
	for i := range t.buckets {
		for link := &t.buckets[i]; *link != 0; {
			n := &s.nodes[*link]
			if s.nodes[n.lo.index()].variable != lower && s.nodes[n.hi.index()].variable != lower {
				link = &n.next
				continue
			}
			s.moving = append(s.moving, *link)
			*link = n.next
		}
	}
	t.count -= len(s.moving)
	for _, index := range s.moving {
		old := s.nodes[index]
		f00, f01 := s.cofactors(old.lo, lower)
		f10, f11 := s.cofactors(old.hi, lower)
		lo, hi := s.acquire(upper, f00, f10), s.acquire(upper, f01, f11)
		n := &s.nodes[index]
		n.variable, n.lo, n.hi = lower, lo, hi
		s.insert(index)
		s.release(old.lo)
		s.release(old.hi)
	}
}
