package syntax

import (
	"cmp"

	"ctlk/internal/ir"
)

func (p *parser) expr() *Node { return p.operand("", Precedence{}) }

// operand parses what an operator applies to on its right: everything that binds more tightly.
func (p *parser) operand(of string, outer Precedence) *Node {
	p.descend()
	defer p.ascend()
	left := p.prefixed()
	for isInfix(p.symbol()) {
		symbol := p.symbol()
		inner := infixes[symbol]
		if inner.High < outer.Low || symbol == of && inner.Associative {
			break
		}
		if inner.Low <= outer.High {
			fail(p.here(), "%s and %s need parentheses, since neither binds more tightly than the other", of, symbol)
		}
		pos := p.word().Pos
		left = p.infix(symbol, pos, left, p.operand(symbol, inner))
	}
	return left
}

func (p *parser) infix(symbol string, pos ir.Pos, left, right *Node) *Node {
	kind := Name
	switch symbol {
	case `/\`, `\/`:
		kind = Junction
	case `\X`:
		kind = Product
	}
	if kind == Name || left.Kind != kind || left.Text != symbol || left.enclosed {
		return p.node(kind, pos, symbol, left, right)
	}
	left.Args = append(left.Args, right)
	left.height = max(left.height, right.height+1)
	return left
}

func (p *parser) prefixed() *Node {
	switch symbol := p.symbol(); {
	case symbol == `/\`, symbol == `\/`:
		return p.list()
	case isPrefix(symbol):
		name := p.prefixName()
		return p.node(Name, name.Pos, name.Text, p.operand(name.Text, prefixes[symbol]))
	}
	return p.suffixed(p.primary())
}

// list parses items whose bullets are in one column.
func (p *parser) list() *Node {
	outer, wasInList := p.bullet, p.inList
	first, pos := p.token, p.here()
	var items []*Node
	for p.token.is(first.Text) && p.token.column == first.column {
		p.bullet, p.inList = p.advance(), true
		items = append(items, p.expr())
	}
	p.bullet, p.inList = outer, wasInList
	if p.token.column == 0 && first.column > 0 && p.token.is(first.Text) {
		p.stray = cmp.Or(p.stray, p.here())
	}
	n := p.node(Junction, pos, first.Text, items...)
	n.enclosed = true
	return n
}

func (p *parser) suffixed(n *Node) *Node {
	for {
		switch pos := p.here(); {
		case postfixes[p.symbol()]:
			n = p.node(Name, n.Pos, p.advance().Text, n)
		case p.at("["), p.at("."):
			n = p.node(Apply, pos, "", n, p.key())
		default:
			return n
		}
	}
}

// key parses .field, [x] or [x, y].
func (p *parser) key() *Node {
	if p.accept(".") {
		return p.field()
	}
	pos := p.here()
	p.expect("[")
	keys := separated(p, p.expr)
	p.expect("]")
	if len(keys) == 1 {
		return keys[0]
	}
	return p.node(Tuple, pos, "", keys...)
}

func (p *parser) atField() bool { return p.kind() == WordToken || reserved[p.symbol()] }

func (p *parser) field() *Node {
	if !p.atField() {
		p.unexpected("the name of a field")
	}
	return p.leaf(String)
}

func (p *parser) leaf(kind Kind) *Node {
	w := p.word()
	return p.node(kind, w.Pos, w.Text)
}

func (p *parser) primary() *Node {
	switch p.kind() {
	case NumberToken:
		return p.leaf(Number)
	case DecimalToken:
		return p.leaf(Decimal)
	case StringToken:
		return p.leaf(String)
	case WordToken, StepToken:
		return p.nameOrLabel()
	}
	switch p.symbol() {
	case "@":
		return p.leaf(Name)
	case "(":
		return p.parenthesised()
	case "{":
		return p.braces()
	case "[":
		return p.brackets()
	case "<<":
		return p.angles()
	case "IF":
		return p.conditional()
	case "CASE":
		return p.cases()
	case "LET":
		return p.let()
	case "LAMBDA":
		return p.lambda()
	case `\A`, `\E`, `\AA`, `\EE`, "CHOOSE":
		return p.binder()
	case "WF_", "SF_":
		return p.fairness()
	}
	if !isOperator(p.symbol()) || !p.after().is("(") {
		p.unexpected("an expression")
	}
	return p.name()
}

func (p *parser) parenthesised() *Node {
	p.advance()
	n := p.expr()
	p.expect(")")
	n.enclosed = true
	return n
}

func (p *parser) nameOrLabel() *Node {
	n := p.name()
	if n.Kind != Name || !p.accept("::") {
		return n
	}
	label := p.node(Label, n.Pos, n.Text, p.expr())
	for _, arg := range n.Args {
		label.Params = append(label.Params, p.boundName(arg))
	}
	return label
}

// name parses a name with its arguments, and any selectors after it.
func (p *parser) name() *Node {
	if p.kind() == EndToken {
		p.unexpected("a name")
	}
	first := p.word()
	n := p.node(Name, first.Pos, first.Text, p.arguments()...)
	for p.accept("!") {
		selector := Word{Pos: p.here()}
		switch symbol := p.symbol(); {
		case p.kind() == WordToken, p.kind() == NumberToken, isOperator(symbol),
			symbol == ":", symbol == "<<", symbol == ">>", symbol == "@":
			selector = p.word()
		case symbol != "(":
			p.unexpected("a name")
		}
		n = p.node(Select, selector.Pos, selector.Text, append([]*Node{n}, p.arguments()...)...)
	}
	return n
}

func (p *parser) arguments() []*Node {
	if !p.accept("(") {
		return nil
	}
	args := separated(p, p.argument)
	p.expect(")")
	return args
}

// argument parses an expression, or a lone operator symbol.
func (p *parser) argument() *Node {
	if isOperator(p.symbol()) && (p.after().is(",") || p.after().is(")")) {
		return p.leaf(Name)
	}
	return p.expr()
}

func (p *parser) conditional() *Node {
	pos := p.word().Pos
	condition := p.expr()
	p.expect("THEN")
	then := p.expr()
	p.expect("ELSE")
	return p.node(If, pos, "", condition, then, p.expr())
}

func (p *parser) cases() *Node {
	pos := p.word().Pos
	var args []*Node
	for more := true; more; more = len(args)%2 == 0 && p.accept("[]") {
		if len(args) == 0 || !p.accept("OTHER") {
			args = append(args, p.expr())
		}
		p.expect("->")
		args = append(args, p.expr())
	}
	return p.node(Case, pos, "", args...)
}

func (p *parser) let() *Node {
	pos := p.word().Pos
	units := p.definitions()
	for !p.accept("IN") {
		if p.kind() != WordToken && !p.at("RECURSIVE") && !p.at("-.") {
			p.unexpected(`"IN" or a definition`)
		}
		units = append(units, p.definitions()...)
	}
	n := p.node(Let, pos, "", p.expr())
	n.Units = units
	return n
}

func (p *parser) lambda() *Node {
	pos := p.word().Pos
	params := separated(p, p.identifier)
	p.expect(":")
	n := p.node(Lambda, pos, "", p.expr())
	n.Params = params
	return n
}

func (p *parser) fairness() *Node {
	keyword := p.word()
	subscript := p.subscript()
	if p.at("(") {
		return p.node(Fair, keyword.Pos, keyword.Text, p.parenthesised(), subscript)
	}
	// In WF_v(A), the action was read as an argument of v.
	last := len(subscript.Args) - 1
	if !(subscript.Kind == Name && last == 0 || subscript.Kind == Select && last == 1) {
		p.unexpected("the action, in parentheses")
	}
	action := subscript.Args[last]
	subscript.Args = subscript.Args[:last]
	return p.node(Fair, keyword.Pos, keyword.Text, action, subscript)
}

func (p *parser) subscript() *Node {
	p.descend()
	defer p.ascend()
	return p.primary()
}
