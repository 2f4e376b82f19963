package symbolic

import "ctlk/internal/bdd"

// An image under one relation is far cheaper than a pass through a pipeline, but to build the
// relation may cost more than all the images. So it is tried each time that their cost has doubled.

// narrowing is the account of a lone pipeline.
type narrowing struct {
	paid    int64 // for images, since the states were found
	budget  int64 // of the last try
	refused bool  // the relation is too large
}

// narrowIfDue comes before an image. What it returns counts the cost of that image.
func (r *relations) narrowIfDue() (count func()) {
	s, n := r.structure, &r.narrowing
	if len(r.joint) != 1 || len(r.local) > 0 || n.refused || !s.isExplored || s.isPart {
		return func() {}
	}
	least := int64(allowance / 2)
	if s.m.Stressed() {
		least = 1000
	}
	if budget := 2 * n.paid; budget >= max(least, 2*n.budget) {
		n.budget = budget
		s.m.Within(budget, r.narrow)
	}
	start := s.m.Work()
	return func() { n.paid += s.m.Work() - start }
}

// narrow replaces a pipeline by one relation from the reachable states, if that is small.
// Only the bits that the steps read count, so a preimage seldom strays outside those states.
func (r *relations) narrow() {
	const maxGrowth = 4
	s, p := r.structure, r.joint[0]
	var read []bdd.Bit
	for _, stage := range p.joining {
		read = append(read, stage.conjunct.Shape().Current...)
	}
	if from := s.Points.Project(s.m.Cube(read, nil)); from.Shape().Size <= p.size {
		if whole := p.whole(from); whole.Pairs.Shape().Size < maxGrowth*p.size {
			r.joint, r.local = nil, []relation{{Relation: whole, vars: p.vars}}
			r.close()
			return
		}
	}
	r.narrowing.refused = true
}
