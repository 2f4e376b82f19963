package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// counts reports whether a relation writes a number that can go through a long chain of values.
func (s *Structure) counts(r relation) bool {
	longChainBits := 8
	if s.m.Stressed() {
		longChainBits = 2
	}
	return slices.ContainsFunc(r.vars, func(v *ir.Var) bool { return v.Type.Kind == ir.Int && v.Type.Bits() >= longChainBits })
}

// accelerated adds to the graph's saturation the closure of each relation that counts, so that
// a chain of n steps takes log n rounds. The closures keep to a set: by the sources of
// their steps if they are for going backwards, else by the targets.
func (g *Graph) accelerated(within bdd.Func, backwards bool) *saturation {
	const maxGrowth = 16
	m := g.structure.m
	relations := slices.Clone(g.saturation.relations)
	m.Within(10*allowance, func() {
		for _, r := range g.saturation.counting {
			inside := within
			if !backwards {
				inside = within.ToNext(r.Writes)
			}
			r.Pairs = r.Pairs.And(inside)
			if closure, ok := closeBySquaring(r, maxGrowth*r.Pairs.Nodes()); ok {
				relations = append(relations, closure)
			}
		}
	})
	if len(relations) == len(g.saturation.relations) {
		return g.saturation
	}
	return newSaturation(m, relations)
}

// closeBySquaring gives up if the diagram grows past a size.
func closeBySquaring(r bdd.Relation, maxSize int) (closure bdd.Relation, ok bool) {
	for r.Pairs.Nodes() <= maxSize {
		longer := r.Squared()
		if longer.Pairs.Equal(r.Pairs) {
			return r, true
		}
		r = longer
	}
	return r, false
}
