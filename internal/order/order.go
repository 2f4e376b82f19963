// Package order derives a variable order for decision diagrams from the
// structure of a System. Names and the sequence of declarations only break ties.
//
// A diagram is small when little information crosses any cut of the order. So
// the package draws a graph of which variables influence which, lists it along a
// tree of small separators, then shortens its links as if they were springs.
package order

import (
	"slices"
	"strings"
	"unicode"

	"ctlk/internal/ir"
)

// A Heuristic is one way to order the variables. None suits every model.
type Heuristic uint8

const (
	// Structural keeps the links between variables short.
	Structural Heuristic = iota
	// ChoicesFirst is Structural, with each choice above all that it is linked to.
	ChoicesFirst
	// Reversed is Structural, upside down.
	Reversed
	// Declared follows the model's text.
	Declared
	// ByFirstIndex puts the elements of all arrays that have the same first index together.
	ByFirstIndex
	// ByLastIndex does that for the last index.
	ByLastIndex
	// Likeliest is Structural or ByFirstIndex, whichever looks better for the model.
	Likeliest
)

// Orders has the orders of one System. Several goroutines may use it at once.
type Orders struct {
	*dependencies
	network    network
	blockOf    func(v int) []int
	structural []int
	favourite  Heuristic // what Likeliest stands for
}

// New studies how the variables of a System depend on each other in some events.
// They are scheduled if they are one step in which a choice picks who moves.
func New(system *ir.System, events []*ir.Event, scheduled bool) *Orders {
	d := newDependencies(system, events)
	o := &Orders{dependencies: d, blockOf: d.interleaved(), network: newNetwork(d.graph)}
	sequence := eliminationTree(d.graph).preorder()
	// Saturation is fastest with what events share at the bottom. A synchronous
	// step, a choice or a counter that selects who moves is best at the top.
	interleaved := scheduled || len(events) != 1 || len(events[0].Parts) == 1
	if interleaved {
		slices.Reverse(sequence)
	}
	o.structural = o.network.placeHubs(o.network.improve(sequence), func(v int) bool {
		const counterBits = 4
		return !interleaved || v < len(d.vars) && (d.vars[v].Choice || d.vars[v].Type.Bits() >= counterBits)
	})
	o.favourite = o.likeliest(len(events))
	return o
}

// Blocks returns the state variables and choices from the top of the order down.
// The variables of one block should have their bits interleaved.
func (o *Orders) Blocks(heuristic Heuristic) [][]*ir.Var {
	if heuristic == Likeliest {
		heuristic = o.favourite
	}
	var blocks [][]*ir.Var
	placed := make([]bool, len(o.vars))
	for _, v := range o.sequence(heuristic) {
		if v >= len(o.vars) || placed[v] {
			continue
		}
		var block []*ir.Var
		members := o.blockOf(v)
		// Whether to interleave numbers of middling width is a gamble too, so some orders do not.
		if (heuristic == Reversed || heuristic == Declared) && !slices.ContainsFunc(members, o.isVeryWide) {
			members = []int{v}
		}
		for _, member := range members {
			placed[member] = true
			block = append(block, o.vars[member])
		}
		blocks = append(blocks, block)
	}
	return blocks
}

func (o *Orders) sequence(heuristic Heuristic) []int {
	var sequence []int
	switch heuristic {
	case Structural:
		return o.structural
	case ChoicesFirst, Reversed:
		sequence = slices.Clone(o.structural)
	case Declared:
		sequence = o.byIndex(func([]string) string { return "" })
	case ByFirstIndex:
		sequence = o.byIndex(func(indices []string) string { return indices[0] })
	default:
		sequence = o.byIndex(func(indices []string) string { return indices[len(indices)-1] })
	}
	if heuristic == Reversed {
		slices.Reverse(sequence)
	}
	return o.raiseChoices(sequence)
}

// indicesOf returns what a name has in brackets. Where a language has no arrays, its numbers stand for indices.
func indicesOf(name string) []string {
	var indices []string
	for _, rest := range strings.Split(name, "[")[1:] {
		index, _, _ := strings.Cut(rest, "]")
		indices = append(indices, index)
	}
	if indices != nil {
		return indices
	}
	return strings.FieldsFunc(name, func(r rune) bool { return !unicode.IsDigit(r) })
}

// byIndex lists the variables with no index, and then those of each index that pick gives, as they are declared.
func (o *Orders) byIndex(pick func(indices []string) string) []int {
	ranks := map[string]int{"": 0}
	rank := make([]int, len(o.vars))
	sequence := make([]int, len(o.vars))
	for i, v := range o.vars {
		sequence[i] = i
		if indices := indicesOf(v.Name); len(indices) > 0 {
			key := pick(indices)
			if _, ranked := ranks[key]; !ranked {
				ranks[key] = len(ranks)
			}
			rank[i] = ranks[key]
		}
	}
	slices.SortStableFunc(sequence, func(a, b int) int { return rank[a] - rank[b] })
	return sequence
}

// raiseChoices moves each choice to just above the first state variable that it is linked
// to. Below a choice a diagram then has the cases of one alternative, and not of all.
func (o *Orders) raiseChoices(sequence []int) []int {
	place := slices.Repeat([]int{len(sequence)}, len(o.network.pulls))
	for i, v := range sequence {
		place[v] = i
	}
	key := make([]int, len(place))
	for _, v := range sequence {
		key[v] = 2*place[v] + 1
		if o.stateVars <= v && v < len(o.vars) {
			key[v] = 2 * o.highestNeighbour(v, place)
		}
	}
	slices.SortStableFunc(sequence, func(a, b int) int { return key[a] - key[b] })
	return sequence
}

// highestNeighbour looks through the vertices that stand for shared conditions.
func (o *Orders) highestNeighbour(v int, place []int) int {
	highest := place[v]
	for _, p := range o.network.pulls[v] {
		highest = min(highest, place[p.to])
		if p.to >= len(o.vars) {
			for _, beyond := range o.network.pulls[p.to] {
				highest = min(highest, place[beyond.to])
			}
		}
	}
	return highest
}

// wideBits is the width from which comparing two separate words takes too many nodes.
const wideBits = 6

// veryWideBits is the width from which even one such comparison does.
const veryWideBits = 12

func (d *dependencies) isVeryWide(v int) bool { return d.vars[v].Type.Bits() >= veryWideBits }

// interleaved returns a function that gives the members of a variable's block.
// Comparing or adding separate words is exponential in their width, while
// interleaving unrelated ones is exponential in their number: it takes the lesser.
func (d *dependencies) interleaved() func(v int) []int {
	classOf := map[int]*[]int{}
	for _, related := range d.arithmetic {
		class := new([]int)
		for _, v := range related {
			other := classOf[v]
			if other == nil {
				other = &[]int{v}
			}
			if other == class {
				continue
			}
			classOf[v] = other
			if len(*other) > len(*class) {
				class, other = other, class
			}
			*class = append(*class, *other...)
			for _, member := range *other {
				classOf[member] = class
			}
		}
	}
	worthwhile := map[*[]int]bool{}
	for v, class := range classOf {
		if len(*class) <= d.vars[v].Type.Bits() {
			worthwhile[class] = true
		}
	}
	return func(v int) []int {
		if class := classOf[v]; worthwhile[class] {
			return slices.Sorted(slices.Values(*class))
		}
		return []int{v}
	}
}
