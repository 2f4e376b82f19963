package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
)

// A game on a board mostly goes one way: no move leads back to an earlier round. A fixpoint over
// all states works on every round again and again, though each is settled once the next one is.

// A stratum is some consecutive layers of states, from which no step leads to an earlier layer.
type stratum struct {
	states  bdd.Func
	targets bdd.Func // has all that they lead to
	loops   bool     // some step stays in the stratum
}

// maxLayers bounds the layers that are kept.
const maxLayers = 256

// layering is what is known about the layers of the reachable states.
type layering struct {
	growth int       // how many times larger their diagrams are than that of all the states; 0 until needed
	strata []stratum // the last first; nil until needed
}

// Layers that are this much larger than their union record distances that a spec seldom depends on.
const harmlessGrowth, maxLayerGrowth = 2, 16

// mayStratify reports whether a graph has just the reachable states, and they were found in layers that are small enough.
func (g *Graph) mayStratify() bool {
	const fewest = 3
	s := g.structure
	if g.steps != Steps(s.moves()) || !g.Points.Equal(s.Points) || s.isPart || len(s.distances) < fewest || len(s.distances) == maxLayers {
		return false
	}
	if s.layering.growth == 0 {
		total := 0
		for _, layer := range s.distances {
			total += layer.Nodes()
		}
		s.layering.growth = 1 + total/(1+s.Points.Nodes())
	}
	return s.layering.growth <= maxLayerGrowth
}

func (s *Structure) stratify() (strata []stratum) {
	next := s.no
	for end := len(s.distances); end > 0; {
		current := stratum{states: s.no, targets: s.no}
		// All the layers that a step leads back over belong together, so one image serves for them.
		for first := end - 1; first >= 0; first = slices.IndexFunc(s.distances[:end], current.targets.Meets) {
			layers := s.m.Any(s.distances[first:end]...)
			current.states, current.targets = current.states.Or(layers), current.targets.Or(s.steps.Post(layers))
			end = first
		}
		current.loops, current.targets = current.targets.Meets(current.states), next
		if current.loops {
			current.targets = next.Or(current.states)
		}
		strata, next = append(strata, current), s.distances[end]
	}
	return strata
}

// byStrata finds a fixpoint from a start, one stratum after another. The step returns the states of a
// stratum that are in the next approximation, and must look only at them and at their targets.
func (g *Graph) byStrata(start bdd.Func, step func(set bdd.Func, in stratum) bdd.Func) bdd.Func {
	s, done := g.structure, false
	atOnce := func() {
		for !done {
			next := step(start, stratum{g.Points, g.Points, true})
			start, done = next, next.Equal(start)
		}
	}
	switch {
	case !g.mayStratify():
		atOnce()
	case s.layering.growth > harmlessGrowth && !s.m.Stressed():
		// Going through the layers costs at least what finding them did.
		s.m.Within(s.exploreWork, atOnce)
	}
	if done {
		return start
	}
	if s.layering.strata == nil {
		s.layering.strata = s.stratify()
	}
	var settled []bdd.Func
	later := s.no
	for _, in := range s.layering.strata {
		next := func(own bdd.Func) bdd.Func { return step(own.Or(later), in) }
		own := next(start.And(in.states))
		if in.loops {
			own = bdd.Fixpoint(own, next)
		}
		settled, later = append(settled, own), own
	}
	return s.m.Any(settled...)
}
