package digraph

import "slices"

// A gameIndex solves a Game in time linear in its edges.
type gameIndex struct {
	options []option
	into    *Graph // leads from each node to the options that have an edge to it
}

// An option is good for a set if it has enough edges into it. Those of a node that
// have just one edge each count as one option, of which a single edge is enough.
type option struct{ node, enough int32 }

func newGameIndex(g *Graph, blocked []Blocked, classOf []int32) *gameIndex {
	// Going through the edges twice is quicker than the memory for keeping them.
	first := make([]int32, g.Nodes()+2)
	s := &optionSorter{graph: g, classOf: classOf, classes: make([]class, len(classOf))}
	s.each(blocked, func(edges []optionEdge) {
		for _, e := range edges {
			first[e.to+2]++
		}
	})
	for node := range g.Nodes() {
		first[node+2] += first[node+1]
	}
	into := &Graph{First: first[:g.Nodes()+1], To: make([]int32, first[g.Nodes()+1]), Poll: g.Poll}
	s.each(blocked, func(edges []optionEdge) {
		for _, e := range edges {
			into.To[first[e.to+1]] = s.classes[e.class].option
			first[e.to+1]++
		}
	})
	return &gameIndex{s.options, into}
}

// lacking counts, for each option, how many more edges into a set it needs.
func (game *gameIndex) lacking(set Set) []int32 {
	counts := make([]int32, len(game.options))
	for i, o := range game.options {
		counts[i] = o.enough
	}
	for _, node := range set.Members() {
		for _, o := range game.into.Successors(node) {
			counts[o]--
		}
	}
	return counts
}

func (game *gameIndex) attractor(goal, through Set) Set {
	won, lacking := slices.Clone(goal), game.lacking(goal)
	var queue []int32
	take := func(o int32) {
		if node := game.options[o].node; through.Has(node) && !won.Has(node) {
			won.Add(node)
			queue = append(queue, node)
		}
	}
	for o, count := range lacking {
		if count <= 0 {
			take(int32(o))
		}
	}
	for i := 0; i < len(queue); i++ {
		for _, o := range game.into.Successors(queue[i]) {
			lacking[o]--
			if lacking[o] == 0 {
				take(o)
			}
		}
	}
	return won
}

func (game *gameIndex) safe(within Set) []int32 {
	lacking := game.lacking(within)
	safeOptions := make([]int32, game.into.Nodes())
	for o, count := range lacking {
		if count <= 0 {
			safeOptions[game.options[o].node]++
		}
	}
	isSafe := func(node int32) bool { return safeOptions[node] > 0 }
	lost := slices.DeleteFunc(within.Members(), isSafe)
	for i := 0; i < len(lost); i++ {
		for _, o := range game.into.Successors(lost[i]) {
			lacking[o]++
			if lacking[o] != 1 {
				continue
			}
			node := game.options[o].node
			safeOptions[node]--
			if !isSafe(node) && within.Has(node) {
				lost = append(lost, node)
			}
		}
	}
	return slices.DeleteFunc(within.Members(), func(node int32) bool { return !isSafe(node) })
}
