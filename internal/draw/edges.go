package draw

import (
	"cmp"
	"context"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/symbolic"
)

// stepsPerNode, times the limit on nodes, bounds the steps. A dense graph passes no limit on nodes.
const stepsPerNode = 100

// leastStepLimit lets a small limit on nodes admit the complete graph on them.
const leastStepLimit = 2_000_000

// A step is an edge with one of its actions.
type step struct{ from, to, action int32 }

// findEdges lists the edges, and numbers the nodes anew in breadth-first order.
func (l *lister) findEdges() {
	steps, actions := l.findSteps()
	sortSteps(steps)
	numbers := l.breadthFirst(steps)
	l.renumber(numbers)
	for i, s := range steps {
		steps[i].from, steps[i].to = numbers[s.from], numbers[s.to]
	}
	sortSteps(steps)
	steps = slices.Compact(steps)
	for i, s := range steps {
		if i == 0 || s.from != steps[i-1].from || s.to != steps[i-1].to {
			l.Edges = append(l.Edges, Edge{From: int(s.from), To: int(s.to)})
		}
		if actions[s.action] != "" {
			edge := &l.Edges[len(l.Edges)-1]
			edge.Actions = append(edge.Actions, actions[s.action])
		}
	}
}

func sortSteps(steps []step) {
	slices.SortFunc(steps, func(a, b step) int {
		return cmp.Or(cmp.Compare(a.from, b.from), cmp.Compare(a.to, b.to), cmp.Compare(a.action, b.action))
	})
}

// findSteps returns the steps between nodes, and the names of the actions that they refer to.
func (l *lister) findSteps() (steps []step, actions []string) {
	labeller := l.quotient.Labeller()
	limit := max(leastStepLimit, stepsPerNode*min(l.MaxNodes, 1<<24))
	// Several events can have one name.
	firsts := map[string]int32{}
	for i, name := range slices.Backward(labeller.Actions) {
		firsts[name] = int32(i)
	}
	labeller.EachStep(l.states, func(action int, from, to symbolic.Point) {
		target, listed := l.nodeAt(to)
		if !listed {
			return
		}
		if len(steps) == limit {
			stopAtLimit("too many steps", limit)
		}
		source, _ := l.nodeAt(from)
		steps = append(steps, step{source, target, firsts[labeller.Actions[action]]})
	})
	return steps, labeller.Actions
}

// breadthFirst returns a new number for each node, given the sorted steps.
func (l *lister) breadthFirst(steps []step) []int32 {
	numbers := slices.Repeat([]int32{-1}, len(l.Nodes))
	var queue []int32
	meet := func(node int32) {
		if numbers[node] < 0 {
			numbers[node] = int32(len(queue))
			queue = append(queue, node)
		}
	}
	for i, node := range l.Nodes {
		if node.Initial {
			meet(int32(i))
		}
	}
	for done := 0; done < len(queue); done++ {
		from := queue[done]
		i, _ := slices.BinarySearchFunc(steps, from, func(s step, from int32) int { return cmp.Compare(s.from, from) })
		for ; i < len(steps) && steps[i].from == from; i++ {
			meet(steps[i].to)
		}
	}
	return numbers
}

func (l *lister) renumber(numbers []int32) {
	nodes, points := slices.Clone(l.Nodes), slices.Clone(l.points)
	for old, number := range numbers {
		l.Nodes[number], l.points[number] = nodes[old], points[old]
	}
	for key, old := range l.numbers {
		l.numbers[key] = numbers[old]
	}
}

// refineActions has the model name the edges, for its events may lack their arguments.
func (l *lister) refineActions(ctx context.Context) {
	// Only some ways to find the steps keep those that change nothing.
	l.Edges = slices.DeleteFunc(l.Edges, func(e Edge) bool { return e.From == e.To })
	for i, e := range l.Edges {
		var names []string
		for _, action := range e.Actions {
			names = appendNew(names, l.refined(e, action))
		}
		l.Edges[i].Actions = names
		if err := context.Cause(ctx); err != nil {
			bdd.Stop(err)
		}
	}
}

func (l *lister) refined(e Edge, action string) []string {
	refine := l.System.Refine(action)
	if refine == nil {
		return []string{action}
	}
	return refine(l.structure.Decode(l.points[e.From]), l.structure.Decode(l.points[e.To]))
}

func appendNew(names, more []string) []string {
	for _, name := range more {
		if !slices.Contains(names, name) {
			names = append(names, name)
		}
	}
	return names
}
