package ispl

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"ctlk/internal/ir"
)

func (c *compiler) declareAgent(d *agentDecl) *agent {
	a := &agent{Agent: &ir.Agent{Name: d.Name.text}, decl: d, vars: map[string]*ir.Var{}, sees: map[*ir.Var]bool{}}
	c.agents[a.Name] = a
	c.system.Agents = append(c.system.Agents, a.Agent)
	if len(d.Obsvars) > 0 && a.Name != environment {
		c.fail(d.Obsvars[0].Name.offset, "only the Environment can have Obsvars")
	}
	c.declareVariables(a, d.Obsvars)
	c.declareVariables(a, d.Vars)
	if len(d.Actions.all()) > 0 {
		a.action = c.newVar(a.Name+".Action", enumeration(d.Actions), &c.system.Choices)
		a.action.Choice = true
		a.Choices = []*ir.Var{a.action}
	}
	return a
}

func (c *compiler) declareVariables(a *agent, decls []*variableDecl) {
	first := len(c.system.Vars)
	for _, d := range decls {
		n, earlier := d.Name, a.vars[d.Name.text]
		switch {
		case earlier == nil:
			a.vars[n.text] = c.newVar(a.Name+"."+n.text, c.variableType(d), &c.system.Vars)
			c.countBits(a.vars[n.text], n.offset)
		case earlier.Index < first:
			c.fail(n.offset, a.Name+" already has "+n.text+" among its Obsvars")
		default:
			c.warn(n.offset, a.Name+" already has a variable "+n.text+"; as in MCMAS, the first one counts")
		}
	}
}

// newVar adds a variable to a list.
func (c *compiler) newVar(name string, t ir.Type, list *[]*ir.Var) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Index: len(*list)}
	*list = append(*list, v)
	if t.Kind == ir.Enum {
		c.indices[v] = make(map[string]int64, len(t.Names))
		for i, value := range t.Names {
			c.indices[v][value] = int64(i)
		}
	}
	return v
}

func (c *compiler) countBits(v *ir.Var, offset int) {
	before := c.stateBits
	c.stateBits += max(1, v.Type.Bits())
	if before <= ir.MaxStateBits && c.stateBits > ir.MaxStateBits {
		c.fail(offset, fmt.Sprintf("with %s a state has over %d bits, which is the limit", v.Name, ir.MaxStateBits))
	}
}

var boolType = ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"false", "true"}}

// enumeration lists each name once, as MCMAS does.
func enumeration(set *nameSet) ir.Type {
	t := ir.Type{Kind: ir.Enum, Hi: -1}
	seen := map[string]bool{}
	for _, n := range set.names {
		if !seen[n.text] {
			seen[n.text] = true
			t.Names = append(t.Names, n.text)
			t.Hi++
		}
	}
	return t
}

func (c *compiler) variableType(v *variableDecl) ir.Type {
	if v.Boolean {
		return boolType
	}
	var t ir.Type
	if v.Values != nil {
		t = enumeration(v.Values)
	} else {
		// A number that is too long parses as the largest one, and is refused below.
		lo, _ := strconv.ParseInt(v.Lo, 10, 64)
		hi, _ := strconv.ParseInt(v.Hi, 10, 64)
		t = ir.Type{Kind: ir.Int, Lo: lo, Hi: hi}
	}
	switch {
	case t.Lo > t.Hi:
		c.fail(v.Name.offset, "the type of "+v.Name.text+" is empty")
	case t.Lo < -ir.MaxMagnitude || t.Hi >= ir.MaxMagnitude:
		c.fail(v.Name.offset, "the range of "+v.Name.text+" reaches 2^60, which is the limit for integers")
	default:
		return t
	}
	return boolType
}

func (c *compiler) observe(a *agent) {
	for _, v := range a.vars {
		a.sees[v] = true
	}
	env := c.agents[environment]
	if env == nil {
		env = &agent{decl: &agentDecl{}}
	}
	for _, v := range env.decl.Obsvars {
		a.sees[env.vars[v.Name.text]] = true
	}
	for _, n := range a.decl.Lobsvars.all() {
		if env.vars[n.text] == nil {
			c.fail(n.offset, "the Environment has no variable "+n.text+ir.Suggest(n.text, maps.Keys(env.vars)))
			continue
		}
		a.sees[env.vars[n.text]] = true
	}
	a.Observes = slices.SortedFunc(maps.Keys(a.sees), func(x, y *ir.Var) int { return x.Index - y.Index })
}

func (c *compiler) agent(n *name) *agent {
	a := c.agents[n.text]
	if a == nil {
		c.fail(n.offset, "unknown agent "+n.text+ir.Suggest(n.text, maps.Keys(c.agents)))
	}
	return a
}

func (c *compiler) declareGroup(g *groupDecl) {
	if c.groups[g.Name.text] != nil {
		c.warn(g.Name.offset, "there is already a group "+g.Name.text+"; as in MCMAS, the last one counts")
	}
	if len(g.Members.names) == 0 {
		c.fail(g.Members.offset, "a group needs at least one agent")
	}
	members, seen := []*ir.Agent{}, map[*agent]bool{}
	for _, n := range g.Members.names {
		if a := c.agent(n); a != nil && !seen[a] {
			seen[a] = true
			members = append(members, a.Agent)
		}
	}
	c.groups[g.Name.text] = members
}
