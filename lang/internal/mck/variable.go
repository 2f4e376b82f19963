package mck

import (
	"fmt"

	"ctlk/internal/ir"
)

// This file makes the variables of the state, and the choices of a step.

func (c *compiler) allocateVariables(d located) {
	if d.Variables == nil {
		return
	}
	if d.Variables.Observable {
		const message = "only a protocol's parameters and locals can be observable; or write agent A observes (x)"
		c.fail(d.scope, d.Pos.Offset, message)
	}
	t := c.storableType(d.Variables.Type, d.scope)
	for _, n := range d.Variables.Names {
		s := c.symbols[n.Text]
		if s != nil && s.pos == d.scope.source.At(n.Pos.Offset) {
			c.allocate(s, n.Text, t)
		}
	}
}

// allocate gives a symbol its state variables, and returns them.
func (c *compiler) allocate(s *symbol, name string, t *typ) []*ir.Var {
	if t == nil {
		return nil
	}
	c.countBits(t, name, s.pos)
	s.typ = t
	s.cell = c.newCell(name, t)
	return s.cell.variables()
}

func (c *compiler) countBits(t *typ, name string, pos ir.Pos) {
	c.stateBits += t.bits()
	if c.stateBits > ir.MaxStateBits {
		c.latest = pos
		c.exceed("with %s a state has over %d bits", name, ir.MaxStateBits)
	}
}

func (c *compiler) newCell(name string, t *typ) *cell {
	const bytesInTerm = 32
	c.spend(1 + len(name)/bytesInTerm)
	if t.shape == scalar {
		return &cell{variable: c.newVariable(name, t.scalar)}
	}
	storage := &cell{}
	for i := range t.parts() {
		storage.parts = append(storage.parts, c.newCell(name+t.selector(i), t.part(i)))
	}
	if t.shape == queue {
		c.startQueue(t, storage)
		for _, v := range storage.variables() {
			c.queues[v] = storage
		}
	}
	return storage
}

func (c *compiler) newVariable(name string, t ir.Type) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Index: len(c.system.Vars)}
	c.system.Vars = append(c.system.Vars, v)
	return v
}

// newTemporary makes storage that only a store ever has a value for.
func (c *compiler) newTemporary(t *typ) *cell {
	c.spend(1)
	if t.shape == scalar {
		return &cell{variable: &ir.Var{Type: t.scalar}}
	}
	storage := &cell{}
	for i := range t.parts() {
		storage.parts = append(storage.parts, c.newTemporary(t.part(i)))
	}
	return storage
}

func (c *compiler) newChoice(alternatives int) *ir.Expr {
	count := len(c.system.Choices)
	if count == ir.MaxStateBits {
		c.exceed("one step makes over %d choices", ir.MaxStateBits)
	}
	choice := &ir.Var{
		Name:   fmt.Sprint("choice ", count),
		Type:   ir.Type{Kind: ir.Int, Hi: int64(alternatives - 1)},
		Index:  count,
		Choice: true,
	}
	c.system.Choices = append(c.system.Choices, choice)
	return c.Var(choice)
}
