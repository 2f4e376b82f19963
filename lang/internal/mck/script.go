package mck

import (
	"fmt"
	"maps"
	"slices"

	"ctlk/internal/ir"
)

// A located declaration knows its file, since protocols may have their own.
type located struct {
	*declaration
	scope scope
}

// script compiles the declarations kind by kind, so that their order does not matter.
func (c *compiler) script(source *ir.Source) {
	all := c.parse(source)
	all = append(all, c.loadProtocols(all)...)
	if len(c.errs) > 0 {
		return
	}
	for _, pass := range []func(located){c.noteEnumerations, c.declareNames} {
		for _, d := range all {
			pass(d)
		}
	}
	c.checkOverrides()
	for _, pass := range []func(located){c.resolveDeclaration, c.allocateVariables} {
		for _, d := range all {
			pass(d)
		}
	}
	for _, d := range all {
		if d.Agent != nil {
			c.declareAgents(d.Agent, d.scope)
		}
	}
	c.steps(all)
	for _, d := range all {
		switch {
		case d.Init != nil:
			c.system.InitPos = d.scope.source.At(d.Pos.Offset)
			c.initialCondition(d.Init, d.scope)
		case d.Fairness != nil:
			c.declareFairness(d.Fairness, d.Pos.Offset, d.scope)
		case d.Spec != nil:
			c.declareSpec(d.Spec, d.scope)
		}
	}
	c.system.Init = c.And(c.inits...)
	c.system.Hazards = c.takeHazards()
	c.system.Warnings = c.warnings
	c.system.Program = c.tests.program(all)
	c.checkUnusedDefines(all)
}

func (c *compiler) parse(source *ir.Source) (all []located) {
	for _, d := range parseScript(source, &c.errs) {
		all = append(all, located{d, scope{source: source}})
		if p := d.Protocol; p != nil {
			if c.protocols[p.Name.unquoted()] != nil {
				c.fail(scope{source: source}, p.Name.Pos.Offset, "there is already a protocol "+p.Name.Text)
			}
			c.protocols[p.Name.unquoted()] = &protocol{p, source}
		}
	}
	return all
}

// loadProtocols reads the files of the protocols that the script uses and lacks.
func (c *compiler) loadProtocols(script []located) (loaded []located) {
	if len(c.errs) > 0 {
		return nil
	}
	tried := map[string]bool{}
	for _, d := range script {
		if d.Agent == nil || d.Agent.Protocol == nil {
			continue
		}
		name, offset := d.Agent.Protocol.unquoted(), d.Agent.Protocol.Pos.Offset
		if c.protocols[name] != nil || tried[name] {
			continue
		}
		tried[name] = true
		missing := fmt.Sprintf("the script has no protocol %q", name)
		suggestion := ir.Suggest(name, maps.Keys(c.protocols))
		if c.options.ReadProtocol == nil {
			c.fail(d.scope, offset, missing+suggestion)
			continue
		}
		source, err := c.options.ReadProtocol(name)
		if err != nil {
			c.fail(d.scope, offset, fmt.Sprintf("%s, and its file cannot be read: %v%s", missing, err, suggestion))
			continue
		}
		failures := len(c.errs)
		for _, extra := range c.parse(source) {
			if loaded = append(loaded, extra); extra.Protocol == nil && extra.Type == nil && extra.Constant == nil {
				c.fail(extra.scope, extra.Pos.Offset, "a protocol's file can only declare protocols, types and constants")
			}
		}
		if c.protocols[name] == nil && len(c.errs) == failures {
			c.fail(d.scope, offset, fmt.Sprintf("%s, and neither has %s", missing, source.Name))
		}
	}
	return loaded
}

// noteEnumerations learns the constants of every enumeration that d writes out.
func (c *compiler) noteEnumerations(d located) {
	var visit func(*typeExpr)
	visitAll := func(groups ...*variables) {
		for _, v := range groups {
			if v != nil {
				visit(v.Type)
			}
		}
	}
	note := func(e *expr) {
		if e == nil || e.kind != setExpr {
			return
		}
		for _, member := range e.args {
			if member.kind == nameExpr {
				c.enumConstants[member.text] = enumeration([]string{member.text}, true)
			}
		}
	}
	visit = func(t *typeExpr) {
		if visitAll(t.Fields...); t.Base != nil {
			note(t.Base.expr)
		}
		for _, dimension := range t.Dimensions {
			note(dimension.Size)
		}
	}
	if visitAll(d.Variables); d.Type != nil {
		visit(d.Type.Type)
	}
	if d.Protocol != nil {
		visitAll(d.Protocol.Params...)
		for _, member := range d.Protocol.Members {
			visitAll(member.Locals)
		}
	}
}

func (c *compiler) declareNames(d located) {
	switch {
	case d.Variables != nil:
		for _, n := range d.Variables.Names {
			c.declare(c.symbols, n, &symbol{}, d.scope)
		}
	case d.Define != nil:
		c.declare(c.symbols, d.Define.Name, &symbol{define: &macro{define: d.Define, scope: d.scope}}, d.scope)
	case d.Constant != nil:
		c.constantBodies[d.Constant.Name.Text] = d.Constant.Value
		resolve := func() value { return c.constantValue(d.Constant, d.scope) }
		c.declare(c.symbols, d.Constant.Name, &symbol{constant: &lazy[value]{resolve: resolve}}, d.scope)
	case d.Semantics != nil:
		c.declareSemantics(d.Semantics, d.scope)
	case d.Type != nil && c.types[d.Type.Name.Text] != nil:
		c.fail(d.scope, d.Type.Name.Pos.Offset, "there is already a type "+d.Type.Name.Text)
	case d.Type != nil:
		c.types[d.Type.Name.Text] = &lazy[*typ]{resolve: func() *typ {
			t := c.resolveType(d.Type.Type, d.scope, false)
			if t == nil {
				return nil
			}
			named := *t
			named.name = d.Type.Name.Text
			return &named
		}}
	}
}

// resolveDeclaration reports the errors in types and constants that nothing uses.
func (c *compiler) resolveDeclaration(d located) {
	use := func(n *name) *expr { return &expr{kind: nameExpr, offset: n.Pos.Offset, text: n.Text} }
	switch {
	case d.Type != nil:
		c.namedType(use(d.Type.Name), d.scope)
	case d.Constant != nil:
		c.name(use(d.Constant.Name), d.scope)
	case d.Define != nil:
		c.survey(use(d.Define.Name), d.scope, nil)
	}
}

func (c *compiler) allocateVariables(d located) {
	if d.Variables == nil {
		return
	}
	if d.Variables.Observable {
		c.fail(d.scope, d.Pos.Offset, "only a protocol's parameters and locals can be observable; or write agent A observes (x)")
	}
	t := c.variableType(d.Variables, d.scope)
	for _, n := range d.Variables.Names {
		if s := c.symbols[n.Text]; s != nil && s.pos == d.scope.source.At(n.Pos.Offset) {
			c.allocate(s, n.Text, t)
		}
	}
}

// allocate gives a symbol its state variables, and returns them.
func (c *compiler) allocate(s *symbol, name string, t *typ) []*ir.Var {
	if t == nil {
		return nil
	}
	if c.stateBits += t.bits(); c.stateBits > ir.MaxStateBits {
		c.latest = s.pos
		c.exceed("with %s a state has over %d bits", name, ir.MaxStateBits)
	}
	s.typ, s.cell = t, c.newCell(name, t)
	return s.cell.variables()
}

func (c *compiler) newCell(name string, t *typ) *cell {
	storage := &cell{}
	c.spend(1 + len(name)/32)
	switch t.shape {
	case scalar:
		storage.variable = c.newVariable(name, t.scalar)
	case record:
		for _, f := range t.fields {
			storage.parts = append(storage.parts, c.newCell(name+"."+f.name, f.typ))
		}
	case array:
		for index := t.index.scalar; index.Lo <= index.Hi; index.Lo++ {
			storage.parts = append(storage.parts, c.newCell(name+"["+index.Format(index.Lo)+"]", t.element))
		}
	}
	return storage
}

func (c *compiler) newVariable(name string, t ir.Type) *ir.Var {
	v := &ir.Var{Name: name, Type: t, Index: len(c.system.Vars)}
	c.system.Vars = append(c.system.Vars, v)
	return v
}

func (c *compiler) initialCondition(e *expr, sc scope) {
	c.initially = true
	c.inits, c.initially = append(c.inits, c.condition(e, sc)), false
}

// steps builds the events: those of the actions, or else the one synchronous step.
func (c *compiler) steps(all []located) {
	var transitions located
	for _, d := range all {
		switch {
		case d.Transitions != nil && transitions.declaration != nil:
			c.fail(d.scope, d.Pos.Offset, "the script already has transitions")
		case d.Transitions != nil:
			transitions = d
		case d.Action != nil:
			c.declareAction(d.Action, d.scope)
		}
	}
	if len(c.actions) == 0 {
		if transitions.declaration == nil {
			transitions.declaration = &declaration{}
		}
		c.synchronousStep(transitions.Transitions, transitions.scope)
		return
	}
	c.system.Events = append(c.system.Events, &ir.Event{})
	if i := slices.IndexFunc(all, func(d located) bool { return d.Transitions != nil || d.Agent != nil && d.Agent.Protocol != nil }); i >= 0 {
		c.fail(all[i].scope, all[i].Pos.Offset, "a script with actions takes one action in each step, so it cannot also have transitions or protocols")
	}
}

// checkUnusedDefines finds the errors in defines that no use has shown.
func (c *compiler) checkUnusedDefines(all []located) {
	c.seesActions = true
	c.assume(c.Bool(false), true)
	for _, d := range all {
		if d.Define == nil || len(d.Define.Params.all()) > 0 || len(c.errs) > 0 {
			continue
		}
		switch m := c.symbols[d.Define.Name.Text].define; {
		case m.used || m.self || c.namesAgents(m.Body): // the last two are meant for protocols and groups
		case m.modal:
			c.formula(m.Body, m.scope)
		default:
			c.evaluate(m.Body, m.scope)
		}
	}
	c.seesActions, c.assumed = false, nil
}
