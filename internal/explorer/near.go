package explorer

import (
	"context"
	"fmt"
	"slices"

	"ctlk/ctlk"
)

// The moves that are drawn from the state before the current one, from the current one, and from each after it.
const (
	movesBefore = 3
	movesHere   = 8
	movesAfter  = 3
)

// A neighbourhood is the graph near the end of a run. Its first node is that end.
type neighbourhood struct {
	Nodes []nearNode `json:"nodes"`
	Edges []nearEdge `json:"edges"`

	numbers map[string]int // of the nodes, by their values
	ends    []ctlk.Step    // of each node
}

// A nearNode is reached by keeping some states of the run, and then taking some steps.
type nearNode struct {
	Keep  int    `json:"keep"`
	Steps []step `json:"steps"`
	More  bool   `json:"more"` // it has moves that are not drawn
}

type nearEdge struct {
	From    int      `json:"from"`
	To      int      `json:"to"`
	Actions []string `json:"actions"`
}

func (s *session) near(ctx context.Context, q *request) (*neighbourhood, error) {
	n := &neighbourhood{Nodes: []nearNode{}, Edges: []nearEdge{}, numbers: map[string]int{}}
	err := s.quickly(ctx, q, func(ctx context.Context, run *ctlk.Run) error {
		if run.Len() == 0 {
			return nil
		}
		steps, err := run.Steps(ctx, max(0, run.Len()-2))
		if err != nil {
			return err
		}
		return n.fill(ctx, run, steps)
	})
	return n, err
}

// fill takes the last two steps of a run, or its only one.
func (n *neighbourhood) fill(ctx context.Context, run *ctlk.Run, steps []ctlk.Step) error {
	end := steps[len(steps)-1]
	here := n.node(end, nearNode{Keep: run.Len()})
	before := n.node(steps[0], nearNode{Keep: run.Len() - 1})
	firstNew := len(n.Nodes)
	if err := n.expand(ctx, here, run, movesHere); err != nil {
		return err
	}
	for i, next := range n.ends[firstNew:] {
		longer, err := run.Extend(ctx, next)
		if err == nil {
			err = n.expand(ctx, firstNew+i, longer, movesAfter)
		}
		if err != nil {
			return err
		}
	}
	if before == here {
		return nil
	}
	n.edge(before, here, end.Actions)
	return n.expand(ctx, before, run.Prefix(run.Len()-1), movesBefore)
}

// node returns the number of a state, which is added if it is new.
func (n *neighbourhood) node(end ctlk.Step, way nearNode) int {
	key := fmt.Sprintf("%q", allValues(end))
	if _, known := n.numbers[key]; !known {
		n.numbers[key] = len(n.Nodes)
		way.Steps = list(way.Steps)
		n.Nodes, n.ends = append(n.Nodes, way), append(n.ends, end)
	}
	return n.numbers[key]
}

func (n *neighbourhood) edge(from, to int, actions []string) {
	i := slices.IndexFunc(n.Edges, func(e nearEdge) bool { return e.From == from && e.To == to })
	if i < 0 {
		n.Edges = append(n.Edges, nearEdge{from, to, list(actions)})
		return
	}
	for _, action := range actions {
		if !slices.Contains(n.Edges[i].Actions, action) {
			n.Edges[i].Actions = append(n.Edges[i].Actions, action)
		}
	}
}

// expand adds the first moves from a node, which is where a run ends.
func (n *neighbourhood) expand(ctx context.Context, from int, run *ctlk.Run, limit int) error {
	moves, err := run.Moves(ctx, ctlk.MoveOptions{Limit: limit})
	if err != nil {
		return err
	}
	n.Nodes[from].More = moves.More
	for _, move := range moves.Steps {
		way := nearNode{Keep: n.Nodes[from].Keep, Steps: append(list(n.Nodes[from].Steps), newStep(n.ends[from], move))}
		n.edge(from, n.node(move, way), move.Actions)
	}
	return nil
}
