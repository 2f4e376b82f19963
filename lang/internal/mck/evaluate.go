package mck

import (
	"fmt"
	"slices"
	"strconv"

	"ctlk/internal/ir"
)

// evaluate gives the meaning of an expression without modal operators.
func (c *compiler) evaluate(e *expr, sc scope) value {
	c.spendAt(1, sc, e.offset)
	c.descend(e, sc)
	defer c.ascend()
	switch e.kind {
	case nameExpr:
		return c.name(e, sc)
	case numberExpr:
		n, err := strconv.ParseInt(e.text, 10, 64)
		if err != nil {
			n = ir.MaxMagnitude + 1
		}
		return c.integerValue(c.Const(n), e, sc)
	case parenExpr:
		return c.evaluate(e.args[0], sc)
	case indexExpr:
		if e.args[1].isInfix("U") {
			return c.fail(sc, e.offset, "until takes round brackets: A (f U g) or E (f U g)")
		}
		return c.element(e, c.evaluate(e.args[0], sc), c.evaluate(e.args[1], sc), sc)
	case fieldExpr:
		return c.field(e, nil, sc)
	case callExpr:
		return c.call(e, sc)
	case setExpr, rangeExpr:
		return value{typ: &typ{shape: set, members: c.members(e, sc)}}
	case minusExpr:
		return c.integerValue(c.Sub(c.Const(0), c.integer(e.args[0], sc)), e, sc)
	case notExpr:
		return c.boolean(c.Not(c.condition(e.args[0], sc)))
	case ifExpr:
		return c.conditional(e, sc)
	case quantifierExpr:
		return c.quantified(e, sc)
	}
	if e.isModal() {
		return c.modalCondition(e, sc)
	}
	return c.infix(e, sc)
}

var kindNames = map[ir.Kind]string{ir.Bool: "a condition", ir.Int: "an integer"}

// require reports an error unless v, the value of e, is of a kind.
func (c *compiler) require(v value, kind ir.Kind, e *expr, sc scope) *ir.Expr {
	if v.typ.is(kind) {
		return v.expr
	}
	if v.typ != nil {
		c.fail(sc, e.offset, fmt.Sprintf("expected %s, but %v is %s", kindNames[kind], phrase{e, sc.bound}, v.describe()))
	}
	return c.Const(1)
}

func (c *compiler) condition(e *expr, sc scope) *ir.Expr {
	return c.noteGuardPart(e, sc, c.require(c.evaluate(e, sc), ir.Bool, e, sc))
}

func (c *compiler) integer(e *expr, sc scope) *ir.Expr {
	return c.require(c.evaluate(e, sc), ir.Int, e, sc)
}

func (c *compiler) integerValue(result *ir.Expr, e *expr, sc scope) value {
	if result.TooWide() {
		return c.fail(sc, e.offset, "this may be beyond 2^60, which is the limit for integers")
	}
	return value{typ: intType, expr: result}
}

func (c *compiler) integerConstant(e *expr, sc scope) (n int64, ok bool) {
	failures := c.failures
	result := c.integer(e, sc)
	if !result.IsConst() {
		c.failVarying(e, sc)
	}
	return result.Lo, c.failures == failures
}

func (c *compiler) failVarying(e *expr, sc scope) {
	c.fail(sc, e.offset, fmt.Sprintf("%v depends on the state, but a constant is needed here", phrase{e, sc.bound}))
}

func (c *compiler) infix(e *expr, sc scope) value {
	switch e.text {
	case `/\`, `\/`, "=>":
		return c.boolean(c.junction(e, sc))
	case "xor", "<=>":
		var conditions []*ir.Expr
		for _, arg := range e.args {
			conditions = append(conditions, c.condition(arg, sc))
		}
		return c.boolean(c.Equal(c.Xor(conditions...), c.Bool(e.text == "xor")))
	case "==", "/=":
		same := c.equal(c.evaluate(e.args[0], sc), c.evaluate(e.args[1], sc), sc, e.args[1].offset)
		return c.boolean(c.Equal(same, c.Bool(e.text == "==")))
	case "in":
		return c.boolean(c.membership(c.evaluate(e.args[0], sc), e.args[1], sc))
	case "+":
		var added, subtracted []*ir.Expr
		for _, term := range e.args {
			if term.kind == subtractedExpr {
				subtracted = append(subtracted, c.integer(term.args[0], sc))
			} else {
				added = append(added, c.integer(term, sc))
			}
		}
		if plus, minus := c.integerValue(c.Add(added...), e, sc), c.integerValue(c.Add(subtracted...), e, sc); plus.typ != nil && minus.typ != nil {
			return c.integerValue(c.Sub(plus.expr, minus.expr), e, sc)
		}
		return value{}
	}
	left := c.evaluate(e.args[0], sc)
	if left.typ.is(ir.Enum) && infixLevels[e.text] == comparisonLevel {
		return c.fail(sc, e.offset, "the values of an enumeration have no order; list them with in {...}")
	}
	x, y := c.require(left, ir.Int, e.args[0], sc), c.integer(e.args[1], sc)
	switch e.text {
	case "<":
		return c.boolean(c.Less(x, y))
	case "<=":
		return c.boolean(c.AtMost(x, y))
	case ">":
		return c.boolean(c.Less(y, x))
	case ">=":
		return c.boolean(c.AtMost(y, x))
	case "*":
		return c.integerValue(c.Mul(x, y), e, sc)
	}
	c.forbid(c.Equal(y, c.Const(0)), sc, e.offset, func() string { return "this divides by zero" + c.blameConstants(e.args[1], sc) })
	if e.text == "div" {
		return c.integerValue(c.Div(x, y), e, sc)
	}
	return c.integerValue(c.Mod(x, y), e, sc)
}

// junction evaluates each operand assuming that those before it leave the
// result open, so that i < 3 /\ a[i] is not out of range.
func (c *compiler) junction(e *expr, sc scope) *ir.Expr {
	defer c.restore(c.assumed)
	conditions := make([]*ir.Expr, len(e.args))
	for i, arg := range e.args {
		conditions[i] = c.condition(arg, sc)
		c.assume(conditions[i], e.text != `\/`)
	}
	return c.connect(e.text, conditions)
}

func (c *compiler) connect(operator string, conditions []*ir.Expr) *ir.Expr {
	switch operator {
	case `/\`, "Forall":
		return c.And(conditions...)
	case "=>":
		return c.Implies(conditions[0], conditions[1])
	case "<=>":
		return c.Equal(conditions[0], conditions[1])
	}
	return c.Or(conditions...)
}

func (c *compiler) quantified(e *expr, sc scope) value {
	var conditions []*ir.Expr
	c.instances(e.binders, sc, func(inner scope) { conditions = append(conditions, c.condition(e.args[0], inner)) })
	if e.text == "Count" {
		return value{typ: intType, expr: c.Add(conditions...)}
	}
	return c.boolean(c.connect(e.text, conditions))
}

func (c *compiler) conditional(e *expr, sc scope) value {
	test := c.condition(e.args[0], sc)
	branch := func(arg *expr, taken bool) value {
		defer c.restore(c.assumed)
		c.assume(test, taken)
		return c.evaluate(arg, sc)
	}
	a, b := branch(e.args[1], true), branch(e.args[2], false)
	switch {
	case a.typ == nil || b.typ == nil:
		return value{}
	case a.typ.shape != scalar:
		return c.fail(sc, e.args[1].offset, "an if expression cannot give "+a.describe())
	case a.typ.is(ir.Enum) && b.typ.is(ir.Enum):
		names := slices.Clone(a.typ.scalar.Names)
		for _, name := range b.typ.scalar.Names {
			if !slices.Contains(names, name) {
				names = append(names, name)
			}
		}
		a.typ = enumeration(names, a.typ.literal && b.typ.literal)
	}
	other, _, ok := c.convert(b, a.typ, sc, e.args[2].offset)
	if !ok {
		return value{}
	}
	return value{typ: a.typ, expr: c.If(test, a.expr, other)}
}

func (c *compiler) call(e *expr, sc scope) value {
	if receiver, args := e.method("read"); receiver != nil && len(args) == 0 {
		return c.evaluate(receiver, sc)
	}
	if e.args[0].kind == fieldExpr {
		return c.field(e.args[0], e.args[1:], sc)
	}
	name, args := e.callee()
	switch {
	case name == nil:
		return c.fail(sc, e.offset, "only a define can take arguments")
	case c.lookup(name.text, sc) != nil:
		return c.symbolValue(c.lookup(name.text, sc), name, args, sc)
	case name.text == "Subsets":
		return c.subsets(e, args, sc)
	case name.text == "K":
		return c.fail(sc, e.offset, "unknown name K; write Knows A f")
	case c.name(name, sc).typ != nil:
		return c.fail(sc, e.offset, name.text+" takes no arguments")
	}
	return value{}
}
