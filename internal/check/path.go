package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/kripke"
)

// shortestPath returns a shortest path from one set to another by steps into a
// third. There must be one.
func shortestPath(g *kripke.Graph, from, to, within bdd.Func) []kripke.Point {
	layers := []bdd.Func{from}
	for seen := from; !layers[len(layers)-1].Meets(to); {
		next := g.Post(layers[len(layers)-1]).And(within).Without(seen)
		if next.IsFalse() {
			panic("check: no path to a set that is known to be reachable")
		}
		layers, seen = append(layers, next), seen.Or(next)
	}
	return retrace(g, layers, layers[len(layers)-1].And(to).Nearest(from.Nearest(nil)))
}

// retrace returns a path through the layers that ends at last, changing as
// little as it can in each step.
func retrace(g *kripke.Graph, layers []bdd.Func, last kripke.Point) []kripke.Point {
	path := make([]kripke.Point, len(layers))
	path[len(path)-1] = last
	for i := len(path) - 2; i >= 0; i-- {
		path[i] = g.Pre(g.Singleton(path[i+1])).And(layers[i]).Nearest(path[i+1])
	}
	return path
}

// runTo returns a shortest path from an initial point to the target. It searches
// backwards, since one point has a far smaller past than the model has a future.
func runTo(g *kripke.Graph, target kripke.Point) []kripke.Point {
	layers := []bdd.Func{g.Singleton(target)}
	for seen := layers[0]; !layers[len(layers)-1].Meets(g.Init); {
		earlier := g.Pre(layers[len(layers)-1]).Without(seen)
		layers, seen = append(layers, earlier), seen.Or(earlier)
	}
	path := []kripke.Point{layers[len(layers)-1].And(g.Init).Nearest(target)}
	for _, layer := range slices.Backward(layers[:len(layers)-1]) {
		here := path[len(path)-1]
		path = append(path, g.Post(g.Singleton(here)).And(layer).Nearest(here))
	}
	return path
}

// lasso returns a fair run that starts in one set and stays within another, as a
// path and the index that its end leads back to. The way to the loop is a
// shortest one; the loop is short, but finding the shortest is NP-hard.
func lasso(g *kripke.Graph, from, within bdd.Func) (path []kripke.Point, loop int) {
	if from = from.And(within); g.Interleaved() {
		within = g.Forward(from, within)
	} else {
		within = g.NearCycle(from, within)
	}
	if g.Stutters() {
		resting := within
		for _, c := range g.Constraints {
			resting = resting.And(c.States.Or(c.Trigger.Not()))
		}
		if !resting.IsFalse() {
			path = shortestPath(g, from, resting, within)
			return path, len(path) - 1
		}
	}
	component := fairComponent(g, from, within)
	path = shortestPath(g, from, component, within)
	loop = len(path) - 1
	here := func() bdd.Func { return g.Singleton(path[len(path)-1]) }
	for _, c := range g.Constraints {
		met := func(p kripke.Point) bool { return c.States.Meets(g.Singleton(p)) }
		if !c.Trigger.Meets(component) || slices.ContainsFunc(path[loop:], met) {
			continue
		}
		path = append(path, shortestPath(g, here(), c.MetIn(component), component)[1:]...)
		if last := path[len(path)-1]; !met(last) {
			path = append(path, c.Steps.Post(here()).And(component).Nearest(last))
		}
	}
	entry := g.Singleton(path[loop])
	if len(path) == loop+1 || !here().Equal(entry) {
		path = append(path, shortestPath(g, g.Post(here()).And(component), entry, component)...)
	}
	return path[:len(path)-1], loop
}

// fairComponent returns a strongly connected set with a fair cycle, near from.
func fairComponent(g *kripke.Graph, from, within bdd.Func) bdd.Func {
	for candidates := g.Core(within); ; {
		// A point with no endless past is on no cycle.
		candidates = fixpoint(candidates, func(set bdd.Func) bdd.Func { return set.And(g.Post(set)) })
		approach := shortestPath(g, from, candidates, within)
		from = g.Singleton(approach[len(approach)-1])
		ahead := g.Forward(from, candidates)
		component := g.Backward(from, ahead)
		unmet := func(c kripke.Constraint) bool { return c.Trigger.Meets(component) && c.MetIn(component).IsFalse() }
		if g.Post(from).Meets(component) && !slices.ContainsFunc(g.Constraints, unmet) {
			return component
		}
		candidates = ahead.Without(component)
	}
}
