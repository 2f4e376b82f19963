package mck

import (
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// This file turns the text of types into types. Each function returns nil after reporting an error.

// resolveType takes open to mean a parameter's type, in which an array needs no size.
func (c *compiler) resolveType(e *typeExpr, sc scope, open bool) *typ {
	var t *typ
	switch {
	case e.Queue != nil:
		t = c.queueType(e.Queue, sc)
	case e.Base != nil:
		t = c.domainType(e.Base.expr, sc)
	default:
		t = c.recordType(e.Fields, sc)
	}
	if t != nil && t.shape == set && len(e.Dimensions) > 0 {
		return c.failType(sc, e.Pos.Offset, "an array cannot hold sets; use an array of Bool")
	}
	if len(e.Dimensions) > ir.MaxNesting {
		return c.failType(sc, e.Pos.Offset, "an array has at most %d dimensions", ir.MaxNesting)
	}
	// The first dimension written is the first index.
	for _, d := range slices.Backward(e.Dimensions) {
		var index *typ
		switch {
		case d.Size != nil:
			index = c.indexType(d.Size, sc)
		case !open:
			const message = "this array needs a size; only a protocol's parameter may leave it out"
			return c.failType(sc, d.Pos.Offset, message)
		}
		if t == nil || index == nil && d.Size != nil {
			return nil
		}
		t = &typ{shape: array, index: index, element: t}
	}
	return t
}

func (c *compiler) failType(sc scope, offset int, format string, args ...any) *typ {
	c.failf(sc, offset, format, args...)
	return nil
}

func (c *compiler) namedType(e *expr, sc scope) *typ {
	if l := c.types[e.text]; l != nil {
		return force(c, l, e, sc)
	}
	return c.failType(sc, e.offset, "unknown type %s%s", e.text, ir.Suggest(e.text, maps.Keys(c.types)))
}

func (c *compiler) recordType(fields []*variables, sc scope) *typ {
	t := &typ{shape: record, positions: map[string]int{}}
	for _, f := range fields {
		fieldType := c.storableType(f.Type, sc)
		if fieldType == nil {
			return nil
		}
		for _, n := range f.Names {
			if t.has(n.Text) {
				return c.failType(sc, n.Pos.Offset, "the record already has a field %s", n.Text)
			}
			t.positions[n.Text] = len(t.fields)
			t.fields = append(t.fields, field{n.Text, fieldType})
		}
	}
	return t
}

// storableType resolves the type of a variable, or of a part of one.
func (c *compiler) storableType(e *typeExpr, sc scope) *typ {
	t := c.resolveType(e, sc, false)
	if t != nil && t.shape == set {
		return c.failType(sc, e.Pos.Offset, "a variable cannot hold a set; use an array of Bool")
	}
	return t
}

// domainType reads a name, an enumeration, a range or Subsets(...) as a type.
func (c *compiler) domainType(e *expr, sc scope) *typ {
	switch e.kind {
	case nameExpr:
		return c.namedType(e, sc)
	case rangeExpr:
		lo, hi, ok := c.rangeBounds(e, sc)
		if !ok {
			return nil
		}
		if lo > hi {
			return c.failType(sc, e.offset, "the type %v is empty%s", phrase{e, sc.bound}, c.blameConstants(e, sc))
		}
		return rangeType(lo, hi)
	case setExpr:
		return c.enumerationType(e, sc)
	}
	return c.evaluate(e, sc).typ
}

func (c *compiler) rangeBounds(e *expr, sc scope) (lo, hi int64, ok bool) {
	lo, loOK := c.integerConstant(e.args[0], sc)
	hi, hiOK := c.integerConstant(e.args[1], sc)
	return lo, hi, loOK && hiOK
}

func (c *compiler) enumerationType(e *expr, sc scope) *typ {
	var names []string
	seen := map[string]bool{}
	for _, member := range e.args {
		switch {
		case member.kind != nameExpr:
			return c.failType(sc, member.offset, "an enumeration lists names; write a range of integers as {0..3}")
		case seen[member.text]:
			return c.failType(sc, member.offset, "the enumeration already has %s", member.text)
		}
		names = append(names, member.text)
		seen[member.text] = true
	}
	if len(names) == 0 {
		return c.failType(sc, e.offset, "the type {} is empty")
	}
	if slices.Equal(names, boolType.scalar.Names) {
		return boolType
	}
	return enumeration(names, false)
}

// indexType reads a size or a scalar type.
func (c *compiler) indexType(e *expr, sc scope) *typ {
	if e.kind == setExpr || e.kind == rangeExpr || e.kind == nameExpr && c.types[e.text] != nil {
		t := c.domainType(e, sc)
		if t != nil && t.shape != scalar {
			return c.failType(sc, e.offset, "%v cannot index an array; use an enumeration or a range", t)
		}
		return t
	}
	size, ok := c.integerConstant(e, sc)
	switch {
	case !ok:
		return nil
	case size < 1:
		return c.failType(sc, e.offset, "an array of size %d is empty%s", size, c.blameConstants(e, sc))
	}
	return rangeType(0, size-1)
}

// noteEnumerations learns the constants of every enumeration that d writes out.
func (c *compiler) noteEnumerations(d located) {
	var groups []*variables
	var statements []*statement
	switch {
	case d.Type != nil:
		c.noteConstants(d.Type.Type)
	case d.Variables != nil:
		groups = []*variables{d.Variables}
	case d.Action != nil:
		statements = d.Action.Body
	case d.Transitions != nil:
		statements = d.Transitions.Statements
	case d.Protocol != nil:
		groups = slices.Clone(d.Protocol.Params)
		for _, member := range d.Protocol.Members {
			if member.Locals != nil {
				groups = append(groups, member.Locals)
			}
		}
	}
	for _, group := range groups {
		c.noteConstants(group.Type)
	}
	for _, s := range statements {
		s.walk(func(inner *statement) {
			if inner.Var != nil {
				c.noteConstants(inner.Var.Type)
			}
		})
	}
}

func (c *compiler) noteConstants(t *typeExpr) {
	for _, f := range t.Fields {
		c.noteConstants(f.Type)
	}
	if t.Queue != nil {
		c.noteConstants(t.Queue.Element)
	}
	if t.Base != nil {
		c.noteMembers(t.Base.expr)
	}
	for _, d := range t.Dimensions {
		c.noteMembers(d.Size)
	}
}

func (c *compiler) noteMembers(e *expr) {
	if e == nil || e.kind != setExpr {
		return
	}
	for _, member := range e.args {
		if member.kind == nameExpr && c.enumConstants[member.text] == nil {
			c.enumConstants[member.text] = enumeration([]string{member.text}, true)
		}
	}
}
