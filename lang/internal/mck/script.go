package mck

import (
	"fmt"
	"maps"

	"ctlk/internal/ir"
)

// A located declaration knows its file, since protocols may have their own.
type located struct {
	*declaration
	scope scope
}

// script compiles the declarations kind by kind, so that their order does not matter.
func (c *compiler) script(source *ir.Source) {
	all := c.declarations(source)
	all = append(all, c.loadProtocols(all)...)
	if len(c.errs) > 0 {
		return
	}
	each := func(pass func(located)) {
		for _, d := range all {
			pass(d)
		}
	}
	each(c.noteEnumerations)
	each(c.declareNames)
	c.checkOverrides()
	each(c.resolveDeclaration)
	each(c.allocateVariables)
	each(c.declareAgents)
	for _, a := range c.allAgents {
		c.declareObservations(a)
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

// declarations parses a file, and notes its protocols.
func (c *compiler) declarations(source *ir.Source) (all []located) {
	sc := scope{source: source}
	for _, d := range c.parse(source) {
		all = append(all, located{d, sc})
		if d.Protocol == nil {
			continue
		}
		name := d.Protocol.Name
		if c.protocols[name.unquoted()] != nil {
			c.fail(sc, name.Pos.Offset, "there is already a protocol "+name.Text)
		}
		c.protocols[name.unquoted()] = &protocol{d.Protocol, source}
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
		name := d.Agent.Protocol.unquoted()
		if c.protocols[name] == nil && !tried[name] {
			tried[name] = true
			loaded = append(loaded, c.loadProtocol(d.Agent.Protocol, d.scope)...)
		}
	}
	return loaded
}

func (c *compiler) loadProtocol(name *quoted, sc scope) []located {
	fail := func(more string) []located {
		suggestion := ir.Suggest(name.unquoted(), maps.Keys(c.protocols))
		c.failf(sc, name.Pos.Offset, "the script has no protocol %q%s%s", name.unquoted(), more, suggestion)
		return nil
	}
	if c.options.ReadProtocol == nil {
		return fail("")
	}
	source, err := c.options.ReadProtocol(name.unquoted())
	if err != nil {
		return fail(fmt.Sprintf(", and its file cannot be read: %v", err))
	}
	// A script can name any file, and errors quote their lines. So none is shown from a file of another kind.
	if !lexicon.HasPair("protocol", name.Text, source) {
		return fail(", and the file " + source.Name + " holds no such protocol")
	}
	loaded := c.declarations(source)
	for _, d := range loaded {
		if d.Protocol == nil && d.Type == nil && d.Constant == nil {
			c.fail(d.scope, d.Pos.Offset, "a protocol's file can only declare protocols, types and constants")
		}
	}
	return loaded
}

func (c *compiler) declareNames(d located) {
	switch {
	case d.Variables != nil:
		for _, n := range d.Variables.Names {
			c.declare(c.symbols, n, &symbol{}, d.scope)
		}
	case d.Define != nil:
		c.declareMacro(c.symbols, d.Define, d.scope)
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

func (c *compiler) initialCondition(e *expr, sc scope) {
	c.initially = true
	c.inits = append(c.inits, c.condition(e, sc))
	c.initially = false
}

// checkUnusedDefines finds the errors in defines that no use has shown.
func (c *compiler) checkUnusedDefines(all []located) {
	c.seesActions = true
	c.assume(c.Bool(false), true)
	for _, d := range all {
		if d.Define == nil || len(d.Define.Params.all()) > 0 || len(c.errs) > 0 {
			continue
		}
		m := c.symbols[d.Define.Name.Text].define
		switch {
		case m.used || m.self || c.namesAgents(m.Body): // the last two are meant for protocols and groups
		case m.modal:
			c.formula(m.Body, m.scope)
		default:
			c.evaluate(m.Body, m.scope)
		}
	}
	c.seesActions, c.assumed = false, nil
}
