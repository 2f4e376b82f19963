package mck

import (
	"maps"
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// An agent is one member of a family. An agent line with no index declares a family of one.
type agent struct {
	*ir.Agent
	position int // among all agents: the value of self
	args     []string
	protocol *protocol
	scope    scope // of its protocol
	symbols  map[string]*symbol
	actions  map[string]int // positions in Actions
	declared *agentDecl
	instance scope // of that declaration
}

type family struct {
	arity   int
	members []*agent
	byName  map[string]*agent
}

type protocol struct {
	*protocolDecl
	source *ir.Source
}

func memberName(family string, args []string) string {
	if len(args) == 0 {
		return family
	}
	return family + "[" + strings.Join(args, "][") + "]"
}

func (c *compiler) declareAgents(line located) {
	d, sc := line.Agent, line.scope
	if d == nil {
		return
	}
	if c.families[d.Name.Text] != nil {
		c.fail(sc, d.Name.Pos.Offset, "there is already an agent "+d.Name.Text)
		return
	}
	f := &family{arity: len(d.Family.all()), byName: map[string]*agent{}}
	c.families[d.Name.Text] = f
	c.instances(d.Family.all(), sc, func(inner scope) {
		a := c.newAgent(d, inner)
		f.members = append(f.members, a)
		f.byName[a.Name] = a
		if d.Protocol != nil {
			c.bindProtocol(a)
		}
	})
}

func (c *compiler) newAgent(d *agentDecl, instance scope) *agent {
	const costOfAgent = 64
	c.spendAt(costOfAgent, instance, d.Name.Pos.Offset)
	args := spellAll(arguments(d.Family.all(), instance))
	a := &agent{
		Agent:    &ir.Agent{Name: memberName(d.Name.Text, args), Protocol: c.Bool(true), Red: c.Bool(false)},
		position: len(c.allAgents),
		args:     args,
		symbols:  map[string]*symbol{},
		actions:  map[string]int{},
		declared: d,
		instance: instance,
	}
	c.allAgents = append(c.allAgents, a)
	c.system.Agents = append(c.system.Agents, a.Agent)
	return a
}

// declareObservations comes after all agents are declared, since it may name their locals.
func (c *compiler) declareObservations(a *agent) {
	for _, e := range a.declared.Observes {
		c.observe(a, e, a.instance)
	}
	c.spend(len(a.Observes))
	slices.SortFunc(a.Observes, func(x, y *ir.Var) int { return x.Index - y.Index })
	a.Observes = slices.Compact(a.Observes)
}

// bindProtocol gives an agent its parameters, locals and defines.
func (c *compiler) bindProtocol(a *agent) {
	p := c.protocols[a.declared.Protocol.unquoted()]
	a.scope = scope{source: p.source, agent: a}
	failures := c.failures
	c.bindParameters(a, p)
	var locals []*ir.Var
	for _, member := range p.Members {
		switch {
		case member.Define != nil:
			c.declareMacro(a.symbols, member.Define, a.scope)
		case member.Locals != nil:
			locals = append(locals, c.declareLocals(a, member.Locals)...)
		}
	}
	if c.failures > failures {
		return
	}
	a.protocol = p
	c.running = a
	for _, member := range p.Members {
		switch {
		case member.Where == nil:
		case member.Where.isName("all_init"):
			for _, v := range locals {
				c.inits = append(c.inits, c.Equal(c.Var(v), c.Const(v.Type.Lo)))
			}
		default:
			c.initialCondition(member.Where, a.scope)
		}
	}
	c.running = nil
}

func (c *compiler) declareLocals(a *agent, d *variables) (locals []*ir.Var) {
	for _, n := range d.Names {
		s := &symbol{}
		c.declare(a.symbols, n, s, a.scope)
		locals = append(locals, c.allocate(s, a.Name+"."+n.Text, c.storableType(d.Type, a.scope))...)
	}
	if d.Observable {
		a.Observes = append(a.Observes, locals...)
	}
	return locals
}

func (c *compiler) bindParameters(a *agent, p *protocol) {
	count := 0
	for _, params := range p.Params {
		count += len(params.Names)
	}
	name, args := a.declared.Protocol, a.declared.Args
	if count != len(args) {
		c.fail(a.instance, name.Pos.Offset, wrongCount("the protocol "+name.Text, count, len(args)))
		return
	}
	for _, params := range p.Params {
		t := c.resolveType(params.Type, a.scope, true)
		for _, n := range params.Names {
			s := &symbol{}
			c.declare(a.symbols, n, s, a.scope)
			s.typ, s.cell = c.passed(args[0], n.Text, t, a.instance)
			args = args[1:]
			if s.cell != nil && params.Observable {
				a.Observes = append(a.Observes, s.cell.variables()...)
			}
		}
	}
}

// passed returns the variable that is the argument for a parameter, or nil after an error.
func (c *compiler) passed(arg *expr, parameter string, wanted *typ, sc scope) (*typ, *cell) {
	failures := c.failures
	v := c.evaluate(arg, sc)
	text := phrase{arg, sc.bound}
	switch {
	case v.typ == nil || c.failures > failures:
	case v.storage() == nil:
		c.failf(sc, arg.offset, "%v must be a variable, with constant indices", text)
	case wanted == nil:
	case !wanted.accepts(v.typ):
		c.failf(sc, arg.offset, "the parameter %s is %v, but %v is %v", parameter, wanted, text, v.typ)
	default:
		return v.typ, v.storage()
	}
	return nil, nil
}

func splitIndices(e *expr) (root *expr, indices []*expr) {
	for ; e.kind == indexExpr; e = e.args[0] {
		indices = append(indices, e.args[1])
	}
	slices.Reverse(indices)
	return e, indices
}

// isSelf reports whether e is the word Self in a protocol's test.
func (c *compiler) isSelf(e *expr, sc scope) bool {
	return c.running != nil && c.inFormula && e.isName("Self") && (sc.agent != nil || c.families["Self"] == nil)
}

// namesAgent reports whether the e of e.x is an agent rather than a record.
func (c *compiler) namesAgent(e *expr, sc scope) bool {
	if c.isSelf(e, sc) && c.lookup(e.text, sc) == nil {
		return true
	}
	root, indices := splitIndices(e)
	if root.kind != nameExpr || c.families[root.text] == nil || sc.bound.find(root.text) != nil {
		return false
	}
	s := c.lookup(root.text, sc)
	if s == nil {
		return true
	}
	t := s.typ
	for range indices {
		if t != nil {
			t = t.element
		}
	}
	return t == nil || t.shape != record
}

// agents resolves A or P[i], and if several are allowed also P, P[_] and P[set].
func (c *compiler) agents(e *expr, sc scope, several bool) (members []*agent) {
	root, indices := splitIndices(e)
	f := c.families[root.text]
	switch {
	case c.isSelf(e, sc):
		return []*agent{c.running}
	case f == nil && e.isName("Self"):
		c.fail(sc, e.offset, "Self is the agent that runs a protocol, so here name an agent")
		return nil
	case root.kind != nameExpr:
		c.fail(sc, e.offset, "expected an agent")
		return nil
	case f == nil:
		c.fail(sc, root.offset, "unknown agent "+root.text+ir.Suggest(root.text, maps.Keys(c.families)))
		return nil
	}
	failures := c.failures
	wanted, exact := c.pattern(indices, sc)
	text := phrase{e, sc.bound}
	switch {
	case c.failures > failures:
	case len(indices) > f.arity:
		c.failf(sc, e.offset, "%v has too many indices", text)
	case exact && len(indices) == f.arity:
		return c.member(f, memberName(root.text, wanted.values()), sc, e.offset)
	case !several:
		c.failf(sc, e.offset, "%v is a family of agents; name one, as in %s[i]", text, root.text)
	default:
		c.spend(len(f.members))
		return slices.DeleteFunc(slices.Clone(f.members), func(a *agent) bool { return !wanted.matches(a.args) })
	}
	return nil
}

// member returns the one agent of a family that has a name, or nil after an error.
func (c *compiler) member(f *family, name string, sc scope, offset int) []*agent {
	if a := f.byName[name]; a != nil {
		return []*agent{a}
	}
	// Constants may rule this instance out, as in i < N => Knows P[i + 1] f.
	if c.assumed.isImpossible() {
		return f.members[:min(1, len(f.members))]
	}
	c.fail(sc, offset, "there is no agent "+name)
	return nil
}
