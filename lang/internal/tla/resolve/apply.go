package resolve

import (
	"fmt"
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
)

// A step is one part of a name such as I(a)!Op(b)!2.
type step struct {
	syntax.Word
	args []*syntax.Node
}

func steps(n *syntax.Node) []step {
	var path []step
	for ; n.Kind == syntax.Select; n = n.Args[0] {
		path = append(path, step{syntax.Word{Text: n.Text, Pos: n.Pos}, n.Args[1:]})
	}
	path = append(path, step{syntax.Word{Text: n.Text, Pos: n.Pos}, n.Args})
	slices.Reverse(path)
	return path
}

// follow goes through instances. It returns the symbol that they lead to, and the steps from that one on.
func (r *resolver) follow(n *syntax.Node, s scope) (*symbol, []step) {
	path := steps(n)
	sym := s.lookUp(path[0].Word)
	for sym.instance != nil {
		if len(path) == 1 {
			fail(path[0].Pos, "%s is an instance of a module; name one of its definitions, as in %[1]s!Spec", sym.Text)
		}
		module := sym.instance(r.arguments(sym.params, path[0], s))
		name := path[1].Word
		member := module.own(name.Text)
		if member.symbol == nil || member.local || member.isParameter {
			fail(name.Pos, "%s has no definition %s%s", sym.Text, name.Text, suggestOther(name.Text, module))
		}
		sym, path = member.symbol, path[1:]
	}
	return sym, path
}

func (s scope) lookUp(name syntax.Word) *symbol {
	if sym := s.find(name.Text); sym != nil {
		return sym
	}
	for in := s; in.table != nil; in = in.outer {
		if i := in.latest[name.Text]; i > 0 {
			fail(name.Pos, "%s is used before its definition on line %d is complete; move that up, or declare it RECURSIVE",
				name.Text, in.entries[i-1].Pos.Line())
		}
	}
	if name.Text == "@" {
		fail(name.Pos, "@ has a meaning only in the new value of an EXCEPT")
	}
	if module := standardModuleWith(name.Text); module != "" {
		fail(name.Pos, "%s is not defined; add %s to EXTENDS", shown(name.Text), module)
	}
	fail(name.Pos, "%s is not defined%s", name.Text, suggestOther(name.Text, s))
	return nil
}

func shown(name string) string {
	if name == "-." {
		return "prefix -"
	}
	return name
}

// suggestOther never offers a symbol for a word, or a name for itself.
func suggestOther(name string, s scope) string {
	words := slices.DeleteFunc(slices.Collect(s.names()), func(other string) bool {
		return other == name || !syntax.IsIdentifier(other)
	})
	return ir.Suggest(name, slices.Values(words))
}

// effective returns what the configuration puts in place of sym, or else sym.
func (r *resolver) effective(sym *symbol, at ir.Pos) *symbol {
	if replacement := r.overrides[sym.unit]; replacement != nil {
		return replacement
	}
	if sym.apply == nil {
		fail(at, "%s is an ASSUME ... PROVE, which is not a formula", sym.Text)
	}
	return sym
}

func (r *resolver) application(n *syntax.Node, s scope) *core.Expr {
	sym, path := r.follow(n, s)
	if len(path) > 1 {
		return r.subexpression(sym, path, s)
	}
	pos := path[0].Pos
	e := r.effective(sym, pos).apply(pos, r.arguments(sym.params, path[0], s))
	if e.Op == core.Enabled {
		e.Own = s.ownVariables()
	}
	return e
}

func (r *resolver) arguments(params []int, at step, s scope) []*core.Expr {
	if len(at.args) != len(params) {
		fail(at.Pos, "%s takes %s, not %d", at.Text, arguments(len(params)), len(at.args))
	}
	args := make([]*core.Expr, len(params))
	for i, arity := range params {
		args[i] = r.argument(at.args[i], arity, s)
	}
	return args
}

func arguments(count int) string {
	switch count {
	case 0:
		return "no arguments"
	case 1:
		return "1 argument"
	}
	return fmt.Sprintf("%d arguments", count)
}

// argument resolves what is given for a parameter of some arity.
func (r *resolver) argument(n *syntax.Node, arity int, s scope) *core.Expr {
	if arity == 0 {
		return r.expr(n, s)
	}
	if n.Kind == syntax.Lambda && len(n.Params) == arity {
		return operator(r.define("LAMBDA", n.Pos, n.Params, n.Args[0], s), n.Pos)
	}
	if n.Kind == syntax.Name || n.Kind == syntax.Select {
		sym, path := r.follow(n, s)
		if len(path) == 1 && len(path[0].args) == 0 && slices.Equal(sym.params, make([]int, arity)) {
			return r.asOperator(r.effective(sym, n.Pos), n.Pos)
		}
	}
	fail(n.Pos, "expected an operator that takes %s, or a LAMBDA that does", arguments(arity))
	return nil
}

func operator(def *core.Def, pos ir.Pos) *core.Expr {
	return &core.Expr{Op: core.Operator, Pos: pos, Def: def}
}

// asOperator passes sym as an argument. One that is not a definition or a parameter is wrapped in a definition.
func (r *resolver) asOperator(sym *symbol, pos ir.Pos) *core.Expr {
	params, args := freshParameters(len(sym.params), pos)
	applied := sym.apply(pos, args)
	switch applied.Op {
	case core.Call:
		return operator(applied.Def, pos)
	case core.Bound:
		return bound(applied.Name, pos)
	}
	def := r.newDef(sym.Text, pos, params)
	def.Body = applied
	return operator(def, pos)
}

func freshParameters(count int, pos ir.Pos) (params []*core.Name, uses []*core.Expr) {
	for i := range count {
		params = append(params, &core.Name{Text: fmt.Sprint("x", i+1)})
		uses = append(uses, bound(params[i], pos))
	}
	return params, uses
}
