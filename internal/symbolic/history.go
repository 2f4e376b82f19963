package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Recorded returns a graph in which, up to the time horizon, all agents know the
// time and the recalling agents know all that they have observed. The
// observations are recorded in new bits, so no history is ever enumerated. All
// later times are one, and agents then know only what they observe.
func (g *Graph) Recorded(horizon int, recalling []*ir.Agent) (recorded *Graph, late bdd.Func) {
	s, m := g.structure, g.structure.m
	watched := s.changing(g.Observed(recalling...))
	records := m.AddTwins(slices.Repeat(watched, horizon))
	later := horizon + 1
	clock := s.timer(later + 1)
	blank := m.Assignment(records, make(Point, m.Bits()))

	erase := blank.ToNext(m.Cube(records, nil))
	ticks := []bdd.Func{clock.ticks(horizon, later).Or(clock.ticks(later, later)).And(erase)}
	for now := range horizon {
		from, to := now*len(watched), (now+1)*len(watched)
		others := s.unchanged(slices.Concat(records[:from], records[to:]))
		ticks = append(ticks, m.All(clock.ticks(now, now+1), s.copies(watched, records[from:to]), others))
	}
	bits := slices.Concat(clock.bits, records)
	recorded = g.With(Monitor{Bits: bits, Before: &bdd.Relation{Pairs: m.Any(ticks...), Writes: m.Cube(bits, nil)}})

	layers := []bdd.Func{m.All(g.Init, clock.is(0), blank)}
	for now := range later {
		layers = append(layers, recorded.Post(layers[now]))
	}
	layers[later] = g.Forward(layers[later], g.Points)
	recorded.Init, recorded.Points = layers[0], m.Any(layers...)
	recorded.reachable, recorded.Endless = nil, g.Endless
	recorded.memory = func(agents []*ir.Agent) []bdd.Bit {
		seen, remembered := g.Observed(agents...), slices.Clone(clock.bits)
		for i, record := range records {
			if _, sees := slices.BinarySearch(seen, watched[i%len(watched)]); sees {
				remembered = append(remembered, record)
			}
		}
		return remembered
	}
	return recorded, clock.is(later)
}

// Showing returns a graph whose points also have the bits of all that the agents observe
// and that is computed from the state. It can then be remembered like any other observation.
func (g *Graph) Showing(agents []*ir.Agent) *Graph {
	s := g.structure
	var observed []*ir.Var
	for _, agent := range agents {
		observed = append(observed, agent.Observes...)
	}
	link, bits := s.link(observed)
	if len(bits) == 0 {
		return g
	}
	writes := s.m.Cube(bits, nil)
	shown := g.With(Monitor{Bits: bits, After: &bdd.Relation{Pairs: link.ToNext(writes), Writes: writes}})
	shown.Init, shown.Points = g.Init.And(link), g.Points.And(link)
	shown.reachable, shown.Endless = nil, g.Endless
	return shown
}

// changing returns those of the bits that a step may change. There is no need to remember the others.
func (s *Structure) changing(bits []bdd.Bit) []bdd.Bit {
	writable := map[bdd.Bit]bool{}
	for _, event := range s.pruned {
		for _, b := range s.Bits(written(event.Parts...)...) {
			writable[b] = true
		}
	}
	isFixed := func(b bdd.Bit) bool { return !writable[b] && s.varOf[b] != nil && s.System.Listing == nil }
	return slices.DeleteFunc(slices.Clone(bits), isFixed)
}

// copies is the relation that gives each target the present value of its source.
func (e *encoding) copies(sources, targets []bdd.Bit) bdd.Func {
	each := make([]bdd.Func, len(sources))
	for i, source := range sources {
		each[i] = e.m.Current(source).Iff(e.m.Next(targets[i]))
	}
	return e.m.All(each...)
}
