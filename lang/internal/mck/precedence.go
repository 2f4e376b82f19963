package mck

import (
	"fmt"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// A parser reads expressions by operator precedence.
type parser struct {
	scan.Cursor
	stops
	inExpression bool
}

// stops are the operators that end an expression where they would otherwise go on with it.
type stops struct {
	until bool // in A (f U g), where U and W bind loosest
	in    bool // in the value of a let
}

func newParser(tokens *lexer.PeekingLexer) *parser {
	return &parser{Cursor: scan.Cursor{PeekingLexer: tokens}}
}

// fork returns a parser with which to look ahead.
func (p *parser) fork() *parser { return newParser(new(*p.PeekingLexer)) }

// Parse implements participle.Parseable.
func (e *expr) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	if !p.canBeOperand(0) && !p.startsList() && !isForeign(p.Peek()) {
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

// equations are the names of a let, with their values.
type equations struct{ list []binder }

// Parse implements participle.Parseable.
func (q *equations) Parse(tokens *lexer.PeekingLexer) error {
	q.list = newParser(tokens).equations()
	return nil
}

// Levels of precedence, loosest first.
const (
	iffLevel = iota + 1
	impliesLevel
	leadsToLevel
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
	"<=>": iffLevel, "=>": impliesLevel, "~>": leadsToLevel,
	`\/`: orLevel, "xor": orLevel, `/\`: andLevel, "U": untilLevel,
	"==": comparisonLevel, "/=": comparisonLevel, "<": comparisonLevel, "<=": comparisonLevel,
	">": comparisonLevel, ">=": comparisonLevel, "in": comparisonLevel,
	"+": sumLevel, "-": sumLevel, "*": productLevel, "mod": productLevel, "div": productLevel,
}

func (p *parser) expression() *expr { return p.expressionUpTo(stops{}) }

func (p *parser) expressionUpTo(ends stops) *expr {
	outer, inner := p.stops, p.inExpression
	p.stops, p.inExpression = ends, true
	e := p.infix(iffLevel)
	p.stops, p.inExpression = outer, inner
	// The parser loops over operators that group to the left, but every later pass recurs.
	if !inner && e.deeperThan(ir.MaxDepth) {
		p.FailAt(e.offset, fmt.Sprintf("this is over %d levels deep, which is the limit", ir.MaxDepth))
	}
	return e
}

// infix parses operands joined by operators of a level or tighter.
func (p *parser) infix(loosest int) *expr {
	left := p.operand(loosest)
	for {
		level := p.infixLevel(0)
		if level == 0 && (isForeign(p.Peek()) || p.startsWordOperator()) {
			p.Unexpected("")
		}
		if level < loosest || p.atStop(level) {
			return left
		}
		if level == comparisonLevel && left.kind == infixExpr && infixLevels[left.text] == level {
			p.Fail(`comparisons do not chain; join them with /\`)
		}
		left = p.joinTo(left, level)
	}
}

func (p *parser) atStop(level int) bool {
	return p.until && level == untilLevel || p.in && p.At("in") && p.Ahead(1).Value != "{"
}

// joinTo parses an infix operator and its right operand.
func (p *parser) joinTo(left *expr, level int) *expr {
	operator := p.Next()
	text := operator.Value
	tighter := level + 1
	if level == impliesLevel || level == leadsToLevel || level == untilLevel {
		tighter = level
	}
	right := p.lastOperand(tighter)
	if text == "-" {
		text = "+"
		right = &expr{kind: subtractedExpr, offset: right.offset, args: []*expr{right}}
	}
	// A long chain stays flat, so that it is not deep.
	if left.isInfix(text) && (level == orLevel || level == andLevel || level == sumLevel) {
		left.args = append(left.args, right)
		return left
	}
	return &expr{kind: infixExpr, offset: operator.Pos.Offset, text: text, args: []*expr{left, right}}
}

// lastOperand parses what follows an operator, which is one level of nesting.
func (p *parser) lastOperand(loosest int) *expr {
	defer p.Return(p.Descend())
	return p.infix(loosest)
}

// operand parses a prefix operator with its argument, or else a primary. Inside
// a comparison the letters of temporal operators are plain names.
func (p *parser) operand(loosest int) *expr {
	token := p.Peek()
	e := &expr{offset: token.Pos.Offset, text: token.Value}
	switch {
	case p.Accept("-"):
		e.kind = minusExpr
		e.args = []*expr{p.lastOperand(signLevel)}
	case (p.At("neg") || p.At("not")) && (p.startsOperand(1) || p.Ahead(1).Value == "-"):
		p.Next()
		e.kind = notExpr
		e.args = []*expr{p.lastOperand(prefixLevel)}
	case p.startsFixpoint():
		p.fixpoint(e)
	case loosest <= prefixLevel && p.modalPrefix(e):
		e.args = []*expr{p.modalOperand(e)}
	default:
		return p.postfix(p.primary(e))
	}
	return e
}

// modalPrefix parses a temporal, knowledge or strategic operator into e, if one is next.
func (p *parser) modalPrefix(e *expr) bool {
	_, isTemporal := temporalOperators[e.text]
	_, isKnowledge := knowledgeOperators[e.text]
	repeats := e.text == "X" || e.text == "AX" || e.text == "EX"
	next := p.Ahead(1).Value
	switch {
	case p.Accept("<<"):
		e.kind = strategyExpr
		e.group = p.set()
		p.Expect(">>")
	case isKnowledge && (next == "{" || p.startsOperand(1)):
		p.Next()
		e.kind = knowledgeExpr
		if p.At("{") {
			e.group = p.set()
		} else if e.text == "Knows" {
			e.group = p.agent()
		}
	case isTemporal && (p.startsOperand(1) || repeats && next == "^" || len(e.text) > 1 && next == "-"):
		p.Next()
		e.kind = temporalExpr
		if repeats && (p.Accept("^") || p.Peek().Type == scan.Number && p.startsOperand(1)) {
			e.count = p.primary(&expr{offset: p.Peek().Pos.Offset, text: p.Peek().Value})
		}
	default:
		return false
	}
	return true
}

// modalOperand parses what the operator e applies to.
func (p *parser) modalOperand(e *expr) *expr {
	takesUntil := e.kind == strategyExpr || e.text == "A" || e.text == "E"
	if takesUntil && p.At("(") && (p.holdsPlainUntil("U") || p.holdsPlainUntil("W")) {
		return p.plainUntil()
	}
	return p.lastOperand(prefixLevel)
}

// plainUntil parses (f U g) or (f W g), in which f and g may have any connective.
func (p *parser) plainUntil() *expr {
	open := p.Next()
	e := p.expressionUpTo(stops{until: true})
	if p.infixLevel(0) == untilLevel {
		operator := p.Next()
		right := p.expressionUpTo(stops{until: true})
		e = &expr{kind: infixExpr, offset: operator.Pos.Offset, text: operator.Value, args: []*expr{e, right}}
	}
	if p.infixLevel(0) == untilLevel {
		p.Fail("put brackets round the inner U or W")
	}
	p.Expect(")")
	return &expr{kind: parenExpr, offset: open.Pos.Offset, args: []*expr{e}}
}

func (p *parser) fixpoint(e *expr) {
	p.Next()
	variable := p.Next()
	e.kind = fixpointExpr
	e.binders = []binder{{name: variable.Value, offset: variable.Pos.Offset}}
	e.args = []*expr{p.bracketed()}
}

func (p *parser) bracketed() *expr {
	p.Expect("(")
	e := p.expression()
	p.Expect(")")
	return e
}
