package mck

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
)

// This file compares and stores values whose types may differ.

// convert expresses a scalar in another scalar type, and says where that type has
// the value. Enumerations go by name. It reports an error if it never could.
func (c *compiler) convert(v value, to *typ, sc scope, offset int) (converted, fits *ir.Expr, ok bool) {
	from := v.typ
	switch {
	case from == nil || to == nil:
		return nil, nil, false
	case from.is(ir.Int) && to.is(ir.Int):
		return v.expr, c.Within(v.expr, to.scalar.Lo, to.scalar.Hi), true
	case !from.hasNames() || !to.hasNames():
	case from.sameNames(to):
		return v.expr, c.Bool(true), true
	case from.literal && !to.literal && slices.ContainsFunc(from.scalar.Names, to.lacks):
		name := from.scalar.Names[slices.IndexFunc(from.scalar.Names, to.lacks)]
		c.failf(sc, offset, "%s is not a value of %v%s", name, to, ir.Suggest(name, slices.Values(to.scalar.Names)))
		return nil, nil, false
	case from.literal || to.literal || slices.ContainsFunc(from.scalar.Names, to.has):
		converted, fits = c.Renumber(v.expr, from.scalar.Names, to.positions)
		return converted, fits, true
	}
	c.mismatch(to, v, sc, offset)
	return nil, nil, false
}

func (c *compiler) mismatch(wanted *typ, v value, sc scope, offset int) {
	c.failf(sc, offset, "expected %v, but this is %s", wanted, v.describe())
}

// fit returns what storage of type t holds once it is given v, the value of source. It is nil after an error.
func (c *compiler) fit(v value, t *typ, source *expr, sc scope) []*ir.Expr {
	switch {
	case v.typ == nil:
		return nil
	case t.shape == scalar:
		return c.fitScalar(v, t, source, sc)
	case v.typ.shape == list && (t.shape == array || t.shape == queue):
		return c.fitList(v.typ.members, t, source, sc)
	case !t.accepts(v.typ):
		c.mismatch(t, v, sc, source.offset)
		return nil
	}
	return c.contentsOf(v)
}

func (c *compiler) fitScalar(v value, t *typ, source *expr, sc scope) []*ir.Expr {
	converted, fits, ok := c.convert(v, t, sc, source.offset)
	if !ok {
		return nil
	}
	text := phrase{source, sc.bound}
	if !t.is(ir.Int) {
		c.forbid(c.Not(fits), sc, source.offset, func() string {
			return fmt.Sprintf("%v is not a value of %v", text, t)
		})
		return []*ir.Expr{converted}
	}
	warnIf := func(outside *ir.Expr, side, function string, bound int64) {
		c.watch(outside, false, sc.source.At(source.offset), func() string {
			const message = "%v can be %s %d, and is then clamped to %[3]d; if that is meant, write %[4]s(%[1]v, %[3]d)"
			return fmt.Sprintf(message, text, side, bound, function)
		})
	}
	lo, hi := t.scalar.Lo, t.scalar.Hi
	warnIf(c.Less(c.Const(hi), converted), "above", "min", hi)
	warnIf(c.Less(converted, c.Const(lo)), "below", "max", lo)
	return []*ir.Expr{c.Clamp(converted, lo, hi)}
}

func (c *compiler) fitList(items []value, t *typ, source *expr, sc scope) (contents []*ir.Expr) {
	if !c.holds(t, len(items), sc, source.offset) {
		return nil
	}
	if t.shape == queue {
		contents = []*ir.Expr{c.Const(int64(len(items)))}
	}
	for i, item := range items {
		written := source
		if source.kind == listExpr {
			written = source.args[i]
		}
		element := c.fit(item, t.element, written, sc)
		if element == nil {
			return nil
		}
		contents = append(contents, element...)
	}
	for range t.size() - len(items) {
		contents = append(contents, c.blank(t.element)...)
	}
	return contents
}

// holds reports an error unless an array or a queue can have that many items.
func (c *compiler) holds(t *typ, items int, sc scope, offset int) bool {
	if items == t.size() || t.shape == queue && items < t.size() {
		return true
	}
	c.failf(sc, offset, "%v holds %d, but this list has %d", t, t.size(), items)
	return false
}

// equal compares two values of any type but set.
func (c *compiler) equal(a, b value, sc scope, offset int) *ir.Expr {
	switch {
	case a.typ == nil || b.typ == nil:
		return c.Bool(false)
	case a.typ.is(ir.Int) && b.typ.is(ir.Int):
		return c.Equal(a.expr, b.expr)
	case a.typ.literal && !b.typ.literal || a.typ.shape == list && b.typ.shape != list:
		return c.equal(b, a, sc, offset)
	case b.typ.shape == list && (a.typ.shape == array || a.typ.shape == queue):
		return c.equalsList(a, b.typ.members, sc, offset)
	case a.typ.parts() > 0 && a.typ.accepts(b.typ):
		return c.sameContents(c.contentsOf(a), c.contentsOf(b))
	}
	converted, fits, ok := c.convert(b, a.typ, sc, offset)
	if !ok {
		return c.Bool(false)
	}
	return c.And(fits, c.Equal(a.expr, converted))
}

func (c *compiler) equalsList(v value, items []value, sc scope, offset int) *ir.Expr {
	if !c.holds(v.typ, len(items), sc, offset) {
		return c.Bool(false)
	}
	var each []*ir.Expr
	if v.typ.shape == queue {
		each = append(each, c.Equal(c.length(v), c.Const(int64(len(items)))))
	}
	for i, item := range items {
		each = append(each, c.equal(c.part(v, v.typ.firstElement()+i), item, sc, offset))
	}
	return c.And(each...)
}
