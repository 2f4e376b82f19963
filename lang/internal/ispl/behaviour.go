package ispl

import (
	"fmt"
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// behave compiles an agent's red states, protocol and evolution.
func (c *compiler) behave(a *agent) {
	a.Red = c.Bool(false)
	if a.decl.Red != nil {
		a.Red = c.condition(a.decl.Red.expr, scope{agent: a})
	}
	takes := map[string]*ir.Expr{}
	for _, n := range a.decl.Actions.all() {
		if takes[n.text] == nil {
			takes[n.text] = c.Equal(c.Var(a.action), c.Const(int64(len(takes))))
			a.Actions = append(a.Actions, ir.Action{Name: n.text, Pos: c.source.At(n.offset), Taken: takes[n.text]})
		}
	}
	a.Protocol = c.protocol(a, takes)
	c.evolve(a)
}

// protocol allows every action if it has no lines.
func (c *compiler) protocol(a *agent, takes map[string]*ir.Expr) *ir.Expr {
	if len(a.decl.Protocol) == 0 {
		return c.Bool(true)
	}
	var conditions, allowed []*ir.Expr
	for i, line := range a.decl.Protocol {
		var applies *ir.Expr
		isOther := line.Guard.kind == nameExpr && line.Guard.text == "Other" && !line.Guard.bracketed
		if isOther {
			applies = c.Not(c.Or(conditions...))
		} else {
			applies = c.condition(line.Guard.expr, scope{agent: a})
		}
		if isOther && i+1 < len(a.decl.Protocol) {
			c.fail(line.Guard.start, "Other must be the last line of a protocol")
		}
		var actions []*ir.Expr
		for _, n := range line.Actions.names {
			if takes[n.text] == nil {
				c.fail(n.offset, a.Name+" has no action "+n.text+ir.Suggest(n.text, maps.Keys(takes)))
				continue
			}
			actions = append(actions, takes[n.text])
		}
		conditions, allowed = append(conditions, applies), append(allowed, c.And(applies, c.Or(actions...)))
	}
	return c.Or(allowed...)
}

// evolve makes one part of the agent's lines, or with single assignment one for each variable.
func (c *compiler) evolve(a *agent) {
	event := c.system.Events[0]
	partOf := map[*ir.Var]int{}
	for _, line := range a.decl.Evolution {
		alternative := ir.Case{Guard: c.condition(line.condition, scope{agent: a, seesActions: true})}
		c.assignments(line.assignments, a, &alternative)
		if len(alternative.Updates) == 0 {
			continue
		}
		var key *ir.Var
		if c.singleAssignment {
			key = alternative.Updates[0].Var
			if len(alternative.Updates) > 1 {
				c.fail(line.assignments.start, "with SingleAssignment a line assigns only one variable")
			}
		}
		if _, exists := partOf[key]; !exists {
			partOf[key], event.Parts = len(event.Parts), append(event.Parts, ir.Part{Optional: true})
		}
		part := &event.Parts[partOf[key]]
		part.Cases = append(part.Cases, alternative)
	}
}

func (c *compiler) assignments(e *expr, a *agent, into *ir.Case) {
	if e.kind == infixExpr && e.text == "and" {
		for _, arg := range e.args {
			c.assignments(arg, a, into)
		}
		return
	}
	if e.kind != infixExpr || e.text != "=" || e.args[0].kind != nameExpr {
		c.fail(e.start, "expected assignments such as x = 1, joined by and")
		return
	}
	target := e.args[0]
	v := a.vars[target.text]
	switch {
	case target.owner != nil && target.owner.text != a.Name:
		c.fail(target.start, a.Name+" can only assign its own variables")
	case v == nil:
		c.noVariable(a, target)
	case slices.ContainsFunc(into.Updates, func(u ir.Update) bool { return u.Var == v }):
		c.fail(target.start, target.text+" is assigned twice in this line")
	default:
		c.assign(v, e.args[1], a, into)
	}
}

// assign adds an update. A value that the variable cannot hold blocks the line.
func (c *compiler) assign(v *ir.Var, source *expr, a *agent, into *ir.Case) {
	stored, fits := c.convert(c.evaluate(source, scope{agent: a}), v, source.start)
	if stored == nil {
		return
	}
	if v.Type.Kind == ir.Int && stored.IsConst() && fits.IsFalse() && source.kind != infixExpr {
		c.fail(source.start, fmt.Sprintf("%s is outside the range of %s", c.text(source), v.Name))
	}
	if overflows := c.And(into.Guard, c.Not(fits)); !overflows.IsFalse() {
		const format = "an overflow is reachable: %s is not a value of %s, so this line gives no successor"
		warning := ir.Diagnostic{Pos: c.source.At(source.start), Message: fmt.Sprintf(format, c.text(source), v.Name)}
		c.system.Hazards = append(c.system.Hazards, ir.Hazard{Diagnostic: warning, When: overflows})
	}
	into.Updates = append(into.Updates, ir.Update{Var: v, Value: stored})
}
