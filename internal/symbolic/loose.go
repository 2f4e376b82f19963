package symbolic

import "ctlk/internal/bdd"

// A loose set is right only on the reachable states, and elsewhere is whatever
// keeps its diagram small. That is sound for a backward search, since what a
// reachable state leads to is reachable. It pays when the property depends on a
// small part of a model whose reachable states take a large diagram.

// reachable is the set that loose sets must be right on.
type reachable struct {
	set  bdd.Func
	size int // 0 until it is needed
}

// loosen returns a set that agrees with a large one on the reachable states, and is smaller if it can be.
func (g *Graph) loosen(set bdd.Func) bdd.Func {
	if !g.allowsLoose() || 8*set.Nodes() < g.reachable.size {
		return set
	}
	return smallest(set, set.Restrict(g.reachable.set), set.And(g.reachable.set))
}

// inhabited reports whether a loose set has a reachable point.
func (g *Graph) inhabited(set bdd.Func) bool {
	return !set.IsFalse() && (g.reachable == nil || set.Meets(g.reachable.set))
}

// allowsLoose is false where exact sets are small anyway, and where saturation needs them to prune its search.
func (g *Graph) allowsLoose() bool {
	const smallSet = 20_000
	r := g.reachable
	if r == nil || g.Interleaved() {
		return false
	}
	if r.size == 0 {
		r.size = r.set.Nodes()
	}
	return r.size > smallSet || g.structure.m.Stressed()
}

func smallest(sets ...bdd.Func) bdd.Func {
	best, bestSize := sets[0], sets[0].Nodes()
	for _, set := range sets[1:] {
		if size := set.NodesUpTo(bestSize); size < bestSize {
			best, bestSize = set, size
		}
	}
	return best
}
