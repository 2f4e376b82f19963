package symbolic

import (
	"ctlk/internal/bdd"
	"ctlk/internal/ir"
	"ctlk/internal/word"
)

// A number is an integer that depends on the state.
type number = word.Word[bdd.Func]

// arithmetic is that of a Manager's diagrams.
type arithmetic struct {
	word.Arithmetic[bdd.Func]
	m       *bdd.Manager
	no, yes bdd.Func
}

func newArithmetic(m *bdd.Manager) arithmetic {
	no, yes := m.Const(false), m.Const(true)
	return arithmetic{word.New(no, yes), m, no, yes}
}

// An encoding gives each variable and choice its bits, least significant first.
// They hold the value less the least one of its type.
type encoding struct {
	arithmetic
	bitsOf     map[*ir.Var][]bdd.Bit
	stateBits  []bdd.Bit
	varOf      map[bdd.Bit]*ir.Var
	choiceOf   map[bdd.Bit]*ir.Var
	choiceBits []bdd.Bit
	numbered   *bdd.Table // the states of an ir.Listing
}

func newEncoding(m *bdd.Manager, blocks [][]*ir.Var) *encoding {
	e := &encoding{arithmetic: newArithmetic(m), bitsOf: map[*ir.Var][]bdd.Bit{}, choiceOf: map[bdd.Bit]*ir.Var{}}
	e.varOf = map[bdd.Bit]*ir.Var{}
	for _, block := range blocks {
		e.addBlock(block)
	}
	return e
}

// addBlock interleaves the bits of some variables, below all others.
func (e *encoding) addBlock(block []*ir.Var) {
	total, widest := 0, 0
	for _, v := range block {
		e.bitsOf[v] = make([]bdd.Bit, v.Type.Bits())
		total, widest = total+v.Type.Bits(), max(widest, v.Type.Bits())
	}
	fresh := e.m.AppendBlock(total)
	for digit := widest - 1; digit >= 0; digit-- {
		for _, v := range block {
			if digit < v.Type.Bits() {
				e.place(v, digit, fresh[0])
				fresh = fresh[1:]
			}
		}
	}
}

func (e *encoding) place(v *ir.Var, digit int, b bdd.Bit) {
	e.bitsOf[v][digit], e.varOf[b] = b, v
	// Evidence reads best with few changes, above all to flags, which often stand for faults.
	switch {
	case v.Type.Kind == ir.Bool:
		e.m.Weigh(b, 12)
	case !v.Internal:
		e.m.Weigh(b, 4)
	}
	if v.Choice {
		e.choiceOf[b], e.choiceBits = v, append(e.choiceBits, b)
	} else {
		e.stateBits = append(e.stateBits, b)
	}
}

// Bits returns the bits of the variables.
func (e *encoding) Bits(vars ...*ir.Var) []bdd.Bit {
	var bits []bdd.Bit
	for _, v := range vars {
		bits = append(bits, e.bitsOf[v]...)
	}
	return bits
}

func funcsOf(bits []bdd.Bit, value func(bdd.Bit) bdd.Func) []bdd.Func {
	fs := make([]bdd.Func, len(bits))
	for i, b := range bits {
		fs[i] = value(b)
	}
	return fs
}

func (e *encoding) current(v *ir.Var) number {
	return number{Bits: funcsOf(e.bitsOf[v], e.m.Current), Base: v.Type.Lo}
}

// Within returns the states in which v is from lo to hi.
func (e *encoding) Within(v *ir.Var, lo, hi int64) bdd.Func { return e.Between(e.current(v), lo, hi) }

// Valid excludes the bit patterns that stand for no value of the variables.
func (e *encoding) Valid(vars ...*ir.Var) bdd.Func {
	var each []bdd.Func
	for _, v := range vars {
		if size := v.Type.Size(); size&(size-1) != 0 {
			each = append(each, e.Within(v, v.Type.Lo, v.Type.Hi))
		}
	}
	return e.m.All(each...)
}

// unchanged is the relation that keeps the bits' values.
func (e *encoding) unchanged(bits []bdd.Bit) bdd.Func {
	return e.m.All(funcsOf(bits, func(b bdd.Bit) bdd.Func { return e.m.Current(b).Iff(e.m.Next(b)) })...)
}

// A Point is one member of a set: the value of every bit, indexed by bdd.Bit.
type Point []bool

// Value returns the value of v at p.
func (e *encoding) Value(p Point, v *ir.Var) int64 {
	value := v.Type.Lo
	for digit, b := range e.bitsOf[v] {
		if p[b] {
			value += 1 << digit
		}
	}
	return value
}
