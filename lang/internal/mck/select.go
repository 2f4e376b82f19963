package mck

import (
	"fmt"
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// This file evaluates a[i] and x.name.

// element evaluates base[index], where e is that expression.
func (c *compiler) element(e *expr, base, index value, sc scope) value {
	if base.typ == nil {
		return value{}
	}
	domain := base.typ.index
	if domain == nil {
		return c.failf(sc, e.offset, "%v is %s, not an array", phrase{e.args[0], sc.bound}, base.describe())
	}
	indexAt := e.args[1].offset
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
		isHere := c.Equal(position, c.Const(at))
		for _, p := range base.placesOfPart(base.typ.firstElement() + int(at-domain.scalar.Lo)) {
			places = append(places, place{c.And(p.when, isHere), p.cell})
		}
	}
	return c.read(base.typ.element, places, base.hasReadOnlyParts())
}

// field evaluates x.name or x.name(args), where x is a record, a queue or an agent.
func (c *compiler) field(e *expr, args []*expr, sc scope) value {
	root := e.args[0]
	if c.namesAgent(root, sc) {
		members := c.agents(root, sc, false)
		if len(members) == 0 {
			return value{}
		}
		return c.agentField(members[0], e, args, sc)
	}
	if root.kind == nameExpr && c.lookup(root.text, sc) == nil && sc.bound.find(root.text) == nil {
		known := slices.AppendSeq(slices.Collect(maps.Keys(c.families)), maps.Keys(c.symbols))
		return c.fail(sc, root.offset, "unknown agent or record "+root.text+ir.Suggest(root.text, slices.Values(known)))
	}
	if len(args) > 0 {
		return c.fail(sc, e.offset, "only a define can take arguments; v.write(e) belongs between << and >>")
	}
	return c.recordField(e, c.evaluate(root, sc), sc)
}

func (c *compiler) recordField(e *expr, base value, sc scope) value {
	switch {
	case base.typ == nil:
		return value{}
	case base.typ.shape == queue && e.text == "length":
		return c.part(base, 0)
	case base.typ.shape == record && base.typ.has(e.text):
		return c.part(base, base.typ.positions[e.text])
	}
	var names []string
	for _, f := range base.typ.fields {
		names = append(names, f.name)
	}
	suggestion := ir.Suggest(e.text, slices.Values(names))
	return c.failf(sc, e.offset, "%v has no field %s%s", phrase{e.args[0], sc.bound}, e.text, suggestion)
}

func (c *compiler) agentField(a *agent, e *expr, args []*expr, sc scope) value {
	if c.running != nil && !c.inFormula {
		return c.fail(sc, e.offset, "a protocol cannot look into an agent; pass a variable as a parameter")
	}
	s := a.symbols[e.text]
	position, isAction := a.actions[e.text]
	warn := func(message, advice string) {
		c.warnings.Add(sc.source.At(e.offset), fmt.Sprintf(message, a.Name, e.text)+advice)
	}
	switch {
	case s != nil:
		if isAction && c.seesActions {
			warn("%s.%s does not test the action, since the protocol of %[1]s also declares that name", "; rename one")
		}
		return c.symbolValue(s, e, args, sc)
	case isAction && c.seesActions:
		return c.boolean(a.Actions[position].Taken)
	case isAction:
		const message = "%s.%s is an action, which only transitions can test; record it in a variable there"
		return c.failf(sc, e.offset, message, a.Name, e.text)
	}
	names := slices.AppendSeq(slices.Collect(maps.Keys(a.symbols)), maps.Keys(a.actions))
	suggestion := ir.Suggest(e.text, slices.Values(names))
	if !c.seesActions {
		return c.failf(sc, e.offset, "%s has no variable %s%s", a.Name, e.text, suggestion)
	}
	warn("%s.%s is always false, since the protocol of %[1]s has no such action", suggestion)
	return c.boolean(c.Bool(false))
}
