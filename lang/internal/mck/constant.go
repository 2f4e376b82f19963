package mck

import (
	"fmt"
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
	name, offset := d.Name.Text, d.Name.Pos.Offset
	v := c.evaluate(d.Value, sc)
	if v.typ != nil && !v.isConstant() {
		return c.fail(sc, d.Value.offset, "the constant "+name+" cannot depend on the state")
	}
	text, overridden := c.options.Constants[name]
	if !overridden || v.typ == nil {
		return v
	}
	c.constantBodies[name] = &expr{kind: numberExpr}
	wanted := "an integer"
	switch n, err := strconv.ParseInt(text, 10, 64); {
	case v.typ.is(ir.Int):
		if err == nil && -ir.MaxMagnitude <= n && n <= ir.MaxMagnitude {
			return value{typ: intType, expr: c.Const(n)}
		}
	case v.typ.is(ir.Bool):
		if wanted = "True or False"; strings.EqualFold(text, "True") || strings.EqualFold(text, "False") {
			return c.boolean(c.Bool(strings.EqualFold(text, "True")))
		}
	case v.typ.is(ir.Enum):
		if wanted = "a constant of an enumeration"; c.enumConstants[text] != nil {
			return value{typ: c.enumConstants[text], expr: c.Const(0)}
		}
	default:
		wanted = "a set, written in the script"
	}
	return c.fail(sc, offset, fmt.Sprintf("the constant %s must be %s, not %q", name, wanted, text))
}
