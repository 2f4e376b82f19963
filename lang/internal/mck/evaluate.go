package mck

import (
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
		if e.args[1].isUntil() {
			return c.fail(sc, e.offset, "until takes round brackets: A (f U g) or E (f U g)")
		}
		return c.element(e, c.evaluate(e.args[0], sc), c.evaluate(e.args[1], sc), sc)
	case fieldExpr:
		return c.field(e, nil, sc)
	case callExpr:
		return c.call(e, sc)
	case setExpr, rangeExpr:
		return value{typ: &typ{shape: set, members: c.members(e, sc)}}
	case listExpr:
		return c.list(e, sc)
	case minusExpr:
		return c.integerValue(c.Sub(c.Const(0), c.integer(e.args[0], sc)), e, sc)
	case notExpr:
		return c.boolean(c.Not(c.condition(e.args[0], sc)))
	case ifExpr:
		return c.conditional(e, sc)
	case letExpr:
		inner, ok := c.enterLet(e, sc)
		if !ok {
			return value{}
		}
		return c.evaluate(e.args[0], inner)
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
		c.failf(sc, e.offset, "expected %s, but %v is %s", kindNames[kind], phrase{e, sc.bound}, v.describe())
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
	c.failf(sc, e.offset, "%v depends on the state, but a constant is needed here", phrase{e, sc.bound})
}

func (c *compiler) list(e *expr, sc scope) value {
	items := make([]value, len(e.args))
	for i, arg := range e.args {
		items[i] = c.evaluate(arg, sc)
		if items[i].typ == nil {
			return value{}
		}
	}
	return value{typ: &typ{shape: list, members: items}}
}

// enterLet returns the scope for the body of a let expression.
func (c *compiler) enterLet(e *expr, sc scope) (inner scope, ok bool) {
	for _, equation := range e.binders {
		b := c.argument(equation.name, equation.domain, sc)
		if b == nil {
			return sc, false
		}
		b.outer = sc.bound
		sc.bound = b
	}
	return sc, true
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
		return c.sum(e, sc)
	}
	return c.arithmetic(e, sc)
}

func (c *compiler) sum(e *expr, sc scope) value {
	var added, subtracted []*ir.Expr
	for _, term := range e.args {
		if term.kind == subtractedExpr {
			subtracted = append(subtracted, c.integer(term.args[0], sc))
		} else {
			added = append(added, c.integer(term, sc))
		}
	}
	plus := c.integerValue(c.Add(added...), e, sc)
	minus := c.integerValue(c.Add(subtracted...), e, sc)
	if plus.typ == nil || minus.typ == nil {
		return value{}
	}
	return c.integerValue(c.Sub(plus.expr, minus.expr), e, sc)
}

// arithmetic evaluates a comparison or a product of two integers.
func (c *compiler) arithmetic(e *expr, sc scope) value {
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
	c.forbid(c.Equal(y, c.Const(0)), sc, e.offset, func() string {
		return "this divides by zero" + c.blameConstants(e.args[1], sc)
	})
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

func (c *compiler) conditional(e *expr, sc scope) value {
	test := c.condition(e.args[0], sc)
	outer := c.assumed
	defer c.restore(outer)
	enterBranch := func(taken bool) {
		c.restore(outer)
		c.assume(test, taken)
	}
	enterBranch(true)
	a := c.evaluate(e.args[1], sc)
	enterBranch(false)
	b := c.evaluate(e.args[2], sc)
	switch {
	case a.typ == nil || b.typ == nil:
		return value{}
	case a.typ.shape == scalar:
		return c.scalarConditional(test, a, b, sc, e.args[2].offset)
	}
	t := a.typ
	if t.shape == list {
		t = b.typ
	}
	if t.parts() == 0 {
		return c.fail(sc, e.args[1].offset, "an if expression cannot give "+a.describe())
	}
	otherwise := c.fit(b, t, e.args[2], sc)
	enterBranch(true)
	then := c.fit(a, t, e.args[1], sc)
	if then == nil || otherwise == nil {
		return value{}
	}
	return c.compose(t, c.choose(test, then, otherwise))
}

func (c *compiler) scalarConditional(test *ir.Expr, a, b value, sc scope, offset int) value {
	t := a.typ
	if t.is(ir.Enum) && b.typ.is(ir.Enum) {
		t = t.union(b.typ)
	}
	other, _, ok := c.convert(b, t, sc, offset)
	if !ok {
		return value{}
	}
	return value{typ: t, expr: c.If(test, a.expr, other)}
}
