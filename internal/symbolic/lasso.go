package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// Lasso returns a fair run that starts in one set and stays within another, as a
// path and the index that its end leads back to. Finding a shortest one is
// NP-hard, so that search has a budget, and a greedy one goes first.
func Lasso(g *Graph, from, within bdd.Func) (path []Point, loop int) {
	s := g.structure
	start, detours := s.m.Work(), s.detours
	from = from.And(within)
	path, loop = greedyLasso(g, from, within)
	if len(path) == 1 {
		return path, loop
	}
	budget := 5*allowance + (s.m.Work()-start)/2
	// Where even a shortest path was too dear, so is a shortest loop.
	if s.hurried || s.detours > detours {
		budget = 0
	}
	s.detours = detours + 1
	s.m.Within(budget, func() {
		if shorter, entry := newLoopSearch(s.m, g).shortest(from, within, len(path)); shorter != nil {
			path, loop = shorter, entry
		}
		s.detours = detours
	})
	return path, loop
}

// greedyLasso goes by a short way to a fair component, and there meets one constraint after another.
func greedyLasso(g *Graph, from, within bdd.Func) (path []Point, loop int) {
	// A place to rest is often near, and then there is no need to know all that lies ahead.
	if resting := g.resting(within); !resting.IsFalse() && g.Interleaved() {
		if path, _ = seek(g, from, resting, within, g.structure.glance()); path != nil {
			return path, len(path) - 1
		}
	}
	if g.Interleaved() || g.structure.method == listed {
		within = g.ahead(from, within)
	} else {
		within = g.NearCycle(from, within)
	}
	if resting := g.resting(within); !resting.IsFalse() {
		path = ShortPath(g, from, resting, within)
		return path, len(path) - 1
	}
	component := fairComponent(g, from, within)
	path = ShortPath(g, from, component, within)
	loop = len(path) - 1
	here := func() bdd.Func { return g.Singleton(path[len(path)-1]) }
	for _, c := range g.Constraints {
		met := func(p Point) bool { return c.States.Meets(g.Singleton(p)) }
		if !c.Trigger.Meets(component) || slices.ContainsFunc(path[loop:], met) {
			continue
		}
		path = append(path, ShortPath(g, here(), c.MetIn(component), component)[1:]...)
		if last := path[len(path)-1]; !met(last) {
			path = append(path, c.Steps.Post(here()).And(component).Nearest(last))
		}
	}
	entry := g.Singleton(path[loop])
	if len(path) == loop+1 || !here().Equal(entry) {
		path = append(path, ShortPath(g, g.Post(here()).And(component), entry, component)...)
	}
	return path[:len(path)-1], loop
}

// fairComponent returns a strongly connected set with a fair cycle, near from.
func fairComponent(g *Graph, from, within bdd.Func) bdd.Func {
	for candidates := g.Core(within); ; {
		// A point with no endless past is on no cycle.
		candidates = bdd.Fixpoint(candidates, func(set bdd.Func) bdd.Func { return set.And(g.Post(set)) })
		approach := ShortPath(g, from, candidates, within)
		from = g.Singleton(approach[len(approach)-1])
		ahead := g.Forward(from, candidates)
		component := g.Backward(from, ahead)
		unmet := func(c Constraint) bool { return c.Trigger.Meets(component) && c.MetIn(component).IsFalse() }
		if g.Post(from).Meets(component) && !slices.ContainsFunc(g.Constraints, unmet) {
			return component
		}
		candidates = ahead.Without(component)
	}
}
