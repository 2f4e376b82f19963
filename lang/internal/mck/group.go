package mck

import (
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// A roster has, for each agent that a group names, the conditions under which it is a member.
type roster map[*agent][]*ir.Expr

// group gives f the agents of the operator e, each once. With none written it is all of them.
func (c *compiler) group(f *ir.Formula, e *expr, sc scope) {
	if e.group == nil {
		c.spend(len(c.system.Agents))
		f.Agents = c.system.Agents
		return
	}
	failures := c.failures
	named := roster{}
	if e.group.kind == setExpr || e.group.kind == rangeExpr {
		c.enrol(named, e.group, c.Bool(true), sc)
	} else {
		named.add(c.agents(e.group, sc, false), c.Bool(true))
	}
	if c.failures > failures {
		f.Agents = []*ir.Agent{{}} // spares a second message
		return
	}
	f.Agents, f.Members = c.roll(named)
	if f.Members != nil && e.text != "EK" && e.text != "CK" {
		c.fail(sc, e.group.offset, "only EK and CK can have a group that depends on the state")
	}
}

func (r roster) add(agents []*agent, when *ir.Expr) {
	for _, a := range agents {
		r[a] = append(r[a], when)
	}
}

// enrol adds the agents that an item of a group names, as members while a condition holds.
func (c *compiler) enrol(named roster, item *expr, when *ir.Expr, sc scope) {
	switch item.kind {
	case rangeExpr:
		c.fail(sc, item.offset, "expected agents; a range of a family is written {P[{1..2}]}")
	case setExpr:
		for _, inner := range item.args {
			c.enrol(named, inner, when, sc)
		}
	case comprehensionExpr:
		c.comprehend(item, sc, func(inner scope, condition *ir.Expr) {
			c.enrol(named, item.args[0], c.And(when, condition), inner)
		})
	default:
		m := c.macroOf(item, sc)
		name, args := item.callee()
		if m == nil || c.families[name.text] != nil {
			named.add(c.agents(item, sc, true), when)
			return
		}
		defer c.nest(sc, item.offset)()
		if inner, ok := c.enter(m, name, args, sc); ok {
			c.enrol(named, m.Body, when, inner)
		}
	}
}

// roll lists a group in the order of declaration. The conditions are nil if the group is fixed.
func (c *compiler) roll(named roster) (agents []*ir.Agent, conditions []*ir.Expr) {
	byPosition := func(a, b *agent) int { return a.position - b.position }
	candidates := slices.SortedFunc(maps.Keys(named), byPosition)
	fixed := true
	for _, a := range candidates {
		if member := c.Or(named[a]...); !member.IsFalse() {
			agents = append(agents, a.Agent)
			conditions = append(conditions, member)
			fixed = fixed && member.IsTrue()
		}
	}
	switch {
	case len(agents) == 0 && len(candidates) > 0:
		// Constants have emptied the group, and an operator needs some agent.
		return []*ir.Agent{candidates[0].Agent}, []*ir.Expr{c.Bool(false)}
	case fixed:
		return agents, nil
	}
	return agents, conditions
}

// namesAgents reports whether e is a set with an agent in it, which only a group can use.
func (c *compiler) namesAgents(e *expr) bool {
	if e.kind == setExpr || e.kind == comprehensionExpr {
		return slices.ContainsFunc(e.args, c.namesAgents)
	}
	root, _ := splitIndices(e)
	return root.kind == nameExpr && c.families[root.text] != nil
}
