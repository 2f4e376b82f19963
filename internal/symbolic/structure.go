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
)

// A Structure is an encoded System. Its Graph has every reachable state and no fairness.
type Structure struct {
	*Graph
	*encoding
	*Plan
	costs
	System *ir.System
	// Dead is the reachable states with no successor.
	Dead bdd.Func

	method      method
	listing     *listing // nil until the states are listed
	rent        rent
	protocols   map[*ir.Agent]bdd.Func
	owners      map[*ir.Var]*ir.Agent
	canAct      []bdd.Func // for each agent that may have no action, where it has one
	exploreWork int64
	detours     int
	hurried     bool
	isPart      bool
	games       map[string]*moves
	shadows     []map[bdd.Bit]bdd.Bit
	records     map[bdd.Bit][]bdd.Bit // for each bit, those that hold its earlier values
	flags       []bdd.Bit
}

// IsPart reports whether the structure came from Part.
func (s *Structure) IsPart() bool { return s.isPart }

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

// Possible returns a function that gives the states in which a condition holds for some choices
// that the protocols allow. It is right on the reachable states, and shares work between its calls.
func (s *Structure) Possible() func(condition *ir.Expr) bdd.Func {
	var shared *translator
	return func(condition *ir.Expr) bdd.Func {
		var holds bdd.Func
		if shared != nil && s.method != listed {
			holds = shared.condition(condition)
		} else {
			s.translate(func(t *translator) { shared, holds = t, t.condition(condition) })
		}
		c := compiler{translator: shared, structure: s, common: s.canAct}
		if clusters := c.constrained([]bdd.Func{holds}); len(clusters) > 0 {
			return s.pipeline(clusters, nil, nil).pre(s.yes)
		}
		return s.yes
	}
}

// Decode returns the value of each state variable at p.
func (s *Structure) Decode(p Point) []int64 {
	values := make([]int64, len(s.System.Vars))
	for i, v := range s.System.Vars {
		values[i] = s.Value(p, v)
	}
	return s.System.Complete(values)
}
