package digraph

import (
	"cmp"
	"slices"
)

// A Game is a graph in which a player picks one of a node's options, and the
// opponent then picks one of that option's edges.
//
// Most games have few cycles, and are solved by a sweep or two from the last moves
// to the first. That needs no memory for each edge. The others get an index.
type Game struct {
	graph   *Graph
	blocked []Blocked
	classOf []int32
	spoilt  []int64 // for each class, the last look at a node in which it had an edge that escapes
	looks   int64
	index   *gameIndex // nil until sweeps have failed
}

// A Blocked move has a label, but leads nowhere.
type Blocked struct{ Node, Label int32 }

// NewGame makes one option of the edges and blocked moves of a node whose labels have the
// same class. The moves are sorted by node, and the classes are below the number of labels.
func NewGame(g *Graph, blocked []Blocked, classOf []int32) *Game {
	return &Game{graph: g, blocked: blocked, classOf: classOf, spoilt: make([]int64, len(classOf))}
}

// forces reports whether a node has an option whose edges all lead into a set.
func (game *Game) forces(node int32, set Set) bool {
	game.looks++
	g, look, classOf, spoilt := game.graph, game.looks, game.classOf, game.spoilt
	labels, targets := g.Label[g.First[node]:g.First[node+1]], g.Successors(node)
	// The first option that is not yet spoilt is often good. To look ahead for each would be quadratic.
	const lookaheads = 2
	tried := 0
	for i, label := range labels {
		switch class := classOf[label]; {
		case spoilt[class] == look:
		case !set.Has(targets[i]):
			spoilt[class] = look
		case tried < lookaheads:
			if !game.escapes(class, labels[i:], targets[i:], set) {
				return true
			}
			spoilt[class] = look
			tried++
		}
	}
	isGood := func(label int32) bool { return spoilt[classOf[label]] != look }
	if tried == lookaheads && slices.ContainsFunc(labels, isGood) {
		return true
	}
	first, _ := slices.BinarySearchFunc(game.blocked, node, func(b Blocked, node int32) int { return cmp.Compare(b.Node, node) })
	for _, b := range game.blocked[first:] {
		if b.Node != node || isGood(b.Label) {
			return b.Node == node
		}
	}
	return false
}

// escapes reports whether one of some edges has a class and leads out of a set.
func (game *Game) escapes(class int32, labels, targets []int32, set Set) bool {
	for i, label := range labels {
		if game.classOf[label] == class && !set.Has(targets[i]) {
			return true
		}
	}
	return false
}

// Force returns the nodes that have an option whose edges all lead into a set.
func (game *Game) Force(set Set) (nodes []int32) {
	for node := range int32(game.graph.Nodes()) {
		if game.forces(node, set) {
			nodes = append(nodes, node)
		}
	}
	return nodes
}

// Attractor returns the nodes from which the player can force the goal, passing only through a set.
func (game *Game) Attractor(goal, through Set) Set {
	won := slices.Clone(goal)
	isOpen := func(node int32) bool { return through.Has(node) && !goal.Has(node) }
	if game.sweep(won, isOpen, true) {
		return won
	}
	return game.index.attractor(won, through)
}

// Safe returns the nodes from which the player can stay within a set for ever.
func (game *Game) Safe(within Set) []int32 {
	safe := slices.Clone(within)
	if game.sweep(safe, within.Has, false) {
		return safe.Members()
	}
	return game.index.safe(safe)
}

// sweep moves open nodes into a set if they force it, or else out of it if they do not.
// It reports whether it got to the end of that. If not, there is an index.
func (game *Game) sweep(set Set, isOpen func(node int32) bool, inwards bool) bool {
	const maxSweeps = 5
	if game.index != nil {
		return false
	}
	open := slices.DeleteFunc(slices.Clone(game.graph.postorder()), func(node int32) bool { return !isOpen(node) })
	for range maxSweeps {
		left := open[:0]
		for _, node := range open {
			if game.forces(node, set) == inwards {
				set.Flip(node)
			} else {
				left = append(left, node)
			}
		}
		if len(left) == len(open) || !game.graph.hasCycles {
			return true
		}
		open = left
	}
	game.index = newGameIndex(game.graph, game.blocked, game.classOf)
	return false
}

// postorder lists each node after all that it reaches, unless they are on a cycle with it.
// It also notes whether any cycle has more than one node.
func (g *Graph) postorder() []int32 {
	if g.finished != nil {
		return g.finished
	}
	type visit struct {
		node int32
		rest []int32
	}
	var stack []visit
	seen, done, finished := NewSet(g.Nodes()), NewSet(g.Nodes()), make([]int32, 0, g.Nodes())
	enter := func(node int32) {
		seen.Add(node)
		stack = append(stack, visit{node, g.Successors(node)})
	}
	for root := range int32(g.Nodes()) {
		if !seen.Has(root) {
			enter(root)
		}
		for len(stack) > 0 {
			top := &stack[len(stack)-1]
			switch i := slices.IndexFunc(top.rest, func(to int32) bool { return !done.Has(to) && to != top.node }); {
			case i < 0:
				done.Add(top.node)
				finished, stack = append(finished, top.node), stack[:len(stack)-1]
			case seen.Has(top.rest[i]):
				g.hasCycles, top.rest = true, top.rest[i+1:]
			default:
				top.rest = top.rest[i:]
				enter(top.rest[0])
			}
		}
	}
	g.finished = finished
	return finished
}
