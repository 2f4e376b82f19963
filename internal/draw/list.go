package draw

import (
	"context"
	"fmt"
	"math/big"
	"slices"

	"ctlk/internal/bdd"
	"ctlk/internal/check"
	"ctlk/internal/explain"
	"ctlk/internal/ir"
	"ctlk/internal/symbolic"
)

// A Request says which part of the state graph to list.
type Request struct {
	Show     []*ir.Var // states that agree on these are merged
	Depth    int       // steps from the initial states; negative for all
	MaxNodes int
	Agents   []*ir.Agent // whose indistinguishability to list
	Formula  *ir.Spec    // to evaluate at each node under the observational view; may be nil
}

// A Listing is a state graph that is small enough to draw.
type Listing struct {
	Vars  []*ir.Var
	Nodes []Node
	Edges []Edge
	Links []Link
}

// A Node is one state, or several merged ones.
type Node struct {
	State           explain.State // of one of them
	Initial, Unfair bool
	// CanHold and CanFail say whether the formula is true, and false, at any of them.
	CanHold, CanFail bool
}

// An Edge is a step between nodes.
type Edge struct {
	From, To int
	Actions  []string
}

// A Link joins nodes that an agent cannot tell apart. Nodes that all look the
// same are linked in a chain, not pair by pair.
type Link struct {
	From, To int
	Agent    *ir.Agent
}

// A TooManyNodesError says that a diagram would pass Request.MaxNodes.
type TooManyNodesError struct{ Nodes *big.Int }

func (e *TooManyNodesError) Error() string { return fmt.Sprintf("the graph has %v nodes", e.Nodes) }

// List lists the reachable states and the steps between them.
func List(ctx context.Context, c *check.Checker, request Request) (diagram *Listing, err error) {
	err = c.Run(ctx, "graph", func() {
		d := drafter{Checker: c, Request: request, diagram: &Listing{Vars: request.Show}, index: map[string]int{}}
		d.draft()
		diagram = d.diagram
	})
	return diagram, err
}

type drafter struct {
	*check.Checker
	Request
	diagram *Listing
	shown   []bdd.Bit
	states  bdd.Func
	members []bdd.Func // of each node
	index   map[string]int
}

func (d *drafter) draft() {
	s := d.Structure
	d.shown, d.states = s.Bits(d.Show...), s.Points
	if d.Depth >= 0 {
		d.states = s.Init
		for step := 0; step < d.Depth && !d.states.Equal(s.Points); step++ {
			d.states = d.states.Or(s.Post(d.states))
		}
	}
	if nodes := d.states.Project(d.Manager.Cube(d.shown, nil)).Count(len(d.shown)); nodes.Cmp(big.NewInt(int64(d.MaxNodes))) > 0 {
		bdd.Stop(&TooManyNodesError{nodes})
	}
	for _, p := range d.representatives(s.Init) {
		d.node(p)
	}
	// Numbering nodes as they are met lays them out in the order of time.
	for from := 0; from < len(d.members); from++ {
		d.addEdges(from)
	}
	if d.Formula != nil {
		d.colour()
	}
	for _, agent := range d.Agents {
		d.link(agent)
	}
}

// representatives returns one point for each node that a set meets, in the order of their values.
func (d *drafter) representatives(set bdd.Func) []symbolic.Point {
	points := symbolic.Members(d.Manager, set, d.shown, d.MaxNodes)
	slices.SortFunc(points, func(a, b symbolic.Point) int { return slices.Compare(d.values(a), d.values(b)) })
	return points
}

func (d *drafter) values(p symbolic.Point) []int64 {
	values := make([]int64, len(d.Show))
	for i, v := range d.Show {
		values[i] = d.Structure.Value(p, v)
	}
	return values
}

func (d *drafter) node(p symbolic.Point) int {
	key := fmt.Sprint(d.values(p))
	if _, known := d.index[key]; !known {
		set := d.states.And(d.Manager.Assignment(d.shown, p))
		d.index[key], d.members = len(d.members), append(d.members, set)
		d.diagram.Nodes = append(d.diagram.Nodes, Node{
			State: d.Structure.Decode(p), Initial: set.Meets(d.Structure.Init), Unfair: !set.Meets(d.Base.Graph.Points),
		})
	}
	return d.index[key]
}

func (d *drafter) addEdges(from int) {
	s := d.Structure
	for _, target := range d.representatives(s.Post(d.members[from]).And(d.states)) {
		source := s.Pre(s.Singleton(target)).And(d.members[from]).Nearest(target)
		edge := Edge{from, d.node(target), s.Actions(source, target)}
		// A loop that every node has, or that merging made, only clutters.
		if edge.To != from || (!s.Stutters() && len(d.Show) == len(d.System.Vars)) {
			d.diagram.Edges = append(d.diagram.Edges, edge)
		}
	}
}

func (d *drafter) colour() {
	d.RejectFatal(d.Formula.Hazards)
	e := d.EvaluatorFor(d.Formula.Formula, ir.Observational)
	holds := e.Where(d.Formula.Formula, true, e.Graph.Points)
	fails := e.Graph.Points.Without(holds)
	for i, set := range d.members {
		d.diagram.Nodes[i].CanHold, d.diagram.Nodes[i].CanFail = set.Meets(holds), set.Meets(fails)
	}
}

func (d *drafter) link(agent *ir.Agent) {
	type class struct {
		looks bdd.Func
		last  int
	}
	var classes []class
	for i, set := range d.members {
		looks := set.AndProject(d.Base.Graph.Points, d.Base.Observation(agent))
		if looks.IsFalse() {
			continue
		}
		if same := slices.IndexFunc(classes, func(c class) bool { return c.looks.Equal(looks) }); same >= 0 {
			d.diagram.Links = append(d.diagram.Links, Link{classes[same].last, i, agent})
			classes[same].last = i
			continue
		}
		for _, c := range classes {
			if c.looks.Meets(looks) {
				d.diagram.Links = append(d.diagram.Links, Link{c.last, i, agent})
			}
		}
		classes = append(classes, class{looks, i})
	}
}
