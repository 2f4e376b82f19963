// Package ispl reads models in ISPL, the language of MCMAS 1.3.0.
//
// Text goes in and a ir.System with one synchronous event comes out. Where the
// manual of MCMAS is silent, the meaning is what MCMAS was seen to do; docs/mcmas.md lists those points.
package ispl

import (
	"fmt"
	"maps"
	"slices"
	"strconv"

	"ctlk/internal/ir"
)

const environment = "Environment"

type compiler struct {
	ir.Builder
	source *ir.Source
	system *ir.System
	errs   ir.Diagnostics

	singleAssignment bool
	agents           map[string]*agent
	groups           map[string][]*ir.Agent
	propositions     map[string]*ir.Expr
	stateBits        int
}

type agent struct {
	*ir.Agent
	decl   *agentDecl
	vars   map[string]*ir.Var
	sees   map[*ir.Var]bool
	action *ir.Var // nil if it has no actions
}

// Compile reads a model. Its error is a ir.Diagnostics.
func Compile(source *ir.Source) (*ir.System, error) {
	c := &compiler{source: source, agents: map[string]*agent{}, groups: map[string][]*ir.Agent{}, propositions: map[string]*ir.Expr{}}
	c.system = &ir.System{Syntax: c, Events: []*ir.Event{{}}}
	if sections := parseFile(source, &c.errs); len(c.errs) == 0 {
		c.compile(sections)
	}
	if err := c.errs.Err(); err != nil {
		return nil, err
	}
	return c.system, nil
}

func (c *compiler) fail(offset int, message string) { c.errs.Add(c.source.At(offset), message) }

func (c *compiler) compile(sections []*section) {
	var agents []*agent
	for _, s := range sections {
		switch {
		case s.Semantics != nil:
			c.semantics(s.Semantics)
		case s.Agent != nil && c.agents[s.Agent.Name.text] != nil:
			c.fail(s.Agent.Name.offset, "there is already an agent "+s.Agent.Name.text)
		case s.Agent != nil:
			agents = append(agents, c.declareAgent(s.Agent))
		}
	}
	if len(c.errs) > 0 {
		return
	}
	for _, a := range agents {
		c.observe(a)
		c.behave(a)
	}
	var inits []*ir.Expr
	for _, s := range sections {
		for _, p := range s.Evaluation {
			if c.propositions[p.Name.text] != nil {
				c.fail(p.Name.offset, "there is already a proposition "+p.Name.text)
			}
			c.propositions[p.Name.text] = c.condition(p.Condition.expr, scope{})
		}
		for _, init := range s.Init {
			inits, c.system.InitPos = append(inits, c.condition(init.expr, scope{})), c.source.At(s.Pos.Offset)
		}
		for _, g := range s.Groups {
			c.declareGroup(g)
		}
	}
	c.system.Init = c.And(inits...)
	for _, s := range sections {
		for _, f := range s.Fairness {
			c.system.Fairness = append(c.system.Fairness, ir.Fairness{Pos: c.source.At(f.offset), Formula: c.formula(f.expr).AsState()})
		}
		for _, f := range s.Formulae {
			spec := c.spec(f)
			spec.Name = strconv.Itoa(len(c.system.Specs) + 1)
			c.system.Specs = append(c.system.Specs, spec)
		}
	}
	if c.TooDeep() {
		c.fail(0, fmt.Sprintf("a value depends on a chain of over %d operations, which is the limit", ir.MaxChain))
	}
}

func (c *compiler) semantics(n *name) {
	switch n.text {
	case "SingleAssignment", "SA":
		c.singleAssignment = true
	case "MultiAssignment", "MA":
	default:
		c.fail(n.offset, "the semantics is MultiAssignment (MA) or SingleAssignment (SA), not "+n.text)
	}
}

func (c *compiler) declareAgent(d *agentDecl) *agent {
	a := &agent{Agent: &ir.Agent{Name: d.Name.text}, decl: d, vars: map[string]*ir.Var{}, sees: map[*ir.Var]bool{}}
	c.agents[a.Name], c.system.Agents = a, append(c.system.Agents, a.Agent)
	if len(d.Obsvars) > 0 && a.Name != environment {
		c.fail(d.Obsvars[0].Name.offset, "only the Environment can have Obsvars")
	}
	for _, v := range slices.Concat(d.Obsvars, d.Vars) {
		if a.vars[v.Name.text] != nil {
			c.fail(v.Name.offset, a.Name+" already has a variable "+v.Name.text)
		}
		variable := &ir.Var{Name: a.Name + "." + v.Name.text, Type: c.variableType(v), Index: len(c.system.Vars)}
		a.vars[v.Name.text], c.system.Vars = variable, append(c.system.Vars, variable)
		before := c.stateBits
		if c.stateBits += max(1, variable.Type.Bits()); before <= ir.MaxStateBits && c.stateBits > ir.MaxStateBits {
			c.fail(v.Name.offset, fmt.Sprintf("with %s a state has over %d bits, which is the limit", variable.Name, ir.MaxStateBits))
		}
	}
	if len(d.Actions.all()) > 0 {
		a.action = &ir.Var{Name: a.Name + ".Action", Type: enumeration(d.Actions), Index: len(c.system.Choices), Choice: true}
		a.Choices, c.system.Choices = []*ir.Var{a.action}, append(c.system.Choices, a.action)
	}
	return a
}

var boolType = ir.Type{Kind: ir.Bool, Hi: 1, Names: []string{"false", "true"}}

// enumeration lists each name once, as MCMAS does.
func enumeration(set *nameSet) ir.Type {
	t := ir.Type{Kind: ir.Enum, Hi: -1}
	seen := map[string]bool{}
	for _, n := range set.names {
		if !seen[n.text] {
			seen[n.text], t.Names, t.Hi = true, append(t.Names, n.text), t.Hi+1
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
		c.fail(g.Name.offset, "there is already a group "+g.Name.text)
	}
	if len(g.Members.names) == 0 {
		c.fail(g.Members.offset, "a group needs at least one agent")
	}
	members, seen := []*ir.Agent{}, map[*agent]bool{}
	for _, n := range g.Members.names {
		if a := c.agent(n); a != nil && !seen[a] {
			members, seen[a] = append(members, a.Agent), true
		}
	}
	c.groups[g.Name.text] = members
}
