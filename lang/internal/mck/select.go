package mck

import (
	"fmt"
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// element evaluates base[index], where e is that expression.
func (c *compiler) element(e *expr, base, index value, sc scope) value {
	indexAt := e.args[1].offset
	if base.typ == nil {
		return value{}
	}
	if base.typ.shape != array {
		return c.fail(sc, e.offset, fmt.Sprintf("%v is %s, not an array", phrase{e.args[0], sc.bound}, base.describe()))
	}
	domain := base.typ.index
	position, inRange, ok := c.convert(index, domain, sc, indexAt)
	if !ok {
		return value{}
	}
	c.forbid(c.Not(inRange), sc, indexAt, func() string {
		return fmt.Sprintf("the index in %v is outside %v", phrase{e, sc.bound}, domain)
	})
	places := []place{}
	for at := max(position.Lo, domain.scalar.Lo); at <= min(position.Hi, domain.scalar.Hi); at++ {
		c.spend(len(base.places))
		for _, p := range base.places {
			places = append(places, place{c.And(p.when, c.Equal(position, c.Const(at))), p.parts[at-domain.scalar.Lo]})
		}
	}
	return c.read(base.typ.element, places)
}

// field evaluates x.name, where x is a record or an agent.
func (c *compiler) field(e *expr, args []*expr, sc scope) value {
	if c.namesAgent(e.args[0], sc) {
		if members := c.agents(e.args[0], sc, false); len(members) == 1 {
			return c.agentField(members[0], e, args, sc)
		}
		return value{}
	}
	if root := e.args[0]; root.kind == nameExpr && c.lookup(root.text, sc) == nil && sc.bound.find(root.text) == nil {
		known := slices.AppendSeq(slices.Collect(maps.Keys(c.families)), maps.Keys(c.symbols))
		return c.fail(sc, root.offset, "unknown agent or record "+root.text+ir.Suggest(root.text, slices.Values(known)))
	}
	if len(args) > 0 {
		return c.fail(sc, e.offset, "only a define can take arguments; v.write(e) belongs between << and >>")
	}
	return c.recordField(e, c.evaluate(e.args[0], sc), sc)
}

func (c *compiler) recordField(e *expr, base value, sc scope) value {
	if base.typ == nil {
		return value{}
	}
	var names []string
	for i, f := range base.typ.fields {
		if names = append(names, f.name); f.name == e.text {
			return c.part(base, f.typ, i)
		}
	}
	return c.fail(sc, e.offset, fmt.Sprintf("%v has no field %s%s", phrase{e.args[0], sc.bound}, e.text, ir.Suggest(e.text, slices.Values(names))))
}

func (c *compiler) agentField(a *agent, e *expr, args []*expr, sc scope) value {
	if c.running != nil && !c.inFormula {
		return c.fail(sc, e.offset, "a protocol cannot look into an agent; pass a variable as a parameter")
	}
	if s := a.symbols[e.text]; s != nil {
		if c.seesActions && slices.ContainsFunc(a.Actions, func(action ir.Action) bool { return action.Name == e.text }) {
			c.warnings.Add(sc.source.At(e.offset), fmt.Sprintf("%s.%s does not test the action, since the protocol of %[1]s also declares that name; rename one", a.Name, e.text))
		}
		return c.symbolValue(s, e, args, sc)
	}
	names := slices.Collect(maps.Keys(a.symbols))
	for _, action := range a.Actions {
		if names = append(names, action.Name); action.Name != e.text {
			continue
		}
		if !c.seesActions {
			return c.fail(sc, e.offset, fmt.Sprintf("%s.%s is an action, which only transitions can test; record it in a variable there", a.Name, e.text))
		}
		return c.boolean(action.Taken)
	}
	suggestion := ir.Suggest(e.text, slices.Values(names))
	if !c.seesActions {
		return c.fail(sc, e.offset, fmt.Sprintf("%s has no variable %s%s", a.Name, e.text, suggestion))
	}
	c.warnings.Add(sc.source.At(e.offset), fmt.Sprintf("%s.%s is always false, since the protocol of %s has no such action%s", a.Name, e.text, a.Name, suggestion))
	return c.boolean(c.Bool(false))
}

func (c *compiler) isWildcard(e *expr, sc scope) bool {
	return e.isName("_") && sc.bound.find("_") == nil && c.lookup("_", sc) == nil
}

// selection returns the variables that e names. An index may be a set, or _ for all.
func (c *compiler) selection(e *expr, sc scope) (all []value) {
	if e.kind != indexExpr && (e.kind != fieldExpr || c.namesAgent(e.args[0], sc)) {
		return c.fixedVariable(e, c.evaluate(e, sc), sc)
	}
	for _, base := range c.selection(e.args[0], sc) {
		if e.kind == fieldExpr {
			all = append(all, c.fixedVariable(e, c.recordField(e, base, sc), sc)...)
			continue
		}
		for _, index := range c.indices(e.args[1], base.typ.index, sc) {
			all = append(all, c.fixedVariable(e, c.element(e, base, index, sc), sc)...)
		}
	}
	return all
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

// fixedVariable returns v if it is always the same storage, and else nothing.
func (c *compiler) fixedVariable(e *expr, v value, sc scope) []value {
	switch {
	case v.typ == nil:
	case v.places != nil && len(v.places) == 0 && len(c.errs) > 0: // an index out of range, which element reports
	case len(v.places) != 1 || !v.places[0].when.IsTrue():
		c.fail(sc, e.offset, fmt.Sprintf("%v must be a variable, with constant indices", phrase{e, sc.bound}))
	default:
		return []value{v}
	}
	return nil
}
