package symbolic

import "ctlk/internal/bdd"

// An image under one relation is far cheaper than a pass through a pipeline, but to build the
// relation may cost more than all the images. So it is tried each time that their cost has doubled.

// narrowing is the account of a lone pipeline.
type narrowing struct {
	paid    int64 // for images, since the states were found
	dearest int64 // of those images
	budget  int64 // of the last try
	refused bool  // the relation is too large
}

// image takes one, and first narrows a lone pipeline if that is due.
func (r *relations) image(take func() bdd.Func) (image bdd.Func) {
	s, n := r.structure, &r.narrowing
	least := int64(allowance / 2)
	if s.m.Stressed() {
		least = 1000
	}
	counted := func() {
		defer func(start int64) {
			cost := s.m.Work() - start
			n.paid, n.dearest = n.paid+cost, max(n.dearest, cost)
		}(s.m.Work())
		image = take()
	}
	for r.mayNarrow() {
		if budget := 2 * n.paid; budget >= max(least, 2*n.budget) {
			n.budget = budget
			s.m.Within(budget, r.narrow)
			continue
		}
		// One image may cost far more than all before it.
		if s.m.Within(least+n.paid+s.exploreWork, counted) {
			return image
		}
	}
	return take()
}

func (r *relations) mayNarrow() bool {
	s := r.structure
	return len(r.joint) == 1 && len(r.local) == 0 && !r.narrowing.refused && s.isExplored && !s.isPart
}

// narrow replaces a pipeline by one relation that is right on the reachable states, if that is small.
// Only the bits that the steps read count, so a preimage seldom strays outside those states.
func (r *relations) narrow() {
	const maxGrowth = 4
	s, p, n := r.structure, r.joint[0], &r.narrowing
	var read []bdd.Bit
	for _, stage := range p.joining {
		read = append(read, stage.conjunct.Shape().Current...)
	}
	from := s.Points.Project(s.m.Cube(read, nil))
	adopt := func(whole bdd.Relation) bool {
		if int64(whole.Pairs.Nodes()) >= max(maxGrowth*int64(p.size), n.dearest) {
			return false
		}
		r.joint, r.local = nil, []relation{{Relation: whole, vars: p.vars}}
		r.close()
		return true
	}
	size := from.Nodes()
	if p.source != nil && size <= maxGrowth*p.size {
		if whole, ok := s.retranslate(*p.source, from); ok && adopt(whole) {
			return
		}
		p.source = nil // it was no use
	}
	n.refused = size > p.size || !adopt(p.whole(from))
}

// retranslate builds a lone step again for just some states. Its conjuncts
// then lose the cases that never occur, which may be what kept them apart.
func (s *Structure) retranslate(steps selection, from bdd.Func) (whole bdd.Relation, ok bool) {
	switch again := s.relationsOf(steps, s.translatorWithin(from)); {
	case len(again.local)+len(again.joint) != 1:
		return whole, false
	case len(again.local) == 1:
		return again.local[0].Relation, true
	default:
		return again.joint[0].whole(s.yes), true
	}
}
