package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// NoteDetour counts a run that may not be shortest.
func (s *Structure) NoteDetour() { s.detours++ }

// Detours counts the runs so far that may not be shortest.
func (s *Structure) Detours() int { return s.detours }

// ShortestPath returns a shortest path from one set to another by steps into a
// third. There must be one.
func ShortestPath(g *Graph, from, to, within bdd.Func) []Point {
	return shortestWithin(g, from, to, within, unlimited(g.structure.m))
}

// shortestWithin is nil if the budget runs out. There must be a path.
func shortestWithin(g *Graph, from, to, within bdd.Func, budget *Budget) []Point {
	path, isNone := seek(g, from, to, within, budget)
	if isNone {
		panic("symbolic: no path to a set that is known to be reachable")
	}
	return path
}

// seek is shortestWithin, where there may be no path.
func seek(g *Graph, from, to, within bdd.Func, budget *Budget) (path []Point, isNone bool) {
	layers := []bdd.Func{from}
	seen := from
	isOverAll := from.Equal(g.Init) && g.Points.Implies(within)
	for !layers[len(layers)-1].Meets(to) {
		if layer, known := g.AtDistance(len(layers)); known && isOverAll {
			layers, seen = append(layers, layer), seen.Or(layer)
			continue
		}
		covered := budget.Layer(func() {
			layers = append(layers, g.Post(layers[len(layers)-1]).And(within).Without(seen))
			seen = seen.Or(layers[len(layers)-1])
		})
		if !covered {
			return nil, false
		}
		if layers[len(layers)-1].IsFalse() {
			return nil, true
		}
	}
	return Retrace(g, layers, layers[len(layers)-1].And(to).Nearest(from.Nearest(nil))), false
}

// ShortPath is ShortestPath if that is within the budget, and else a detour.
func ShortPath(g *Graph, from, to, within bdd.Func) []Point {
	if path := shortestWithin(g, from, to, within, g.NewBudget()); path != nil {
		return path
	}
	g.structure.NoteDetour()
	return Detour(g, from, g.Forward(from, within).And(to).Nearest(from.Nearest(nil)), within)
}

// Detour returns a path from a set to a point by steps into another set. There must be one. It picks
// a start, and searches only the points between the two, which are far fewer than those near the set.
func Detour(g *Graph, from bdd.Func, last Point, within bdd.Func) []Point {
	end := g.Singleton(last)
	if from.Meets(end) {
		return []Point{last}
	}
	still := stillness(g, from, last, within)
	from, within = from.And(still), within.And(still)
	before := g.Backward(end, within)
	start := g.Singleton(g.Pre(before).And(from).Nearest(last))
	if path := shortestWithin(g, start, end, before, g.NewBudget()); path != nil {
		return path
	}
	return chainedPath(g, start, last, before)
}

// Retrace returns a path through the layers that ends at last, changing as
// little as it can in each step.
func Retrace(g *Graph, layers []bdd.Func, last Point) []Point {
	path := make([]Point, len(layers))
	path[len(path)-1] = last
	for i := len(path) - 2; i >= 0; i-- {
		path[i] = g.Pre(g.Singleton(path[i+1])).And(layers[i]).Nearest(path[i+1])
	}
	return path
}

// RunTo returns a shortest path from an initial point to the target. It searches
// backwards, since one point has a far smaller past than the model has a future.
func RunTo(g *Graph, target Point) []Point {
	layers := []bdd.Func{g.Singleton(target)}
	for seen := layers[0]; !layers[len(layers)-1].Meets(g.Init); {
		earlier := g.Pre(layers[len(layers)-1]).Without(seen)
		layers, seen = append(layers, earlier), seen.Or(earlier)
	}
	path := []Point{layers[len(layers)-1].And(g.Init).Nearest(target)}
	for _, layer := range slices.Backward(layers[:len(layers)-1]) {
		here := path[len(path)-1]
		path = append(path, g.Post(g.Singleton(here)).And(layer).Nearest(here))
	}
	return path
}

// Members returns up to limit points of a set that differ on the bits.
func Members(m *bdd.Manager, set bdd.Func, bits []bdd.Bit, limit int) (points []Point) {
	for !set.IsFalse() && len(points) < limit {
		points = append(points, set.Nearest(nil))
		set = set.Without(m.Assignment(bits, points[len(points)-1]))
	}
	return points
}
