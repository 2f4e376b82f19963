package mck

import (
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// A value is the meaning of an expression. The zero value follows an error.
type value struct {
	typ    *typ
	expr   *ir.Expr // of a scalar, as it is now
	places []place  // if the expression names storage, or is an array, a record or a queue
	// readOnly marks an array, a record or a queue that was computed, or is inside a queue.
	readOnly bool
}

// A place is the storage that an expression names when a condition holds. There
// are several when an index depends on the state.
type place struct {
	when *ir.Expr
	*cell
}

// A cell is a scalar, which is a variable or has been computed, or the parts of something larger.
type cell struct {
	variable *ir.Var
	computed *ir.Expr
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

func (v value) isAssignable() bool { return v.places != nil && !v.readOnly }

// storage returns the cell that v names in every state, or nil.
func (v value) storage() *cell {
	if v.readOnly || len(v.places) != 1 || !v.places[0].when.IsTrue() {
		return nil
	}
	return v.places[0].cell
}

// String spells a constant.
func (v value) String() string {
	if v.typ.shape != set {
		return v.typ.scalar.Format(v.expr.Lo)
	}
	return "{" + strings.Join(spellAll(v.typ.members), ", ") + "}"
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
func (c *compiler) read(t *typ, places []place, readOnly bool) value {
	if t.shape != scalar {
		return value{typ: t, places: places, readOnly: readOnly}
	}
	v := value{typ: t, expr: c.Const(t.scalar.Lo)}
	for i, p := range slices.Backward(places) {
		stored := p.computed
		if stored == nil {
			stored = c.stored(p.variable)
		}
		if i == len(places)-1 {
			v.expr = stored
		} else {
			v.expr = c.If(p.when, stored, v.expr)
		}
	}
	if !readOnly {
		v.places = places
	}
	return v
}

func (c *compiler) readCell(t *typ, storage *cell) value {
	return c.read(t, []place{{c.Bool(true), storage}}, false)
}

// part returns an element or a field, by its position.
func (c *compiler) part(v value, position int) value {
	return c.read(v.typ.part(position), v.placesOfPart(position), v.hasReadOnlyParts())
}

func (v value) placesOfPart(position int) []place {
	places := make([]place, len(v.places))
	for i, p := range v.places {
		places[i] = place{p.when, p.parts[position]}
	}
	return places
}

// hasReadOnlyParts is true of every queue, since only whole queues keep their unused slots blank.
func (v value) hasReadOnlyParts() bool { return v.readOnly || v.typ.shape == queue }

// scalars lists the scalars in v, even those of a queue with their places.
func (c *compiler) scalars(v value) (all []value) {
	c.spend(1)
	if v.typ.shape == scalar {
		return []value{v}
	}
	for i := range v.typ.parts() {
		part := c.read(v.typ.part(i), v.placesOfPart(i), v.readOnly)
		all = append(all, c.scalars(part)...)
	}
	return all
}

// contentsOf lists what the scalars in v are now.
func (c *compiler) contentsOf(v value) (contents []*ir.Expr) {
	for _, s := range c.scalars(v) {
		contents = append(contents, s.expr)
	}
	return contents
}

// compose is the inverse of contentsOf.
func (c *compiler) compose(t *typ, contents []*ir.Expr) value {
	var build func(*typ) *cell
	build = func(t *typ) *cell {
		whole := &cell{}
		if t.shape == scalar {
			whole.computed, contents = contents[0], contents[1:]
		}
		for i := range t.parts() {
			whole.parts = append(whole.parts, build(t.part(i)))
		}
		return whole
	}
	return c.read(t, []place{{c.Bool(true), build(t)}}, true)
}

// snapshot returns a copy of v that later assignments do not change.
func (c *compiler) snapshot(v value) value {
	switch {
	case v.typ == nil || v.typ.shape == set:
		return v
	case v.typ.shape == list:
		copied := &typ{shape: list}
		for _, item := range v.typ.members {
			copied.members = append(copied.members, c.snapshot(item))
		}
		return value{typ: copied}
	}
	return c.compose(v.typ, c.contentsOf(v))
}

// blank returns the contents of a value of t in which every scalar has its first value.
func (c *compiler) blank(t *typ) (contents []*ir.Expr) {
	c.spend(1)
	if t.shape == scalar {
		return []*ir.Expr{c.Const(t.scalar.Lo)}
	}
	for i := range t.parts() {
		contents = append(contents, c.blank(t.part(i))...)
	}
	return contents
}

// choose returns the contents a where a condition holds, and b elsewhere.
func (c *compiler) choose(condition *ir.Expr, a, b []*ir.Expr) []*ir.Expr {
	chosen := make([]*ir.Expr, len(a))
	for i := range chosen {
		chosen[i] = c.If(condition, a[i], b[i])
	}
	return chosen
}

func (c *compiler) sameContents(a, b []*ir.Expr) *ir.Expr {
	each := make([]*ir.Expr, len(a))
	for i := range each {
		each[i] = c.Equal(a[i], b[i])
	}
	return c.And(each...)
}
