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

// subexpression resolves a name such as Inv!2, Op(a)!label or Theorem!:.
func (ref *reference) subexpression(sym *symbol, path []step) *core.Expr {
	p := ref.bodyOf(sym, path[0])
	for _, at := range path[1:] {
		p = ref.selectIn(p, at)
	}
	return ref.expr(p.Node, p.in)
}

func (ref *reference) bodyOf(sym *symbol, at step) part {
	if sym.unit == nil || sym.unit.Body == nil || sym.builtIn {
		fail(at.Pos, "%s is not an instance or a formula's definition, so ! selects nothing in it", at.Text)
	}
	return part{sym.unit.Body, ref.given(sym.in, sym.unit.Params, at)}
}

// given returns a scope inside s in which names stand for the arguments of a step.
func (ref *reference) given(s scope, names []syntax.Word, at step) scope {
	return ref.withArguments(s, names, ref.arguments(arities(names), at))
}

func (ref *reference) selectIn(p part, at step) part {
	switch number, err := strconv.Atoi(at.Text); {
	case err == nil:
		return ref.operand(p, number, at)
	case at.Text == "<<":
		return ref.operand(p, 1, at)
	case at.Text == ">>":
		return ref.operand(p, len(operandsOf(unlabelled(p.Node))), at)
	case at.Text == ":":
		return p
	case at.Text != "" && at.Text != "@":
		return ref.selectNamed(p, at)
	}
	n := unlabelled(p.Node)
	if len(n.Bounds) == 0 {
		fail(at.Pos, "the expression at %s binds no names", n.Pos)
	}
	at.Text = "this selector"
	return part{n.Args[0], ref.given(p.in, boundNames(n), at)}
}

func unlabelled(n *syntax.Node) *syntax.Node {
	for n.Kind == syntax.Label {
		n = n.Args[0]
	}
	return n
}

func (r *resolver) operand(p part, number int, at step) part {
	p.Node = unlabelled(p.Node)
	operands := operandsOf(p.Node)
	if number < 1 || number > len(operands) || len(at.args) > 0 {
		fail(at.Pos, "the expression at %s has no part %s that can be selected", p.Pos, at.Text)
	}
	return part{operands[number-1], r.inside(p)}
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
	case syntax.Case:
		return arms(n)
	}
	return n.Args
}

// arms returns each arm of a CASE as the pair of its condition and its value.
func arms(n *syntax.Node) []*syntax.Node {
	var result []*syntax.Node
	for arm := range slices.Chunk(n.Args, 2) {
		if len(arm) == 1 {
			arm = []*syntax.Node{{Kind: syntax.Name, Pos: n.Pos, Text: "TRUE"}, arm[0]}
		}
		result = append(result, &syntax.Node{Kind: syntax.Tuple, Pos: arm[0].Pos, Args: arm})
	}
	return result
}

// selectNamed selects a label, or a definition of a LET.
func (ref *reference) selectNamed(p part, at step) part {
	if n := unlabelled(p.Node); n.Kind == syntax.Let {
		if sym := ref.inside(part{n, p.in}).own(at.Text).symbol; sym != nil {
			return ref.bodyOf(sym, at)
		}
	}
	route := routeToLabel(p.Node, at.Text)
	if route == nil {
		fail(at.Pos, "the expression at %s has no label %s", p.Pos, at.Text)
	}
	label := route[0]
	in := ref.given(p.in, label.Params, at)
	for _, n := range slices.Backward(route) {
		in = ref.inside(part{n, in})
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
