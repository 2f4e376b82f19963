package mck

import (
	"fmt"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A value is the meaning of an expression. The zero value follows an error.
type value struct {
	typ    *typ
	expr   *ir.Expr // of a scalar, as it is now
	places []place  // if the expression names storage
}

// A place is the storage that an expression names when a condition holds. There
// are several when an index depends on the state.
type place struct {
	when *ir.Expr
	*cell
}

// A cell is a scalar variable, or the elements or fields of a larger one.
type cell struct {
	variable *ir.Var
	parts    []*cell
}

func (c *cell) variables() []*ir.Var {
	if c.variable != nil {
		return []*ir.Var{c.variable}
	}
	var vars []*ir.Var
	for _, part := range c.parts {
		vars = append(vars, part.variables()...)
	}
	return vars
}

func (v value) isConstant() bool {
	return v.typ != nil && (v.typ.shape == set || v.expr != nil && v.expr.IsConst())
}

// String spells a constant.
func (v value) String() string {
	if v.typ.shape != set {
		return v.typ.scalar.Format(v.expr.Lo)
	}
	members := make([]string, len(v.typ.members))
	for i, member := range v.typ.members {
		members[i] = member.String()
	}
	return "{" + strings.Join(members, ", ") + "}"
}

// describe names v's type in a message.
func (v value) describe() string {
	if v.typ.literal && v.isConstant() {
		return "the constant " + v.String()
	}
	return v.typ.String()
}

func (c *compiler) boolean(e *ir.Expr) value { return value{typ: boolType, expr: e} }

// read returns the value that is stored in some places.
func (c *compiler) read(t *typ, places []place) value {
	v := value{typ: t, places: places}
	if t.shape != scalar {
		return v
	}
	v.expr = c.Const(t.scalar.Lo)
	for i, p := range slices.Backward(places) {
		if stored := c.store.get(&c.Builder, p.variable); i == len(places)-1 {
			v.expr = stored
		} else {
			v.expr = c.If(p.when, stored, v.expr)
		}
	}
	return v
}

// part returns an element or field, by its position.
func (c *compiler) part(v value, t *typ, position int) value {
	places := make([]place, len(v.places))
	for i, p := range v.places {
		places[i] = place{p.when, p.parts[position]}
	}
	return c.read(t, places)
}

// scalars lists the scalars in v.
func (c *compiler) scalars(v value) (all []value) {
	c.spend(1)
	switch v.typ.shape {
	case array:
		for i := range int(v.typ.index.scalar.Size()) {
			all = append(all, c.scalars(c.part(v, v.typ.element, i))...)
		}
	case record:
		for i, f := range v.typ.fields {
			all = append(all, c.scalars(c.part(v, f.typ, i))...)
		}
	default:
		all = []value{v}
	}
	return all
}

// convert expresses a scalar in another scalar type, and says where that type has
// the value. Enumerations go by name. It reports an error if it never could.
func (c *compiler) convert(v value, to *typ, sc scope, offset int) (converted, fits *ir.Expr, ok bool) {
	switch from := v.typ; {
	case from == nil || to == nil:
		return nil, nil, false
	case from.is(ir.Int) && to.is(ir.Int):
		return v.expr, c.Within(v.expr, to.scalar.Lo, to.scalar.Hi), true
	case from.shape == scalar && to.shape == scalar && !from.is(ir.Int) && !to.is(ir.Int):
		has := func(name string) bool { return slices.Contains(to.scalar.Names, name) }
		lacks := func(name string) bool { return !has(name) }
		if i := slices.IndexFunc(from.scalar.Names, lacks); from.literal && !to.literal && i >= 0 {
			name := from.scalar.Names[i]
			c.fail(sc, offset, fmt.Sprintf("%s is not a value of %v%s", name, to, ir.Suggest(name, slices.Values(to.scalar.Names))))
			return nil, nil, false
		}
		if from.literal || to.literal || slices.ContainsFunc(from.scalar.Names, has) {
			converted, fits = c.Recode(v.expr, from.scalar.Names, to.scalar.Names)
			return converted, fits, true
		}
	}
	c.mismatch(to, v, sc, offset)
	return nil, nil, false
}

func (c *compiler) mismatch(wanted *typ, v value, sc scope, offset int) {
	c.failf(sc, offset, "expected %v, but this is %s", wanted, v.describe())
}

// equal compares two values of any type but set.
func (c *compiler) equal(a, b value, sc scope, offset int) *ir.Expr {
	switch {
	case a.typ == nil || b.typ == nil:
	case (a.typ.shape == array || a.typ.shape == record) && a.typ.accepts(b.typ):
		var each []*ir.Expr
		others := c.scalars(b)
		for i, scalar := range c.scalars(a) {
			each = append(each, c.Equal(scalar.expr, others[i].expr))
		}
		return c.And(each...)
	case a.typ.is(ir.Int) && b.typ.is(ir.Int):
		return c.Equal(a.expr, b.expr)
	case a.typ.literal && !b.typ.literal:
		return c.equal(b, a, sc, offset)
	default:
		if converted, fits, ok := c.convert(b, a.typ, sc, offset); ok {
			return c.And(fits, c.Equal(a.expr, converted))
		}
	}
	return c.Bool(false)
}

// A store has the values that a step has assigned so far, over those of its parent.
type store struct {
	parent     *store
	values     map[*ir.Var]*ir.Expr
	assigned   []*ir.Var  // in order, so that the model is the same on every run
	expansions expansions // since the last assignment
}

func (s *store) get(b *ir.Builder, v *ir.Var) *ir.Expr {
	for ; s != nil; s = s.parent {
		if e := s.values[v]; e != nil {
			return e
		}
	}
	return b.Var(v)
}

func (s *store) set(v *ir.Var, e *ir.Expr) {
	if s.values == nil {
		s.values = map[*ir.Var]*ir.Expr{}
	}
	if s.values[v] == nil {
		s.assigned = append(s.assigned, v)
	}
	s.values[v] = e
	s.expansions = nil
}

func (s *store) updates() (updates []ir.Update) {
	for _, v := range s.assigned {
		updates = append(updates, ir.Update{Var: v, Value: s.values[v]})
	}
	return updates
}
