package ir

import (
	"encoding/binary"
	"math/bits"
	"slices"
)

// A Builder makes expressions. It folds constants and shares equal expressions.
// The zero Builder is ready to use.
type Builder struct {
	consts       map[int64]*Expr
	vars         map[*Var]*Expr
	compounds    map[string]*Expr
	key          []byte
	count, depth uint32
}

// TooDeep reports whether some expression is past MaxChain, so that walking it
// could exhaust the stack. A front end must then refuse the model.
func (b *Builder) TooDeep() bool { return b.depth > MaxChain }

func (b *Builder) add(e Expr) *Expr {
	if b.count == 0 {
		b.consts = map[int64]*Expr{}
		b.vars = map[*Var]*Expr{}
		b.compounds = map[string]*Expr{}
	}
	for _, arg := range e.Args {
		e.depth = max(e.depth, arg.depth+1)
	}
	e.id = b.count
	b.depth = max(b.depth, e.depth)
	b.count++
	return &e
}

// Const returns a constant.
func (b *Builder) Const(value int64) *Expr {
	e := b.consts[value]
	if e == nil {
		e = b.add(Expr{Op: OpConst, Lo: value, Hi: value})
		b.consts[value] = e
	}
	return e
}

// Bool returns the constant 0 or 1.
func (b *Builder) Bool(value bool) *Expr {
	if value {
		return b.Const(1)
	}
	return b.Const(0)
}

// Var returns the value of v before the step.
func (b *Builder) Var(v *Var) *Expr {
	if v.Type.Size() == 1 {
		return b.Const(v.Type.Lo)
	}
	e := b.vars[v]
	if e == nil {
		e = b.add(Expr{Op: OpVar, Var: v, Lo: v.Type.Lo, Hi: v.Type.Hi})
		b.vars[v] = e
	}
	return e
}

func (b *Builder) compound(op Op, lo, hi int64, args ...*Expr) *Expr {
	lo, hi = saturate(lo), saturate(hi)
	if lo == hi {
		return b.Const(lo)
	}
	b.key = append(b.key[:0], byte(op))
	for _, arg := range args {
		b.key = binary.LittleEndian.AppendUint32(b.key, arg.id)
	}
	e := b.compounds[string(b.key)]
	if e == nil {
		e = b.add(Expr{Op: op, Args: append([]*Expr(nil), args...), Lo: lo, Hi: hi})
		b.compounds[string(b.key)] = e
	}
	return e
}

// saturate keeps bounds small enough to add without overflow, and still TooWide.
func saturate(bound int64) int64 { return max(-MaxMagnitude-1, min(bound, MaxMagnitude+1)) }

// Not negates a condition.
func (b *Builder) Not(x *Expr) *Expr {
	if x.Op == OpNot {
		return x.Args[0]
	}
	return b.compound(OpNot, 1-x.Hi, 1-x.Lo, x)
}

// And returns the conjunction of any number of conditions.
func (b *Builder) And(xs ...*Expr) *Expr { return b.junction(OpAnd, 1, xs) }

// Or returns the disjunction of any number of conditions.
func (b *Builder) Or(xs ...*Expr) *Expr { return b.junction(OpOr, 0, xs) }

func (b *Builder) junction(op Op, neutral int64, xs []*Expr) *Expr {
	args := make([]*Expr, 0, len(xs))
	for _, x := range xs {
		switch {
		case x.IsConst() && x.Lo != neutral:
			return x
		case !x.IsConst() && (len(args) == 0 || args[len(args)-1] != x):
			args = append(args, x)
		}
	}
	switch len(args) {
	case 0:
		return b.Const(neutral)
	case 1:
		return args[0]
	}
	return b.compound(op, 0, 1, args...)
}

// Implies returns the condition "if x then y".
func (b *Builder) Implies(x, y *Expr) *Expr { return b.Or(b.Not(x), y) }

// If returns x where the condition holds and y elsewhere.
func (b *Builder) If(condition, x, y *Expr) *Expr {
	switch {
	case condition.IsTrue() || x == y:
		return x
	case condition.IsFalse():
		return y
	case x.IsTrue() && y.IsFalse():
		return condition
	case x.IsFalse() && y.IsTrue():
		return b.Not(condition)
	}
	return b.compound(OpIf, min(x.Lo, y.Lo), max(x.Hi, y.Hi), condition, x, y)
}

// Equal compares two values. On conditions it is "if and only if".
func (b *Builder) Equal(x, y *Expr) *Expr {
	if x.IsConst() || (!y.IsConst() && y.id < x.id) {
		x, y = y, x
	}
	switch {
	case x == y:
		return b.Bool(true)
	case x.Hi < y.Lo || y.Hi < x.Lo:
		return b.Bool(false)
	case x.Lo == 0 && x.Hi == 1 && y.IsTrue():
		return x
	case x.Lo == 0 && x.Hi == 1 && y.IsFalse():
		return b.Not(x)
	}
	return b.compound(OpEqual, 0, 1, x, y)
}

// Xor returns the condition that an odd number of the conditions hold.
func (b *Builder) Xor(xs ...*Expr) *Expr {
	if len(xs) == 1 {
		return xs[0]
	}
	return b.Not(b.Equal(b.Xor(xs[:len(xs)/2]...), b.Xor(xs[len(xs)/2:]...)))
}

// Positions returns the index of each name.
func Positions(names []string) map[string]int {
	positions := make(map[string]int, len(names))
	for i, name := range names {
		positions[name] = i
	}
	return positions
}

// Recode maps x, an index into the names from, to the index of the same name in
// to. The condition says where to has that name.
func (b *Builder) Recode(x *Expr, from, to []string) (recoded, exists *Expr) {
	if slices.Equal(from, to) {
		return x, b.Bool(true)
	}
	return b.Renumber(x, from, Positions(to))
}

// Renumber is like Recode, given the Positions of the other names.
func (b *Builder) Renumber(x *Expr, from []string, to map[string]int) (recoded, exists *Expr) {
	var missing []*Expr
	var values []int64
	for value := x.Lo; value <= x.Hi; value++ {
		if _, has := to[from[value]]; has {
			values = append(values, value)
		} else {
			missing = append(missing, b.Equal(x, b.Const(value)))
		}
	}
	if len(values) == 0 {
		return b.Const(0), b.Bool(false)
	}
	// A search by halves has a depth of log n, where a test of each value in turn has n.
	var search func(values []int64) *Expr
	search = func(values []int64) *Expr {
		half := len(values) / 2
		if half == 0 {
			return b.Const(int64(to[from[values[0]]]))
		}
		return b.If(b.Less(x, b.Const(values[half])), search(values[:half]), search(values[half:]))
	}
	return search(values), b.Not(b.Or(missing...))
}

// Less returns the condition x < y.
func (b *Builder) Less(x, y *Expr) *Expr {
	switch {
	case x.Hi < y.Lo:
		return b.Bool(true)
	case x == y || x.Lo >= y.Hi:
		return b.Bool(false)
	}
	return b.compound(OpLess, 0, 1, x, y)
}

// AtMost returns the condition x <= y.
func (b *Builder) AtMost(x, y *Expr) *Expr { return b.Not(b.Less(y, x)) }

// Within returns the condition lo <= x <= hi.
func (b *Builder) Within(x *Expr, lo, hi int64) *Expr {
	return b.And(b.AtMost(b.Const(lo), x), b.AtMost(x, b.Const(hi)))
}

// Clamp returns the value from lo to hi that is nearest to x.
func (b *Builder) Clamp(x *Expr, lo, hi int64) *Expr {
	return b.Max(b.Min(x, b.Const(hi)), b.Const(lo))
}

// Min returns the lesser of two values.
func (b *Builder) Min(x, y *Expr) *Expr {
	return b.narrow(b.If(b.Less(y, x), y, x), min(x.Lo, y.Lo), min(x.Hi, y.Hi))
}

// Max returns the greater of two values.
func (b *Builder) Max(x, y *Expr) *Expr {
	return b.narrow(b.If(b.Less(x, y), y, x), max(x.Lo, y.Lo), max(x.Hi, y.Hi))
}

// Abs returns the magnitude of x.
func (b *Builder) Abs(x *Expr) *Expr {
	zero := b.Const(0)
	return b.narrow(b.If(b.Less(x, zero), b.Sub(zero, x), x), 0, magnitude(x))
}

// narrow gives e bounds that are known to hold. Those of an If ignore its condition,
// and would let a chain of assignments grow ever wider.
func (b *Builder) narrow(e *Expr, lo, hi int64) *Expr {
	lo, hi = max(e.Lo, lo), min(e.Hi, hi)
	if lo == hi {
		return b.Const(lo)
	}
	e.Lo, e.Hi = lo, hi
	return e
}

// Add returns the sum of any number of values. A sum of conditions counts the true ones.
func (b *Builder) Add(xs ...*Expr) *Expr {
	var lo, hi int64
	args := make([]*Expr, 0, len(xs))
	for _, x := range xs {
		lo, hi = lo+saturate(x.Lo), hi+saturate(x.Hi)
		if lo < -MaxMagnitude || hi > MaxMagnitude {
			return b.compound(OpAdd, -MaxMagnitude-1, MaxMagnitude+1, xs...)
		}
		if !x.IsFalse() {
			args = append(args, x)
		}
	}
	if len(args) == 1 {
		return args[0]
	}
	return b.compound(OpAdd, lo, hi, args...)
}

// Sub returns x - y.
func (b *Builder) Sub(x, y *Expr) *Expr {
	if y.IsFalse() {
		return x
	}
	return b.compound(OpSub, x.Lo-y.Hi, x.Hi-y.Lo, x, y)
}

// Mul returns x * y.
func (b *Builder) Mul(x, y *Expr) *Expr {
	over, product := bits.Mul64(uint64(magnitude(x)), uint64(magnitude(y)))
	if over != 0 || product > MaxMagnitude {
		return b.compound(OpMul, -MaxMagnitude-1, MaxMagnitude+1, x, y)
	}
	p, q, r, s := x.Lo*y.Lo, x.Lo*y.Hi, x.Hi*y.Lo, x.Hi*y.Hi
	return b.compound(OpMul, min(p, q, r, s), max(p, q, r, s), x, y)
}

// Div returns FloorDiv(x, y).
func (b *Builder) Div(x, y *Expr) *Expr {
	if y.IsConst() {
		p, q := FloorDiv(x.Lo, y.Lo), FloorDiv(x.Hi, y.Lo)
		return b.compound(OpDiv, min(p, q), max(p, q), x, y)
	}
	if x.Lo >= 0 && y.Lo >= 0 {
		return b.compound(OpDiv, 0, x.Hi, x, y)
	}
	return b.compound(OpDiv, -magnitude(x), magnitude(x), x, y)
}

// Mod returns FloorMod(x, y).
func (b *Builder) Mod(x, y *Expr) *Expr {
	if x.IsConst() && y.IsConst() {
		return b.Const(FloorMod(x.Lo, y.Lo))
	}
	return b.compound(OpMod, min(0, y.Lo+1), max(0, y.Hi-1), x, y)
}

func magnitude(x *Expr) int64 { return max(-x.Lo, x.Hi) }
