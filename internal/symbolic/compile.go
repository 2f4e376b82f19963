package symbolic

import (
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A compiler turns events into moves.
type compiler struct {
	*translator
	structure *Structure
	kept      map[bdd.Bit]bool // choices to leave unquantified
	changing  bool             // only steps that change the state
	common    []bdd.Func       // conditions on every step
	moves     *moves
}

// compile returns the steps that the events allow. The choices of the agents
// in open stay in the relations, so a preimage tells which choices lead there.
func (s *Structure) compile(events []*ir.Event, open []*ir.Agent, changing bool) *moves {
	c := compiler{translator: s.translator(nil), structure: s, kept: map[bdd.Bit]bool{}, changing: changing, moves: &moves{structure: s}}
	for _, agent := range open {
		for _, b := range s.Bits(agent.Choices...) {
			c.kept[b] = true
		}
		c.common = append(c.common, s.protocols[agent])
	}
	c.common = append(c.common, s.canAct...)
	for _, event := range events {
		c.event(s.pruned[event])
	}
	c.moves.saturation = newSaturation(s.m, c.moves.local)
	return c.moves
}

func (c *compiler) event(event *ir.Event) {
	if len(event.Parts) != 1 {
		var conjuncts []bdd.Func
		for _, part := range event.Parts {
			conjuncts = append(conjuncts, c.part(part, c.m.Next)...)
		}
		c.add(conjuncts, c.Bits(written(event.Parts...)...))
		return
	}
	// The cases of a lone part are interleaved, so each needs no frame condition.
	part := event.Parts[0]
	for _, alternative := range part.Cases {
		single := ir.Part{Cases: []ir.Case{alternative}}
		c.add(c.part(single, c.m.Next), c.Bits(written(single)...))
	}
	if part.Optional && !c.changing {
		var blocked []bdd.Func
		for _, alternative := range part.Cases {
			blocked = append(blocked, c.condition(alternative.Guard).Not())
		}
		c.moves.idle = append(c.moves.idle, c.constrained(blocked))
		c.moves.kept = c.kept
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
		keeps[i] = t.equal(funcsOf(t.bitsOf[v], next), t.relative(t.value(v), v.Type.Lo, v.Type.Bits()))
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

func (c *compiler) add(conjuncts []bdd.Func, writes []bdd.Bit) {
	if c.changing {
		conjuncts = append(conjuncts, c.unchanged(writes).Not())
	}
	if slices.ContainsFunc(conjuncts, bdd.Func.IsFalse) {
		return
	}
	clusters := c.cluster(c.constrained(conjuncts), c.kept)
	switch {
	case len(clusters) > 1:
		c.moves.joint = append(c.moves.joint, c.pipeline(clusters, writes, c.kept))
	case len(writes) == 0 && clusters[0].IsTrue():
		c.moves.stutters = true
	default:
		c.moves.local = append(c.moves.local, bdd.Relation{Pairs: clusters[0].Func, Writes: c.m.Cube(writes, nil)})
	}
}

// constrained adds what every step must satisfy, and the limits on each choice
// that the conjuncts mention.
func (c *compiler) constrained(conjuncts []bdd.Func) []cluster {
	var clusters []cluster
	include := func(f bdd.Func) {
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
				include(c.structure.protocols[owner])
			}
		}
	}
	return clusters
}
