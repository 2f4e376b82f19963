package syntax

import "ctlk/internal/ir"

// braces parses {a, b}, {x \in S : P} and {e : x \in S}.
func (p *parser) braces() *Node {
	pos := p.word().Pos
	if p.accept("}") {
		return p.node(Set, pos, "")
	}
	items := separated(p, p.expr)
	var n *Node
	switch {
	case len(items) > 1 || !p.accept(":"):
		n = p.node(Set, pos, "", items...)
	case isMembership(items[0]) && isPattern(items[0].Args[0]):
		n = p.node(Filter, pos, "", p.expr())
		n.Bounds = p.bounded(items)
	default:
		n = p.node(Image, pos, "", items[0])
		n.Bounds = p.bounded(separated(p, p.expr))
	}
	p.expect("}")
	return n
}

func (p *parser) angles() *Node {
	pos := p.word().Pos
	if p.accept(">>") {
		return p.node(Tuple, pos, "")
	}
	items := separated(p, p.expr)
	if len(items) == 1 && p.accept(">>_") {
		return p.node(AngleAction, pos, "", items[0], p.subscript())
	}
	p.expect(">>")
	return p.node(Tuple, pos, "", items...)
}

// brackets parses everything that starts with "[".
func (p *parser) brackets() *Node {
	pos := p.word().Pos
	if p.atField() && p.after().is("|->") {
		return p.record(Record, pos, "|->")
	}
	if p.atField() && p.after().is(":") {
		return p.record(RecordSet, pos, ":")
	}
	items := separated(p, p.expr)
	var n *Node
	switch {
	case p.accept("|->"):
		n = p.node(Function, pos, "", p.expr())
		n.Bounds = p.bounded(items)
	case len(items) > 1:
		p.unexpected(`"|->"`)
	case p.accept("]_"):
		return p.node(BoxAction, pos, "", items[0], p.subscript())
	case p.accept("->"):
		n = p.node(FunctionSet, pos, "", items[0], p.expr())
	case p.accept("EXCEPT"):
		n = p.except(pos, items[0])
	default:
		p.unexpected(`"|->", "->", "EXCEPT" or "]_"`)
	}
	p.expect("]")
	return n
}

func (p *parser) record(kind Kind, pos ir.Pos, separator string) *Node {
	var args []*Node
	for more := true; more; more = p.accept(",") {
		args = append(args, p.field())
		p.expect(separator)
		args = append(args, p.expr())
	}
	p.expect("]")
	return p.node(kind, pos, "", args...)
}

func (p *parser) except(pos ir.Pos, function *Node) *Node {
	updates := separated(p, p.update)
	if len(updates) > maxHeight {
		fail(pos, "this has over %d updates, which is the limit", maxHeight)
	}
	return p.node(Except, pos, "", append([]*Node{function}, updates...)...)
}

func (p *parser) update() *Node {
	pos := p.here()
	p.expect("!")
	path := []*Node{p.key()}
	for p.at("[") || p.at(".") {
		path = append(path, p.key())
	}
	p.expect("=")
	return p.node(Update, pos, "", append(path, p.expr())...)
}

func (p *parser) binder() *Node {
	keyword := p.word()
	bounds := p.bounds(separated(p, p.expr))
	if keyword.Text == "CHOOSE" && len(bounds) > 1 {
		fail(bounds[1].Names[0].Pos, "CHOOSE binds one name, or one tuple of names")
	}
	p.expect(":")
	n := p.node(Binder, keyword.Pos, keyword.Text, p.expr())
	n.Bounds = bounds
	return n
}

func isIdentifier(n *Node) bool {
	return n.Kind == Name && len(n.Args) == 0 && !n.enclosed && isWordByte(n.Text[0])
}

func isMembership(n *Node) bool {
	return n.Kind == Name && n.Text == `\in` && len(n.Args) == 2 && !n.enclosed
}

func isPattern(n *Node) bool {
	if n.Kind != Tuple {
		return isIdentifier(n)
	}
	for _, arg := range n.Args {
		if !isIdentifier(arg) {
			return false
		}
	}
	return len(n.Args) > 0
}

func (p *parser) boundName(n *Node) Word {
	if !isIdentifier(n) {
		fail(n.Pos, `expected a name to bind, as in x \in S`)
	}
	return Word{Text: n.Text, Pos: n.Pos}
}

// bounds reads expressions as bounds: only what follows "x, y \in S" tells that it was one.
func (p *parser) bounds(items []*Node) []Bound {
	if p.depth+len(items) > ir.MaxNesting {
		fail(items[0].Pos, "this binds over %d names, which is the limit", ir.MaxNesting)
	}
	bounds := make([]Bound, len(items))
	var set *Node
	for i := len(items) - 1; i >= 0; i-- {
		pattern := items[i]
		if isMembership(pattern) {
			pattern, set = pattern.Args[0], pattern.Args[1]
		}
		bounds[i] = Bound{Set: set, IsTuple: pattern.Kind == Tuple && len(pattern.Args) > 0}
		names := []*Node{pattern}
		if bounds[i].IsTuple {
			names = pattern.Args
		}
		for _, name := range names {
			bounds[i].Names = append(bounds[i].Names, p.boundName(name))
		}
	}
	return bounds
}

// bounded is bounds where each name must have a set.
func (p *parser) bounded(items []*Node) []Bound {
	bounds := p.bounds(items)
	if last := bounds[len(bounds)-1]; last.Set == nil {
		fail(last.Names[0].Pos, `%s needs a set here, as in %[1]s \in S`, last.Names[0].Text)
	}
	return bounds
}
