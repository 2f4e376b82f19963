package enumerate

import "ctlk/internal/ir"

// code is expressions in a form that is quick to evaluate on a row.
type code struct {
	nodes []node
	args  []int32
}

type operation uint8

// The operations of package ir keep their numbers. ir.OpVar reads a state variable.
const (
	opMatch    operation = 100 + iota // whether the row matches a pattern
	opMismatch                        // whether it does not
	opChoice                          // the choice with the index value
)

type node struct {
	op         operation
	shared     bool // several nodes use it, so its value is worth keeping
	shift      uint8
	first, end int32 // in code.args
	pattern
	value int64 // of a constant, or what to add to a field
}

// A machine evaluates code on one row at a time. A choice is made when it is first
// read, so only the combinations that can matter are ever tried.
type machine struct {
	*code
	row     []uint64
	round   uint64 // changes whenever the code, the row or a choice does
	memo    []memoEntry
	choices []*ir.Var
	chosen  []int64
	isMade  []bool
	made    []int64   // the indices of the choices, in the order that they were read
	pending []pattern // the updates of the alternative that is being taken
	steps   int64
}

type memoEntry struct {
	round uint64
	value int64
}

func newMachine(choices []*ir.Var) machine {
	return machine{choices: choices, chosen: make([]int64, len(choices)), isMade: make([]bool, len(choices))}
}

func (m *machine) load(c *code) {
	m.code = c
	m.round++
	if len(m.memo) < len(c.nodes) {
		m.memo = make([]memoEntry, 2*len(c.nodes))
	}
}

// nextChoices moves on to another combination of the choices that were read, if there is one.
func (m *machine) nextChoices() bool {
	m.round++
	for len(m.made) > 0 {
		last := m.made[len(m.made)-1]
		if m.chosen[last] < m.choices[last].Type.Hi {
			m.chosen[last]++
			return true
		}
		m.isMade[last] = false
		m.made = m.made[:len(m.made)-1]
	}
	return false
}

func (m *machine) choose(index int64) int64 {
	if !m.isMade[index] {
		m.isMade[index], m.chosen[index] = true, m.choices[index].Type.Lo
		m.made = append(m.made, index)
	}
	return m.chosen[index]
}

func (m *machine) holds(index int32) bool {
	if n := &m.nodes[index]; n.op == opMatch || n.op == opMismatch {
		return n.matches(m.row) == (n.op == opMatch)
	}
	return m.value(index) != 0
}

func (m *machine) value(index int32) int64 {
	n := &m.nodes[index]
	switch n.op {
	case opMatch, opMismatch:
		return truth(m.holds(index))
	case operation(ir.OpConst):
		return n.value
	case operation(ir.OpVar):
		return int64(m.row[n.word]&n.mask>>n.shift) + n.value
	case opChoice:
		return m.choose(n.value)
	}
	if !n.shared {
		return m.compute(n)
	}
	entry := &m.memo[index]
	if entry.round != m.round {
		*entry = memoEntry{m.round, m.compute(n)}
	}
	return entry.value
}

func (m *machine) compute(n *node) int64 {
	args := m.args[n.first:n.end]
	m.steps += int64(len(args))
	switch op := ir.Op(n.op); op {
	case ir.OpNot:
		return truth(!m.holds(args[0]))
	case ir.OpAnd, ir.OpOr:
		decisive := op == ir.OpOr
		for i, arg := range args {
			if m.holds(arg) == decisive {
				m.steps -= int64(len(args) - i - 1)
				return truth(decisive)
			}
		}
		return truth(!decisive)
	case ir.OpIf:
		if m.holds(args[0]) {
			return m.value(args[1])
		}
		return m.value(args[2])
	default:
		result := m.value(args[0])
		for _, arg := range args[1:] {
			result = apply(op, result, m.value(arg))
		}
		return result
	}
}

func apply(op ir.Op, x, y int64) int64 {
	switch op {
	case ir.OpEqual:
		return truth(x == y)
	case ir.OpLess:
		return truth(x < y)
	case ir.OpAdd:
		return x + y
	case ir.OpSub:
		return x - y
	case ir.OpMul:
		return x * y
	case ir.OpDiv:
		return ir.FloorDiv(x, y)
	}
	return ir.FloorMod(x, y)
}

func truth(b bool) int64 {
	if b {
		return 1
	}
	return 0
}
