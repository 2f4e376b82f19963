package ir

// Substitution returns a function that puts a value in place of each variable of an expression.
// Each value must be within its variable's type, and all must come from this Builder.
func (b *Builder) Substitution(valueOf func(*Var) *Expr) func(*Expr) *Expr {
	done := map[*Expr]*Expr{}
	var substitute func(*Expr) *Expr
	substitute = func(e *Expr) *Expr {
		switch {
		case e.IsConst():
			return e
		case done[e] != nil:
		case e.Op == OpVar:
			done[e] = valueOf(e.Var)
		default:
			args := make([]*Expr, len(e.Args))
			for i, arg := range e.Args {
				args[i] = substitute(arg)
			}
			done[e] = b.narrow(b.apply(e.Op, args), e.Lo, e.Hi)
		}
		return done[e]
	}
	return substitute
}

// apply takes the logical and arithmetic operations.
func (b *Builder) apply(op Op, args []*Expr) *Expr {
	switch op {
	case OpNot:
		return b.Not(args[0])
	case OpAnd:
		return b.And(args...)
	case OpOr:
		return b.Or(args...)
	case OpIf:
		return b.If(args[0], args[1], args[2])
	case OpAdd:
		return b.Add(args...)
	}
	return binaryOperations[op](b, args[0], args[1])
}

var binaryOperations = map[Op]func(b *Builder, x, y *Expr) *Expr{
	OpEqual: (*Builder).Equal,
	OpLess:  (*Builder).Less,
	OpSub:   (*Builder).Sub,
	OpMul:   (*Builder).Mul,
	OpDiv:   (*Builder).Div,
	OpMod:   (*Builder).Mod,
}
