package resolve

import (
	"maps"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
)

// A context is one instance of a module and of those that it extends, or the root module.
type context struct {
	prefix     string // of its definitions' names
	builtIn    bool
	extended   map[*syntax.Module]scope
	parameters map[string]*symbol

	statement *syntax.Unit // the INSTANCE; nil for the root
	site      scope        // where that stands
	variables []*mapping
	mapped    func() []*core.Variable // completes variables, and returns those that are Mapped
}

// A mapping is a variable of an instantiated module, with what replaces it.
type mapping struct {
	name    syntax.Word
	written func() *core.Expr
	meaning *core.Expr
}

func newContext() *context {
	return &context{extended: map[*syntax.Module]scope{}, parameters: map[string]*symbol{}}
}

func (c *context) isRoot() bool { return c.statement == nil }

func (r *resolver) declareInstance(u *syntax.Unit, s scope) {
	site := s.soFar()
	if u.Name.Text == "" {
		r.importInstance(u, r.instantiate(u, site), s)
		return
	}
	sym := &symbol{Word: u.Name, unit: u, params: arities(u.Params)}
	plain := once(u.Module.Pos, func() scope {
		inner := site.child()
		for _, param := range u.Params {
			inner.bind(param)
		}
		return r.instantiate(u, inner)
	})
	sym.instance = func(args []*core.Expr) scope {
		if len(args) == 0 {
			return plain()
		}
		return r.instantiate(u, r.withArguments(site, u.Params, args))
	}
	s.introduce(sym, u.Local)
	r.checkOnce(u, s, func() { plain() })
}

func (r *resolver) importInstance(u *syntax.Unit, module, s scope) {
	for _, e := range module.entries {
		if e.local || e.isParameter() {
			continue
		}
		sym := e.symbol
		if len(module.context.parameters) > 0 && !sym.builtIn {
			sym = sym.through(u)
		}
		if sym.via == u && sym.apply != nil && len(sym.params) > 0 {
			sym.apply = func(pos ir.Pos, args []*core.Expr) *core.Expr {
				return r.apart(module).own(e.Text).apply(pos, args)
			}
		}
		r.importSymbol(sym, s, u.Module.Pos, u.Local)
	}
}

// apart returns an instance whose Mapped variables no argument can mention. In I!Op(I!A),
// the substitution is already made in I!A, so an ENABLED in Op does not range over them there.
func (r *resolver) apart(module scope) scope {
	if len(module.ownVariables()) == 0 {
		return module
	}
	return r.instantiate(module.context.statement, module.context.site)
}

// withArguments returns a scope in which parameters stand for their arguments.
func (r *resolver) withArguments(s scope, params []syntax.Word, args []*core.Expr) scope {
	inner := s.child()
	for i, param := range params {
		inner.alias(param, r.share(param.Text, args[i]))
	}
	return inner
}

// share returns an expression that means e, and is small enough to repeat.
func (r *resolver) share(name string, e *core.Expr) *core.Expr {
	if len(e.Args) == 0 && r.overridden[e] == nil || e.Op == core.Mapped {
		return e
	}
	def := r.newDef(name, e.Pos, nil)
	def.Body = e
	return call(def, e.Pos, nil)
}

func (r *resolver) instantiate(u *syntax.Unit, site scope) scope {
	r.spend(u.Module.Pos, instanceCost)
	c := newContext()
	c.prefix, c.statement, c.site = site.context.prefix, u, site
	if u.Name.Text != "" {
		c.prefix += u.Name.Text + "!"
	}
	c.mapped = once(u.Module.Pos, c.mapVariables)
	s := r.importModule(u.Module, c, site)
	for i, with := range u.With {
		name := with.Name
		if c.parameters[name.Text] == nil {
			fail(name.Pos, "%s has no constant or variable %s%s",
				u.Module.Text, name.Text, ir.Suggest(name.Text, maps.Keys(c.parameters)))
		}
		if substitutionOf(name.Text, u.With[:i]) != nil {
			fail(name.Pos, "%s is replaced twice", name.Text)
		}
	}
	return s
}

func substitutionOf(name string, substitutions []syntax.Substitution) *syntax.Node {
	for _, with := range substitutions {
		if with.Name.Text == name {
			return with.Body
		}
	}
	return nil
}

// substituted returns what replaces a constant or variable in an instance.
func (r *resolver) substituted(u *syntax.Unit, c *context) *symbol {
	name, module := u.Name, c.statement.Module
	n := substitutionOf(name.Text, c.statement.With)
	if n == nil {
		if c.site.find(name.Text) == nil {
			fail(module.Pos, "%s has the parameter %s, which is not defined here; add WITH %[2]s <- ...", module.Text, name.Text)
		}
		n = &syntax.Node{Kind: syntax.Name, Pos: module.Pos, Text: name.Text}
	}
	written := once(n.Pos, func() *core.Expr {
		return r.share(c.prefix+name.Text, r.argument(n, name.Arity, c.site))
	})
	if !r.partial {
		r.pending = append(r.pending, func() { written() })
	}
	if u.Kind == syntax.Constant {
		return aliasSymbol(name, written)
	}
	m := &mapping{name: name, written: written}
	c.variables = append(c.variables, m)
	return aliasSymbol(name, func() *core.Expr {
		c.mapped()
		return m.meaning
	})
}

// mapVariables keeps each variable distinct for ENABLED, unless it only renames one that no other renames.
func (c *context) mapVariables() (mapped []*core.Variable) {
	uses := map[*core.Variable]int{}
	for _, m := range c.variables {
		uses[m.written().Var]++
	}
	for _, m := range c.variables {
		m.meaning = m.written()
		if v := m.meaning.Var; v == nil || uses[v] > 1 {
			own := &core.Variable{Name: c.prefix + m.name.Text, Pos: m.name.Pos, Index: -1}
			m.meaning = &core.Expr{Op: core.Mapped, Var: own, Args: []*core.Expr{m.meaning}}
		}
		if m.meaning.Op == core.Mapped {
			mapped = append(mapped, m.meaning.Var)
		}
	}
	return mapped
}

// ownVariables returns the Mapped variables that an ENABLED in s ranges over.
func (s scope) ownVariables() []*core.Variable {
	var own []*core.Variable
	for ; s.table != nil; s = s.outer {
		if s.context == nil || s.context.isRoot() {
			continue
		}
		for _, v := range s.context.mapped() {
			if !slices.Contains(own, v) {
				own = append(own, v)
			}
		}
	}
	return own
}
