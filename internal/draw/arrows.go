package draw

import (
	"slices"

	"github.com/emicklei/dot"
)

// A node names the actions of its edges in their place if they all have the same, and there are this many.
// In a large graph even one will do, since labels on edges spread it out.
const (
	leastShared    = 3
	mostSmallNodes = 200
)

// arrows are the edges that are drawn.
type arrows struct {
	edges             []Edge
	leaving, entering [][]string // the actions that each node names for its edges
}

func newArrows(l *Listing) arrows {
	var a arrows
	for _, e := range l.Edges {
		// A loop that every node has, or that merging made, only clutters.
		if e.From != e.To || !l.Stutters && !l.Merges() {
			a.edges = append(a.edges, Edge{e.From, e.To, ownActions(l, e.Actions)})
		}
	}
	a.leaving = a.sharedActions(len(l.Nodes), func(e Edge) int { return e.From })
	shared := a.sharedActions(len(l.Nodes), func(e Edge) int { return e.To })
	a.entering = make([][]string, len(l.Nodes))
	for _, e := range a.edges {
		if a.leaving[e.From] == nil {
			a.entering[e.To] = shared[e.To]
		}
	}
	return a
}

// sharedActions returns for each node the actions that its edges share. The function picks an edge's end.
func (a arrows) sharedActions(nodes int, end func(Edge) int) [][]string {
	shared, counts := make([][]string, nodes), make([]int, nodes)
	for _, e := range a.edges {
		node := end(e)
		if counts[node] == 0 {
			shared[node] = e.Actions
		} else if !slices.Equal(shared[node], e.Actions) {
			shared[node] = nil
		}
		counts[node]++
	}
	for node, count := range counts {
		if count < leastShared && nodes <= mostSmallNodes || len(shared[node]) > mostActionLines {
			shared[node] = nil
		}
	}
	return shared
}

func (a arrows) needsLabel(e Edge) bool {
	return len(e.Actions) > 0 && a.leaving[e.From] == nil && a.entering[e.To] == nil
}

// drawEdges draws two opposite edges with no label as one line.
func (a arrows) drawEdges(g *dot.Graph, nodes []dot.Node) {
	bare := map[[2]int]bool{}
	for _, e := range a.edges {
		bare[[2]int{e.From, e.To}] = !a.needsLabel(e)
	}
	for _, e := range a.edges {
		twoWay := !a.needsLabel(e) && bare[[2]int{e.To, e.From}]
		if twoWay && e.From > e.To {
			continue
		}
		drawn := g.Edge(nodes[e.From], nodes[e.To])
		drawn.Attrs("color", "gray55", "arrowsize", "0.6")
		if twoWay && e.From < e.To {
			drawn.Attr("dir", "both")
		} else {
			a.name(drawn, e)
		}
	}
}

// name gives an edge a tooltip with all its actions, unless its label has them.
func (a arrows) name(drawn dot.Edge, e Edge) {
	lines, cut := actionLines(e.Actions)
	if a.needsLabel(e) {
		labelEdge(drawn, lines...)
	}
	if len(e.Actions) > 0 && (cut || !a.needsLabel(e)) {
		drawn.Attr("tooltip", label(fill(e.Actions, ",", legendWidth)...))
	}
}
