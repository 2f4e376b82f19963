package word

import "ctlk/internal/ir"

// An Operand translates the argument of an expression. The Base of its result is e.Lo.
type Operand[B Bit[B]] func(e *ir.Expr) Word[B]

// Compare translates ir.OpEqual and ir.OpLess.
func (a Arithmetic[B]) Compare(e *ir.Expr, operand Operand[B]) B {
	x, y := e.Args[0], e.Args[1]
	base := min(x.Lo, y.Lo)
	width := Width(max(x.Hi, y.Hi) - base)
	xDigits, yDigits := a.Relative(operand(x), base, width), a.Relative(operand(y), base, width)
	if e.Op == ir.OpLess {
		return a.Less(xDigits, yDigits)
	}
	return a.Equal(xDigits, yDigits)
}

// Compute translates the operations from ir.OpAdd to ir.OpMod. The result is right modulo 2 to the width of e.
func (a Arithmetic[B]) Compute(e *ir.Expr, operand Operand[B]) Word[B] {
	width := Width(e.Hi - e.Lo)
	if e.Op == ir.OpAdd {
		return a.sum(e.Args, width, operand)
	}
	x, y := operand(e.Args[0]), operand(e.Args[1])
	switch e.Op {
	case ir.OpSub:
		return Word[B]{a.subtract(x.Bits, y.Bits, width), x.Base - y.Base}
	case ir.OpMul:
		return Word[B]{Bits: a.multiply(a.Relative(x, 0, width), a.Relative(y, 0, width), width)}
	}
	signed := Width(max(-e.Args[0].Lo, e.Args[0].Hi, -e.Args[1].Lo, e.Args[1].Hi)) + 2
	quotient, remainder := a.divide(a.Relative(x, 0, signed), a.Relative(y, 0, signed))
	if e.Op == ir.OpMod {
		return Word[B]{Bits: remainder}
	}
	return Word[B]{Bits: quotient}
}

// sum adds in a balanced tree, which keeps a count of many conditions cheap.
func (a Arithmetic[B]) sum(terms []*ir.Expr, width int, operand Operand[B]) Word[B] {
	if len(terms) == 1 {
		return operand(terms[0])
	}
	x, y := a.sum(terms[:len(terms)/2], width, operand), a.sum(terms[len(terms)/2:], width, operand)
	return Word[B]{a.add(x.Bits, y.Bits, a.no, min(width, max(len(x.Bits), len(y.Bits))+1)), x.Base + y.Base}
}

// Fits is the condition that an update's value is within its variable's type.
func (a Arithmetic[B]) Fits(u ir.Update, operand Operand[B]) B {
	if typ := u.Var.Type; u.Value.Lo < typ.Lo || typ.Hi < u.Value.Hi {
		return a.Between(operand(u.Value), typ.Lo, typ.Hi)
	}
	return a.yes
}
