package symbolic

import (
	"maps"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Most steps of a protocol make progress that is never undone, so they lie on no cycle. The
// search for fair cycles would peel them off one at a time. A look at each variable alone
// finds most of them at once: along a cycle, a value that is left is entered again.

// cyclicSteps has all steps that lie on a cycle within some set, and perhaps others.
type cyclicSteps struct {
	structure *Structure
	stutters  bool
	local     []relation
	joint     *pipeline // if not nil, local has its conjuncts, each of which allows all of its steps
	// changes says of a variable that it keeps its value, or changes as a cycle may change it.
	changes map[*ir.Var]bdd.Func
}

func (c *cyclicSteps) isEmpty() bool { return len(c.local) == 0 }

// cyclicIn narrows the steps of a graph that mayDropSteps to a set of its points.
func (g *Graph) cyclicIn(within bdd.Func) *cyclicSteps {
	s, mv := g.structure, g.modelMoves()
	if mv.cyclic == nil {
		r := mv.relations()
		all := &cyclicSteps{structure: s, stutters: r.stutters, local: r.local, changes: map[*ir.Var]bdd.Func{}}
		if len(r.joint) > 0 {
			all.joint, all.local = r.joint[0], s.conjuncts(r.joint[0])
		}
		mv.cyclic = all.narrowed(s.Points)
	}
	return mv.cyclic.narrowed(within)
}

// conjuncts gives each with the variables whose next values it limits. One that is not limited goes with the first.
func (s *Structure) conjuncts(p *pipeline) (conjuncts []relation) {
	limited := map[*ir.Var]bool{}
	for _, stage := range p.forward {
		conjunct := relation{Relation: bdd.Relation{Pairs: stage.conjunct}}
		mentions := map[bdd.Bit]bool{}
		for _, b := range stage.conjunct.Shape().Next {
			mentions[b] = true
		}
		for _, v := range p.vars {
			if slices.ContainsFunc(s.bitsOf[v], func(b bdd.Bit) bool { return mentions[b] }) {
				conjunct.vars, limited[v] = append(conjunct.vars, v), true
			}
		}
		conjuncts = append(conjuncts, conjunct)
	}
	conjuncts[0].vars = slices.DeleteFunc(slices.Clone(p.vars), func(v *ir.Var) bool { return limited[v] })
	return conjuncts
}

// narrowed goes on for as long as its budget lasts, since every stage is right.
func (c *cyclicSteps) narrowed(within bdd.Func) *cyclicSteps {
	s := c.structure
	n := &cyclicSteps{s, c.stutters, slices.Clone(c.local), c.joint, maps.Clone(c.changes)}
	values := map[*ir.Var]bdd.Func{} // that each variable has in the set
	budget := 20*allowance + s.exploreWork
	if !s.Interleaved() {
		budget = allowance + s.exploreWork/8
	}
	s.m.Within(budget, func() {
		for narrower := true; narrower; {
			if n.joint == nil {
				n.dropUnused(within)
			}
			writers, frozen := n.writers()
			narrower = false
			for _, v := range s.System.Vars {
				if len(writers[v]) == 0 {
					continue
				}
				if _, known := values[v]; !known {
					values[v] = within.Project(s.m.Cube(s.Bits(v), nil))
				}
				narrower = n.narrowOn(v, writers[v], frozen, values[v]) || narrower
			}
		}
	})
	return n
}

// dropUnused drops the relations that have no step from the set, or only the idle step that is there anyway.
func (c *cyclicSteps) dropUnused(within bdd.Func) {
	s := c.structure
	var used []relation
	for _, r := range c.local {
		pairs := r.Pairs
		if c.stutters {
			pairs = pairs.Without(s.unchanged(s.Bits(r.vars...)))
		}
		if pairs.Meets(within) {
			r.Pairs = pairs
			used = append(used, r)
		}
	}
	c.local = used
}

// writers returns the relations that can change each variable, and the bits that none can change.
func (c *cyclicSteps) writers() (writers map[*ir.Var][]*relation, frozen bdd.Cube) {
	s := c.structure
	writers = map[*ir.Var][]*relation{}
	for i := range c.local {
		r := &c.local[i]
		for _, v := range r.vars {
			if !r.Pairs.Implies(s.unchanged(s.Bits(v))) {
				writers[v] = append(writers[v], r)
			}
		}
	}
	unwritten := slices.DeleteFunc(slices.Clone(s.System.Vars), func(v *ir.Var) bool { return len(writers[v]) > 0 })
	return writers, s.m.Cube(s.Bits(unwritten...), nil)
}

// narrowOn drops the changes of v that no cycle can make, and reports whether there were any.
// The frozen bits are the same all round a cycle, so each of their values is a case of its own.
func (c *cyclicSteps) narrowOn(v *ir.Var, writers []*relation, frozen bdd.Cube, values bdd.Func) bool {
	const maxTrims = 64
	s, bits := c.structure, c.structure.Bits(v)
	now, next, both := s.m.Cube(bits, nil), s.m.Cube(nil, bits), s.m.Cube(bits, bits)
	same, kept := s.unchanged(bits), frozen.Union(both)
	all := s.no
	for _, r := range writers {
		all = all.Or(r.Pairs.AndProject(same.Not(), kept))
	}
	rises := s.Less(funcsOf(bits, s.m.Current), funcsOf(bits, s.m.Next))
	changes := all.And(values).And(values.ToNext(now))
	for range maxTrims {
		entered, left := changes.Exists(now).ToCurrent(now), changes.Exists(next)
		bothWays := changes.AndExists(rises, both).And(changes.AndExists(rises.Not(), both))
		trimmed := s.m.All(changes, entered, left.ToNext(now), bothWays)
		if trimmed.Equal(changes) {
			break
		}
		changes = trimmed
	}
	if changes.Equal(all) {
		return false
	}
	c.changes[v] = same.Or(changes)
	for _, r := range writers {
		r.Pairs = r.Pairs.And(c.changes[v])
	}
	return true
}

// mayDropSteps reports whether onCycles is worth its cost. For a lone step it is where the runs are long.
func (g *Graph) mayDropSteps() bool {
	const manyLayers = 16
	s, mv := g.structure, g.modelMoves()
	switch {
	case mv == nil || s.reachable == nil:
		return false
	case g.Interleaved():
		return true
	case s.method == listed, mv != s.moves(), s.depth < manyLayers && !s.m.Stressed():
		return false
	}
	return len(mv.relations().local)+len(mv.relations().joint) == 1
}

// onCycles returns a graph with the same cycles within a set, and as few other steps as it can.
func (g *Graph) onCycles(within bdd.Func) *Graph {
	if !g.mayDropSteps() {
		return g
	}
	c := g.cyclicIn(within)
	all, narrow := c.replacing(*g.modelMoves().relations()), *g
	narrow.steps = replaceRelations(g.steps, func(*moves) *relations { return all })
	if !g.Interleaved() {
		return &narrow
	}
	narrow.saturation = all.saturation
	if len(g.monitors) > 0 {
		narrow.saturation = all.followedBy(*g.monitors[0].After)
	}
	narrow.Constraints = slices.Clone(g.Constraints)
	for i, constraint := range g.Constraints {
		narrow.Constraints[i].Steps = replaceRelations(constraint.Steps, c.restrict)
	}
	return &narrow
}

// replacing returns the relations that c came from, with its steps in place of theirs.
func (c *cyclicSteps) replacing(r relations) *relations {
	r.local, r.joint = c.local, nil
	if c.joint != nil {
		var clusters []cluster
		for _, conjunct := range c.local {
			clusters = append(clusters, newCluster(conjunct.Pairs))
		}
		r.local, r.joint = nil, []*pipeline{c.structure.pipeline(clusters, c.joint.vars, r.kept)}
	}
	r.close()
	return &r
}

// restrict returns the relations of some moves, without most steps that lie on no cycle.
func (c *cyclicSteps) restrict(mv *moves) *relations {
	live := map[*ir.Event]bool{}
	for _, r := range c.local {
		live[r.event] = true
	}
	restricted := *mv.relations()
	restricted.local = nil
	for _, r := range mv.relations().local {
		if !live[r.event] {
			continue
		}
		for _, v := range r.vars {
			if allowed, isNarrowed := c.changes[v]; isNarrowed {
				r.Pairs = r.Pairs.And(allowed)
			}
		}
		restricted.local = append(restricted.local, r)
	}
	restricted.close()
	return &restricted
}

// replaceRelations returns steps with the same monitors around other relations.
func replaceRelations(steps Steps, replace func(*moves) *relations) Steps {
	switch steps := steps.(type) {
	case monitored:
		return monitored{replaceRelations(steps.inner, replace), steps.Monitor}
	case *moves:
		return &moves{structure: steps.structure, built: replace(steps)}
	}
	return steps
}
