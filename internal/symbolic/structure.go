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
	everywhere  *protocols // over all states; nil until needed
	exploreWork int64
	easyWork    int64 // that a translation over all states may take before another way is tried
	isExplored  bool
	count       *big.Int   // of the reachable states; nil until needed
	depth       int        // the number of layers, if the states were found by layers
	distances   []bdd.Func // the first of them, or none
	layering    layering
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

// Decode returns the value of each state variable at p.
func (s *Structure) Decode(p Point) []int64 {
	values := make([]int64, len(s.System.Vars))
	for i, v := range s.System.Vars {
		values[i] = s.Value(p, v)
	}
	return s.System.Complete(values)
}
