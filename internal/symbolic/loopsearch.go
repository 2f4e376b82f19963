package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// A loopSearch finds a shortest fair lasso breadth first, after Schuppan and
// Biere. A run guesses where its loop begins and remembers that point. For each
// constraint it then either owes a visit, or is barred from the trigger.
type loopSearch struct {
	m               *bdd.Manager
	g               *Graph
	entry, previous Shadow
	owed, barred    []bdd.Bit

	begins, allowed, closes bdd.Func
}

func newLoopSearch(m *bdd.Manager, g *Graph) *loopSearch {
	s := &loopSearch{m: m, g: g, entry: g.Shadow(0), previous: g.Shadow(1), allowed: m.Const(true)}
	s.begins, s.closes = s.entry.Same, s.entry.Same
	flags := g.Flags(2 * len(g.Constraints))
	for i, c := range g.Constraints {
		s.owed, s.barred = append(s.owed, flags[2*i]), append(s.barred, flags[2*i+1])
		owed, barred := m.Current(s.owed[i]), m.Current(s.barred[i])
		s.begins = s.begins.And(owed.Xor(barred))
		s.allowed = s.allowed.Without(barred.And(c.Trigger))
		s.closes = s.closes.Without(owed)
	}
	return s
}

// shortest is like Lasso, but returns nil if every lasso has limit points or more.
func (s *loopSearch) shortest(from, within bdd.Func, limit int) (path []Point, loop int) {
	var stems, loops []bdd.Func // where a run can be at each time, before its loop and in it
	stem, arrived, seenStems, seenLoops := from, s.m.Const(false), from, s.m.Const(false)
	for len(loops)+1 < limit {
		looping := arrived.Or(stem.And(s.begins)).And(s.allowed).Without(seenLoops)
		stems, loops, seenLoops = append(stems, stem), append(loops, looping), seenLoops.Or(looping)
		arrived = s.advance(looping).And(within)
		if arrived.Meets(s.closes) {
			return s.retrace(stems, loops, arrived.And(s.closes).Nearest(from.Nearest(nil)))
		}
		stem = s.g.Post(stem).And(within).Without(seenStems)
		seenStems = seenStems.Or(stem)
	}
	return nil, -1
}

// advance takes a step, and settles the constraints that it or its source meets.
func (s *loopSearch) advance(set bdd.Func) bdd.Func {
	for i, c := range s.g.Constraints {
		set = s.settle(set, i, c.States)
	}
	if !slices.ContainsFunc(s.g.Constraints, func(c Constraint) bool { return c.Steps != nil }) {
		return s.g.Post(set)
	}
	// One step may meet several constraints, so each is known by both its ends.
	set = set.And(s.previous.Same)
	sources := set.Exists(s.m.Cube(slices.Concat(s.entry.Bits, s.owed, s.barred), nil))
	set = s.g.Post(set)
	for i, c := range s.g.Constraints {
		if c.Steps != nil {
			set = s.settle(set, i, c.Steps.Post(sources))
		}
	}
	return set.Exists(s.m.Cube(s.previous.Bits, nil))
}

func (s *loopSearch) settle(set bdd.Func, constraint int, met bdd.Func) bdd.Func {
	owed := s.owed[constraint : constraint+1]
	return set.Without(met).Or(set.AndExists(met, s.m.Cube(owed, nil)).Without(s.m.Current(owed[0])))
}

// retrace follows the layers back from the point that closes the loop.
func (s *loopSearch) retrace(stems, loops []bdd.Func, p Point) (path []Point, loop int) {
	sameGuess := s.m.Assignment(slices.Concat(s.entry.Bits, s.barred), p)
	for loop = len(loops) - 1; ; loop-- {
		target := s.g.Singleton(p)
		sources := s.g.Pre(target).And(sameGuess).And(loops[loop])
		for i, c := range s.g.Constraints {
			if !p[s.owed[i]] {
				met := c.States
				if c.Steps != nil {
					met = met.Or(c.Steps.Pre(target))
				}
				sources = sources.Without(s.m.Current(s.owed[i]).Without(met))
			}
		}
		p = sources.Nearest(p)
		if stems[loop].Eval(p) && s.begins.Eval(p) {
			return append(Retrace(s.g, stems[:loop+1], p), path...), loop
		}
		path = slices.Insert(path, 0, p)
	}
}
