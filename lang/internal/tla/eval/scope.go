package eval

import (
	"slices"

	"ctlk/lang/internal/tla/core"
)

// A site is where an expression is being compiled.
type site struct {
	in        *Interpreter
	scope     *binding
	now, next *world // what x and x' read; nil if they cannot be read
	target    *world // what the action around fills in
	rank      int    // of the code around
	inputs    int    // the number of names and variables that the code around depends on
	lineage
}

// A rank says how often a value can change: never, with the state, or with
// a bound name. Each binder's rank is one more than that of the code around it.
const (
	constantRank = iota
	stateRank
)

// A lineage is the recursion and nesting that lead to a site.
type lineage struct {
	within   *routine
	unfolded *int // if not nil, recursive calls are compiled in place, and counted here
	nesting  int
}

// A binding gives a name its meaning, and is the scope that ends with that name.
type binding struct {
	name  *core.Name
	outer *binding
	needs
	lineage

	// One of these is set.
	bound    *cell
	argument *thunk
	operator closure

	// defs has the definitions without parameters whose innermost free name is this one.
	defs map[*core.Def]*thunk
}

// A closure is a definition, in the smallest scope that has its free names.
type closure struct {
	def   *core.Def
	scope *binding
}

// A thunk is an argument or a definition without parameters. All its uses share its code and its value.
type thunk struct {
	expr  *core.Expr
	def   *core.Def
	scope *binding
	lineage
	values map[worlds]*operand
	points map[usage]*points
}

type worlds struct{ now, next *world }

func (b *binding) find(name *core.Name) *binding {
	for b.name != name {
		b = b.outer
	}
	return b
}

func (b *binding) close(def *core.Def) closure {
	for b.outer != nil && !slices.Contains(def.Free, b.name) {
		b = b.outer
	}
	return closure{def, b}
}

// operator returns what a call applies, or what an argument for an operator parameter is.
func (s site) operator(e *core.Expr) closure {
	if e.Def != nil {
		return s.scope.close(e.Def)
	}
	return s.scope.find(e.Name).operator
}

// thunk returns that of a name with no arguments, or nil.
func (s site) thunk(e *core.Expr) *thunk {
	switch {
	case len(e.Args) > 0:
	case e.Op == core.Bound:
		return s.scope.find(e.Name).argument
	case e.Op == core.Call:
		scope := s.operator(e).scope
		if scope.defs == nil {
			scope.defs = map[*core.Def]*thunk{}
		}
		if scope.defs[e.Def] == nil {
			scope.defs[e.Def] = &thunk{expr: e.Def.Body, def: e.Def, scope: scope, lineage: scope.lineage}
		}
		return scope.defs[e.Def]
	}
	return nil
}

// home returns the site at which a thunk's shared code is compiled.
func (s site) home(t *thunk) (site, needs) {
	s.scope, s.lineage, s.target = t.scope, t.lineage, nil
	n := s.needs(t.expr)
	s.rank, s.inputs = n.rank, n.inputs()+1
	if n.level < core.ActionLevel {
		s.next = nil
	}
	if n.level < core.StateLevel {
		s.now = nil
	}
	return s, n
}

func (s site) with(b *binding) site {
	b.outer, b.lineage = s.scope, s.lineage
	s.scope = b
	return s
}

func (s site) newCell() *cell {
	c := &cell{version: -1}
	for r := s.within; r != nil; r = r.outer {
		r.cells = append(r.cells, c)
	}
	return c
}

// bindCells returns the site inside a binder, and a cell for each of its names.
func (s site) bindCells(names []*core.Name) (site, []*cell) {
	cells := make([]*cell, len(names))
	for i, name := range names {
		s.rank = max(s.rank, stateRank) + 1
		s.inputs++
		cells[i] = s.newCell()
		s = s.with(&binding{name: name, bound: cells[i], needs: needs{cell: cells[i], cells: cells[i : i+1], rank: s.rank}})
	}
	return s, cells
}

// inside is bindCells for a binder with one name.
func (s site) inside(binder *core.Expr) (site, *cell) {
	s, cells := s.bindCells(binder.Binds)
	return s, cells[0]
}

// pass returns the binding of a parameter to an argument.
func (s site) pass(param *core.Name, arg *core.Expr) *binding {
	b := &binding{name: param, needs: s.needs(arg)}
	switch {
	case param.Arity > 0:
		b.operator = s.operator(arg)
	case arg.Op == core.Bound && len(arg.Args) == 0:
		passed := s.scope.find(arg.Name)
		b.bound, b.argument = passed.bound, passed.argument
	default:
		b.argument = &thunk{expr: arg, scope: s.scope, lineage: s.lineage}
	}
	return b
}

// expand returns the body of a call, and its site.
func (s site) expand(call *core.Expr) (site, *core.Expr) {
	op := s.operator(call)
	inner := s
	inner.scope = op.scope
	inner.nesting++
	if op.def.Recursive {
		inner.checkUnfolding(call, op.def)
	}
	for i, param := range op.def.Params {
		inner = inner.with(s.pass(param, call.Args[i]))
	}
	return inner, op.def.Body
}

// step looks through one name or call. It reports false if e is not one, or is recursive.
func (s site) step(e *core.Expr) (site, *core.Expr, bool) {
	switch {
	case e.Op == core.Let, e.Op == core.Mapped && s.ownSlot(e) < 0:
		return s, e.Args[0], true
	case isCall(e) && !s.operator(e).def.Recursive:
		s, e = s.expand(e)
		return s, e, true
	case e.Op == core.Bound && s.thunk(e) != nil:
		t := s.thunk(e)
		s.scope = t.scope
		return s, t.expr, true
	}
	return s, e, false
}

// meaning looks through all names and calls that are not recursive.
func (s site) meaning(e *core.Expr) (site, *core.Expr) {
	for more := true; more; {
		s, e, more = s.step(e)
	}
	return s, e
}

func isCall(e *core.Expr) bool { return e.Op == core.Call || e.Op == core.Bound && len(e.Args) > 0 }

// primed returns the site under a prime.
func (s site) primed() site {
	s.now, s.next = s.next, nil
	return s
}

// ownSlot returns the slot of a Mapped that is a variable in its own right here, or -1.
func (s site) ownSlot(e *core.Expr) int {
	if s.now == nil || !slices.Contains(s.now.own, e.Var) {
		return -1
	}
	return len(s.in.model.Variables) + slices.Index(s.now.own, e.Var)
}
