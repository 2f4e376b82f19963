package symbolic

import (
	"fmt"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A Game is a graph in which some agents choose first, and the other agents and
// nature reply. A move is a point together with a choice for each of those agents.
type Game struct {
	*Graph
	Agents  []*ir.Agent
	Choices bdd.Cube
	replies Steps
	open    *moves // the replies without any monitors
}

// Game returns the game of some agents against all others.
func (g *Graph) Game(agents []*ir.Agent) *Game {
	s := g.structure
	var choices []bdd.Bit
	for _, agent := range agents {
		choices = append(choices, s.Bits(agent.Choices...)...)
	}
	key := teamName(agents)
	if s.games[key] == nil {
		s.games[key] = s.compile(s.System.Events, agents, false)
	}
	var replies Steps = s.games[key]
	for _, monitor := range g.monitors {
		replies = monitored{replies, monitor}
	}
	return &Game{g, agents, s.m.Cube(choices, nil), replies, s.games[key]}
}

func teamName(agents []*ir.Agent) string { return fmt.Sprintf("%q", ir.Names(agents)) }

// Legal returns the moves that the protocols allow. As in MCMAS, there is none where any agent
// has no action. It is right on the reachable states.
func (g *Game) Legal() bdd.Func {
	if s := g.structure; g.open.legal == nil {
		s.translators().try(func(t *translator) { g.open.legal = new(s.m.All(s.protocolsBy(t).legalFor(g.Agents)...)) })
	}
	return *g.open.legal
}

// Force returns the points at which the agents have a move that leads into the set, whatever the reply.
func (g *Graph) Force(agents []*ir.Agent, set bdd.Func) bdd.Func {
	return g.force(agents, set, stratum{states: g.Points, targets: g.Points})
}

func (g *Graph) force(agents []*ir.Agent, set bdd.Func, in stratum) bdd.Func {
	game := g.Game(agents)
	escapes := game.replies.Pre(in.targets.Without(set))
	return game.Legal().And(in.states).AndExists(escapes.Not(), game.Choices)
}

// Forcing returns the legal moves that lead into the set, whatever the reply.
// Those that an overflow leaves with no successor are among them.
func (g *Game) Forcing(set bdd.Func) bdd.Func {
	return g.Points.And(g.Legal()).Without(g.escapes(set))
}

func (g *Game) escapes(set bdd.Func) bdd.Func { return g.replies.Pre(g.Points.Without(set)) }

// Following returns the graph in which the agents make only the given moves.
func (g *Game) Following(moves bdd.Func) *Graph {
	return &Graph{
		Init:        g.Init,
		Points:      g.Points,
		Constraints: g.Constraints,
		structure:   g.structure,
		steps:       following{g, moves},
		monitors:    g.monitors,
		bits:        g.bits,
	}
}

type following struct {
	game  *Game
	moves bdd.Func
}

func (f following) Post(set bdd.Func) bdd.Func {
	return f.game.replies.Post(set.And(f.moves)).Exists(f.game.Choices)
}

func (f following) Pre(set bdd.Func) bdd.Func {
	return f.game.replies.Pre(set).AndExists(f.moves, f.game.Choices)
}

// Least keeps only the least value of some bits that a set allows, for each value of all other bits.
func Least(m *bdd.Manager, set bdd.Func, bits []bdd.Bit) bdd.Func {
	all := m.Cube(bits, nil)
	for _, b := range bits {
		high := m.Current(b)
		set = set.Without(high.And(set.AndExists(high.Not(), all)))
	}
	return set
}

// PointBits returns the bits of a point.
func (g *Game) PointBits() []bdd.Bit { return g.bits }
