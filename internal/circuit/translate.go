package circuit

import (
	"ctlk/internal/ir"
	"ctlk/internal/word"
)

// A Translator turns expressions into wires.
type Translator struct {
	*Circuit
	arithmetic word.Arithmetic[Wire]
	place      func(*ir.Var) int
	conditions map[*ir.Expr]literal
	words      map[*ir.Expr]word.Word[Wire]
	failed     bool
}

// Failed reports whether some expression had an operation that no circuit does. The wires are then of no use.
func (t *Translator) Failed() bool { return t.failed }

// Translator takes the input at which each variable begins. Its bits hold its value less the least one of its type.
func (c *Circuit) Translator(place func(*ir.Var) int) *Translator {
	return &Translator{
		Circuit: c, arithmetic: word.New(c.Const(false), c.Const(true)), place: place,
		conditions: map[*ir.Expr]literal{}, words: map[*ir.Expr]word.Word[Wire]{},
	}
}

// Condition translates an expression whose values are 0 and 1.
func (t *Translator) Condition(e *ir.Expr) Wire {
	switch e.Op {
	case ir.OpConst:
		return t.Const(e.IsTrue())
	case ir.OpNot:
		return t.Condition(e.Args[0]).Not()
	}
	if known, ok := t.conditions[e]; ok {
		return Wire{t.Circuit, known}
	}
	var w Wire
	switch e.Op {
	case ir.OpAnd:
		base := len(t.stack)
		for _, arg := range e.Args {
			operand := t.Condition(arg)
			t.stack = append(t.stack, operand.literal)
		}
		w = Wire{t.Circuit, t.popAnd(base)}
	case ir.OpOr:
		operands := make([]Wire, len(e.Args))
		for i, arg := range e.Args {
			operands[i] = t.Condition(arg)
		}
		w = t.Any(operands...)
	case ir.OpEqual, ir.OpLess:
		w = t.arithmetic.Compare(e, t.word)
	default:
		w = t.arithmetic.Relative(t.word(e), 0, 1)[0]
	}
	t.conditions[e] = w.literal
	return w
}

// Update returns the bits that an update gives its variable, and the condition that its value is within the type.
func (t *Translator) Update(u ir.Update) (bits []Wire, fits Wire) {
	return t.arithmetic.Relative(t.word(u.Value), u.Var.Type.Lo, u.Var.Type.Bits()), t.arithmetic.Fits(u, t.word)
}

// word translates any expression. The base of the result is e.Lo.
func (t *Translator) word(e *ir.Expr) word.Word[Wire] {
	if e.IsConst() {
		return word.Word[Wire]{Base: e.Lo}
	}
	w, known := t.words[e]
	if known {
		return w
	}
	a, width := t.arithmetic, word.Width(e.Hi-e.Lo)
	switch e.Op {
	case ir.OpVar:
		w.Base = e.Var.Type.Lo
		for digit := range e.Var.Type.Bits() {
			w.Bits = append(w.Bits, t.Input(t.place(e.Var)+digit))
		}
	case ir.OpIf:
		then, otherwise := a.Relative(t.word(e.Args[1]), e.Lo, width), a.Relative(t.word(e.Args[2]), e.Lo, width)
		w.Bits, w.Base = a.Choose(t.Condition(e.Args[0]), then, otherwise), e.Lo
	case ir.OpAdd, ir.OpSub, ir.OpMul, ir.OpDiv, ir.OpMod:
		w = a.Compute(e, t.word)
	case ir.OpNot, ir.OpAnd, ir.OpOr, ir.OpEqual, ir.OpLess:
		w.Bits = []Wire{t.Condition(e)}
	default:
		t.failed = true
	}
	w.Bits, w.Base = a.Relative(w, e.Lo, width), e.Lo
	t.words[e] = w
	return w
}
