package draw

import (
	"context"
	"errors"
	"fmt"
	"math/big"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Request says which part of the state graph to list.
type Request struct {
	Show     []*ir.Var // if there are any, states that agree on these are merged
	As       *ir.Agent // if not nil, states that look the same to it are merged
	Depth    int       // steps from the initial states; negative for all
	MaxNodes int
	Agents   []*ir.Agent // whose classes to list
	Formulas []*ir.Spec  // to evaluate at each node, under the observational view
}

// A Listing is a state graph, node by node and edge by edge.
type Listing struct {
	Request
	System *ir.System
	Vars   []*ir.Var // that the nodes show
	// Stutters says that every state may also stay as it is, a step that has no edge.
	Stutters bool
	Nodes    []Node    // in breadth-first order
	Edges    []Edge    // sorted by their ends
	Classes  [][]Class // of each of Agents
}

// A Node is one state, or several merged ones.
type Node struct {
	Values  []int64 // of each of Vars
	Initial bool
	Fair    bool    // a fair run begins here
	Truth   []Truth // of each formula
}

// A Truth says which values a formula takes in those states of a node that begin a fair run.
type Truth struct{ CanHold, CanFail bool }

// An Edge is all the steps from one node to another.
type Edge struct {
	From, To int
	Actions  []string // each that takes part in one of them
}

// ErrTooLarge says that a graph is over its limit.
var ErrTooLarge = errors.New("over the limit")

func stopAtLimit(size string, limit int) {
	bdd.Stop(fmt.Errorf("the graph has %s, %w of %d", size, ErrTooLarge, limit))
}

// Merges reports whether a node can stand for several states.
func (r *Request) Merges() bool { return r.As != nil || len(r.Show) > 0 }

// List lists the reachable states and the steps between them.
func List(ctx context.Context, c *check.Checker, request Request) (*Listing, error) {
	l := lister{
		Listing:   &Listing{Request: request, System: c.System},
		checker:   c,
		structure: c.Structure,
		numbers:   map[string]int32{},
	}
	err := c.Run(ctx, "graph", func() {
		l.list()
		if c.System.Refine != nil && !l.Merges() {
			l.refineActions(ctx)
		}
	})
	if err != nil {
		return nil, err
	}
	return l.Listing, nil
}

// A lister fills a Listing. It walks each diagram once, so its work is linear in what it lists.
type lister struct {
	*Listing
	checker   *check.Checker
	structure *symbolic.Structure
	merging   []*ir.Var // the variables that tell nodes apart
	quotient  *symbolic.Quotient
	states    bdd.Func
	points    []symbolic.Point // of each node
	numbers   map[string]int32 // of each node, by its key
	key       []byte
}

func (l *lister) list() {
	switch {
	case l.As != nil:
		l.Vars, l.merging = l.As.Shown(), l.As.Observes
	case len(l.Show) > 0:
		l.Vars, l.merging = l.Show, l.Show
	default:
		l.Vars, l.merging = WholeState(l.System), l.System.Vars
	}
	l.quotient = l.structure.Quotient(l.merging)
	l.states = l.statesWithinDepth()
	l.Stutters = l.structure.Stutters()
	l.findNodes()
	l.findEdges()
	for _, spec := range l.Formulas {
		l.evaluate(spec)
	}
	for _, agent := range l.Agents {
		l.Classes = append(l.Classes, l.classes(agent))
	}
}

// WholeState returns variables that tell all states apart: the named ones, and agents' places in their programs.
func WholeState(system *ir.System) []*ir.Var {
	if len(system.Composites) > 0 {
		return system.Named()
	}
	return system.Vars
}

func (l *lister) statesWithinDepth() bdd.Func {
	s := l.structure
	if l.Depth < 0 {
		return s.Points
	}
	states, frontier := s.Init, s.Init
	for step := 0; step < l.Depth && !frontier.IsFalse(); step++ {
		frontier = s.Post(frontier).Without(states)
		states = states.Or(frontier)
	}
	return states
}

// findNodes numbers the nodes in the order of their values.
func (l *lister) findNodes() {
	q := l.quotient
	count := q.Looks(l.states).Count(len(q.Bits))
	if count.Cmp(big.NewInt(int64(l.MaxNodes))) > 0 {
		stopAtLimit(fmt.Sprint(count, " nodes"), l.MaxNodes)
	}
	initial, fair := q.Looks(l.structure.Init), q.Looks(l.fairStates())
	for p := range q.Examples(l.states) {
		l.numbers[string(l.keyOf(p, q.Bits))] = int32(len(l.points))
		l.points = append(l.points, p)
		l.Nodes = append(l.Nodes, Node{Values: l.valuesAt(p, l.Vars), Initial: initial.Eval(p), Fair: fair.Eval(p)})
	}
}

func (l *lister) valuesAt(p symbolic.Point, vars []*ir.Var) []int64 {
	values := make([]int64, len(vars))
	for i, v := range vars {
		values[i] = l.structure.Value(p, v)
	}
	return values
}

// fairStates returns the states that formulas are judged in.
func (l *lister) fairStates() bdd.Func {
	// What an agent knows does not depend on how much of the graph is drawn.
	if l.As != nil {
		return l.checker.Base.Graph.Points
	}
	return l.checker.Base.Graph.Points.And(l.states)
}

// keyOf packs the values of some bits. The result lasts until the next call.
func (l *lister) keyOf(p symbolic.Point, bits []bdd.Bit) []byte {
	l.key = l.key[:0]
	for chunk := range slices.Chunk(bits, 8) {
		var packed byte
		for i, b := range chunk {
			if p[b] {
				packed |= 1 << i
			}
		}
		l.key = append(l.key, packed)
	}
	return l.key
}

// nodeAt returns the number of the node that has a point's values, if there is one.
func (l *lister) nodeAt(p symbolic.Point) (int32, bool) {
	number, found := l.numbers[string(l.keyOf(p, l.quotient.Bits))]
	return number, found
}

func (l *lister) evaluate(spec *ir.Spec) {
	l.checker.RejectFatal(spec.Hazards)
	fair := l.fairStates()
	holds := l.checker.EvaluatorFor(spec.Formula, ir.Observational).Where(spec.Formula, true, fair)
	canHold, canFail := l.quotient.Looks(holds), l.quotient.Looks(fair.Without(holds))
	for i, p := range l.points {
		l.Nodes[i].Truth = append(l.Nodes[i].Truth, Truth{canHold.Eval(p), canFail.Eval(p)})
	}
}
