package lower

import (
	"slices"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
)

// A scope gives a name its meaning, and other names theirs by its parent. The empty scope is nil.
// Equal scopes are one pointer, so that what is evaluated in them can be remembered.
type scope struct {
	parent *scope
	name   *core.Name
	// The name stands for a term, or else for an argument that is evaluated where it is used.
	term     *term.Term
	argument closure
	level    core.Level // the highest of any argument here or in a parent
}

// A closure is an expression with the meaning of its free names.
type closure struct {
	*core.Expr
	scope *scope
}

// arg returns an operand of c.
func (c closure) arg(i int) closure { return closure{c.Args[i], c.scope} }

// level returns one that the value of c does not exceed.
func (c closure) level() core.Level {
	if c.scope == nil {
		return c.Level
	}
	return max(c.Level, c.scope.level)
}

func (s *scope) find(name *core.Name) *scope {
	for s.name != name {
		s = s.parent
	}
	return s
}

// trimmed returns s without the innermost names that are not among some.
func (s *scope) trimmed(names []*core.Name) *scope {
	for s != nil && !slices.Contains(names, s.name) {
		s = s.parent
	}
	return s
}

func (ev *evaluator) intern(s scope) *scope {
	if s.parent != nil {
		s.level = s.parent.level
	}
	if s.term == nil {
		s.level = max(s.level, s.argument.level())
	}
	known := ev.scopes[s]
	if known == nil {
		known = new(s)
		ev.scopes[s] = known
	}
	return known
}

// bind returns a scope in which a name stands for a term.
func (ev *evaluator) bind(parent *scope, name *core.Name, t *term.Term) *scope {
	return ev.intern(scope{parent: parent, name: name, term: t})
}

// body returns that of a binder, with its name standing for a term.
func (ev *evaluator) body(binder closure, t *term.Term) closure {
	return closure{binder.Body(), ev.bind(binder.scope, binder.Binds[0], t)}
}

// pass returns a scope in which a parameter stands for an argument.
func (ev *evaluator) pass(parent *scope, name *core.Name, argument closure) *scope {
	switch {
	case argument.Op == core.Literal:
		return ev.bind(parent, name, ev.Of(argument.Value))
	case argument.Op == core.Bound && len(argument.Args) == 0:
		same := argument.scope.find(argument.Name)
		return ev.intern(scope{parent: parent, name: name, term: same.term, argument: same.argument})
	}
	return ev.intern(scope{parent: parent, name: name, argument: ev.trim(argument)})
}

// trim drops names that c does not use from its scope, so that more uses of it are seen to be the same.
func (ev *evaluator) trim(c closure) closure {
	if c.scope != nil {
		c.scope = c.scope.trimmed(ev.freeNames(c.Expr))
	}
	return c
}

// callee returns the definition that a Call, an Operator or an operator parameter names, and the scope around it.
func callee(c closure) (*core.Def, *scope) {
	if c.Op == core.Bound {
		c = c.scope.find(c.Name).argument
	}
	return c.Def, c.scope.trimmed(c.Def.Free)
}

// expand returns the body of what c calls, with its arguments.
func (ev *evaluator) expand(c closure) closure {
	def, inner := callee(c)
	for i, param := range def.Params {
		inner = ev.pass(inner, param, c.arg(i))
	}
	return closure{def.Body, inner}
}

// unfold looks through names, LET and calls, but not through an operator that is recursive.
func (ev *evaluator) unfold(c closure) closure {
	for {
		switch {
		case c.Op == core.Let:
			c = c.arg(0)
		case c.Op == core.Bound && len(c.Args) == 0:
			binding := c.scope.find(c.Name)
			if binding.term != nil {
				return c
			}
			c = binding.argument
		case c.Op == core.Bound || c.Op == core.Call:
			if def, _ := callee(c); def.Recursive && def.Body.Op != core.Function {
				return c
			}
			c = ev.expand(c)
		default:
			return c
		}
	}
}
