package symbolic

import (
	"math/big"

	"ctlk/internal/bdd"
	"ctlk/internal/digraph"
)

// A listedGraph is a Graph's points by number. With a monitor there is a copy of the
// listed states for each value of its bits.
type listedGraph struct {
	*digraph.Graph // with a monitor, an edge's label is the listed edge that it follows, or -1 for idling
	listing        *listing
	monitorBits    bdd.Cube
	copies         []bdd.Func // the value of the monitor's bits in each; nil without a monitor
}

// A listedProduct keeps the listedGraph of a Graph with a monitor or with fewer steps, for all that are derived from it.
type listedProduct struct{ graph *listedGraph }

// An unlistedError abandons a listed search whose sets mention bits that the listing does not have.
type unlistedError struct{}

func (unlistedError) Error() string { return "a set has bits that are not listed" }

// search finds a set by diagrams or in the listing, whichever is likely to cost less.
func (g *Graph) search(symbolic func() bdd.Func, inListing func(*listedGraph) []int32) (found bdd.Func) {
	s := g.structure
	if !g.canList() {
		return symbolic()
	}
	attempt := func(budget int64) bool {
		start := s.m.Work()
		defer func() { s.rent.paid += s.m.Work() - start }()
		return s.m.Within(budget, func() { found = symbolic() })
	}
	for s.listing == nil {
		if (!s.hurried || s.rent.refused) && attempt(s.rent.left()) {
			return found
		}
		s.listLate()
	}
	const edgesPerWork = 16
	if s.method != listed && !s.hurried && attempt(int64(len(s.listing.Graph.To)/edgesPerWork)) {
		return found
	}
	if !g.canList() {
		return symbolic()
	}
	switch err := bdd.Try(func() { found = g.listed().setOf(inListing(g.listed())) }); err {
	case nil:
	case unlistedError{}:
		return symbolic()
	default:
		bdd.Stop(err)
	}
	return found
}

// canList reports whether the graph's points could be listed, if its states are.
func (g *Graph) canList() bool {
	const maxMonitorBits, maxEdges = 7, 1 << 27
	s := g.structure
	switch mv := g.modelMoves(); {
	case mv == nil || !mv.canList() || s.reachable == nil:
		return false
	case len(g.monitors) == 0:
		return true
	case len(g.monitors) > 1 || g.monitors[0].Before != nil || len(g.monitors[0].Bits) > maxMonitorBits:
		return false
	case s.listing == nil:
		const usualEdges = 8 // of a state
		return s.CountAll().Cmp(big.NewInt(maxEdges/usualEdges>>len(g.monitors[0].Bits))) <= 0
	}
	const bytesPerEdge = 16
	edges := int64(len(s.listing.Graph.To)+2*s.listing.Graph.Nodes()) << len(g.monitors[0].Bits)
	return edges <= maxEdges && (s.m.MaxBytes() == 0 || edges*bytesPerEdge < s.m.MaxBytes()/4)
}

func (g *Graph) listed() *listedGraph {
	l := g.structure.listing
	if g.product == nil {
		return &listedGraph{Graph: l.Graph, listing: l}
	}
	if g.product.graph == nil {
		s := g.structure
		monitor := Monitor{After: &bdd.Relation{Pairs: s.yes, Writes: s.m.Cube(nil, nil)}}
		if len(g.monitors) > 0 {
			monitor = g.monitors[0]
		}
		g.product.graph = l.product(g.modelMoves(), monitor)
	}
	return g.product.graph
}

// product lists the graph in which a monitor moves after each of some steps.
func (l *listing) product(steps *moves, monitor Monitor) *listedGraph {
	s, base, only := l.structure, l.Graph, steps.listedEdges()
	p := &listedGraph{listing: l, monitorBits: s.m.Cube(monitor.Bits, nil)}
	p.Graph = &digraph.Graph{First: []int32{0}, Poll: base.Poll}
	for value := range int64(1) << len(monitor.Bits) {
		p.copies = append(p.copies, s.Equal(funcsOf(monitor.Bits, s.m.Current), s.Constant(value, len(monitor.Bits))))
	}
	states := int32(base.Nodes())
	for _, before := range p.copies {
		// Where the monitor can go from this value, by the state that the step leads to.
		nodes := p.members(before.Image(*monitor.After))
		entered := digraph.NewSet(int(states)*len(p.copies), nodes...)
		var offsets []int32
		for _, node := range nodes {
			if offset := node - node%states; len(offsets) == 0 || offsets[len(offsets)-1] != offset {
				offsets = append(offsets, offset)
			}
		}
		follow := func(to, edge int32) {
			for _, offset := range offsets {
				if entered.Has(offset + to) {
					p.To, p.Label = append(p.To, offset+to), append(p.Label, edge)
				}
			}
		}
		for from := range states {
			for i, to := range base.Successors(from) {
				if edge := base.First[from] + int32(i); only == nil || only.Has(edge) {
					follow(to, edge)
				}
			}
			if base.Stutters || steps.idles {
				follow(from, -1)
			}
			p.First = append(p.First, int32(len(p.To)))
		}
	}
	return p
}

// members lists a set, one copy after another.
func (l *listedGraph) members(set bdd.Func) []int32 {
	if l.copies == nil {
		return l.states(set)
	}
	var nodes []int32
	for i, value := range l.copies {
		offset := int32(i * l.listing.Graph.Nodes())
		for _, state := range l.states(set.AndExists(value, l.monitorBits)) {
			nodes = append(nodes, offset+state)
		}
	}
	return nodes
}

func (l *listedGraph) states(set bdd.Func) []int32 {
	states, ok := l.listing.table.Members(set)
	if !ok {
		bdd.Stop(unlistedError{})
	}
	return states
}

func (l *listedGraph) set(set bdd.Func) digraph.Set {
	return digraph.NewSet(l.Nodes(), l.members(set)...)
}

// setOf is the inverse of members.
func (l *listedGraph) setOf(nodes []int32) bdd.Func {
	if l.copies == nil {
		return l.listing.table.Func(nodes)
	}
	count := int32(l.listing.Graph.Nodes())
	states := make([][]int32, len(l.copies))
	for _, node := range nodes {
		states[node/count] = append(states[node/count], node%count)
	}
	sets := make([]bdd.Func, len(l.copies))
	for i, value := range l.copies {
		sets[i] = l.listing.table.Func(states[i]).And(value)
	}
	return l.listing.structure.m.Any(sets...)
}

func (l *listedGraph) fairCycles(constraints []Constraint, within bdd.Func) []int32 {
	listed := make([]digraph.Constraint, len(constraints))
	for i, c := range constraints {
		listed[i] = digraph.Constraint{Trigger: l.set(c.Trigger), States: l.set(c.States), Takes: l.takes(c.Steps)}
	}
	return l.FairCycles(l.members(within), listed)
}

// takes returns the test for the edges that are among some steps.
func (l *listedGraph) takes(steps Steps) func(edge int32) bool {
	switch steps := steps.(type) {
	case nil:
		return nil
	case monitored:
		return l.takes(steps.inner)
	case *moves:
		if !steps.canList() {
			break
		}
		if l.copies == nil {
			return func(edge int32) bool { return steps.listedEdges().Has(edge) }
		}
		return func(edge int32) bool { return l.Label[edge] >= 0 && steps.listedEdges().Has(l.Label[edge]) }
	}
	bdd.Stop(unlistedError{})
	return nil
}
