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
	records := s.recordsOf(watched, horizon)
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
	for now := range horizon {
		layers = append(layers, recorded.Post(layers[now]))
	}
	recorded.steps = layered{recorded.steps, layers}
	recorded.Init = layers[0]
	recorded.Points = m.Any(layers...).Or(m.All(g.Points, clock.is(later), blank))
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

// recordsOf returns bits for the values of some others at each of some times. Bits are never freed, so
// all graphs with memory share them.
func (s *Structure) recordsOf(watched []bdd.Bit, times int) (records []bdd.Bit) {
	if s.records == nil {
		s.records = map[bdd.Bit][]bdd.Bit{}
	}
	var lacking []bdd.Bit
	for _, b := range watched {
		for range times - len(s.records[b]) {
			lacking = append(lacking, b)
		}
	}
	for i, twin := range s.m.AddTwins(lacking) {
		s.records[lacking[i]] = append(s.records[lacking[i]], twin)
	}
	for time := range times {
		for _, b := range watched {
			records = append(records, s.records[b][time])
		}
	}
	return records
}

// layered is steps that know the points at the first few times, so that no search finds them again.
type layered struct {
	Steps
	layers []bdd.Func
}

func (l layered) Post(set bdd.Func) bdd.Func {
	if now := slices.IndexFunc(l.layers[:len(l.layers)-1], set.Equal); now >= 0 {
		return l.layers[now+1]
	}
	return l.Steps.Post(set)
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
