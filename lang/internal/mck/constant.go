package mck

import (
	"maps"
	"slices"
	"strconv"
	"strings"

	"ctlk/internal/ir"
)

// checkOverrides reports the constants set from outside that the script does not declare.
func (c *compiler) checkOverrides() {
	declared := slices.Sorted(maps.Keys(c.constantBodies))
	for _, name := range slices.Sorted(maps.Keys(c.options.Constants)) {
		if c.constantBodies[name] != nil {
			continue
		}
		advice := ir.Suggest(name, slices.Values(declared))
		if advice == "" && len(declared) > 0 {
			advice = "; it has " + strings.Join(declared, ", ")
		}
		c.errs.Add(ir.Pos{}, "the model has no constant "+name+advice)
	}
}

// constantValue is the declared value, or the one from outside, which must have the same type.
func (c *compiler) constantValue(d *constant, sc scope) value {
	name := d.Name.Text
	v := c.evaluate(d.Value, sc)
	if v.typ != nil && !v.isConstant() {
		const message = "the constant %s must be a number, True, False, a name or a set of those"
		return c.failf(sc, d.Value.offset, message, name)
	}
	text, overridden := c.options.Constants[name]
	if !overridden || v.typ == nil {
		return v
	}
	c.constantBodies[name] = &expr{kind: numberExpr} // no other constant is to blame for this one
	given, wanted := c.parseConstant(text, v.typ)
	if given.typ == nil {
		return c.failf(sc, d.Name.Pos.Offset, "the constant %s must be %s, not %q", name, wanted, text)
	}
	return given
}

// parseConstant reads a value of the same kind as t. If it cannot, it says what was wanted.
func (c *compiler) parseConstant(text string, t *typ) (v value, wanted string) {
	switch {
	case t.is(ir.Int):
		n, err := strconv.ParseInt(text, 10, 64)
		if err != nil || c.Const(n).TooWide() {
			return value{}, "an integer"
		}
		return value{typ: intType, expr: c.Const(n)}, ""
	case t.is(ir.Bool):
		isTrue := strings.EqualFold(text, "True")
		if !isTrue && !strings.EqualFold(text, "False") {
			return value{}, "True or False"
		}
		return c.boolean(c.Bool(isTrue)), ""
	case t.is(ir.Enum):
		return value{typ: c.enumConstants[text], expr: c.Const(0)}, "a constant of an enumeration"
	}
	return value{}, "a set, written in the script"
}
