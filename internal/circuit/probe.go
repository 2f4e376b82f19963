package circuit

// A Probe finds the lanes in which some inputs make no difference to a Program's outputs,
// given only the others. It errs towards saying that they do.
type Probe struct {
	low  *Machine // has where each gate is true whatever the unknown inputs are
	high []Lanes  // where it may be true
	live []Lanes  // where a path of unknown gates leads from it to an output
}

// NewProbe returns a Probe for p.
func (p *Program) NewProbe() *Probe {
	m := p.NewMachine()
	return &Probe{m, make([]Lanes, len(m.values)), make([]Lanes, len(m.values))}
}

// Run takes a row of the first words of the inputs for each lane that is used. The other inputs are unknown.
func (p *Probe) Run(words int, rows []uint64) {
	p.low.Load(0, words, rows)
	copy(p.high, p.low.values[:1+64*words])
	for input := 1 + 64*words; input <= p.low.inputs; input++ {
		p.high[input] = Lanes{}.not()
	}
	p.bound()
	p.trace()
}

func (p *Probe) bound() {
	m, low, high, start := p.low, p.low.values, p.high, int32(0)
	for i, g := range m.gates {
		at, plain, negated := 1+m.inputs+i, m.operands[start:g.middle], m.operands[g.middle:g.end]
		if g.isXor {
			x, y := plain[0], plain[1]
			unknown, value := p.unknown(x).or(p.unknown(y)), low[x].xor(low[y])
			low[at], high[at] = value.and(unknown.not()), value.or(unknown)
		} else {
			conjoin(&low[at], low, plain, high, negated)
			conjoin(&high[at], high, plain, low, negated)
		}
		start = g.end
	}
}

func (p *Probe) unknown(gate int32) Lanes { return p.low.values[gate].xor(p.high[gate]) }

func (p *Probe) trace() {
	m := p.low
	clear(p.live)
	for _, l := range m.outputs {
		p.live[l.gate()] = Lanes{}.not()
	}
	for i := len(m.gates) - 1; i >= 0; i-- {
		at, start := int32(1+m.inputs+i), int32(0)
		if i > 0 {
			start = m.gates[i-1].end
		}
		if live := p.live[at].and(p.unknown(at)); live != (Lanes{}) {
			for _, operand := range m.operands[start:m.gates[i].end] {
				p.live[operand] = p.live[operand].or(live)
			}
		}
	}
}

// Matters returns the lanes in which the outputs may depend on any of some unknown inputs, from a place on.
func (p *Probe) Matters(place, count int) (lanes Lanes) {
	for _, live := range p.live[1+place:][:count] {
		lanes = lanes.or(live)
	}
	return lanes
}
