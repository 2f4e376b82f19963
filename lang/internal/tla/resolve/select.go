package resolve

import (
	"slices"
	"strconv"

	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/syntax"
)

// A part is a piece of a definition's text, with the names that it may use.
type part struct {
	*syntax.Node
	in scope
}

// subexpression resolves a name such as Inv!2, Op(a)!label or Theorem!:, whose arguments are in s.
func (r *resolver) subexpression(sym *symbol, path []step, s scope) *core.Expr {
	p := r.bodyOf(sym, path[0], s)
	for _, at := range path[1:] {
		p = r.selectIn(p, at, s)
	}
	return r.expr(p.Node, p.in)
}

func (r *resolver) bodyOf(sym *symbol, at step, s scope) part {
	if sym.unit == nil || sym.unit.Body == nil || sym.builtIn {
		fail(at.Pos, "%s is not an instance or a formula's definition, so ! selects nothing in it", at.Text)
	}
	return part{sym.unit.Body, r.withArguments(sym.in, sym.unit.Params, r.arguments(sym.params, at, s))}
}

func (r *resolver) selectIn(p part, at step, s scope) part {
	if syntax.IsIdentifier(at.Text) {
		return r.selectNamed(p, at, s)
	}
	for p.Kind == syntax.Label {
		p.Node = p.Args[0]
	}
	switch at.Text {
	case ":":
		return p
	case "":
		names := boundNames(p.Node)
		if len(names) == 0 {
			fail(at.Pos, "the expression at %s binds no names", p.Pos)
		}
		at.Text = "this selector"
		return part{p.Args[0], r.withArguments(p.in, names, r.arguments(arities(names), at, s))}
	}
	operands := operandsOf(p.Node)
	i, _ := strconv.Atoi(at.Text)
	switch at.Text {
	case "<<":
		i = 1
	case ">>":
		i = len(operands)
	case "@":
		fail(at.Pos, "the selector !@ is not supported")
	}
	if i < 1 || i > len(operands) || len(at.args) > 0 {
		fail(at.Pos, "the expression at %s has no part %s that can be selected", p.Pos, at.Text)
	}
	return part{operands[i-1], r.inside(p)}
}

// inside returns the scope of p's operands, leaving out any names that p binds.
func (r *resolver) inside(p part) scope {
	if p.Kind != syntax.Let {
		return p.in
	}
	inner := p.in.child()
	r.declare(p.Units, inner)
	return inner
}

func boundNames(n *syntax.Node) []syntax.Word {
	var names []syntax.Word
	for _, b := range n.Bounds {
		names = append(names, b.Names...)
	}
	return names
}

// operandsOf returns the parts of n that have numbers.
func operandsOf(n *syntax.Node) []*syntax.Node {
	if len(n.Bounds) > 0 {
		var sets []*syntax.Node
		for _, b := range n.Bounds {
			if b.Set != nil {
				sets = append(sets, b.Set)
			}
		}
		return slices.Compact(sets)
	}
	switch n.Kind {
	case syntax.Select:
		return n.Args[1:]
	case syntax.Fair:
		return []*syntax.Node{n.Args[1], n.Args[0]}
	case syntax.Record, syntax.RecordSet:
		var values []*syntax.Node
		for field := range slices.Chunk(n.Args, 2) {
			values = append(values, field[1])
		}
		return values
	case syntax.Except:
		return n.Args[:1]
	case syntax.Case, syntax.Lambda:
		return nil
	}
	return n.Args
}

// selectNamed selects a label, or a definition of a LET.
func (r *resolver) selectNamed(p part, at step, s scope) part {
	if p.Kind == syntax.Let {
		if sym := r.inside(p).own(at.Text).symbol; sym != nil {
			return r.bodyOf(sym, at, s)
		}
	}
	route := routeToLabel(p.Node, at.Text)
	if route == nil {
		fail(at.Pos, "the expression at %s has no label %s", p.Pos, at.Text)
	}
	label := route[0]
	in := r.withArguments(p.in, label.Params, r.arguments(arities(label.Params), at, s))
	for _, n := range slices.Backward(route) {
		in = r.inside(part{n, in})
	}
	return part{label.Args[0], in}
}

// routeToLabel returns a label in n that is in no other, and the expressions around it from the inside out.
func routeToLabel(n *syntax.Node, name string) []*syntax.Node {
	if n.Kind == syntax.Label {
		if n.Text == name {
			return []*syntax.Node{n}
		}
		return nil
	}
	for _, arg := range n.Args {
		if route := routeToLabel(arg, name); route != nil {
			return append(route, n)
		}
	}
	return nil
}
