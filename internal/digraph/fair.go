package digraph

import "slices"

// A Constraint makes a cycle unfair if it visits Trigger, yet neither visits
// States nor has an edge that Takes accepts. Takes may be nil.
type Constraint struct {
	Trigger, States Set
	Takes           func(edge int32) bool
}

// FairCycles returns the given nodes that lie on a fair cycle among themselves.
// A node may be listed twice.
func (g *Graph) FairCycles(within []int32, constraints []Constraint) []int32 {
	var fair []int32
	if g.Stutters {
		for _, node := range within {
			unmet := func(c Constraint) bool { return c.Trigger.Has(node) && !c.States.Has(node) }
			if !slices.ContainsFunc(constraints, unmet) {
				fair = append(fair, node)
			}
		}
	}
	s := &componentSearch{Graph: g, marks: make([]int32, g.Nodes())}
	for pending := [][]int32{within}; len(pending) > 0; {
		nodes := pending[len(pending)-1]
		pending = pending[:len(pending)-1]
		s.each(nodes, func(component []int32) {
			kept := s.withoutUnmetTriggers(component, constraints)
			if len(kept) == len(component) {
				fair = append(fair, kept...)
			} else if len(kept) > 0 {
				pending = append(pending, kept)
			}
		})
	}
	return fair
}

// A componentSearch is Tarjan's, with one mark a node as Pearce has it, and without recursion.
type componentSearch struct {
	*Graph
	// A positive mark is the earliest place on the stack, from 1, that the node is known to reach.
	marks []int32
	stack []int32
	calls []call
}

const (
	outside   = 0
	unvisited = -1
	current   = -2 // in the component that is being reported
)

type call struct {
	node, place int32
	remaining   []int32
}

// each reports the strongly connected components, among the nodes, that have a listed cycle.
func (s *componentSearch) each(nodes []int32, report func(component []int32)) {
	for _, node := range nodes {
		s.marks[node] = unvisited
	}
	for _, root := range nodes {
		if s.marks[root] == unvisited {
			s.enter(root)
		}
		for len(s.calls) > 0 {
			top := &s.calls[len(s.calls)-1]
			if len(top.remaining) == 0 {
				s.leave(report)
				continue
			}
			mark := s.marks[top.remaining[0]]
			if mark == unvisited {
				s.enter(top.remaining[0])
				continue
			}
			if mark != outside {
				s.marks[top.node] = min(s.marks[top.node], mark)
			}
			top.remaining = top.remaining[1:]
		}
	}
}

func (s *componentSearch) enter(node int32) {
	s.stack = append(s.stack, node)
	s.marks[node] = int32(len(s.stack))
	s.calls = append(s.calls, call{node, s.marks[node], s.Successors(node)})
}

func (s *componentSearch) leave(report func(component []int32)) {
	top := s.calls[len(s.calls)-1]
	s.calls = s.calls[:len(s.calls)-1]
	if s.marks[top.node] != top.place {
		return
	}
	component := s.stack[top.place-1:]
	s.stack = s.stack[:top.place-1]
	if len(component) > 1 || slices.Contains(s.Successors(top.node), top.node) {
		s.markAll(component, current)
		report(component)
	}
	s.markAll(component, outside)
}

func (s *componentSearch) markAll(nodes []int32, mark int32) {
	for _, node := range nodes {
		s.marks[node] = mark
	}
}

// withoutUnmetTriggers drops the triggers of the constraints that no cycle in the current component meets.
func (s *componentSearch) withoutUnmetTriggers(component []int32, constraints []Constraint) []int32 {
	kept := slices.Clone(component)
	for _, c := range constraints {
		if slices.ContainsFunc(kept, c.Trigger.Has) && !s.meets(component, c) {
			kept = slices.DeleteFunc(kept, c.Trigger.Has)
		}
	}
	return kept
}

func (s *componentSearch) meets(component []int32, c Constraint) bool {
	return slices.ContainsFunc(component, func(from int32) bool {
		if c.Takes != nil {
			for i, to := range s.Successors(from) {
				if s.marks[to] == current && c.Takes(s.First[from]+int32(i)) {
					return true
				}
			}
		}
		return c.States.Has(from)
	})
}
