package enumerate

import (
	"slices"

	"ctlk/internal/digraph"
	"ctlk/internal/ir"
)

// A Listing is the result of a Search.
type Listing struct {
	Rows   []uint64
	Graph  *digraph.Graph
	Events []*ir.Event // of each label
	// Classes gives a number to each label. Two steps from one state have the same just if the agents choose alike.
	Classes func(agents []*ir.Agent) []int32
	// IsGame says that the labels have every agent's choice, and that Blocked
	// has each joint choice that the protocols allow but that leads nowhere.
	IsGame  bool
	Blocked []digraph.Blocked
	// Offered has rows of Choices for each player: all that it may choose in some state where every player can act.
	Offered map[*ir.Agent][]uint64
	Choices *Layout
}

// Listing returns the result of a Search that is done.
func (s *Search) Listing() *Listing {
	leftToNature := func(agent *ir.Agent) bool { return len(agent.Choices) > 0 && !isPlayer(agent) }
	l := &Listing{
		Rows: s.states.rows, Graph: s.graph, Blocked: s.blocked, Choices: s.roster.choices, Offered: map[*ir.Agent][]uint64{},
		IsGame: len(s.system.Events) == 1 && !s.graph.Stutters && !slices.ContainsFunc(s.system.Agents, leftToNature),
	}
	l.Events, l.Classes = s.stepper.labelEvents(), s.stepper.classes
	for i, p := range s.roster.players {
		l.Offered[p.Agent] = nil
		for number, o := range p.options {
			if slices.ContainsFunc(s.workers, func(w *worker) bool { return w.offered[i][number] }) {
				l.Offered[p.Agent] = append(l.Offered[p.Agent], o.row...)
			}
		}
	}
	return l
}
