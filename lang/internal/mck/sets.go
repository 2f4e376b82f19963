package mck

import (
	"slices"

	"ctlk/internal/ir"
)

// typeOf returns the type that e names, unless a value of that name hides it.
func (c *compiler) typeOf(e *expr, sc scope) (t *typ, isType bool) {
	if e.kind != nameExpr || sc.bound.find(e.text) != nil {
		return nil, false
	}
	s := c.lookup(e.text, sc)
	if c.types[e.text] == nil && s != nil && s.cell == nil {
		return nil, false
	}
	return c.namedType(e, sc), true
}

// members lists a type or a constant set.
func (c *compiler) members(e *expr, sc scope) []value {
	t, isType := c.typeOf(e, sc)
	switch {
	case isType && t != nil && t.shape == scalar:
		return c.run(t, t.scalar.Lo, t.scalar.Hi, sc, e.offset)
	case isType:
	case e.kind == rangeExpr:
		lo, hi, ok := c.rangeBounds(e, sc)
		if !ok {
			return nil
		}
		return c.run(intType, lo, hi, sc, e.offset)
	case e.kind == setExpr:
		return c.listed(e.args, sc)
	default:
		t = c.evaluate(e, sc).typ
	}
	if t == nil {
		return nil
	}
	if t.shape != set {
		c.failf(sc, e.offset, "expected an enumeration, a range or a set, but this is %v", t)
		return nil
	}
	return t.members
}

func (c *compiler) run(t *typ, lo, hi int64, sc scope, offset int) (members []value) {
	const costOfMember = 4
	c.spendAt(costOfMember*int(min(max(0, hi-lo+1), ir.MaxExpansion)), sc, offset)
	for n := lo; n <= hi; n++ {
		members = append(members, value{typ: t, expr: c.Const(n)})
	}
	return members
}

func (c *compiler) listed(items []*expr, sc scope) (members []value) {
	seen := map[string]bool{}
	for _, item := range items {
		c.setItem(item, sc, func(v value, when *ir.Expr) {
			switch {
			case v.typ == nil || when.IsFalse():
			case !v.isConstant() || !when.IsTrue():
				c.failVarying(item, sc)
			case !seen[v.String()]:
				members = append(members, v)
				seen[v.String()] = true
			}
		})
	}
	return members
}

// setItem calls visit with each value that an item of a set gives, and the condition for it to be in the set.
func (c *compiler) setItem(item *expr, sc scope, visit func(v value, when *ir.Expr)) {
	if item.kind != comprehensionExpr {
		visit(c.evaluate(item, sc), c.Bool(true))
		return
	}
	c.comprehend(item, sc, func(inner scope, when *ir.Expr) { visit(c.evaluate(item.args[0], inner), when) })
}

// comprehend calls visit for each instance of "x for binders if condition", assuming the condition.
func (c *compiler) comprehend(e *expr, sc scope, visit func(inner scope, condition *ir.Expr)) {
	c.instances(e.binders, sc, func(inner scope) {
		condition := c.Bool(true)
		if len(e.args) > 1 {
			condition = c.condition(e.args[1], inner)
		}
		defer c.restore(c.assumed)
		c.assume(condition, true)
		visit(inner, condition)
	})
}

// subsets evaluates Subsets(T) and Subsets(T, size).
func (c *compiler) subsets(e *expr, args []*expr, sc scope) value {
	if len(args) != 1 && len(args) != 2 {
		return c.fail(sc, e.offset, "Subsets takes a type, and optionally the size of the subsets")
	}
	universe := c.members(args[0], sc)
	least, most := int64(0), int64(len(universe))
	if len(args) == 2 {
		size, ok := c.integerConstant(args[1], sc)
		if !ok {
			return value{}
		}
		least, most = size, size
	}
	all := &typ{shape: set}
	var extend func(chosen, rest []value)
	extend = func(chosen, rest []value) {
		c.spendAt(8+len(chosen), sc, e.offset)
		size := int64(len(chosen))
		if least <= size && size <= most {
			all.members = append(all.members, value{typ: &typ{shape: set, members: slices.Clone(chosen)}})
		}
		for i := 0; i < len(rest) && size < most && size+int64(len(rest)-i) >= least; i++ {
			extend(append(chosen, rest[i]), rest[i+1:])
		}
	}
	extend(nil, universe)
	return value{typ: all}
}

// membership evaluates "v in e". It lists no range, and the items of a set may vary.
func (c *compiler) membership(v value, e *expr, sc scope) *ir.Expr {
	var candidates []value
	t, isType := c.typeOf(e, sc)
	switch {
	case e.kind == rangeExpr:
		lo, hi := c.integer(e.args[0], sc), c.integer(e.args[1], sc)
		if x, _, ok := c.convert(v, intType, sc, e.offset); ok {
			return c.And(c.AtMost(lo, x), c.AtMost(x, hi))
		}
	case isType && t != nil && t.shape == scalar:
		if _, fits, ok := c.convert(v, t, sc, e.offset); ok {
			return fits
		}
	case e.kind == setExpr:
		var alternatives []*ir.Expr
		for _, item := range e.args {
			c.setItem(item, sc, func(member value, when *ir.Expr) {
				alternatives = append(alternatives, c.And(when, c.equal(v, member, sc, item.offset)))
			})
		}
		return c.Or(alternatives...)
	default:
		candidates = c.members(e, sc)
	}
	alternatives := make([]*ir.Expr, len(candidates))
	for i, candidate := range candidates {
		alternatives[i] = c.equal(v, candidate, sc, e.offset)
	}
	return c.Or(alternatives...)
}

// instances calls visit with each way of binding the names.
func (c *compiler) instances(binders []binder, sc scope, visit func(scope)) {
	if len(binders) == 0 {
		visit(sc)
		return
	}
	first := binders[0]
	if first.domain == nil {
		c.failf(sc, first.offset, "%s needs a type, as in %[1]s : T", first.name)
		return
	}
	for _, member := range c.members(first.domain, sc) {
		c.instances(binders[1:], sc.bind(first.name, member), visit)
	}
}

// arguments returns the values of the binders in one of their instances.
func arguments(binders []binder, instance scope) []value {
	values := make([]value, len(binders))
	bound := instance.bound
	for i := range slices.Backward(values) {
		values[i] = bound.value
		bound = bound.outer
	}
	return values
}

func spellAll(values []value) []string {
	texts := make([]string, len(values))
	for i, v := range values {
		texts[i] = v.String()
	}
	return texts
}
