package circuit

// Cofactors gives what is left of one wire when some inputs are fixed, for one set of values after another.
type Cofactors struct {
	wire   Wire
	cone   []int32   // the gates of the wire that depend on the fixed inputs, operands first
	values []literal // what each gate has become
}

// Cofactors prepares to fix the inputs that pass a test.
func (w Wire) Cofactors(fixed func(place int) bool) *Cofactors {
	c := w.circuit
	f := &Cofactors{wire: w, values: make([]literal, w.literal.gate()+1)}
	depends := make([]bool, len(f.values))
	for _, index := range c.cone([]Wire{w}) {
		depends[index] = c.gates[index].kind == input && index > 0 && fixed(int(index-1))
		for _, arg := range c.argsOf(index) {
			depends[index] = depends[index] || depends[arg.gate()]
		}
		if depends[index] {
			f.cone = append(f.cone, index)
		}
		f.values[index] = literal(index) << 1
	}
	return f
}

// Given returns the wire with the fixed inputs at some values.
func (f *Cofactors) Given(value func(place int) bool) Wire {
	c := f.wire.circuit
	for _, index := range f.cone {
		switch args := c.argsOf(index); c.gates[index].kind {
		case input:
			f.values[index] = c.Const(value(int(index - 1))).literal
		case xor:
			f.values[index] = c.xor(f.of(args[0]), f.of(args[1]))
		default:
			f.values[index] = f.conjunction(args)
		}
	}
	c.steps += int64(len(f.cone)) / 8
	return Wire{c, f.of(f.wire.literal)}
}

func (f *Cofactors) of(l literal) literal { return f.values[l.gate()] ^ l&1 }

func (f *Cofactors) conjunction(args []literal) literal {
	c := f.wire.circuit
	base := len(c.stack)
	for _, arg := range args {
		switch value := f.of(arg); value {
		case no:
			c.stack = c.stack[:base]
			return no
		case yes:
		default:
			c.stack = append(c.stack, value)
		}
	}
	return c.popAnd(base)
}
