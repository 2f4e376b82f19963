package mck

import "ctlk/internal/ir"

// An assumption is one of the conditions under which evaluation got to where it
// is. Their conjunction is built only if a hazard needs it.
type assumption struct {
	outer     *assumption
	condition *ir.Expr
	value     bool
	all       *ir.Expr
}

func (c *compiler) assume(condition *ir.Expr, value bool) {
	c.assumed = &assumption{outer: c.assumed, condition: condition, value: value}
}

func (c *compiler) restore(a *assumption) { c.assumed = a }

func (c *compiler) conjoin(a *assumption) *ir.Expr {
	var pending []*assumption
	for ; a != nil && a.all == nil; a = a.outer {
		pending = append(pending, a)
	}
	all := c.Bool(true)
	if a != nil {
		all = a.all
	}
	for i := len(pending) - 1; i >= 0; i-- {
		all = c.And(all, c.Equal(pending[i].condition, c.Bool(pending[i].value)))
		pending[i].all = all
	}
	return all
}

// forbid makes it an error for evaluation to get here while a condition holds.
// Unless that is certain, only the reachable states can tell.
func (c *compiler) forbid(condition *ir.Expr, sc scope, offset int, message func() string) {
	if condition.IsFalse() {
		return
	}
	switch when := c.And(c.conjoin(c.assumed), condition); {
	case when.IsTrue():
		c.fail(sc, offset, message())
	case !when.IsFalse():
		d := ir.Diagnostic{Pos: sc.source.At(offset), Message: message() + " in a reachable state"}
		c.hazards = append(c.hazards, ir.Hazard{Diagnostic: d, When: when, Fatal: true, Initial: c.initially})
	}
}
