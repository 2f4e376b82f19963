package symbolic

import (
	"math"
	"math/big"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/digraph"
	"ctlk/internal/enumerate"
	"ctlk/internal/ir"
)

// A listing has the reachable states by number. Sets are still diagrams, but searches run on the list.
type listing struct {
	*enumerate.Listing
	structure *Structure
	packing   *enumerate.Layout
	layout    bdd.Layout
	table     *bdd.Table
	games     map[string]*digraph.Game
	offers    map[*ir.Agent]bdd.Func
}

const leastWorkPerState = 4

// No listing is larger than this, since it would take longer than a person waits to learn that it is of no use.
const (
	maxListedStates = 40_000_000
	maxListedBytes  = 3 << 30
)

func (s *Structure) newListing() *listing {
	l := &listing{structure: s, packing: enumerate.NewLayout(s.System.Vars)}
	l.games, l.offers = map[string]*digraph.Game{}, map[*ir.Agent]bdd.Func{}
	l.layout = s.layoutOf(l.packing, s.System.Vars)
	return l
}

// layoutOf returns the bits that a packing has for some of its variables.
func (s *Structure) layoutOf(packing *enumerate.Layout, vars []*ir.Var) bdd.Layout {
	layout := slices.Repeat(bdd.Layout{bdd.NoBit}, 64*packing.Words)
	for _, v := range vars {
		copy(layout[packing.Place(v):], s.Bits(v))
	}
	return layout
}

// start begins to list the states, in half of the memory that is allowed.
func (l *listing) start() (*enumerate.Search, error) {
	s := l.structure
	maxBytes := int64(maxListedBytes)
	if allowed := s.m.MaxBytes(); allowed > 0 {
		maxBytes = min(maxBytes, allowed/2)
	}
	initial := s.Count(s.Init)
	if initial.Cmp(big.NewInt(min(maxListedStates, maxBytes/64/int64(l.packing.Words)))) > 0 {
		return nil, enumerate.ErrTooMany
	}
	// Paying first lets a cheaper method win before any of this is done.
	s.m.Spend(leastWorkPerState * initial.Int64())
	simplified := *s.System
	simplified.Events = s.events
	return enumerate.Start(&simplified, l.packing, s.Init.Rows(l.layout), maxBytes)
}

// fill takes over what a search has found.
func (l *listing) fill(found *enumerate.Listing, bytes int64) {
	const edgesPerWork = 8
	m := l.structure.m
	l.Listing = found
	l.Graph.Poll = func(edges int) { m.Spend(int64(edges / edgesPerWork)) }
	l.table, l.Rows = m.NewTable(l.layout, l.Rows), nil
	if m.MaxBytes() > 0 {
		m.SetMaxBytes(m.MaxBytes() - bytes)
	}
	l.structure.listing = l
}

// List finds the reachable states one by one, and needs no Compile.
// It stops with enumerate.ErrTooMany if there is no room for them.
// It tells its progress now and then, and is told how many states are known to be reachable.
func (s *Structure) List(progress func(work int64, found int) (atLeast float64)) {
	l := s.newListing()
	search, err := l.start()
	paid := int64(0)
	pay := func(due int64) error {
		owed := max(0, due-paid)
		paid += owed
		return bdd.Try(func() { s.m.Spend(owed) })
	}
	for err == nil && !search.Done() {
		err = search.Advance(pay)
		s.found = search.Found()
		if err == nil {
			// The states that wait are work for certain, so an explosion soon loses a race.
			states := max(float64(search.Found()), progress(search.Work(), search.Found()))
			if states > maxListedStates {
				bdd.Stop(enumerate.ErrTooMany)
			}
			err = pay(search.Work() + int64(search.WorkPerState()*(states-float64(search.Expanded()))))
		}
	}
	if err != nil {
		bdd.Stop(err)
	}
	s.method, s.exploreWork = listed, search.Work()
	l.fill(search.Listing(), search.Bytes())
	all := l.table.All()
	s.m.PutOffReordering()
	s.setReached(all)
}

// adopt takes the states that a front end has listed.
func (s *Structure) adopt(given *ir.Listing) {
	steps := *given.Steps
	found := &enumerate.Listing{Graph: &steps, Events: s.events, Rows: make([]uint64, steps.Nodes())}
	for state := range found.Rows {
		found.Rows[state] = uint64(state)
	}
	s.method, s.exploreWork = listed, int64(steps.Nodes()+len(steps.To))
	s.newListing().fill(found, 0)
	s.numbered = s.listing.table
	s.Init = s.numbered.Func(given.Initial)
	all := s.numbered.All()
	s.m.PutOffReordering()
	s.setReached(all)
}

// selected returns the edges of a selection of changing steps.
func (l *listing) selected(steps selection) digraph.Set {
	s, g := l.structure, l.Graph
	sources := map[*ir.Event]digraph.Set{} // nil for an event that is selected from every state
	holds := s.Possible()
	for _, event := range steps.events {
		var states digraph.Set
		if guard := steps.guards[event]; guard != nil {
			members, _ := l.table.Members(holds(guard))
			states = digraph.NewSet(g.Nodes(), members...)
		}
		sources[s.pruned[event]] = states
	}
	isSelected, sourcesOf := make([]bool, len(l.Events)), make([]digraph.Set, len(l.Events))
	for i, event := range l.Events {
		sourcesOf[i], isSelected[i] = sources[event]
	}
	edges := digraph.NewSet(len(g.To))
	for from := range int32(g.Nodes()) {
		for i, to := range g.Successors(from) {
			edge := g.First[from] + int32(i)
			switch label := g.Label[edge]; {
			case to == from || !isSelected[label]:
			case sourcesOf[label] != nil && !sourcesOf[label].Has(from):
			case steps.hasEdge == nil || steps.hasEdge(edge) == 1:
				edges.Add(edge)
			}
		}
	}
	return edges
}

// relations builds one relation from some edges, or from all steps if that set is nil.
func (l *listing) relations(only digraph.Set) *relations {
	s, g := l.structure, l.Graph
	var pairs []uint64
	for from := range int32(g.Nodes()) {
		for i, to := range g.Successors(from) {
			if only == nil || only.Has(g.First[from]+int32(i)) {
				pairs = append(append(pairs, l.table.Row(from)...), l.table.Row(to)...)
			}
		}
	}
	whole := bdd.Relation{Pairs: s.m.Pairs(l.layout, pairs), Writes: s.m.Cube(s.stateBits, nil)}
	r := &relations{structure: s, local: []relation{{Relation: whole}}, stutters: only == nil && g.Stutters}
	r.close()
	return r
}

// A rent is the work spent on searches over diagrams that a listing would have spared. Once
// that is as much as listing costs, the states are listed. Neither choice can then be far wrong.
type rent struct {
	paid, price int64
	refused     bool // the states cannot be listed
	listing     *listing
	search      *enumerate.Search
}

// left is the work that may still be spent before the next stage of listing.
func (r *rent) left() int64 {
	if r.refused {
		return math.MaxInt64 / 4
	}
	return max(r.price, 2*allowance) - r.paid
}

// listLate first lists a few states to learn the price, and when asked again lists the rest.
func (s *Structure) listLate() {
	r, states := &s.rent, s.Count(s.Points)
	if states.Cmp(big.NewInt(maxListedStates)) > 0 {
		r.refused = true
		return
	}
	// A sample begins with all the initial states, which may be most of the states.
	if r.price == 0 && s.Count(s.Init).Cmp(big.NewInt(allowance/leastWorkPerState)) > 0 {
		r.price = 2 * leastWorkPerState * states.Int64()
		return
	}
	var err error
	sampling := r.search == nil
	if r.search == nil {
		r.listing = s.newListing()
		r.search, err = r.listing.start()
	}
	for err == nil && !r.search.Done() && !(sampling && r.search.Expanded() > 0 && r.search.Work() > allowance/4) {
		before := r.search.Work()
		// The work is counted afterwards, so that a budget ends at the same place on every run.
		err = r.search.Advance(func(int64) error { return bdd.Try(func() { s.m.Spend(0) }) })
		if err == nil {
			s.m.Spend(r.search.Work() - before)
		}
	}
	switch {
	case err == enumerate.ErrTooMany:
		*r = rent{refused: true}
	case err != nil:
		r.search = nil
		bdd.Stop(err)
	case r.search.Done():
		r.listing.fill(r.search.Listing(), r.search.Bytes())
		r.search = nil
	default:
		r.price = 1 + int64(r.search.WorkPerState()*float64(states.Int64()))
	}
}
