package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// Lasso returns a fair run that starts in one set and stays within another, as a
// path and the index that its end leads back to. Finding a shortest one is
// NP-hard, so that search has a budget, and a greedy one goes first.
func Lasso(g *Graph, from, within bdd.Func) (path []Point, loop int) {
	const allowance = 500_000 // a few hundredths of a second
	m := g.structure.m
	start := m.Work()
	from = from.And(within)
	if path, loop = greedyLasso(g, from, within); len(path) > 1 {
		m.Within(allowance+(m.Work()-start)/2, func() {
			if shorter, entry := newLoopSearch(m, g).shortest(from, within, len(path)); shorter != nil {
				path, loop = shorter, entry
			}
		})
	}
	return path, loop
}

// greedyLasso goes by a shortest way to a fair component, and there meets one constraint after another.
func greedyLasso(g *Graph, from, within bdd.Func) (path []Point, loop int) {
	if g.Interleaved() || g.structure.method == listed {
		within = g.Forward(from, within)
	} else {
		within = g.NearCycle(from, within)
	}
	if resting := g.resting(within); !resting.IsFalse() {
		path = ShortestPath(g, from, resting, within)
		return path, len(path) - 1
	}
	component := fairComponent(g, from, within)
	path = ShortestPath(g, from, component, within)
	loop = len(path) - 1
	here := func() bdd.Func { return g.Singleton(path[len(path)-1]) }
	for _, c := range g.Constraints {
		met := func(p Point) bool { return c.States.Meets(g.Singleton(p)) }
		if !c.Trigger.Meets(component) || slices.ContainsFunc(path[loop:], met) {
			continue
		}
		path = append(path, ShortestPath(g, here(), c.MetIn(component), component)[1:]...)
		if last := path[len(path)-1]; !met(last) {
			path = append(path, c.Steps.Post(here()).And(component).Nearest(last))
		}
	}
	entry := g.Singleton(path[loop])
	if len(path) == loop+1 || !here().Equal(entry) {
		path = append(path, ShortestPath(g, g.Post(here()).And(component), entry, component)...)
	}
	return path[:len(path)-1], loop
}

// fairComponent returns a strongly connected set with a fair cycle, near from.
func fairComponent(g *Graph, from, within bdd.Func) bdd.Func {
	for candidates := g.Core(within); ; {
		// A point with no endless past is on no cycle.
		candidates = bdd.Fixpoint(candidates, func(set bdd.Func) bdd.Func { return set.And(g.Post(set)) })
		approach := ShortestPath(g, from, candidates, within)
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
