package digraph

// An optionSorter finds the options of one node after another.
type optionSorter struct {
	graph   *Graph
	classOf []int32
	options []option
	classes []class
	used    []int32 // the classes of the node at hand
	edges   []optionEdge
	recent  [1 << 10]recentEdge
}

type class struct {
	node          int32 // one more than the last that had it
	place         int32 // among that node's, which unlike its own number is the same on every run
	edges, option int32
}

type optionEdge struct{ class, to int32 }

type recentEdge struct {
	optionEdge
	node int32 // one more than its source
}

// each shows visit the edges of each node. Many joint moves lead to the same place, so it leaves out most repeats.
func (s *optionSorter) each(blocked []Blocked, visit func([]optionEdge)) {
	g := s.graph
	s.options = s.options[:0]
	clear(s.classes)
	clear(s.recent[:])
	for node := range int32(g.Nodes()) {
		s.used, s.edges = s.used[:0], s.edges[:0]
		labels := g.Label[g.First[node]:]
		for i, to := range g.Successors(node) {
			e := recentEdge{optionEdge{s.classOf[labels[i]], to}, node + 1}
			c := s.use(e.class, node)
			if slot := &s.recent[uint32(to+61*c.place)%uint32(len(s.recent))]; *slot != e {
				*slot, s.edges = e, append(s.edges, e.optionEdge)
				c.edges++
			}
		}
		for ; len(blocked) > 0 && blocked[0].Node == node; blocked = blocked[1:] {
			s.use(s.classOf[blocked[0].Label], node)
		}
		s.addOptions(node)
		visit(s.edges)
	}
}

func (s *optionSorter) use(index, node int32) *class {
	c := &s.classes[index]
	if c.node != node+1 {
		*c, s.used = class{node: node + 1, place: int32(len(s.used))}, append(s.used, index)
	}
	return c
}

func (s *optionSorter) addOptions(node int32) {
	single := int32(-1)
	for _, index := range s.used {
		c := &s.classes[index]
		c.option = single
		if c.edges != 1 || single < 0 {
			c.option, s.options = int32(len(s.options)), append(s.options, option{node, c.edges})
		}
		if c.edges == 1 {
			single = c.option
		}
	}
}
