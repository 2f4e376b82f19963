package draw

import (
	"maps"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/ir"
)

// A Class is the nodes at which an agent can make one observation. Only states that begin a fair run count.
// Classes overlap only where nodes merge states that the agent can tell apart.
type Class struct {
	Nodes  []int   // in order
	Values []int64 // of each of Listing.Seen
}

// Seen returns the variables that an agent observes, as far as the nodes show them.
func (l *Listing) Seen(agent *ir.Agent) []*ir.Var {
	return slices.DeleteFunc(slices.Clone(agent.Shown()), func(v *ir.Var) bool {
		return l.Merges() && !slices.Contains(l.Vars, v)
	})
}

// classes returns an agent's classes, each once, in the order of their nodes.
func (l *lister) classes(agent *ir.Agent) []Class {
	s := l.structure
	fair := l.checker.Base.Graph.Points.And(l.states)
	both := s.Quotient(slices.Concat(l.merging, agent.Observes))
	pairs, observed := both.Looks(fair), s.Quotient(agent.Observes).Bits
	var members [][]int
	if pairs.Count(len(both.Bits)).Cmp(l.quotient.Looks(fair).Count(len(l.quotient.Bits))) == 0 {
		members = l.partition(pairs, both.Bits, observed)
	} else {
		members = l.cover(pairs, observed, agent)
	}
	for _, nodes := range members {
		slices.Sort(nodes)
	}
	slices.SortFunc(members, slices.Compare)
	classes, seen := make([]Class, len(members)), l.Seen(agent)
	for i, nodes := range members {
		classes[i] = Class{nodes, l.valuesAt(l.points[nodes[0]], seen)}
	}
	return classes
}

// partition takes pairs of a node and an observation, one for each node.
func (l *lister) partition(pairs bdd.Func, bits, observed []bdd.Bit) [][]int {
	members := map[string][]int{}
	for p := range pairs.Assignments(bits, nil) {
		node, _ := l.nodeAt(p)
		key := string(l.keyOf(p, observed))
		members[key] = append(members[key], int(node))
	}
	return slices.Collect(maps.Values(members))
}

// cover takes any such pairs. It treats together all observations that have the same nodes, for there
// can be very many.
func (l *lister) cover(pairs bdd.Func, observed []bdd.Bit, agent *ir.Agent) (members [][]int) {
	m := l.checker.Manager
	shown, observations := m.Cube(l.quotient.Bits, nil), m.Cube(observed, nil)
	for pending := pairs.Project(observations); !pending.IsFalse(); {
		if len(members) == l.MaxNodes {
			stopAtLimit("too many classes for "+agent.Name, l.MaxNodes)
		}
		observation := m.Assignment(observed, pending.Nearest(nil))
		nodes := pairs.AndProject(observation, shown)
		members = append(members, l.numbersOf(nodes))
		agreeing := observation.Project(shown)
		differing := pairs.And(agreeing).Xor(nodes).Project(observations)
		pending = pending.Without(agreeing.Without(differing))
	}
	return members
}

func (l *lister) numbersOf(nodes bdd.Func) (numbers []int) {
	for p := range nodes.Assignments(l.quotient.Bits, nil) {
		number, _ := l.nodeAt(p)
		numbers = append(numbers, int(number))
	}
	return numbers
}
