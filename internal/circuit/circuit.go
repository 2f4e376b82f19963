// Package circuit evaluates expressions on many states at once.
//
// Expressions go in and become gates. A Machine then runs the gates with one state
// in each bit of a few words, so that an instruction serves 64 states.
package circuit

import "slices"

// A literal is a gate's index, shifted left, plus one if it is negated. Gate 0 is never true.
type literal int32

const (
	no  literal = 0
	yes literal = 1
)

func (l literal) gate() int32 { return int32(l >> 1) }

type kind uint8

const (
	input kind = iota
	and
	xor
)

type gate struct {
	kind       kind
	first, end int32 // in Circuit.args; they are sorted, and come before the gate
}

// A Circuit is gates over some inputs. It folds constants and shares equal gates.
type Circuit struct {
	inputs int
	gates  []gate
	args   []literal
	slots  []int32 // an open-addressed table of the gates
	stack  []literal
	counts []int32 // of each literal; all 0 between uses
	steps  int64
}

// New returns a Circuit whose inputs are the bits of some words.
func New(words int) *Circuit {
	const initialSlots = 1 << 10
	return &Circuit{inputs: 64 * words, gates: make([]gate, 1+64*words), slots: make([]int32, initialSlots)}
}

// Steps counts the operands of all the gates that were asked for. It measures cost in the way time does.
func (c *Circuit) Steps() int64 { return c.steps }

// A Wire is a Boolean function of the inputs.
type Wire struct {
	circuit *Circuit
	literal literal
}

// Const returns the wire that is always value.
func (c *Circuit) Const(value bool) Wire {
	if value {
		return Wire{c, yes}
	}
	return Wire{c, no}
}

// Input returns a bit of the inputs, counting from the least significant one of the first word.
func (c *Circuit) Input(place int) Wire { return Wire{c, literal(1+place) << 1} }

// IsFalse reports whether w is plainly never true.
func (w Wire) IsFalse() bool { return w.literal == no }

// IsTrue reports whether w is plainly always true.
func (w Wire) IsTrue() bool { return w.literal == yes }

// Not returns ¬w.
func (w Wire) Not() Wire { return Wire{w.circuit, w.literal ^ 1} }

// And returns w ∧ v.
func (w Wire) And(v Wire) Wire { return w.circuit.All(w, v) }

// Or returns w ∨ v.
func (w Wire) Or(v Wire) Wire { return w.Not().Without(v).Not() }

// Without returns w ∧ ¬v.
func (w Wire) Without(v Wire) Wire { return w.And(v.Not()) }

// Xor returns w ≠ v.
func (w Wire) Xor(v Wire) Wire { return Wire{w.circuit, w.circuit.xor(w.literal, v.literal)} }

// Iff returns w = v.
func (w Wire) Iff(v Wire) Wire { return w.Xor(v).Not() }

// Ite returns then where w is true and otherwise elsewhere.
func (w Wire) Ite(then, otherwise Wire) Wire {
	if then == otherwise {
		return then
	}
	return w.And(then).Or(otherwise.Without(w))
}

// All returns the conjunction of the wires.
func (c *Circuit) All(wires ...Wire) Wire {
	base := len(c.stack)
	for _, w := range wires {
		c.stack = append(c.stack, w.literal)
	}
	return Wire{c, c.popAnd(base)}
}

// popAnd takes the stack from base on, and returns its conjunction.
func (c *Circuit) popAnd(base int) literal {
	args := c.stack[base:]
	c.stack = c.stack[:base]
	c.steps += int64(len(args))
	slices.Sort(args)
	kept, last := args[:0], yes
	for _, arg := range args {
		switch {
		case arg == no || arg == last^1:
			return no
		case arg != last:
			kept, last = append(kept, arg), arg
		}
	}
	if len(kept) < 2 {
		return last
	}
	return c.gate(and, kept)
}

func (c *Circuit) xor(x, y literal) literal {
	c.steps += 2
	parity := (x ^ y) & 1
	x, y = min(x, y)&^1, max(x, y)&^1
	switch x {
	case y:
		return parity
	case no:
		return y ^ parity
	}
	return c.gate(xor, []literal{x, y}) ^ parity
}

func (c *Circuit) argsOf(index int32) []literal {
	return c.args[c.gates[index].first:c.gates[index].end]
}

// gate finds or makes one.
func (c *Circuit) gate(k kind, args []literal) literal {
	slot := c.slotFor(k, args)
	if *slot != 0 {
		return literal(*slot) << 1
	}
	index := int32(len(c.gates))
	c.gates = append(c.gates, gate{k, int32(len(c.args)), int32(len(c.args) + len(args))})
	c.args = append(c.args, args...)
	*slot = index
	if 2*(len(c.gates)-c.inputs) > len(c.slots) {
		c.grow()
	}
	return literal(index) << 1
}

func (c *Circuit) slotFor(k kind, args []literal) *int32 {
	hash := uint64(k)
	for _, arg := range args {
		hash = (hash ^ hash>>32 ^ uint64(arg)) * 0x9e3779b97f4a7c15
	}
	for i := int(hash >> 33); ; i++ {
		slot := &c.slots[i&(len(c.slots)-1)]
		if *slot == 0 || c.gates[*slot].kind == k && slices.Equal(c.argsOf(*slot), args) {
			return slot
		}
	}
}

func (c *Circuit) grow() {
	c.slots = make([]int32, 4*len(c.slots))
	for index := int32(1 + c.inputs); int(index) < len(c.gates); index++ {
		*c.slotFor(c.gates[index].kind, c.argsOf(index)) = index
	}
}
