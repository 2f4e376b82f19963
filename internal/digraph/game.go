package digraph

import "slices"

// A Game is a graph in which a player picks one of a node's options, and the
// opponent then picks one of that option's edges.
type Game struct {
	graph  *Graph
	option []int32 // of each edge
	node   []int32 // of each option
}

// A Blocked move has a label, but leads nowhere.
type Blocked struct{ Node, Label int32 }

// NewGame makes one option of the edges and blocked moves of a node whose labels have the
// same class. The moves are sorted by node, and the classes are below the number of labels.
func NewGame(g *Graph, blocked []Blocked, classOf []int32) *Game {
	game := &Game{graph: g, option: make([]int32, len(g.To)), node: make([]int32, 0, len(g.To)+len(blocked))}
	latest := slices.Repeat([]int32{-1}, len(classOf)) // option of each class
	optionAt := func(node, label int32) int32 {
		class := classOf[label]
		if latest[class] < 0 || game.node[latest[class]] != node {
			latest[class] = int32(len(game.node))
			game.node = append(game.node, node)
		}
		return latest[class]
	}
	for node := range int32(g.Nodes()) {
		for i := range g.Successors(node) {
			edge := g.First[node] + int32(i)
			game.option[edge] = optionAt(node, g.Label[edge])
		}
		for ; len(blocked) > 0 && blocked[0].Node == node; blocked = blocked[1:] {
			optionAt(node, blocked[0].Label)
		}
	}
	return game
}

// escapes counts, for each option, the edges that lead outside a set.
func (game *Game) escapes(set Set) []int32 {
	counts := make([]int32, len(game.node))
	for edge, to := range game.graph.To {
		if !set.Has(to) {
			counts[game.option[edge]]++
		}
	}
	return counts
}

// Force returns the nodes, with repeats, that have an option whose edges all lead into a set.
func (game *Game) Force(set Set) []int32 {
	var nodes []int32
	for option, count := range game.escapes(set) {
		if count == 0 {
			nodes = append(nodes, game.node[option])
		}
	}
	return nodes
}

// Attractor returns the nodes from which the player can force the goal, passing only through a set.
func (game *Game) Attractor(goal, through Set) Set {
	won, escapes := slices.Clone(goal), game.escapes(goal)
	var queue []int32
	consider := func(option int32) {
		if node := game.node[option]; escapes[option] == 0 && through.Has(node) && !won.Has(node) {
			won.Add(node)
			queue = append(queue, node)
		}
	}
	for option := range int32(len(escapes)) {
		consider(option)
	}
	for i := 0; i < len(queue); i++ {
		for _, edge := range game.edgesInto(queue[i]) {
			escapes[game.option[edge]]--
			consider(game.option[edge])
		}
	}
	return won
}

// Safe returns the nodes from which the player can stay within a set for ever.
func (game *Game) Safe(within Set) []int32 {
	escapes := game.escapes(within)
	safeOptions := make([]int32, game.graph.Nodes())
	for option, count := range escapes {
		if count == 0 {
			safeOptions[game.node[option]]++
		}
	}
	isSafe := func(node int32) bool { return safeOptions[node] > 0 }
	lost := slices.DeleteFunc(within.Members(), isSafe)
	for i := 0; i < len(lost); i++ {
		for _, edge := range game.edgesInto(lost[i]) {
			option := game.option[edge]
			escapes[option]++
			if escapes[option] > 1 {
				continue
			}
			node := game.node[option]
			safeOptions[node]--
			if !isSafe(node) && within.Has(node) {
				lost = append(lost, node)
			}
		}
	}
	return slices.DeleteFunc(within.Members(), func(node int32) bool { return !isSafe(node) })
}

func (game *Game) edgesInto(node int32) []int32 {
	r := game.graph.Reversed()
	return r.Label[r.First[node]:][:len(r.Successors(node))]
}
