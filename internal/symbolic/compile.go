package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A compiler turns events into relations.
type compiler struct {
	*translator
	selection
	structure *Structure
	common    []bdd.Func       // conditions on every step
	kept      map[bdd.Bit]bool // choices to leave unquantified
	out       *relations
}

func (s *Structure) relationsOf(selected selection, t *translator) *relations {
	c := compiler{translator: t, selection: selected, structure: s, kept: map[bdd.Bit]bool{}}
	c.out = &relations{structure: s, kept: c.kept, stutters: selected.idles}
	for _, agent := range selected.open {
		for _, b := range s.Bits(agent.Choices...) {
			c.kept[b] = true
		}
	}
	c.common = s.protocolsBy(t).legalFor(selected.open)
	for _, event := range selected.events {
		s.compiling, s.compileStart = event, s.m.Work()
		c.event(event)
		s.compiling = nil
		*s.workOf(event) += s.m.Work() - s.compileStart
	}
	c.out.close()
	return c.out
}

func (c *compiler) event(event *ir.Event) {
	parts := c.structure.pruned[event].Parts
	if c.structure.turns != nil {
		c.byTurns(event, parts)
		return
	}
	if len(parts) != 1 {
		var conjuncts []bdd.Func
		for _, part := range parts {
			conjuncts = append(conjuncts, c.part(part, c.m.Next)...)
		}
		c.add(event, conjuncts, written(parts...))
		return
	}
	// The cases of a lone part are interleaved, so each needs no frame condition.
	part := parts[0]
	for _, alternative := range part.Cases {
		single := ir.Part{Cases: []ir.Case{alternative}}
		c.add(event, c.part(single, c.m.Next), written(single))
	}
	if part.Optional && !c.changing {
		var blocked []bdd.Func
		for _, alternative := range part.Cases {
			blocked = append(blocked, c.condition(alternative.Guard).Not())
		}
		c.out.idle = append(c.out.idle, c.constrained(blocked))
	}
}

func (c *compiler) byTurns(event *ir.Event, parts []ir.Part) {
	effects := make([][]bdd.Func, len(parts))
	for i, part := range parts {
		effects[i] = c.part(part, c.m.Next)
	}
	for _, t := range c.structure.turns {
		conjuncts, acting := []bdd.Func{c.condition(t.picked)}, []ir.Part(nil)
		for _, i := range t.parts {
			conjuncts, acting = append(conjuncts, effects[i]...), append(acting, parts[i])
		}
		c.add(event, conjuncts, written(acting...))
	}
}

// part returns conjuncts that together say what a part does to the values that next gives.
func (t *translator) part(part ir.Part, next func(bdd.Bit) bdd.Func) []bdd.Func {
	effects := func(c ir.Case) []bdd.Func {
		conjuncts := []bdd.Func{t.condition(c.Guard)}
		for _, u := range c.Updates {
			if !conjuncts[0].IsFalse() {
				conjuncts = append(conjuncts, t.assigns(u, next))
			}
		}
		return conjuncts
	}
	if len(part.Cases) == 1 && !part.Optional {
		return effects(part.Cases[0])
	}
	vars := written(part)
	keeps := make([]bdd.Func, len(vars))
	for i, v := range vars {
		keeps[i] = t.Equal(funcsOf(t.bitsOf[v], next), t.Relative(t.value(v), v.Type.Lo, v.Type.Bits()))
	}
	var alternatives, guards []bdd.Func
	for _, c := range part.Cases {
		conjuncts := effects(c)
		if conjuncts[0].IsFalse() {
			continue
		}
		for i, v := range vars {
			if !slices.ContainsFunc(c.Updates, func(u ir.Update) bool { return u.Var == v }) {
				conjuncts = append(conjuncts, keeps[i])
			}
		}
		alternatives, guards = append(alternatives, t.m.All(conjuncts...)), append(guards, conjuncts[0])
	}
	if part.Optional {
		alternatives = append(alternatives, t.m.All(keeps...).Without(t.m.Any(guards...)))
	}
	return []bdd.Func{t.m.Any(alternatives...)}
}

func (c *compiler) add(event *ir.Event, conjuncts []bdd.Func, vars []*ir.Var) {
	writes := c.Bits(vars...)
	if c.changing {
		conjuncts = append(conjuncts, c.unchanged(writes).Not())
	}
	if slices.ContainsFunc(conjuncts, bdd.Func.IsFalse) {
		return
	}
	if guard := c.guards[event]; guard != nil {
		conjuncts = append(conjuncts, c.condition(guard))
	}
	small := smallCluster
	if c.structure.isInterleaved() {
		small = smallEvent
	}
	clusters := c.cluster(c.constrained(conjuncts), c.kept, small)
	switch {
	case len(clusters) > 1:
		p := c.pipeline(clusters, vars, c.kept)
		if c.care == nil {
			p.source = new(c.selection)
		}
		c.out.joint = append(c.out.joint, p)
	case len(writes) == 0 && clusters[0].IsTrue():
		c.out.stutters = true
	case !clusters[0].IsFalse():
		pairs := bdd.Relation{Pairs: clusters[0].Func, Writes: c.m.Cube(writes, nil), Work: c.structure.workOf(event)}
		c.out.local = append(c.out.local, relation{pairs, vars, event})
	}
}

// constrained adds what every step must satisfy, and the limits on each choice
// that the conjuncts mention.
func (c *compiler) constrained(conjuncts []bdd.Func) []cluster {
	var clusters []cluster
	include := func(f bdd.Func) {
		f = c.simplified(f)
		if !f.IsTrue() {
			clusters = append(clusters, newCluster(f))
		}
	}
	for _, f := range slices.Concat(conjuncts, c.common) {
		include(f)
	}
	seenChoice, seenAgent := map[*ir.Var]bool{}, map[*ir.Agent]bool{}
	for _, mentions := range clusters {
		for _, b := range mentions.Current {
			choice := c.choiceOf[b]
			if choice == nil || seenChoice[choice] || c.kept[b] {
				continue
			}
			seenChoice[choice] = true
			if owner := c.structure.owners[choice]; owner == nil {
				include(c.Valid(choice))
			} else if !seenAgent[owner] {
				seenAgent[owner] = true
				include(c.structure.protocolsBy(c.translator).allows[owner])
			}
		}
	}
	return clusters
}
