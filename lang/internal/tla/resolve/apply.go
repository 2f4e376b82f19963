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

// A reference is the use of a name, with its instances before it and its selectors after it.
type reference struct {
	*resolver
	in scope
	// supplied is not nil if the name is passed as an operator. It has the arguments still to be used.
	supplied []*core.Expr
}

func (ref *reference) resolve(n *syntax.Node) *core.Expr {
	sym, path := ref.follow(n)
	if len(path) > 1 {
		return ref.subexpression(sym, path)
	}
	pos := path[0].Pos
	meant := ref.effective(sym, pos)
	e := meant.apply(pos, ref.arguments(sym.params, path[0]))
	if meant != sym && e.Op == core.Call && !sym.isParameter() {
		ref.overridden[e] = sym
	}
	if e.Op == core.Enabled {
		e.Own = ref.in.ownVariables()
	}
	return e
}

// follow goes through instances. It returns the symbol that they lead to, and the steps from that one on.
func (ref *reference) follow(n *syntax.Node) (*symbol, []step) {
	path := steps(n)
	first := ref.in.lookUp(path[0].Word)
	sym := first
	for sym.instance != nil {
		if len(path) == 1 {
			fail(path[0].Pos, "%s is an instance of a module; name one of its definitions, as in %[1]s!Spec", sym.Text)
		}
		module := sym.instance(ref.arguments(sym.params, path[0]))
		if slices.ContainsFunc(path[1:], func(later step) bool { return len(later.args) > 0 }) || ref.supplied != nil {
			module = ref.apart(module)
		}
		name := path[1].Word
		member := module.own(name.Text)
		if member.symbol == nil || member.local || member.isParameter() {
			fail(name.Pos, "%s has no definition %s%s", sym.Text, name.Text, suggestOther(name.Text, module))
		}
		sym, path = member.through(first.unit), path[1:]
	}
	return sym, path
}

func (ref *reference) arguments(params []int, at step) []*core.Expr {
	count := len(params)
	if ref.supplied != nil && len(at.args) == 0 {
		if count > len(ref.supplied) || !slices.Equal(params, make([]int, count)) {
			fail(at.Pos, "%s cannot be passed here, since its parameters do not fit", at.Text)
		}
		args := ref.supplied[:count:count]
		ref.supplied = ref.supplied[count:]
		return args
	}
	if len(at.args) != count {
		fail(at.Pos, "%s takes %s, not %d", at.Text, arguments(count), len(at.args))
	}
	args := make([]*core.Expr, count)
	for i, arity := range params {
		args[i] = ref.argument(at.args[i], arity, ref.in)
	}
	return args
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
	n = s.placed(n)
	if n.Kind == syntax.Lambda && len(n.Params) == arity {
		return operator(r.define("LAMBDA", n.Pos, n.Params, n.Args[0], s), n.Pos)
	}
	if n.Kind == syntax.Name || n.Kind == syntax.Select {
		params, uses := freshParameters(arity, n.Pos)
		ref := reference{r, s, uses}
		applied := ref.resolve(n)
		if len(ref.supplied) == 0 {
			return r.asOperator(n, params, uses, applied)
		}
	}
	fail(n.Pos, "expected an operator that takes %s, or a LAMBDA that does", arguments(arity))
	return nil
}

func operator(def *core.Def, pos ir.Pos) *core.Expr {
	return &core.Expr{Op: core.Operator, Pos: pos, Def: def}
}

// asOperator returns the operator that n names, given its application to the uses of fresh parameters.
func (r *resolver) asOperator(n *syntax.Node, params []*core.Name, uses []*core.Expr, applied *core.Expr) *core.Expr {
	switch direct := slices.Equal(applied.Args, uses) && r.overridden[applied] == nil; {
	case direct && applied.Op == core.Call:
		return operator(applied.Def, n.Pos)
	case direct && applied.Op == core.Bound:
		return bound(applied.Name, n.Pos)
	}
	def := r.newDef(n.Text, n.Pos, params)
	def.Body = applied
	return operator(def, n.Pos)
}

func freshParameters(count int, pos ir.Pos) (params []*core.Name, uses []*core.Expr) {
	for i := range count {
		params = append(params, &core.Name{Text: fmt.Sprint("x", i+1)})
		uses = append(uses, bound(params[i], pos))
	}
	return params, uses
}
