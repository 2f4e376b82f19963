// Package digraph searches graphs whose nodes and edges are listed.
//
// A Graph and sets of its nodes go in. Out come the nodes that they reach,
// fair cycles and the winning regions of games, each in time linear in the graph.
package digraph

import (
	"slices"

	"ctlk/internal/heap"
)

// A Graph has the nodes from 0 to Nodes()-1. The edges that leave node n are
// numbered from First[n] to First[n+1]-1.
type Graph struct {
	First []int32
	To    []int32 // of each edge
	Label []int32 // of each edge
	// Stutters says that every node also has a loop, which is not listed.
	Stutters bool
	// Poll, if set, is told now and then of the edges visited since. It may panic to stop a search.
	Poll func(edges int)

	reversed  *Graph
	finished  []int32 // see postorder
	hasCycles bool
	visited   int
}

// Nodes is the number of nodes.
func (g *Graph) Nodes() int { return len(g.First) - 1 }

// Successors returns the ends of the listed edges that leave a node.
func (g *Graph) Successors(node int32) []int32 {
	const pollInterval = 1 << 16
	targets := g.To[g.First[node]:g.First[node+1]]
	g.visited += len(targets) + 1
	if g.visited > pollInterval && g.Poll != nil {
		edges := g.visited
		g.visited = 0
		g.Poll(edges)
	}
	return targets
}

// DeadEnds returns the nodes that no edge leaves.
func (g *Graph) DeadEnds() []int32 {
	var nodes []int32
	for node := range int32(g.Nodes()) {
		if !g.Stutters && len(g.Successors(node)) == 0 {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Reversed returns the graph with every edge turned round, and labelled with its number in g.
func (g *Graph) Reversed() *Graph {
	if g.reversed != nil {
		return g.reversed
	}
	first := make([]int32, g.Nodes()+2)
	for _, to := range g.To {
		first[to+2]++
	}
	for node := range g.Nodes() {
		first[node+2] += first[node+1]
	}
	r := &Graph{
		First: first[:g.Nodes()+1], To: heap.Table[int32](len(g.To)), Label: heap.Table[int32](len(g.To)),
		Stutters: g.Stutters, Poll: g.Poll,
	}
	for from := range int32(g.Nodes()) {
		for i, to := range g.Successors(from) {
			place := first[to+1]
			first[to+1]++
			r.To[place], r.Label[place] = from, g.First[from]+int32(i)
		}
	}
	g.reversed = r
	return r
}

// Post returns the ends, with repeats, of the edges that leave the nodes. If only is
// not nil, just those edges count, and no unlisted loop does.
func (g *Graph) Post(nodes []int32, only Set) []int32 {
	var ends []int32
	if g.Stutters && only == nil {
		ends = slices.Clone(nodes)
	}
	for _, from := range nodes {
		for i, to := range g.Successors(from) {
			if only == nil || only.Has(g.First[from]+int32(i)) {
				ends = append(ends, to)
			}
		}
	}
	return ends
}

// Pre is like Post, against the edges.
func (g *Graph) Pre(nodes []int32, only Set) []int32 {
	r := g.Reversed()
	if only == nil {
		return r.Post(nodes, nil)
	}
	var starts []int32
	for _, to := range nodes {
		for i, from := range r.Successors(to) {
			if only.Has(r.Label[r.First[to]+int32(i)]) {
				starts = append(starts, from)
			}
		}
	}
	return starts
}

// Forward returns the given nodes, and those that they reach by edges into a set.
func (g *Graph) Forward(from []int32, within Set) []int32 {
	seen := NewSet(g.Nodes(), from...)
	queue := slices.Clone(from)
	for i := 0; i < len(queue); i++ {
		for _, to := range g.Successors(queue[i]) {
			if within.Has(to) && !seen.Has(to) {
				seen.Add(to)
				queue = append(queue, to)
			}
		}
	}
	return queue
}

// Backward returns the given nodes, and those that reach them by edges from a set.
func (g *Graph) Backward(to []int32, within Set) []int32 {
	if len(to) == 0 {
		return nil
	}
	return g.Reversed().Forward(to, within)
}
