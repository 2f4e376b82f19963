package mck

import (
	"ctlk/internal/ir"
)

// arities has the functions that are built in. Only a define hides one.
var arities = map[string]int{
	"min": twoOrMore, "max": twoOrMore, "abs": 1,
	"length": 1, "head": 1, "tail": 1, "append": 2,
}

const twoOrMore = -1

func (c *compiler) call(e *expr, sc scope) value {
	receiver, _ := e.method("read")
	if receiver != nil && len(e.args) == 1 {
		return c.evaluate(receiver, sc)
	}
	if e.args[0].kind == fieldExpr {
		return c.field(e.args[0], e.args[1:], sc)
	}
	name, args := e.callee()
	switch {
	case name == nil:
		return c.fail(sc, e.offset, "only a define can take arguments")
	case arities[name.text] != 0 && len(args) > 0 && c.macroOf(e, sc) == nil:
		return c.builtIn(e, sc)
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

func (c *compiler) builtIn(e *expr, sc scope) value {
	name, args := e.callee()
	arity := arities[name.text]
	switch {
	case arity == twoOrMore && len(args) == 1:
		return c.failf(sc, e.offset, "%s takes 2 or more arguments; over a type, write Min or Max i : T (e)", name.text)
	case arity == twoOrMore:
		var operands []*ir.Expr
		for _, arg := range args {
			operands = append(operands, c.integer(arg, sc))
		}
		return value{typ: intType, expr: c.extreme(name.text == "min", operands)}
	case len(args) != arity:
		return c.fail(sc, e.offset, wrongCount(name.text, arity, len(args)))
	case name.text == "abs":
		return value{typ: intType, expr: c.Abs(c.integer(args[0], sc))}
	}
	return c.queueFunction(name, args, sc)
}

// extreme returns the least or the greatest of one or more integers.
func (c *compiler) extreme(least bool, operands []*ir.Expr) *ir.Expr {
	if len(operands) == 1 {
		return operands[0]
	}
	half := len(operands) / 2
	x, y := c.extreme(least, operands[:half]), c.extreme(least, operands[half:])
	if least {
		return c.Min(x, y)
	}
	return c.Max(x, y)
}

// quantified evaluates Forall, Exists, Count, Sum, Min or Max.
func (c *compiler) quantified(e *expr, sc scope) value {
	operand := c.integer
	if e.isLogicalQuantifier() || e.text == "Count" {
		operand = c.condition
	}
	failures := c.failures
	var operands []*ir.Expr
	c.instances(e.binders, sc, func(inner scope) { operands = append(operands, operand(e.args[0], inner)) })
	switch {
	case e.isLogicalQuantifier():
		return c.boolean(c.connect(e.text, operands))
	case e.text == "Count" || e.text == "Sum":
		return c.integerValue(c.Add(operands...), e, sc)
	case len(operands) > 0:
		return value{typ: intType, expr: c.extreme(e.text == "Min", operands)}
	case c.failures == failures:
		c.forbid(c.Bool(true), sc, e.offset, func() string { return "this takes the " + e.text + " of an empty set" })
	}
	return value{typ: intType, expr: c.Const(0)}
}
