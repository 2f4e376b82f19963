package ispl

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"ctlk/internal/ir"
)

// A scope is where an expression is written: in an agent, or else in a global section.
type scope struct {
	agent       *agent
	seesActions bool
}

// A value is the meaning of an expression. The zero value follows an error.
type value struct {
	kind ir.Kind
	expr *ir.Expr

	variable *ir.Var // of an enumeration, unless it is a constant
	constant *expr   // an enumeration's constant, whose type only its use can tell

	denominator *ir.Expr // of a number; nil for 1
}

func (v value) failed() bool { return v.expr == nil }

func boolean(e *ir.Expr) value { return value{kind: ir.Bool, expr: e} }

var kindNames = map[ir.Kind]string{ir.Bool: "a condition", ir.Enum: "a value of an enumeration", ir.Int: "a number"}

func (c *compiler) expect(kind ir.Kind, e *expr, sc scope) value {
	v := c.evaluate(e, sc)
	if !c.has(v, kind, e.start, sc) {
		return value{kind: kind, expr: c.Const(1)}
	}
	return v
}

// has reports an error unless v is of a kind.
func (c *compiler) has(v value, kind ir.Kind, offset int, sc scope) bool {
	switch {
	case v.failed():
	case v.kind == kind:
		return true
	case v.constant != nil:
		c.unknown(v.constant, sc)
	default:
		c.fail(offset, fmt.Sprintf("expected %s, but this is %s", kindNames[kind], kindNames[v.kind]))
	}
	return false
}

func (c *compiler) unknown(e *expr, sc scope) {
	known := []string{"true", "false"}
	if sc.agent != nil {
		known = slices.AppendSeq(known, maps.Keys(sc.agent.vars))
	}
	advice := ir.Suggest(e.text, slices.Values(known))
	for _, a := range c.system.Agents {
		if c.agents[a.Name].vars[e.text] != nil {
			advice = "; did you mean " + a.Name + "." + e.text + "?"
			break
		}
	}
	c.fail(e.start, "unknown name "+e.text+advice)
}

func (c *compiler) condition(e *expr, sc scope) *ir.Expr {
	// Most of a generated file is comparisons, and a value is slow to pass around.
	if e.kind == infixExpr && levelOf(e.text) == comparisonLevel {
		return c.compare(e, sc)
	}
	return c.expect(ir.Bool, e, sc).expr
}

func (c *compiler) evaluate(e *expr, sc scope) value {
	switch {
	case e.kind == nameExpr:
		return c.name(e, sc)
	case e.kind == numberExpr:
		n, _ := strconv.ParseInt(e.text, 10, 64) // too long a number comes out too wide
		return c.number(c.Const(n), nil, e)
	case e.kind == prefixExpr && e.text == "-":
		v := c.expect(ir.Int, e.args[0], sc)
		return c.number(c.Sub(c.Const(0), v.expr), v.denominator, e)
	case e.kind == prefixExpr:
		return boolean(c.Not(c.condition(e.args[0], sc)))
	case e.kind != infixExpr || e.text == "U":
		c.fail(e.start, "a temporal or knowledge formula cannot be used as a value")
		return value{}
	case levelOf(e.text) == comparisonLevel:
		return boolean(c.compare(e, sc))
	case levelOf(e.text) >= sumLevel:
		return c.arithmetic(e, sc)
	}
	conditions := make([]*ir.Expr, len(e.args))
	for i, arg := range e.args {
		conditions[i] = c.condition(arg, sc)
	}
	switch e.text {
	case "and", "&":
		return boolean(c.And(conditions...))
	case "or", "|":
		return boolean(c.Or(conditions...))
	case "->":
		return boolean(c.Implies(conditions[0], conditions[1]))
	}
	return boolean(c.Equal(c.Xor(conditions...), c.Bool(e.text == "^")))
}

func (c *compiler) name(e *expr, sc scope) value {
	owner := sc.agent
	if e.owner != nil {
		owner = c.agent(e.owner)
		if owner == nil {
			return value{}
		}
	}
	var v *ir.Var
	switch {
	case e.owner == nil && (e.text == "true" || e.text == "false"):
		return boolean(c.Bool(e.text == "true"))
	case e.text == "Action" && !sc.seesActions:
		c.fail(e.start, "an action can only be tested in the condition of an evolution line")
	case e.text == "Action" && owner.action == nil:
		c.fail(e.start, owner.Name+" has no actions")
	case e.text == "Action":
		v = owner.action
	case e.owner == nil && (owner == nil || owner.vars[e.text] == nil):
		return value{kind: ir.Enum, expr: c.Const(0), constant: e}
	case owner.vars[e.text] == nil:
		c.noVariable(owner, e)
	case sc.agent != nil && !sc.agent.sees[owner.vars[e.text]]:
		const format = "%s cannot see %s.%s; it sees its own variables, its Lobsvars and the Environment's Obsvars"
		c.fail(e.start, fmt.Sprintf(format, sc.agent.Name, owner.Name, e.text))
	default:
		v = owner.vars[e.text]
	}
	if v == nil {
		return value{}
	}
	return value{kind: v.Type.Kind, expr: c.Var(v), variable: v}
}

func (c *compiler) noVariable(a *agent, e *expr) {
	c.fail(e.start, a.Name+" has no variable "+e.text+ir.Suggest(e.text, maps.Keys(a.vars)))
}

func (c *compiler) compare(e *expr, sc scope) *ir.Expr {
	left, right := e.args[0], e.args[1]
	x, y := c.evaluate(left, sc), c.evaluate(right, sc)
	// An action may have the name of a variable.
	if x.variable != nil && x.variable.Choice && right.kind == nameExpr && right.owner == nil && !right.bracketed {
		y = value{kind: ir.Enum, expr: c.Const(0), constant: right}
	}
	if x.constant != nil {
		if y.kind != ir.Enum || y.constant != nil {
			c.unknown(x.constant, sc)
			return c.Bool(false)
		}
		x, y, right = y, x, left
	}
	if x.failed() || !c.has(y, x.kind, right.start, sc) {
		return c.Bool(false)
	}
	equality := e.text == "=" || e.text == "<>" || e.text == "!="
	var same *ir.Expr
	switch {
	case x.kind == ir.Int:
		return c.compareNumbers(x, y, e)
	case !equality:
		c.fail(e.start, "only numbers can be compared with "+e.text)
		return c.Bool(false)
	case x.kind == ir.Bool:
		same = c.Equal(x.expr, y.expr)
	default:
		stored, _ := c.convert(y, x.variable, right.start)
		if stored == nil {
			return c.Bool(false)
		}
		same = c.Equal(x.expr, stored)
	}
	return c.Equal(same, c.Bool(e.text == "="))
}

// convert returns what v would store in a variable, and where its type has that
// value. Elsewhere the result is outside the type. It is nil after an error.
func (c *compiler) convert(v value, to *ir.Var, offset int) (stored, fits *ir.Expr) {
	t := to.Type
	if !c.has(v, t.Kind, offset, scope{}) {
		return nil, nil
	}
	switch {
	case t.Kind == ir.Bool:
		return v.expr, c.Bool(true)
	case t.Kind == ir.Int:
		stored = v.expr
		if v.denominator != nil {
			whole := c.And(c.Less(c.Const(0), v.denominator), c.Equal(c.Mod(v.expr, v.denominator), c.Const(0)))
			stored = c.If(whole, c.Div(v.expr, v.denominator), c.Const(t.Hi+1))
		}
		return stored, c.Within(stored, t.Lo, t.Hi)
	case v.constant != nil:
		text := v.constant.text
		index, exists := c.indices[to][text]
		if !exists {
			c.fail(offset, text+" is not a value of "+to.Name+ir.Suggest(text, slices.Values(t.Names)))
			return nil, nil
		}
		return c.Const(index), c.Bool(true)
	}
	from := v.variable
	if !c.includes(from, to) && !c.includes(to, from) {
		const format = "the values of %s and %s differ, and neither includes the other's"
		c.fail(offset, fmt.Sprintf(format, to.Name, from.Name))
		return nil, nil
	}
	stored, fits = c.Recode(v.expr, from.Type.Names, t.Names)
	return c.If(fits, stored, c.Const(t.Hi+1)), fits
}

// includes reports whether one variable of an enumeration can have every value of another.
func (c *compiler) includes(all, some *ir.Var) bool {
	for _, name := range some.Type.Names {
		if _, has := c.indices[all][name]; !has {
			return false
		}
	}
	return true
}
