package symbolic

import (
	"fmt"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// Force returns the points at which the agents have a joint choice that leads
// into the set, whatever the other agents and nature do. As in MCMAS, every agent
// must have an action, but a choice that an overflow leaves with no successor counts.
func (g *Graph) Force(agents []*ir.Agent, set bdd.Func) bdd.Func {
	s := g.structure
	var choices []bdd.Bit
	protocols := slices.Clone(s.canAct)
	key := ""
	for _, agent := range agents {
		choices = append(choices, s.Bits(agent.Choices...)...)
		protocols = append(protocols, s.protocols[agent])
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
	return s.m.All(protocols...).AndExists(escapes.Not(), s.m.Cube(choices, nil)).And(g.Points)
}
