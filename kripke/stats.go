package kripke

import (
	"math/big"
	"time"
)

// Stats are figures about a Structure and the work done on it so far, by this package or by ctlk.
type Stats struct {
	Phase  string // the latest that the engine has reported, such as "reach"
	Method string // how that phase goes about its work, if there is a choice

	Variables, Bits int
	States          *big.Int // found so far; nil if they have not been counted
	Explored        bool     // States counts all reachable states

	// The size of the decision diagrams, and the upkeep that they have needed.
	Nodes, PeakNodes         int
	PeakMemory               int64 // in bytes
	Collections, Reorderings int

	Phases []Phase
	Costs  []Cost // the largest first
}

// A Phase is a part of the work.
type Phase struct {
	Name string
	Time time.Duration
}

// A Cost is the share of the work that an action takes, or of the nodes that a variable does.
type Cost struct {
	Kind  string // "action" or "variable"
	Name  string
	Share float64 // from 0 to 1
}

// Stats returns at once, even while another call is at work, so it can show progress.
func (s *Structure) Stats() Stats {
	f := s.space().Figures()
	stats := Stats{
		Phase: f.Phase, Method: f.Method,
		Variables: f.Variables, Bits: f.Bits, Explored: f.Explored,
		Nodes: f.Nodes, PeakNodes: f.PeakNodes, PeakMemory: f.PeakBytes,
		Collections: f.Collections, Reorderings: f.Reorderings,
	}
	if f.States != nil {
		stats.States = new(big.Int).Set(f.States)
	}
	for _, phase := range f.Phases {
		stats.Phases = append(stats.Phases, Phase(phase))
	}
	for _, cost := range f.Costly {
		stats.Costs = append(stats.Costs, Cost(cost))
	}
	return stats
}
