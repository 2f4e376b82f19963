package explicit

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/ir"
)

// A Frame is the points of a model under a view: its fair states, each with what agents remember there.
type Frame struct {
	graph
	fairness
	Init   []int
	memory []memory
	truths map[*ir.Formula]set
	bound  map[*ir.SetVariable]set
}

// A memory is the part of a point that the state does not give.
type memory struct {
	time int
	// byObserver has, for an agent or a group that pools what it sees, its past
	// observations or else the states that it thinks possible.
	byObserver map[string]string
}

// Observe spells what some agents see in a state.
func (m *Model) Observe(state int, agents []*ir.Agent) string {
	var values []int64
	for _, agent := range agents {
		for _, v := range agent.Observes {
			if v.Definition == nil {
				values = append(values, m.States[state][v.Index])
			} else {
				values = append(values, Eval(v.Definition, m.States[state], nil))
			}
		}
	}
	return keyOf(values) + ";"
}

// Looks is equal at two points if the agents together cannot tell them apart.
func (f *Frame) Looks(point int, agents []*ir.Agent) string {
	memory := f.memory[point]
	return f.Observe(f.state[point], agents) + strconv.Itoa(memory.time) + ";" + memory.byObserver[nameOf(agents)]
}

func nameOf(group []*ir.Agent) string { return strings.Join(ir.Names(group), " ") }

func (m memory) key() string {
	key := strconv.Itoa(m.time)
	for _, observer := range slices.Sorted(maps.Keys(m.byObserver)) {
		key += "|" + m.byObserver[observer]
	}
	return key
}

// State returns the state of a point.
func (f *Frame) State(point int) int { return f.state[point] }

// Next returns the successors of a point.
func (f *Frame) Next(point int) []int { return f.next[point] }

// Follow returns the point in a state after a point, or at the start if from is -1. It is -1 if there is none.
func (f *Frame) Follow(from, state int) int {
	candidates := f.Init
	if from >= 0 {
		candidates = f.next[from]
	}
	if i := slices.IndexFunc(candidates, func(p int) bool { return f.state[p] == state }); i >= 0 {
		return candidates[i]
	}
	return -1
}

// IsFairLoop reports whether going round some states for ever is fair.
func (f *Frame) IsFairLoop(states []int) bool {
	steps := make([][2]int, len(states))
	for i, state := range states {
		steps[i] = [2]int{state, states[(i+1)%len(states)]}
	}
	return f.unmet(steps) == nil
}

const maxPoints = 3_000

// unfold builds the frame whose memories follow a rule, which gets nil at the
// start. It returns nil if that has too many points.
func (f fairness) unfold(kept set, remember func(before *memory, state int) memory) *Frame {
	frame := &Frame{fairness: f, truths: map[*ir.Formula]set{}, bound: map[*ir.SetVariable]set{}}
	index := map[string]int{}
	points := func(before *memory, states []int) (found []int) {
		for _, state := range states {
			if !kept[state] {
				continue
			}
			after := remember(before, state)
			key := strconv.Itoa(state) + "@" + after.key()
			if _, known := index[key]; !known {
				index[key] = len(index)
				frame.state = append(frame.state, state)
				frame.memory = append(frame.memory, after)
			}
			found = append(found, index[key])
		}
		return found
	}
	frame.Init = points(nil, f.Init)
	for p := 0; p < len(frame.state); p++ {
		if p > maxPoints {
			return nil
		}
		frame.next = append(frame.next, points(new(frame.memory[p]), f.successors([]int{frame.state[p]}, kept)))
	}
	return frame
}

func (m *Model) successors(states []int, kept set) []int {
	found := map[int]bool{}
	for _, state := range states {
		for _, step := range m.Steps[state] {
			if kept[step.To] {
				found[step.To] = true
			}
		}
	}
	return slices.Sorted(maps.Keys(found))
}

func forget(*memory, int) memory { return memory{} }

// Unfair returns the frame of all reachable states, in which every run counts.
func (m *Model) Unfair() *Frame {
	system, lenient := *m.System, *m
	system.Fairness, lenient.System = nil, &system
	return fairness{Model: &lenient}.unfold(slices.Repeat(set{true}, len(m.States)), forget)
}

// fair returns the model's fairness and the states that it keeps.
func (m *Model) fair() (fairness, set) {
	f, all := fairness{m, map[*ir.Formula]set{}}, m.Unfair()
	overStates := func(points set) set {
		states := make(set, len(m.States))
		for p, member := range points {
			states[all.state[p]] = member
		}
		return states
	}
	for _, c := range m.System.Fairness {
		if c.Kind == ir.Often {
			f.often[c.Formula] = overStates(all.Truth(c.Formula))
		}
	}
	everywhere := all.where(func(int) bool { return true })
	if len(m.System.Fairness) == 0 {
		return f, everywhere
	}
	return f, overStates(f.staying(all.graph, everywhere, nil))
}
