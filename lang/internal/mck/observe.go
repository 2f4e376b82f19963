package mck

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
)

// An agent that observes an expression observes a variable that always has the
// expression's value. That adds no states, and every view treats it as any other.

// An observation is such a variable.
type observation struct {
	variable   *ir.Var
	definition *ir.Expr
}

type observations struct {
	byDefinition map[*ir.Expr]*ir.Var
	byInput      map[*ir.Var][]observation // under each variable that the definition mentions
}

// A named value has the text by which a formula would name it.
type named struct {
	value
	name string
}

// observe adds what an item of an observes list names to what an agent sees.
func (c *compiler) observe(a *agent, e *expr, sc scope) {
	switch e.kind {
	case setExpr:
		for _, item := range e.args {
			c.observe(a, item, sc)
		}
	case comprehensionExpr:
		c.comprehend(e, sc, func(inner scope, condition *ir.Expr) {
			if !condition.IsConst() {
				c.failVarying(e.args[1], inner)
			} else if condition.IsTrue() {
				c.observe(a, e.args[0], inner)
			}
		})
	default:
		for _, v := range c.selection(e, sc) {
			a.Observes = append(a.Observes, c.variablesFor(v, sc.source.At(e.offset))...)
		}
	}
}

// selection returns the values that e names. An index may be a set, or _ for all.
func (c *compiler) selection(e *expr, sc scope) (all []named) {
	if e.kind != indexExpr && (e.kind != fieldExpr || c.namesAgent(e.args[0], sc)) {
		return []named{{c.evaluate(e, sc), operandText(e, sc)}}
	}
	for _, base := range c.selection(e.args[0], sc) {
		switch {
		case base.typ == nil:
		case e.kind == fieldExpr:
			all = append(all, named{c.recordField(e, base.value, sc), base.name + "." + e.text})
		default:
			for _, index := range c.indices(e.args[1], base.typ.index, sc) {
				all = append(all, named{c.element(e, base.value, index, sc), base.name + indexText(e, index, sc)})
			}
		}
	}
	return all
}

func operandText(e *expr, sc scope) string {
	e = e.withoutParens()
	if e.asOperand() == e {
		return phrase{e, sc.bound}.String()
	}
	return fmt.Sprintf("(%v)", phrase{e, sc.bound})
}

func indexText(e *expr, index value, sc scope) string {
	if index.isConstant() {
		return fmt.Sprintf("[%v]", index)
	}
	return fmt.Sprintf("[%v]", phrase{e.args[1], sc.bound})
}

func (c *compiler) indices(e *expr, domain *typ, sc scope) []value {
	switch {
	case domain == nil:
		return []value{{}} // not an array, which element reports
	case c.isWildcard(e, sc):
		return c.run(domain, domain.scalar.Lo, domain.scalar.Hi, sc, e.offset)
	}
	index := c.evaluate(e, sc)
	if index.typ != nil && index.typ.shape == set {
		return index.typ.members
	}
	return []value{index}
}

// variablesFor returns variables that tell the value of v, and nothing else.
func (c *compiler) variablesFor(v named, pos ir.Pos) (vars []*ir.Var) {
	switch {
	case v.typ == nil || v.isConstant() && v.places == nil:
		return nil
	case v.storage() != nil:
		return v.storage().variables()
	case v.typ.shape == scalar:
		return []*ir.Var{c.variableFor(v, pos)}
	case v.typ.shape == list:
		c.failAt(pos, "an agent cannot observe a list; name its items")
	}
	for i := range v.typ.parts() {
		part := named{c.part(v.value, i), v.name + v.typ.selector(i)}
		vars = append(vars, c.variablesFor(part, pos)...)
	}
	return vars
}

func (c *compiler) variableFor(v named, pos ir.Pos) *ir.Var {
	if v.expr.Op == ir.OpVar {
		return v.expr.Var
	}
	if known := c.observations.byDefinition[v.expr]; known != nil {
		return known
	}
	t := v.typ
	if t.is(ir.Int) {
		t = rangeType(v.expr.Lo, v.expr.Hi)
	}
	c.countBits(t, v.name, pos)
	o := observation{c.newVariable(v.name, t.scalar), v.expr}
	c.inits = append(c.inits, c.Equal(c.Var(o.variable), o.definition))
	c.observations.byDefinition[o.definition] = o.variable
	for _, input := range ir.VarsIn(o.definition) {
		c.spend(1)
		c.observations.byInput[input] = append(c.observations.byInput[input], o)
	}
	return o.variable
}

// finishStep returns the updates in the store, and those that they make to observed expressions.
func (c *compiler) finishStep() []ir.Update {
	updates := c.store.updates()
	var stale []observation
	for _, u := range updates {
		stale = append(stale, c.observations.byInput[u.Var]...)
	}
	slices.SortFunc(stale, func(a, b observation) int { return a.variable.Index - b.variable.Index })
	after := c.Substitution(func(v *ir.Var) *ir.Expr {
		c.spend(1)
		return c.stored(v)
	})
	for _, o := range slices.Compact(stale) {
		updates = append(updates, ir.Update{Var: o.variable, Value: after(o.definition)})
	}
	c.store = nil
	return updates
}
