package mck

import (
	"fmt"

	"ctlk/internal/ir"
)

// A queue is its length and then its slots, with the head first. The slots past
// the length are always blank, so two queues with the same items are one state.

func (c *compiler) queueType(e *queueExpr, sc scope) *typ {
	element := c.storableType(e.Element, sc)
	capacity, ok := c.integerConstant(e.Capacity, sc)
	switch {
	case element == nil || !ok:
		return nil
	case capacity < 1:
		c.failf(sc, e.Capacity.offset, "a queue of size %d holds nothing%s", capacity, c.blameConstants(e.Capacity, sc))
		return nil
	}
	return &typ{shape: queue, index: rangeType(0, capacity-1), length: rangeType(0, capacity), element: element}
}

// startQueue makes the unused slots of a queue variable blank in the initial states.
func (c *compiler) startQueue(t *typ, storage *cell) {
	q := c.readCell(t, storage)
	blank := c.blank(t.element)
	for i := range t.size() {
		isBlank := c.sameContents(c.slot(q, i), blank)
		c.inits = append(c.inits, c.Or(c.Less(c.Const(int64(i)), c.length(q)), isBlank))
	}
}

func (c *compiler) length(q value) *ir.Expr { return c.part(q, 0).expr }

func (c *compiler) slot(q value, i int) []*ir.Expr { return c.contentsOf(c.part(q, 1+i)) }

// queueFunction evaluates length(q), head(q), tail(q) or append(q, x).
func (c *compiler) queueFunction(name *expr, args []*expr, sc scope) value {
	q := c.evaluate(args[0], sc)
	text := phrase{args[0], sc.bound}
	switch {
	case q.typ == nil:
		return value{}
	case q.typ.shape != queue:
		return c.failf(sc, args[0].offset, "expected a queue, but %v is %s", text, q.describe())
	case name.text == "length":
		return value{typ: intType, expr: c.length(q)}
	case name.text == "append":
		isFull := c.Equal(c.length(q), c.Const(int64(q.typ.size())))
		c.forbid(isFull, sc, name.offset, func() string {
			return fmt.Sprintf("this appends to %v when it is full", text)
		})
		return c.appended(q, c.fit(c.evaluate(args[1], sc), q.typ.element, args[1], sc))
	}
	c.forbid(c.Equal(c.length(q), c.Const(0)), sc, name.offset, func() string {
		return fmt.Sprintf("this takes the %s of %v when it is empty", name.text, text)
	})
	if name.text == "head" {
		return c.part(q, 1)
	}
	return c.tail(q)
}

func (c *compiler) tail(q value) value {
	contents := []*ir.Expr{c.Max(c.Sub(c.length(q), c.Const(1)), c.Const(0))}
	for i := 1; i < q.typ.size(); i++ {
		contents = append(contents, c.slot(q, i)...)
	}
	return c.compose(q.typ, append(contents, c.blank(q.typ.element)...))
}

func (c *compiler) appended(q value, item []*ir.Expr) value {
	if item == nil {
		return value{}
	}
	length := c.length(q)
	contents := []*ir.Expr{c.Min(c.Add(length, c.Const(1)), c.Const(int64(q.typ.size())))}
	for i := range q.typ.size() {
		contents = append(contents, c.choose(c.Equal(length, c.Const(int64(i))), item, c.slot(q, i))...)
	}
	return c.compose(q.typ, contents)
}
