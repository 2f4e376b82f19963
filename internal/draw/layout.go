package draw

import (
	"slices"

	"github.com/emicklei/dot"
)

// The time that Graphviz takes to lay a graph out in ranks grows faster than the square of its edges.
const (
	mostRankedEdges = 4000
	mostCurvedEdges = 2000
	// A graph with more edges than this to a node has no ranks to speak of.
	mostRankedDensity = 8
	mostOnACircle     = 60
	// A rank with more nodes than this is drawn as a column, since nodes are wider than they are tall.
	mostInARow = 8
)

// chooseLayout picks Graphviz's engine and options. It reports whether they draw ranks and clusters.
func chooseLayout(g *dot.Graph, nodes []Node, edges []Edge) (ranked bool) {
	dense := len(edges) > mostRankedDensity*len(nodes)
	switch {
	case dense && len(nodes) <= mostOnACircle:
		g.Attrs("layout", "circo", "mindist", "0.4", "outputorder", "edgesfirst")
	case dense || len(edges) > mostRankedEdges:
		g.Attrs("layout", "sfdp", "overlap", "scale", "outputorder", "edgesfirst")
	default:
		chooseRanks(g, nodes, edges)
		return true
	}
	return false
}

func chooseRanks(g *dot.Graph, nodes []Node, edges []Edge) {
	if widestRank(nodes, edges) > mostInARow {
		g.Attrs("rankdir", "LR", "nodesep", "0.15", "ranksep", "0.6")
	}
	if len(edges) > mostCurvedEdges {
		g.Attrs("splines", "line", "nslimit", "2", "nslimit1", "2", "mclimit", "0.3", "outputorder", "edgesfirst")
	}
}

// widestRank returns the most nodes that are equally far from the start. It takes edges in breadth-first order.
func widestRank(nodes []Node, edges []Edge) int {
	ranks, widths := make([]int, len(nodes)), make([]int, len(nodes))
	for _, e := range edges {
		if ranks[e.To] == 0 && !nodes[e.To].Initial {
			ranks[e.To] = ranks[e.From] + 1
		}
	}
	for _, rank := range ranks {
		widths[rank]++
	}
	return slices.Max(widths)
}

// components returns the nodes of each part of the graph that no edge joins to another.
func components(nodes int, edges []Edge) [][]int {
	parents := make([]int, nodes)
	for i := range parents {
		parents[i] = i
	}
	root := func(i int) int {
		for parents[i] != i {
			parents[i] = parents[parents[i]]
			i = parents[i]
		}
		return i
	}
	for _, e := range edges {
		a, b := root(e.From), root(e.To)
		parents[max(a, b)] = min(a, b)
	}
	members := make([][]int, nodes)
	for i := range nodes {
		members[root(i)] = append(members[root(i)], i)
	}
	return slices.DeleteFunc(members, func(part []int) bool { return part == nil })
}

// pack sets the parts of a graph in a grid, rather than in one line. Some versions of Graphviz
// then lose the labels of edges, so there must be none.
func pack(g *dot.Graph) { g.Attrs("pack", "24", "packmode", "array_cit") }
