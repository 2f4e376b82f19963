package ir

// An Op is the operation of an Expr.
type Op uint8

const (
	OpConst Op = iota // the value is Lo
	OpVar
	OpNot
	OpAnd // two or more arguments
	OpOr  // two or more arguments
	OpIf  // condition, then, else
	OpEqual
	OpLess
	OpAdd // two or more arguments
	OpSub
	OpMul
	OpDiv // rounds down; dividing by 0 gives 0
	OpMod // has the sign of the divisor; dividing by 0 gives 0
	// OpLookup is Expr.Lookup of the number of a listed state, which is its one argument.
	OpLookup
	OpExists // Args[0] holds for some values of the choices Args[1:], each an OpVar

	// These are conditions on steps, and are never inside another expression.

	OpByEvent // a step of System.Events[i] meets it where Args[i], over the state and the choices, holds
	OpEdge    // Expr.Lookup of the number of a listed edge
)

// An Expr is an exact integer expression; conditions have the values 0 and 1.
// Expressions come from a Builder, which makes equal ones the same pointer, so
// a walk over them must remember where it has been.
type Expr struct {
	Op        Op
	Args      []*Expr
	Var       *Var
	Lookup    func(number int32) int64
	Lo, Hi    int64 // bounds on the value
	id, depth uint32
}

// IsConst reports whether e has only one value, which is then e.Lo.
func (e *Expr) IsConst() bool { return e.Op == OpConst }

// IsTrue reports whether e is the constant 1.
func (e *Expr) IsTrue() bool { return e.Op == OpConst && e.Lo == 1 }

// IsFalse reports whether e is the constant 0.
func (e *Expr) IsFalse() bool { return e.Op == OpConst && e.Lo == 0 }

// TooWide reports whether e may pass MaxMagnitude. A front end must refuse such
// an expression, because its bounds are no longer exact.
func (e *Expr) TooWide() bool { return e.Lo < -MaxMagnitude || e.Hi > MaxMagnitude }

// Conjuncts returns expressions whose conjunction is e, none of them a conjunction.
func (e *Expr) Conjuncts() []*Expr {
	var found []*Expr
	seen := map[*Expr]bool{}
	var visit func(*Expr)
	visit = func(e *Expr) {
		if seen[e] || e.IsTrue() {
			return
		}
		seen[e] = true
		if e.Op != OpAnd {
			found = append(found, e)
			return
		}
		for _, arg := range e.Args {
			visit(arg)
		}
	}
	visit(e)
	return found
}

// VarsIn returns the variables that the expressions mention, each once.
func VarsIn(exprs ...*Expr) (vars []*Var) {
	seen := map[*Expr]bool{}
	var visit func([]*Expr)
	visit = func(exprs []*Expr) {
		for _, e := range exprs {
			if seen[e] {
				continue
			}
			seen[e] = true
			if e.Op == OpVar {
				vars = append(vars, e.Var)
			}
			visit(e.Args)
		}
	}
	visit(exprs)
	return vars
}

// FloorDiv is the meaning of OpDiv.
func FloorDiv(a, b int64) int64 {
	if b == 0 {
		return 0
	}
	return (a - FloorMod(a, b)) / b
}

// FloorMod is the meaning of OpMod.
func FloorMod(a, b int64) int64 {
	if b == 0 {
		return 0
	}
	r := a % b
	if r != 0 && (r < 0) != (b < 0) {
		r += b
	}
	return r
}
