package mck

import (
	"fmt"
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

func (c *compiler) declareAgents(d *agentDecl, sc scope) {
	if c.families[d.Name.Text] != nil {
		c.fail(sc, d.Name.Pos.Offset, "there is already an agent "+d.Name.Text)
		return
	}
	f := &family{arity: len(d.Family.all()), byName: map[string]*agent{}}
	c.families[d.Name.Text] = f
	c.instances(d.Family.all(), sc, func(inner scope) {
		const costOfAgent = 64
		c.spendAt(costOfAgent, sc, d.Name.Pos.Offset)
		a := &agent{position: len(c.allAgents), args: spellAll(arguments(d.Family.all(), inner)), symbols: map[string]*symbol{}}
		a.Agent = &ir.Agent{Name: memberName(d.Name.Text, a.args), Protocol: c.Bool(true), Red: c.Bool(false)}
		f.members, f.byName[a.Name] = append(f.members, a), a
		c.allAgents, c.system.Agents = append(c.allAgents, a), append(c.system.Agents, a.Agent)
		if d.Protocol != nil {
			c.bindProtocol(a, d, inner)
		}
		for _, e := range d.Observes {
			for _, v := range c.selection(e, inner) {
				a.Observes = append(a.Observes, v.places[0].variables()...)
			}
		}
		c.spend(len(a.Observes))
		slices.SortFunc(a.Observes, func(x, y *ir.Var) int { return x.Index - y.Index })
		a.Observes = slices.Compact(a.Observes)
	})
}

// bindProtocol gives an agent its parameters, locals and defines.
func (c *compiler) bindProtocol(a *agent, d *agentDecl, sc scope) {
	p := c.protocols[d.Protocol.unquoted()]
	a.scope = scope{source: p.source, agent: a}
	failures := c.failures
	c.bindParameters(a, p, d, sc)
	var locals []*ir.Var
	for _, member := range p.Members {
		switch {
		case member.Define != nil:
			c.declare(a.symbols, member.Define.Name, &symbol{define: &macro{define: member.Define, scope: a.scope}}, a.scope)
		case member.Locals != nil:
			for _, n := range member.Locals.Names {
				s := &symbol{}
				c.declare(a.symbols, n, s, a.scope)
				vars := c.allocate(s, a.Name+"."+n.Text, c.variableType(member.Locals, a.scope))
				if locals = append(locals, vars...); member.Locals.Observable {
					a.Observes = append(a.Observes, vars...)
				}
			}
		}
	}
	if c.failures > failures {
		return
	}
	a.protocol, c.running = p, a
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

func (c *compiler) bindParameters(a *agent, p *protocol, d *agentDecl, sc scope) {
	count := 0
	for _, params := range p.Params {
		count += len(params.Names)
	}
	if count != len(d.Args) {
		c.fail(sc, d.Protocol.Pos.Offset, wrongCount("the protocol "+d.Protocol.Text, count, len(d.Args)))
		return
	}
	args := d.Args
	for _, params := range p.Params {
		t := c.resolveType(params.Type, a.scope, true)
		for _, n := range params.Names {
			arg, s := args[0], &symbol{}
			args = args[1:]
			c.declare(a.symbols, n, s, a.scope)
			given := c.fixedVariable(arg, c.evaluate(arg, sc), sc)
			if t == nil || given == nil {
				continue
			}
			if !t.accepts(given[0].typ) {
				c.fail(sc, arg.offset, fmt.Sprintf("the parameter %s is %v, but %v is %v", n.Text, t, phrase{arg, sc.bound}, given[0].typ))
				continue
			}
			if s.typ, s.cell = given[0].typ, given[0].places[0].cell; params.Observable {
				a.Observes = append(a.Observes, s.cell.variables()...)
			}
		}
	}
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
	switch exact = exact && len(indices) == f.arity; {
	case c.failures > failures:
	case len(indices) > f.arity:
		c.fail(sc, e.offset, fmt.Sprintf("%v has too many indices", phrase{e, sc.bound}))
	case !exact && !several:
		c.fail(sc, e.offset, fmt.Sprintf("%v is a family of agents; name one, as in %s[i]", phrase{e, sc.bound}, root.text))
	case !exact:
		c.spend(len(f.members))
		return slices.DeleteFunc(slices.Clone(f.members), func(a *agent) bool { return !wanted.matches(a.args) })
	default:
		var args []string
		for _, allowed := range wanted {
			args = slices.AppendSeq(args, maps.Keys(allowed))
		}
		if a := f.byName[memberName(root.text, args)]; a != nil {
			return []*agent{a}
		}
		// Constants may rule this instance out, as in i < N => Knows P[i + 1] f.
		if c.assumed.isImpossible() {
			return f.members[:min(1, len(f.members))]
		}
		c.fail(sc, e.offset, "there is no agent "+memberName(root.text, args))
	}
	return nil
}
