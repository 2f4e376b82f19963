package ispl

import "ctlk/internal/ir"

// MCMAS does not round a quotient, so 7 / 2 * 2 is 7, and 7 / 2 fits no variable. A number
// is therefore a fraction. Its denominator is never negative, and is 0 for the
// infinities that dividing by zero gives. 0 / 0 is 0.

func (c *compiler) number(numerator, denominator *ir.Expr, e *expr) value {
	if numerator.TooWide() || denominator != nil && denominator.TooWide() {
		c.fail(e.start, "this may be beyond 2^60, which is the limit for integers")
		return value{kind: ir.Int, expr: c.Const(1)}
	}
	return value{kind: ir.Int, expr: numerator, denominator: denominator}
}

// times multiplies, with nil for 1.
func (c *compiler) times(x, y *ir.Expr, e *expr) *ir.Expr {
	switch {
	case x == nil:
		return y
	case y == nil:
		return x
	}
	return c.number(c.Mul(x, y), nil, e).expr
}

func (c *compiler) arithmetic(e *expr, sc scope) value {
	x := c.expect(ir.Int, e.args[0], sc)
	for _, arg := range e.args[1:] {
		y := c.expect(ir.Int, arg, sc)
		both := c.times(x.denominator, y.denominator, e)
		switch e.text {
		case "+":
			x = c.number(c.Add(c.times(x.expr, y.denominator, e), c.times(y.expr, x.denominator, e)), both, e)
		case "-":
			x = c.number(c.Sub(c.times(x.expr, y.denominator, e), c.times(y.expr, x.denominator, e)), both, e)
		case "*":
			x = c.number(c.times(x.expr, y.expr, e), both, e)
		default:
			x = c.quotient(c.times(x.expr, y.denominator, e), c.times(y.expr, x.denominator, e), e)
		}
	}
	return x
}

func (c *compiler) quotient(numerator, denominator *ir.Expr, e *expr) value {
	zero := c.Const(0)
	negative := c.Less(denominator, zero)
	numerator = c.If(negative, c.Sub(zero, numerator), numerator)
	denominator = c.If(negative, c.Sub(zero, denominator), denominator)
	undefined := c.And(c.Equal(denominator, zero), c.Equal(numerator, zero))
	return c.number(numerator, c.If(undefined, c.Const(1), denominator), e)
}

func (c *compiler) compareNumbers(x, y value, e *expr) *ir.Expr {
	a, b := c.times(x.expr, y.denominator, e), c.times(y.expr, x.denominator, e)
	if x.denominator != nil && y.denominator != nil {
		zero := c.Const(0)
		infinite := c.And(c.Equal(x.denominator, zero), c.Equal(y.denominator, zero))
		a, b = c.If(infinite, c.Less(zero, x.expr), a), c.If(infinite, c.Less(zero, y.expr), b)
	}
	switch e.text {
	case "<":
		return c.Less(a, b)
	case "<=":
		return c.AtMost(a, b)
	case ">":
		return c.Less(b, a)
	case ">=":
		return c.AtMost(b, a)
	}
	return c.Equal(c.Equal(a, b), c.Bool(e.text == "="))
}
