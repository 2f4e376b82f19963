package circuit

import "slices"

// A Program is the gates that some outputs need. Several Machines may share it.
type Program struct {
	inputs   int
	isRead   []bool // of each input
	gates    []instruction
	operands []int32
	outputs  []literal
}

// An instruction has the operands from the end of the one before. Those from middle on are negated.
type instruction struct {
	middle, end int32
	isXor       bool
}

// cone returns the gates that the wires depend on, operands first.
func (c *Circuit) cone(wires []Wire) (gates []int32) {
	needed := make([]bool, len(c.gates))
	for _, w := range wires {
		needed[w.literal.gate()] = true
	}
	for index := int32(len(c.gates) - 1); index > 0; index-- {
		if needed[index] {
			for _, arg := range c.argsOf(index) {
				needed[arg.gate()] = true
			}
		}
	}
	for index, is := range needed {
		if is {
			gates = append(gates, int32(index))
		}
	}
	c.steps += int64(len(c.gates)) / 32
	return gates
}

// Compile returns the Program with these outputs.
func (c *Circuit) Compile(outputs []Wire) *Program {
	p := &Program{inputs: c.inputs, isRead: make([]bool, c.inputs)}
	places := make([]int32, len(c.gates))
	for _, index := range c.cone(outputs) {
		places[index] = index
		if c.gates[index].kind == input {
			if index > 0 {
				p.isRead[index-1] = true
			}
			continue
		}
		var ends [2]int32
		for negated := range literal(2) {
			for _, arg := range c.argsOf(index) {
				if arg&1 == negated {
					p.operands = append(p.operands, places[arg.gate()])
				}
			}
			ends[negated] = int32(len(p.operands))
		}
		places[index] = int32(1 + p.inputs + len(p.gates))
		p.gates = append(p.gates, instruction{ends[0], ends[1], c.gates[index].kind == xor})
	}
	for _, w := range outputs {
		p.outputs = append(p.outputs, literal(places[w.literal.gate()])<<1|w.literal&1)
	}
	return p
}

// Size is the number of gates and of their operands.
func (p *Program) Size() int { return len(p.gates) + len(p.operands) }

// Reads reports whether the outputs may depend on any of some inputs, from a place on.
func (p *Program) Reads(place, count int) bool {
	return slices.Contains(p.isRead[place:][:count], true)
}

// A Machine runs a Program. It belongs to one goroutine at a time.
type Machine struct {
	*Program
	values []Lanes
}

// NewMachine returns a Machine whose inputs are all false.
func (p *Program) NewMachine() *Machine {
	return &Machine{p, make([]Lanes, 1+p.inputs+len(p.gates))}
}

// Load sets some words of the inputs, from a first one on. It takes a row of them for each lane that is used.
func (m *Machine) Load(first, words int, rows []uint64) {
	for word := range words {
		inputs := m.values[1+64*(first+word):][:64]
		for group, rest := 0, rows; len(rest) > 0; group++ {
			var block [64]uint64
			for i := 0; i < 64 && len(rest) > 0; i++ {
				block[i], rest = rest[word], rest[words:]
			}
			transpose(&block)
			for bit := range inputs {
				inputs[bit][group] = block[bit]
			}
		}
	}
}

// Store gives each lane that is used a row of the first outputs.
func (m *Machine) Store(words int, rows []uint64) {
	for word := range words {
		outputs := m.outputs[64*word:][:64]
		for group, rest := 0, rows; len(rest) > 0; group++ {
			var block [64]uint64
			for bit, l := range outputs {
				block[bit] = m.values[l.gate()][group] ^ -uint64(l&1)
			}
			transpose(&block)
			for i := 0; i < 64 && len(rest) > 0; i++ {
				rest[word], rest = block[i], rest[words:]
			}
		}
	}
}

// Output returns the values of an output. Those of the lanes that are not used mean nothing.
func (m *Machine) Output(index int) Lanes {
	l := m.outputs[index]
	v, flip := &m.values[l.gate()], -uint64(l&1)
	return Lanes{v[0] ^ flip, v[1] ^ flip, v[2] ^ flip, v[3] ^ flip}
}

// Run evaluates all gates.
func (m *Machine) Run() {
	values, operands, start := m.values, m.operands, int32(0)
	results := values[1+m.inputs:]
	for i, g := range m.gates {
		if g.isXor {
			results[i] = values[operands[start]].xor(values[operands[start+1]])
		} else {
			conjoin(&results[i], values, operands[start:g.middle], values, operands[g.middle:g.end])
		}
		start = g.end
	}
}
