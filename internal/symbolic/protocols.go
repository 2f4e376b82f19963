package symbolic

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// protocols is what the agents may choose. Over all states that can be as hard as the steps
// are, so it is built only when needed, and only for the states that a translator cares about.
type protocols struct {
	allows map[*ir.Agent]bdd.Func
	canAct []bdd.Func // for each agent that may have no action, where it has one
}

// protocolsBy returns protocols that are right wherever the translator is.
func (s *Structure) protocolsBy(t *translator) *protocols {
	known := &s.everywhere
	if t.care != nil && *known == nil {
		known = &t.protocols
	}
	if *known == nil {
		*known = s.translateProtocols(t)
	}
	return *known
}

func (s *Structure) translateProtocols(t *translator) *protocols {
	p := &protocols{allows: map[*ir.Agent]bdd.Func{}}
	valid := s.Valid(s.System.Vars...)
	for _, agent := range s.System.Agents {
		p.allows[agent] = t.condition(agent.Protocol).And(s.Valid(agent.Choices...))
		canAct := p.allows[agent].Exists(s.m.Cube(s.Bits(agent.Choices...), nil))
		if !valid.Implies(canAct) {
			p.canAct = append(p.canAct, canAct)
		}
	}
	return p
}

// legalFor returns what the protocols require of a move by some agents.
func (p *protocols) legalFor(agents []*ir.Agent) (conjuncts []bdd.Func) {
	for _, agent := range agents {
		conjuncts = append(conjuncts, p.allows[agent])
	}
	return append(conjuncts, p.canAct...)
}
