package explicit

import (
	"slices"

	"ctlk/internal/ir"
)

// A graph is nodes that each stand for a state, with their successors.
type graph struct {
	state []int
	next  [][]int
}

// A set says of each node whether it is a member.
type set = []bool

func (g graph) where(test func(node int) bool) set {
	s := make(set, len(g.next))
	for node := range s {
		s[node] = test(node)
	}
	return s
}

// reaching returns the nodes with a path through one set to another.
func (g graph) reaching(goal, through set) set {
	previous := make([][]int, len(g.next))
	var queue []int
	for node, successors := range g.next {
		for _, to := range successors {
			previous[to] = append(previous[to], node)
		}
		if goal[node] {
			queue = append(queue, node)
		}
	}
	reached := slices.Clone(goal)
	for ; len(queue) > 0; queue = queue[1:] {
		for _, node := range previous[queue[0]] {
			if through[node] && !reached[node] {
				reached[node] = true
				queue = append(queue, node)
			}
		}
	}
	return reached
}

// components returns, by Tarjan's method, the strongly connected parts of some nodes that have a cycle.
func (g graph) components(nodes []int) (found [][]int) {
	number, low, onStack := map[int]int{}, map[int]int{}, map[int]bool{}
	for _, node := range nodes {
		number[node] = 0
	}
	var stack []int
	count := 0
	var visit func(int)
	visit = func(v int) {
		count++
		number[v], low[v], onStack[v] = count, count, true
		start := len(stack)
		stack = append(stack, v)
		for _, w := range g.next[v] {
			if n, inside := number[w]; inside && n == 0 {
				visit(w)
			}
			if onStack[w] {
				low[v] = min(low[v], low[w])
			}
		}
		if low[v] != number[v] {
			return
		}
		component := slices.Clone(stack[start:])
		stack = stack[:start]
		for _, w := range component {
			onStack[w] = false
		}
		if len(component) > 1 || slices.Contains(g.next[v], v) {
			found = append(found, component)
		}
	}
	for _, node := range nodes {
		if number[node] == 0 {
			visit(node)
		}
	}
	return found
}

// fairness judges cycles by the model's conditions.
type fairness struct {
	*Model
	often map[*ir.Formula]set // over states
}

// takes reports whether the condition's events lead from a state to another, or to any other if to is -1.
func (f fairness) takes(condition ir.Fairness, from, to int) bool {
	return slices.ContainsFunc(f.Steps[from], func(s Step) bool {
		return s.To != from && (to < 0 || s.To == to) && slices.Contains(condition.Events, s.Event)
	})
}

// unmet returns a condition that a run fails if it takes just these steps between states for ever.
func (f fairness) unmet(steps [][2]int) *ir.Fairness {
	some := func(test func(from, to int) bool) bool {
		return slices.ContainsFunc(steps, func(s [2]int) bool { return test(s[0], s[1]) })
	}
	for _, c := range f.System.Fairness {
		met := some(func(from, to int) bool { return f.takes(c, from, to) })
		switch c.Kind {
		case ir.Often:
			met = some(func(from, _ int) bool { return f.often[c.Formula][from] })
		case ir.Weak:
			met = met || some(func(from, _ int) bool { return !f.takes(c, from, -1) })
		case ir.Strong:
			met = met || !some(func(from, _ int) bool { return f.takes(c, from, -1) })
		}
		if !met {
			return &c
		}
	}
	return nil
}

// staying returns the nodes that begin a fair run within a set that also meets each of the goals infinitely often.
func (f fairness) staying(g graph, within set, goals []set) set {
	onCycle := make(set, len(g.next))
	var search func(nodes []int)
	search = func(nodes []int) {
		for _, component := range g.components(nodes) {
			inside := map[int]bool{}
			for _, node := range component {
				inside[node] = true
			}
			var steps [][2]int
			for _, node := range component {
				for _, to := range g.next[node] {
					if inside[to] {
						steps = append(steps, [2]int{g.state[node], g.state[to]})
					}
				}
			}
			missed := func(goal set) bool {
				return !slices.ContainsFunc(component, func(node int) bool { return goal[node] })
			}
			switch c := f.unmet(steps); {
			case slices.ContainsFunc(goals, missed):
			case c == nil:
				onCycle[component[0]] = true
			case c.Kind == ir.Strong:
				search(slices.DeleteFunc(component, func(node int) bool { return f.takes(*c, g.state[node], -1) }))
			}
		}
	}
	var nodes []int
	for node, member := range within {
		if member {
			nodes = append(nodes, node)
		}
	}
	search(nodes)
	return g.reaching(onCycle, within)
}
