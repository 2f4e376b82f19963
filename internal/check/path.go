package check

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/symbolic"
)

// shortestPath returns a shortest path from one set to another by steps into a
// third. There must be one.
func shortestPath(g *symbolic.Graph, from, to, within bdd.Func) []symbolic.Point {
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
func retrace(g *symbolic.Graph, layers []bdd.Func, last symbolic.Point) []symbolic.Point {
	path := make([]symbolic.Point, len(layers))
	path[len(path)-1] = last
	for i := len(path) - 2; i >= 0; i-- {
		path[i] = g.Pre(g.Singleton(path[i+1])).And(layers[i]).Nearest(path[i+1])
	}
	return path
}

// runTo returns a shortest path from an initial point to the target. It searches
// backwards, since one point has a far smaller past than the model has a future.
func runTo(g *symbolic.Graph, target symbolic.Point) []symbolic.Point {
	layers := []bdd.Func{g.Singleton(target)}
	for seen := layers[0]; !layers[len(layers)-1].Meets(g.Init); {
		earlier := g.Pre(layers[len(layers)-1]).Without(seen)
		layers, seen = append(layers, earlier), seen.Or(earlier)
	}
	path := []symbolic.Point{layers[len(layers)-1].And(g.Init).Nearest(target)}
	for _, layer := range slices.Backward(layers[:len(layers)-1]) {
		here := path[len(path)-1]
		path = append(path, g.Post(g.Singleton(here)).And(layer).Nearest(here))
	}
	return path
}
