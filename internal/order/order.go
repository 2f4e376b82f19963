// Package order derives a variable order for decision diagrams from the
// structure of a System. Names and the sequence of declarations only break ties.
//
// A diagram is small when little information crosses any cut of the order. So
// the package draws a graph of which variables influence which, lists it along a
// tree of small separators, then shortens its links as if they were springs.
package order

import (
	"slices"

	"ctlk/internal/ir"
)

// Blocks returns the state variables and choices from the top of the order down.
// The variables of one block should have their bits interleaved.
func Blocks(system *ir.System, events []*ir.Event) [][]*ir.Var {
	d := newDependencies(system, events)
	blockOf := d.interleaved()
	var blocks [][]*ir.Var
	placed := make([]bool, len(d.vars))
	n := newNetwork(d.graph)
	sequence := eliminationTree(d.graph).preorder()
	// Saturation is fastest with what events share at the bottom. A synchronous
	// step, a choice or a counter that selects who moves is best at the top.
	interleaved := len(events) > 1 || len(events[0].Parts) == 1
	if interleaved {
		slices.Reverse(sequence)
	}
	sequence = n.placeHubs(n.improve(sequence), func(v int) bool {
		const counterBits = 4
		return !interleaved || v < len(d.vars) && (d.vars[v].Choice || d.vars[v].Type.Bits() >= counterBits)
	})
	for _, v := range sequence {
		if v >= len(d.vars) || placed[v] {
			continue
		}
		var block []*ir.Var
		for _, member := range blockOf(v) {
			placed[member] = true
			block = append(block, d.vars[member])
		}
		blocks = append(blocks, block)
	}
	return blocks
}

// wideBits is the width from which comparing two separate words takes too many nodes.
const wideBits = 6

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
			if classOf[v] = other; len(*other) > len(*class) {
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
