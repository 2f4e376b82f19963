package symbolic

import (
	"encoding/binary"
	"math/big"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/digraph"
	"ctlk/internal/ir"
)

// Beliefs are listed only for so many states, and while they have so many states together.
const (
	maxListedForBeliefs = 1 << 22
	maxBeliefStates     = 1 << 25
)

// A Question is what a formula asks about a group's beliefs.
type Question struct {
	Group []*ir.Agent
	// Doubts is nil, or all that is asked: whether the group can rule out each of these sets of states.
	Doubts []bdd.Func
}

// BelievingListed is like Believing, but finds the beliefs one by one, and merges those that answer the
// questions alike. That suits many beliefs about few states. It stops with ErrBeliefs if it cannot list them.
//
// With a width other than 0 it follows only some beliefs; see digraph.Bounds. At the late
// points, which are past those or past the horizon, some group has forgotten what it saw.
func (g *Graph) BelievingListed(questions []Question, horizon, width int) (believing *Graph, late bdd.Func) {
	s := g.structure
	if len(g.monitors) > 0 || !g.canList() || s.Count(s.Points).Cmp(big.NewInt(maxListedForBeliefs)) > 0 {
		bdd.Stop(ErrBeliefs)
	}
	for s.listing == nil && !s.rent.refused {
		s.listLate()
	}
	if s.listing == nil {
		bdd.Stop(ErrBeliefs)
	}
	var memories []memory
	late = s.no
	for _, q := range questions {
		memory, forgotten := g.numbering(q.Group, g.listBeliefs(q, digraph.Bounds{Horizon: horizon, Width: width}))
		memories = append(memories, memory)
		late = late.Or(forgotten)
	}
	return g.remembering(memories), late
}

func (g *Graph) listBeliefs(q Question, bounds digraph.Bounds) *digraph.Beliefs {
	const bytesPerState = 128 // with its share of the tables, if beliefs are small
	l := g.listed()
	bounds.Nodes = maxBeliefStates
	if allowed := g.structure.m.MaxBytes(); allowed > 0 {
		bounds.Nodes = int(min(maxBeliefStates, allowed/bytesPerState))
	}
	looks := l.listing.looks(l.members(g.Points), g.Observed(q.Group...))
	beliefs := l.Beliefs(l.members(g.Init), looks, bounds)
	if beliefs == nil {
		bdd.Stop(ErrBeliefs)
	}
	if q.Doubts == nil {
		return beliefs
	}
	var sets []digraph.Set
	for _, doubt := range q.Doubts {
		sets = append(sets, l.set(doubt))
	}
	return beliefs.Merged(sets)
}

// looks numbers the values that some bits have in the given states. The other states are digraph.Unseen.
func (l *listing) looks(states []int32, observed []bdd.Bit) []int32 {
	mask := make([]uint64, l.layout.Words())
	for place, b := range l.layout {
		if slices.Contains(observed, b) {
			mask[place/64] |= 1 << (place % 64)
		}
	}
	looks := slices.Repeat([]int32{digraph.Unseen}, l.Graph.Nodes())
	numbers := map[string]int32{}
	var key []byte
	for _, state := range states {
		key = key[:0]
		for i, word := range l.table.Row(state) {
			key = binary.LittleEndian.AppendUint64(key, word&mask[i])
		}
		if _, known := numbers[string(key)]; !known {
			numbers[string(key)] = int32(len(numbers))
		}
		looks[state] = numbers[string(key)]
	}
	return looks
}

// numbering returns the memory that is a belief's number. One more number stands for all that was
// forgotten. The monitor may go to any of the next beliefs, since just one of them has the next state.
func (g *Graph) numbering(group []*ir.Agent, beliefs *digraph.Beliefs) (_ memory, forgotten bdd.Func) {
	s, m := g.structure, g.structure.m
	late := uint64(len(beliefs.All))
	number := s.timer(len(beliefs.All) + 1)
	var steps []uint64
	points, endsEarly := make([]bdd.Func, len(beliefs.All)), false
	for i, belief := range beliefs.All {
		points[i] = s.listing.table.Func(belief.Nodes)
		for _, next := range belief.Next {
			steps = append(steps, uint64(i), uint64(next))
		}
		if belief.Last {
			steps, endsEarly = append(steps, uint64(i), late), true
		}
	}
	if endsEarly {
		steps, points = append(steps, late, late), append(points, g.Points)
	}
	var initial []uint64
	for _, i := range beliefs.Initial {
		initial = append(initial, uint64(i))
	}
	update := bdd.Relation{Pairs: m.Pairs(number.bits, steps), Writes: m.Cube(number.bits, nil)}
	return memory{
		group:   group,
		monitor: Monitor{Bits: number.bits, Before: &update},
		seen:    number.bits,
		start:   m.NewTable(number.bits, initial).All(),
		points:  number.selecting(points),
	}, number.is(len(beliefs.All))
}
