package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// chainedPath returns a path between two points by steps into a set. It applies one relation after another to
// all the points so far. Those sets record no distances, and so stay far smaller than layers do.
// If they grow all the same, it saturates under most of the relations, which may give a longer path.
func chainedPath(g *Graph, start bdd.Func, last Point, within bdd.Func) (path []Point) {
	s, relations := g.structure, g.saturation.relations
	plain := chain{graph: g, upper: relations}
	if !s.hurried && s.m.Within(20*allowance+s.exploreWork, func() { path = plain.path(start, last, within) }) {
		return path
	}
	return newChain(g, s.m.HighestFirst(relations)).path(start, last, within)
}

// A chain takes a step under each of some relations, and any number of steps under those below them.
type chain struct {
	graph *Graph
	upper []bdd.Relation
	lower *saturation // nil if there are none
	rest  *chain      // of the lower relations; nil until needed
}

func newChain(g *Graph, highest []bdd.Relation) *chain {
	const parts = 8
	c := &chain{graph: g, upper: highest[:1+(len(highest)-1)/parts]}
	if lower := highest[len(c.upper):]; len(lower) > 0 {
		c.lower = newSaturation(g.structure.m, lower)
	}
	return c
}

// A link is a set of points that the chain has then added to.
type link struct {
	from bdd.Func
	by   *bdd.Relation // nil for the lower relations
}

func (c *chain) path(start bdd.Func, last Point, within bdd.Func) []Point {
	reversed := []Point{last}
	for _, l := range slices.Backward(c.links(start, last, within)) {
		switch here := reversed[len(reversed)-1]; {
		case l.from.Eval(here):
		case l.by != nil:
			reversed = append(reversed, c.graph.Singleton(here).Preimage(*l.by).And(l.from).Nearest(here))
		default:
			steps := c.lowerPath(l.from, here, within)
			slices.Reverse(steps)
			reversed = append(reversed, steps[1:]...)
		}
		if len(reversed) > MaxSteps {
			bdd.Stop(ErrTooLong)
		}
	}
	slices.Reverse(reversed)
	return reversed
}

func (c *chain) links(seen bdd.Func, last Point, within bdd.Func) (links []link) {
	add := func(by *bdd.Relation, reached bdd.Func) {
		if larger := seen.Or(reached); !larger.Equal(seen) {
			links, seen = append(links, link{seen, by}), larger
		}
	}
	for !seen.Eval(last) {
		for i, r := range c.upper {
			add(&c.upper[i], seen.Image(r).And(within))
		}
		if c.lower != nil && !seen.Eval(last) {
			add(nil, c.lower.forward.Of(seen, within))
		}
		if len(links) > MaxSteps {
			bdd.Stop(ErrTooLong)
		}
	}
	return links
}

// lowerPath returns a path from a set to a point by the lower relations.
func (c *chain) lowerPath(from bdd.Func, last Point, within bdd.Func) []Point {
	if c.rest == nil {
		c.rest = newChain(c.graph, c.lower.relations)
	}
	before := c.lower.backward.Of(c.graph.Singleton(last), within.Or(from))
	return c.rest.path(c.graph.Singleton(before.And(from).Nearest(last)), last, before)
}
