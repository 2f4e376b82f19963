// Package symbolic turns a System into a symbolic Kripke structure: sets of
// states as decision diagrams, the steps between them, the fair runs, and what
// each agent can tell apart under each view. It evaluates no formulas.
//
// Everything here works on a bdd.Manager, and so must run under bdd.Try.
package symbolic

import (
	"math/big"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/order"
)

// A Structure is an encoded System. Its Graph has every reachable state and no fairness.
type Structure struct {
	*Graph
	*encoding
	System *ir.System
	// Dead is the reachable states with no successor.
	Dead bdd.Func

	pruned      map[*ir.Event]*ir.Event
	protocols   map[*ir.Agent]bdd.Func
	owners      map[*ir.Var]*ir.Agent
	canAct      []bdd.Func // for each agent that may have no action, where it has one
	exploreWork int64
	games       map[string]*moves
	shadows     []map[bdd.Bit]bdd.Bit
	flags       []bdd.Bit
}

// Encode chooses the order of the variables and builds the transition relation.
func Encode(system *ir.System, m *bdd.Manager) *Structure {
	s := &Structure{
		System: system, pruned: map[*ir.Event]*ir.Event{}, protocols: map[*ir.Agent]bdd.Func{},
		owners: map[*ir.Var]*ir.Agent{}, games: map[string]*moves{},
	}
	events := make([]*ir.Event, len(system.Events))
	for i, event := range system.Events {
		events[i] = prune(event)
		s.pruned[event] = events[i]
	}
	s.encoding = newEncoding(m, order.Blocks(system, events))
	valid := s.Valid(system.Vars...)
	t := s.translator(nil)
	for _, agent := range system.Agents {
		for _, choice := range agent.Choices {
			s.owners[choice] = agent
		}
		s.protocols[agent] = t.condition(agent.Protocol).And(s.Valid(agent.Choices...))
		if canAct := s.protocols[agent].Exists(m.Cube(s.Bits(agent.Choices...), nil)); !valid.Implies(canAct) {
			s.canAct = append(s.canAct, canAct)
		}
	}
	s.Graph = &Graph{structure: s, bits: s.stateBits, Init: s.States(system.Init).And(valid)}
	mv := s.compile(system.Events, nil, false)
	// One relation alone gives saturation nothing to work with.
	if s.steps = mv; len(mv.local) > 1 && len(mv.joint) == 0 {
		s.saturation = mv.saturation
	}
	return s
}

// Explore finds the reachable states. Nothing else works before it.
func (s *Structure) Explore() {
	start := s.m.Work()
	s.Points = s.Forward(s.Init, s.yes)
	s.exploreWork = s.m.Work() - start
	s.reachable = &reachable{set: s.Points}
	s.steps.(*moves).narrow()
	s.Dead = s.Points.And(s.mayBlock())
	if !s.Dead.IsFalse() {
		s.Dead = s.Dead.Without(s.steps.Pre(s.yes))
	}
	s.Endless = s.Dead.IsFalse()
}

// mayBlock returns a cheap superset of the states with no successor.
func (s *Structure) mayBlock() bdd.Func {
	if s.Stutters() {
		return s.no
	}
	if len(s.System.Events) != 1 {
		return s.yes
	}
	t := s.translator(nil)
	blocked := []bdd.Func{s.m.All(s.canAct...).Not()}
	for _, part := range s.pruned[s.System.Events[0]].Parts {
		if !part.Optional && (len(part.Cases) != 1 || !part.Cases[0].Guard.IsTrue()) {
			return s.yes
		}
		for _, c := range part.Cases {
			for _, u := range c.Updates {
				if fits := t.fits(u); !fits.IsTrue() {
					blocked = append(blocked, t.condition(c.Guard).Without(fits).And(s.Valid(u.Var)))
				}
			}
		}
	}
	return s.m.Any(blocked...).Exists(s.m.Cube(s.choiceBits, nil))
}

// Manager returns the manager that holds the structure's sets.
func (s *Structure) Manager() *bdd.Manager { return s.m }

// StateBits is the number of bits in a state.
func (s *Structure) StateBits() int { return len(s.stateBits) }

// Count returns the number of states in a set that has no monitor's bits.
func (s *Structure) Count(set bdd.Func) *big.Int { return set.Count(len(s.stateBits)) }

// States returns all states, reachable or not, in which a condition holds.
func (s *Structure) States(condition *ir.Expr) bdd.Func { return s.Translator()(condition) }

// Translator returns a function like States that shares work between its calls.
func (s *Structure) Translator() func(condition *ir.Expr) bdd.Func {
	return s.translator(nil).condition
}

// Possible returns the states in which a condition holds for some choices that the protocols allow.
func (s *Structure) Possible(condition bdd.Func) bdd.Func {
	c := compiler{translator: s.translator(nil), structure: s, common: s.canAct}
	if clusters := c.constrained([]bdd.Func{condition}); len(clusters) > 0 {
		return s.pipeline(clusters, nil, nil).pre(s.yes)
	}
	return s.yes
}

// Decode returns the value of each state variable at p.
func (s *Structure) Decode(p Point) []int64 {
	values := make([]int64, len(s.System.Vars))
	for i, v := range s.System.Vars {
		values[i] = s.Value(p, v)
	}
	return values
}
