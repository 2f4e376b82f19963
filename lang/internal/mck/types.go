package mck

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A typ is the type of a value. The nil *typ is that of a value with an error,
// about which nothing more is reported.
type typ struct {
	shape   shape
	name    string  // as declared, if it was
	scalar  ir.Type // for a scalar
	literal bool    // an enumeration made up of the constants that an expression mentions
	index   *typ    // of an array; nil if it is a parameter's and takes any
	element *typ
	fields  []field
	members []value // of a set
}

type shape uint8

const (
	scalar shape = iota
	array
	record
	set // known when the model is read; no variable has this shape
)

type field struct {
	name string
	typ  *typ
}

var (
	boolType = &typ{name: "Bool", scalar: ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"False", "True"}}}
	intType  = &typ{name: "an integer", scalar: ir.Type{Kind: ir.Int}}
)

func enumeration(names []string, literal bool) *typ {
	return &typ{scalar: ir.Type{Kind: ir.Enum, Hi: int64(len(names) - 1), Names: names}, literal: literal}
}

func (t *typ) is(kind ir.Kind) bool { return t != nil && t.shape == scalar && t.scalar.Kind == kind }

func (t *typ) String() string {
	switch {
	case t.name != "":
		return t.name
	case t.shape == array && t.index == nil:
		return t.element.String() + "[]"
	case t.shape == array:
		return fmt.Sprintf("%v[%v]", t.element, t.index)
	case t.shape == record:
		return "a record"
	case t.shape == set:
		return "a set"
	case t.is(ir.Int):
		return fmt.Sprintf("{%d..%d}", t.scalar.Lo, t.scalar.Hi)
	}
	return "{" + strings.Join(t.scalar.Names, ", ") + "}"
}

// accepts reports whether a parameter of type t can stand for a variable of type other.
func (t *typ) accepts(other *typ) bool {
	switch {
	case t.shape != other.shape:
		return false
	case t.shape == array:
		return (t.index == nil || t.index.accepts(other.index)) && t.element.accepts(other.element)
	case t.shape == record:
		return slices.EqualFunc(t.fields, other.fields, func(a, b field) bool { return a.name == b.name && a.typ.accepts(b.typ) })
	}
	a, b := t.scalar, other.scalar
	return a.Kind == b.Kind && a.Lo == b.Lo && a.Hi == b.Hi && slices.Equal(a.Names, b.Names)
}

// bits counts at least one for each variable, and stops just past the limit.
func (t *typ) bits() int64 {
	const tooMany = ir.MaxStateBits + 1
	switch t.shape {
	case array:
		return min(tooMany, min(tooMany, t.index.scalar.Size())*t.element.bits())
	case record:
		total := int64(0)
		for _, f := range t.fields {
			if total += f.typ.bits(); total >= tooMany {
				return tooMany
			}
		}
		return total
	}
	return int64(max(1, t.scalar.Bits()))
}

// resolveType returns nil after reporting an error. Only a parameter's type may be open.
func (c *compiler) resolveType(e *typeExpr, sc scope, open bool) *typ {
	var t *typ
	if e.Base != nil {
		t = c.domainType(e.Base.expr, sc)
	} else {
		t = c.recordType(e.Fields, sc)
	}
	if t != nil && t.shape == set && len(e.Dimensions) > 0 {
		return c.failType(sc, e.Pos.Offset, "an array cannot hold sets; use an array of Bool")
	}
	if len(e.Dimensions) > ir.MaxNesting {
		return c.failType(sc, e.Pos.Offset, fmt.Sprintf("an array has at most %d dimensions", ir.MaxNesting))
	}
	// The first dimension written is the first index.
	for _, d := range slices.Backward(e.Dimensions) {
		var index *typ
		if d.Size != nil {
			index = c.indexType(d.Size, sc)
		} else if !open {
			c.fail(sc, d.Pos.Offset, "this array needs a size; only a protocol's parameter may leave it out")
		}
		if t == nil || (index == nil && (d.Size != nil || !open)) {
			return nil
		}
		t = &typ{shape: array, index: index, element: t}
	}
	return t
}

func (c *compiler) failType(sc scope, offset int, message string) *typ {
	c.fail(sc, offset, message)
	return nil
}

func (c *compiler) recordType(fields []*variables, sc scope) *typ {
	t := &typ{shape: record}
	for _, f := range fields {
		fieldType := c.variableType(f, sc)
		if fieldType == nil {
			return nil
		}
		for _, n := range f.Names {
			if slices.ContainsFunc(t.fields, func(other field) bool { return other.name == n.Text }) {
				return c.failType(sc, n.Pos.Offset, "the record already has a field "+n.Text)
			}
			t.fields = append(t.fields, field{n.Text, fieldType})
		}
	}
	return t
}

func (c *compiler) variableType(v *variables, sc scope) *typ {
	t := c.resolveType(v.Type, sc, false)
	if t != nil && t.shape == set {
		return c.failType(sc, v.Type.Pos.Offset, "a variable cannot hold a set; use an array of Bool")
	}
	return t
}

// domainType reads a name, an enumeration, a range or Subsets(...) as a type.
func (c *compiler) domainType(e *expr, sc scope) *typ {
	switch e.kind {
	case nameExpr:
		return c.namedType(e, sc)
	case rangeExpr:
		lo, loOK := c.integerConstant(e.args[0], sc)
		hi, hiOK := c.integerConstant(e.args[1], sc)
		if !loOK || !hiOK {
			return nil
		}
		if lo > hi {
			return c.failType(sc, e.offset, fmt.Sprintf("the type %v is empty%s", phrase{e, sc.bound}, c.blameConstants(e, sc)))
		}
		return &typ{scalar: ir.Type{Kind: ir.Int, Lo: lo, Hi: hi}}
	case setExpr:
		return c.enumerationType(e, sc)
	}
	return c.evaluate(e, sc).typ
}

func (c *compiler) enumerationType(e *expr, sc scope) *typ {
	var names []string
	seen := map[string]bool{}
	for _, member := range e.args {
		switch {
		case member.kind != nameExpr:
			return c.failType(sc, member.offset, "an enumeration lists names; write a range of integers as {0..3}")
		case seen[member.text]:
			return c.failType(sc, member.offset, "the enumeration already has "+member.text)
		}
		names, seen[member.text] = append(names, member.text), true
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
			return c.failType(sc, e.offset, fmt.Sprintf("%v cannot index an array; use an enumeration or a range", t))
		}
		return t
	}
	size, ok := c.integerConstant(e, sc)
	switch {
	case !ok:
		return nil
	case size < 1:
		return c.failType(sc, e.offset, fmt.Sprintf("an array of size %d is empty%s", size, c.blameConstants(e, sc)))
	}
	return &typ{scalar: ir.Type{Kind: ir.Int, Hi: size - 1}}
}
