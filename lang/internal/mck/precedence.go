package mck

import (
	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/lang/internal/scan"
)

// A parser reads expressions by operator precedence.
type parser struct {
	scan.Cursor
	untilSplits bool // in A (f U g), where U binds loosest
}

func newParser(tokens *lexer.PeekingLexer) *parser {
	return &parser{Cursor: scan.Cursor{PeekingLexer: tokens}}
}

// Parse implements participle.Parseable.
func (e *expr) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	if !p.canBeOperand(0) && !isForeign(p.Peek()) {
		return participle.NextMatch
	}
	*e = *p.expression()
	return nil
}

// A domain is a type's name, a set, or Subsets(...).
type domain struct{ *expr }

// Parse implements participle.Parseable.
func (d *domain) Parse(tokens *lexer.PeekingLexer) error {
	d.expr = newParser(tokens).domain()
	return nil
}

type binders struct{ list []binder }

// Parse implements participle.Parseable.
func (b *binders) Parse(tokens *lexer.PeekingLexer) error {
	if !tokens.Peek().EOF() && tokens.Peek().Value != ")" {
		b.list = newParser(tokens).binders()
	}
	return nil
}

func (b *binders) all() []binder {
	if b == nil {
		return nil
	}
	return b.list
}

// Levels of precedence, loosest first.
const (
	iffLevel = iota + 1
	impliesLevel
	orLevel
	andLevel
	untilLevel
	prefixLevel
	comparisonLevel
	sumLevel
	productLevel
	signLevel
)

var infixLevels = map[string]int{
	"<=>": iffLevel, "=>": impliesLevel, `\/`: orLevel, "xor": orLevel, `/\`: andLevel, "U": untilLevel,
	"==": comparisonLevel, "/=": comparisonLevel, "<": comparisonLevel, "<=": comparisonLevel,
	">": comparisonLevel, ">=": comparisonLevel, "in": comparisonLevel,
	"+": sumLevel, "-": sumLevel, "*": productLevel, "mod": productLevel, "div": productLevel,
}

func (p *parser) expression() *expr {
	defer func(outer bool) { p.untilSplits = outer }(p.untilSplits)
	p.untilSplits = false
	return p.infix(iffLevel)
}

// infix parses operands joined by operators of a level or tighter.
func (p *parser) infix(loosest int) *expr {
	defer p.Return(p.Descend())
	left := p.operand(loosest)
	for chain := false; ; chain = true {
		level := p.infixLevel(0)
		if level < loosest || (p.untilSplits && level == untilLevel) {
			if level == 0 && (isForeign(p.Peek()) || p.startsWordOperator()) {
				p.Unexpected("")
			}
			return left
		}
		if level == comparisonLevel && left.kind == infixExpr && infixLevels[left.text] == level {
			p.Fail(`comparisons do not chain; join them with /\`)
		}
		op := p.Next()
		text, tighter := op.Value, level+1
		if level == impliesLevel || level == untilLevel {
			tighter = level
		}
		right := p.infix(tighter)
		if text == "-" {
			text, right = "+", &expr{kind: subtractedExpr, offset: right.offset, args: []*expr{right}}
		}
		// A long chain stays flat, so it does not count as nesting.
		if chain && left.isInfix(text) && (level == orLevel || level == andLevel || level == sumLevel) {
			left.args = append(left.args, right)
		} else {
			p.Descend()
			left = &expr{kind: infixExpr, offset: op.Pos.Offset, text: text, args: []*expr{left, right}}
		}
	}
}

// operand parses a prefix operator with its argument, or else a primary. Inside
// a comparison the letters of temporal operators are plain names.
func (p *parser) operand(loosest int) *expr {
	token := p.Peek()
	e := &expr{offset: token.Pos.Offset, text: token.Value}
	switch {
	case p.Accept("-"):
		e.kind, e.args = minusExpr, []*expr{p.infix(signLevel)}
		return e
	case (e.text == "neg" || e.text == "not") && (p.startsOperand(1) || p.Ahead(1).Value == "-"):
		p.Next()
		e.kind = notExpr
	case p.startsFixpoint():
		return p.fixpoint()
	case loosest > prefixLevel || !p.modalPrefix(e):
		return p.postfix(p.primary())
	}
	if e.args == nil {
		e.args = []*expr{p.infix(prefixLevel)}
	}
	return e
}

// modalPrefix parses a temporal, knowledge or strategic operator into e, if one is next.
func (p *parser) modalPrefix(e *expr) bool {
	_, isTemporal := temporalOperators[e.text]
	_, isKnowledge := knowledgeOperators[e.text]
	repeats := e.text == "X" || e.text == "AX" || e.text == "EX"
	switch next := p.Ahead(1).Value; {
	case p.Accept("<<"):
		e.kind, e.group = strategyExpr, p.set()
		p.Expect(">>")
	case isKnowledge && (next == "{" || p.startsOperand(1)):
		p.Next()
		if e.kind = knowledgeExpr; p.At("{") {
			e.group = p.set()
		} else if e.text == "Knows" {
			e.group = p.agent()
		}
		return true
	case isTemporal && (p.startsOperand(1) || repeats && next == "^" || len(e.text) > 1 && next == "-"):
		p.Next()
		if e.kind = temporalExpr; repeats && (p.Accept("^") || p.Peek().Type == scan.Number && p.startsOperand(1)) {
			e.count = p.primary()
		}
		if e.text != "A" && e.text != "E" {
			return true
		}
	default:
		return false
	}
	if p.At("(") && p.holdsPlainUntil() {
		e.args = []*expr{p.plainUntil()}
	}
	return true
}

// plainUntil parses (f U g), in which f and g may have any connective.
func (p *parser) plainUntil() *expr {
	defer func(outer bool) { p.untilSplits = outer }(p.untilSplits)
	p.untilSplits = true
	open := p.Next()
	left := p.infix(iffLevel)
	until := &expr{kind: infixExpr, offset: p.Peek().Pos.Offset, text: "U"}
	p.Expect("U")
	until.args = []*expr{left, p.infix(iffLevel)}
	p.Expect(")")
	return &expr{kind: parenExpr, offset: open.Pos.Offset, args: []*expr{until}}
}

func (p *parser) fixpoint() *expr {
	operator, variable := p.Next(), p.Next()
	e := &expr{kind: fixpointExpr, offset: operator.Pos.Offset, text: operator.Value}
	e.binders = []binder{{name: variable.Value, offset: variable.Pos.Offset}}
	p.Expect("(")
	e.args = []*expr{p.expression()}
	p.Expect(")")
	return e
}

func (p *parser) name() *expr {
	token := p.Name()
	return &expr{kind: nameExpr, offset: token.Pos.Offset, text: token.Value}
}

func (p *parser) agent() *expr {
	e := p.name()
	for p.Accept("[") {
		p.Descend()
		e = &expr{kind: indexExpr, offset: e.offset, args: []*expr{e, p.expression()}}
		p.Expect("]")
	}
	return e
}

func (p *parser) primary() *expr {
	token := p.Peek()
	e := &expr{offset: token.Pos.Offset, text: token.Value}
	switch {
	case token.Type == scan.Number:
		p.Next()
		e.kind = numberExpr
	case p.Accept("("):
		e.kind, e.args = parenExpr, []*expr{p.expression()}
		p.Expect(")")
	case p.At("{"):
		return p.set()
	case p.Accept("if"):
		e.kind, e.args = ifExpr, []*expr{p.expression()}
		p.Expect("then")
		e.args = append(e.args, p.expression())
		p.Expect("else")
		e.args = append(e.args, p.expression())
	case p.startsQuantifier():
		p.Next()
		e.kind, e.binders = quantifierExpr, p.binders()
		p.Expect("(")
		e.args = []*expr{p.expression()}
		p.Expect(")")
	case p.startsForeignQuantifier():
		p.Fail("a quantifier is written Forall i : T (...), Exists i : T (...) or Count i : T (...)")
	case token.Type == scan.Ident && p.canBeOperand(0):
		return p.name()
	case p.At("[]"):
		p.Fail(`unexpected "[]"; write G for "always"`)
	default:
		p.Unexpected("an expression")
	}
	return e
}

func (p *parser) postfix(e *expr) *expr {
	for e.kind == nameExpr || e.kind == indexExpr || e.kind == fieldExpr || e.kind == callExpr {
		outer := &expr{offset: e.offset, args: []*expr{e}}
		switch {
		case p.Accept("["):
			outer.kind, outer.args = indexExpr, append(outer.args, p.expression())
			p.Expect("]")
		case p.Accept("."):
			field := p.Name()
			outer.kind, outer.text, outer.offset = fieldExpr, field.Value, field.Pos.Offset
		case p.Accept("("):
			outer.kind, outer.args = callExpr, append(outer.args, p.list(")", p.expression)...)
		default:
			return e
		}
		p.Descend()
		e = outer
	}
	return e
}

func (p *parser) list(closer string, item func() *expr) (items []*expr) {
	for !p.Accept(closer) {
		if len(items) > 0 && !p.Accept(",") {
			p.Unexpected(`"," or "` + closer + `"`)
		}
		items = append(items, item())
	}
	return items
}

func (p *parser) set() *expr {
	e := &expr{kind: setExpr, offset: p.Peek().Pos.Offset}
	if p.Expect("{"); p.Accept("}") {
		return e
	}
	e.args = []*expr{p.setItem()}
	switch {
	case e.args[0].kind != comprehensionExpr && p.Accept(".."):
		e.kind, e.args = rangeExpr, append(e.args, p.expression())
		p.Expect("}")
	case p.Accept(","):
		e.args = append(e.args, p.list("}", p.setItem)...)
	default:
		p.Expect("}")
	}
	return e
}

// setItem parses an expression, which may go on with "for i : P" and "if condition".
func (p *parser) setItem() *expr {
	var item *expr
	if p.startsConditionalName() {
		item = p.name()
	} else {
		item = p.expression()
	}
	if !p.At("for") && !p.At("if") {
		return item
	}
	e := &expr{kind: comprehensionExpr, offset: item.offset, args: []*expr{item}}
	if p.Accept("for") {
		// A comma may also start the next item.
		e.binders = p.bindersWhile(func() bool { return p.startsBinders(1) })
	}
	if p.Accept("if") {
		e.args = append(e.args, p.expression())
	}
	return e
}

// startsConditionalName finds an agent with the name of an operator, as in {A if up}. A set holds no formulas.
func (p *parser) startsConditionalName() bool {
	_, isOperator := temporalOperators[p.Peek().Value]
	return isOperator && p.Ahead(1).Value == "if"
}

func (p *parser) domain() *expr {
	if p.At("{") {
		return p.set()
	}
	if p.Peek().Type != scan.Ident {
		p.Unexpected("a type, such as Bool or {0..3}")
	}
	e := p.name()
	if e.text == "Subsets" && p.Accept("(") {
		return &expr{kind: callExpr, offset: e.offset, args: append([]*expr{e}, p.list(")", p.expression)...)}
	}
	return e
}

// binders parses "i, j : P, k : Q". Names after the last domain have none.
func (p *parser) binders() []binder { return p.bindersWhile(func() bool { return true }) }

// bindersWhile stops at a comma where goesOn says no.
func (p *parser) bindersWhile(goesOn func() bool) (list []binder) {
	for untyped := 0; len(list) == 0 || p.At(",") && goesOn() && p.Accept(","); {
		p.Descend()
		token := p.Name()
		list = append(list, binder{name: token.Value, offset: token.Pos.Offset})
		if p.Accept(":") {
			for domain := p.domain(); untyped < len(list); untyped++ {
				list[untyped].domain = domain
			}
		}
	}
	return list
}
