package resolve

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
)

// What a declared name and an instance count for, against the limit on expressions.
const (
	declarationCost = 16
	instanceCost    = 200
)

// declareModule returns the scope of m, with the parameters that c gives it.
func (r *resolver) declareModule(m *syntax.Module, c *context, outer scope) scope {
	if s, found := c.extended[m]; found {
		return s
	}
	s := outer.childIn(c)
	for _, name := range m.Extends {
		r.extend(s, r.importModule(name, c, s), name.Pos)
	}
	if r.builtIn[m] {
		r.extend(s, r.builtInScope(m), m.Name.Pos)
	} else {
		r.declare(m.Units, s)
	}
	c.extended[m] = s
	return s
}

func (r *resolver) extend(s, other scope, at ir.Pos) {
	for _, e := range other.entries {
		if !e.local {
			r.importSymbol(e.symbol, s, at, false)
		}
	}
}

// submoduleKey keeps the names of modules apart from those of operators.
func submoduleKey(name string) string { return "MODULE " + name }

func (r *resolver) importModule(name syntax.Word, c *context, from scope) scope {
	if sub := from.find(submoduleKey(name.Text)); sub != nil {
		return r.declareModule(sub.unit.Inner, c, sub.in)
	}
	m, sought := r.modules[name.Text]
	if !sought {
		fail(name.Pos, "a formula can instantiate only the modules that the model uses")
	}
	if m == nil {
		fail(name.Pos, "there is no module %s: put %[1]s.tla beside the root module, or name its directory or jar with -I%s",
			name.Text, ir.Suggest(name.Text, builtInNames()))
	}
	return r.declareModule(m, c, language)
}

// importSymbol adds a symbol of another module. Of two with one name the first stays, as in SANY.
// But a built-in one gives way, since the versions of those modules differ in what they define.
func (r *resolver) importSymbol(sym *symbol, s scope, at ir.Pos, local bool) {
	r.spend(at, 1)
	switch old := s.own(sym.Text); {
	case old.symbol == nil, old.builtIn && !sym.builtIn:
		s.add(sym, local)
	case old.Pos == sym.Pos:
		if old.local && !local {
			s.add(sym, false)
		}
	case sym.builtIn:
	case len(old.params) != len(sym.params) || old.isParameter() != sym.isParameter():
		fail(at, "this brings in the %s of %s, but there is another at %s", sym.Text, sym.Pos, old.Pos)
	default:
		r.note(sym.Pos, "this %s is hidden by the one at %s", sym.Text, old.Pos)
	}
}

func (s scope) introduce(sym *symbol, local bool) {
	old := s.own(sym.Text).symbol
	if old == sym {
		return // two modules that are extended together may both declare it
	}
	if old != nil && !old.builtIn {
		fail(sym.Pos, "%s is already defined, at %s", sym.Text, old.Pos)
	}
	sym.builtIn = s.context.builtIn
	s.add(sym, local)
}

// declare adds the statements of a module or a LET to s.
func (r *resolver) declare(units []*syntax.Unit, s scope) {
	announced := map[*syntax.Unit]*symbol{}
	for i, u := range units {
		r.spend(u.Name.Pos, declarationCost)
		switch u.Kind {
		case syntax.Variable, syntax.Constant:
			s.introduce(r.parameter(u, s.context), false)
		case syntax.Recursive:
			definition := definitionOf(u.Name, units[i:])
			announced[definition] = r.definition(definition, s)
			s.introduce(announced[definition], definition.Local)
		case syntax.Instance:
			r.declareInstance(u, s)
		case syntax.Submodule:
			name := syntax.Word{Text: submoduleKey(u.Name.Text), Pos: u.Name.Pos}
			s.introduce(&symbol{Word: name, unit: u, in: s.soFar(), parameter: u}, false)
		default:
			r.declareDefinition(u, announced[u], s)
		}
	}
}

func definitionOf(name syntax.Word, units []*syntax.Unit) *syntax.Unit {
	for _, u := range units {
		if u.Name.Text != name.Text || u.Kind != syntax.Definition && u.Kind != syntax.FunctionDefinition {
			continue
		}
		if len(u.Params) != name.Arity {
			fail(u.Name.Pos, "RECURSIVE says that %s takes %s", name.Text, arguments(name.Arity))
		}
		return u
	}
	fail(name.Pos, "%s is declared RECURSIVE, but no definition of it follows", name.Text)
	return nil
}

func (r *resolver) declareDefinition(u *syntax.Unit, announced *symbol, s scope) {
	if announced != nil {
		announced.in = s.soFar()
		return
	}
	sym := r.definition(u, s)
	if u.Name.Text != "" {
		s.introduce(sym, u.Local)
	}
	if u.Kind == syntax.FunctionDefinition {
		sym.in = s.soFar()
	}
	if u.Kind == syntax.Assumption && s.context.isRoot() {
		r.assumptions = append(r.assumptions, sym)
	}
}

// definition returns a symbol whose body is resolved once it is used.
func (r *resolver) definition(u *syntax.Unit, s scope) *symbol {
	sym := &symbol{Word: u.Name, unit: u, in: s.soFar(), params: arities(u.Params)}
	if u.Body == nil {
		return sym
	}
	if s.outer == primitives {
		sym.apply = func(pos ir.Pos, args []*core.Expr) *core.Expr {
			return call(r.define(u.Name.Text, pos, u.Params, u.Body, sym.in.calledAt(pos)), pos, args)
		}
		return sym
	}
	def := once(u.Name.Pos, func() *core.Def {
		return r.define(s.context.prefix+u.Name.Text, u.Name.Pos, u.Params, u.Body, sym.in)
	})
	sym.apply = func(pos ir.Pos, args []*core.Expr) *core.Expr { return call(def(), pos, args) }
	if u.Kind != syntax.Theorem {
		r.checkOnce(u, s, func() { def() })
	}
	return sym
}

// checkOnce resolves a statement even if it goes unused, to report its faults as SANY would.
func (r *resolver) checkOnce(u *syntax.Unit, s scope, resolve func()) {
	if !r.checked[u] && !r.partial && !s.context.builtIn {
		r.checked[u] = true
		r.pending = append(r.pending, resolve)
	}
}

func (r *resolver) define(name string, pos ir.Pos, params []syntax.Word, body *syntax.Node, in scope) *core.Def {
	inner := in.child()
	def := r.newDef(name, pos, nil)
	for _, param := range params {
		def.Params = append(def.Params, inner.bind(param))
	}
	r.later(def, func() *core.Expr { return r.expr(body, inner) })
	return def
}

// newDef returns a definition. Its body is an error until it is replaced, and stays one if that fails.
func (r *resolver) newDef(name string, pos ir.Pos, params []*core.Name) *core.Def {
	def := &core.Def{Name: name, Pos: pos, Params: params, Body: r.refused(pos, "this definition has an error")}
	r.fresh = append(r.fresh, def)
	return def
}

func (r *resolver) later(def *core.Def, body func() *core.Expr) {
	r.pending = append(r.pending, func() { def.Body = body() })
}

func (r *resolver) refused(pos ir.Pos, message string) *core.Expr {
	return &core.Expr{Op: core.Refused, Pos: pos, Value: r.model.Names.String(message)}
}

func call(def *core.Def, pos ir.Pos, args []*core.Expr) *core.Expr {
	return &core.Expr{Op: core.Call, Pos: pos, Def: def, Args: args}
}

func arities(params []syntax.Word) []int {
	result := make([]int, len(params))
	for i, param := range params {
		result[i] = param.Arity
	}
	return result
}

// parameter returns what a constant or variable means in c.
func (r *resolver) parameter(u *syntax.Unit, c *context) *symbol {
	if c.builtIn {
		return r.primitive(u)
	}
	if sym := c.parameters[u.Name.Text]; sym != nil {
		if sym.parameter.Kind != u.Kind || sym.Arity != u.Name.Arity {
			fail(u.Name.Pos, "%s is declared as something else at %s", sym.Text, sym.Pos)
		}
		return sym
	}
	var sym *symbol
	switch {
	case !c.isRoot():
		sym = r.substituted(u, c)
	case u.Kind == syntax.Variable:
		v := &core.Variable{Name: u.Name.Text, Pos: u.Name.Pos, Index: len(r.model.Variables)}
		r.model.Variables = append(r.model.Variables, v)
		sym = aliasSymbol(u.Name, func() *core.Expr { return &core.Expr{Op: core.Var, Var: v} })
	default:
		sym = r.refusedSymbol(u, "the constant "+u.Name.Text+" has no value")
		r.constants = append(r.constants, sym)
	}
	sym.parameter = u
	c.parameters[u.Name.Text] = sym
	return sym
}

func (r *resolver) refusedSymbol(u *syntax.Unit, message string) *symbol {
	return &symbol{
		Word:   u.Name,
		unit:   u,
		params: make([]int, u.Name.Arity),
		apply:  func(pos ir.Pos, _ []*core.Expr) *core.Expr { return r.refused(pos, message) },
	}
}
