package kripke

import (
	"fmt"

	"ctlk/internal/bdd"
	"ctlk/internal/lang"
)

// Force returns the points at which the agents have a joint choice that leads
// into the set, whatever the other agents and nature do.
func (g *Graph) Force(agents []*lang.Agent, set bdd.Func) bdd.Func {
	s := g.structure
	var choices []bdd.Bit
	key := ""
	for _, agent := range agents {
		choices = append(choices, s.Bits(agent.Choices...)...)
		key += fmt.Sprintf("%q", agent.Name)
	}
	if s.games[key] == nil {
		s.games[key] = s.compile(s.System.Events, agents, false)
	}
	var game Steps = s.games[key]
	for _, monitor := range g.monitors {
		game = monitored{game, monitor}
	}
	escapes := game.Pre(g.Points.Without(set))
	return game.Pre(set).AndExists(escapes.Not(), s.m.Cube(choices, nil)).And(g.Points)
}
