package symbolic

import (
	"slices"
	"sync"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/order"
)

// A Plan is what all encodings of one System share. Several goroutines may use it at once.
type Plan struct {
	system *ir.System
	events []*ir.Event // simplified, in the System's order
	pruned map[*ir.Event]*ir.Event
	turns  []turn                // nil unless there is one event, and it has a scheduler
	owners map[*ir.Var]*ir.Agent // of the choices
	orders func() *order.Orders

	hasGames func() bool // among the specs
}

// NewPlan simplifies a System's events.
func NewPlan(system *ir.System) *Plan {
	p := &Plan{system: system, pruned: map[*ir.Event]*ir.Event{}, owners: map[*ir.Var]*ir.Agent{}}
	for _, agent := range system.Agents {
		for _, choice := range agent.Choices {
			p.owners[choice] = agent
		}
	}
	for _, event := range system.Events {
		p.events = append(p.events, prune(event))
	}
	if system.Listing == nil {
		p.events = foldConstants(system.Init, p.events)
	}
	for i, event := range system.Events {
		p.pruned[event] = p.events[i]
	}
	if len(p.events) == 1 {
		p.turns = turnsOf(p.events[0], system.Choices)
	}
	p.orders = sync.OnceValue(func() *order.Orders { return order.New(system, p.events, p.turns != nil) })
	p.hasGames = sync.OnceValue(func() bool {
		return slices.ContainsFunc(system.Specs, func(spec *ir.Spec) bool { return spec.Formula.HasGame() })
	})
	return p
}

// isInterleaved reports whether there are more events than one step and idling.
func (p *Plan) isInterleaved() bool {
	const several = 3
	return len(p.events) >= several || p.turns != nil
}

// SameOrder reports whether two heuristics give the same order.
func (p *Plan) SameOrder(a, b order.Heuristic) bool {
	return slices.EqualFunc(p.orders().Blocks(a), p.orders().Blocks(b), slices.Equal)
}

// Encode gives the variables their bits, in an order. Explore the Structure before any other use.
func (p *Plan) Encode(m *bdd.Manager, heuristic order.Heuristic) *Structure {
	system := p.system
	s := &Structure{
		System: system, Plan: p,
		games: map[string]*moves{},
		costs: costs{byEvent: map[*ir.Event]*int64{}},
	}
	if system.Listing != nil {
		s.encoding = newEncoding(m, [][]*ir.Var{system.Vars})
	} else {
		s.encoding = newEncoding(m, p.orders().Blocks(heuristic))
	}
	s.Graph = &Graph{structure: s, bits: s.stateBits, steps: s.newMoves(selection{events: system.Events})}
	if system.Listing != nil {
		s.adopt(system.Listing)
		return s
	}
	s.Init = s.States(system.Init).And(s.Valid(system.Vars...))
	return s
}
