package ispl

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// An expr is an expression, a condition or a formula.
type expr struct {
	kind       exprKind
	bracketed  bool
	text       string
	owner      *name // the A of A.x, or the agent or group of an operator
	args       []*expr
	start, end int // offsets inside any brackets; the text may end earlier
}

type exprKind uint8

const (
	nameExpr exprKind = iota
	numberExpr
	prefixExpr // text is the operator
	infixExpr
	modalExpr    // text is a key of modalOperators
	strategyExpr // text is X, F, G or U
)

var modalOperators = map[string]ir.Connective{
	"AX": ir.AX, "EX": ir.EX, "AF": ir.AF, "EF": ir.EF, "AG": ir.AG, "EG": ir.EG,
	"X": ir.Next, "F": ir.Finally, "G": ir.Globally, "A": ir.AllPaths, "E": ir.SomePath,
	"K": ir.Knows, "GK": ir.EveryoneKnows, "DK": ir.DistributedKnowledge, "GCK": ir.CommonKnowledge,
	"O": ir.Obliged,
}

// A logic says which operators a parser knows, and how they bind.
type logic uint8

const (
	propositional logic = iota
	ctl
	ltl
	ctlStar
)

// A parser reads expressions by operator precedence, which is that of MCMAS.
type parser struct {
	cursor
	logic   logic
	widened *expr // an operator of CTL* that took more than its first operand
}

// A level of precedence is higher if it binds tighter.
type level int

const (
	notInfix level = iota
	iffLevel
	impliesLevel
	orLevel
	andLevel
	untilLevel
	comparisonLevel
	bitOrLevel
	bitAndLevel
	sumLevel
	productLevel
	signLevel
)

func levelOf(operator string) level {
	switch operator {
	case "<->":
		return iffLevel
	case "->":
		return impliesLevel
	case "or":
		return orLevel
	case "and":
		return andLevel
	case "U":
		return untilLevel
	case "=", "<>", "!=", "<", "<=", ">", ">=":
		return comparisonLevel
	case "|", "^":
		return bitOrLevel
	case "&":
		return bitAndLevel
	case "+", "-":
		return sumLevel
	case "*", "/":
		return productLevel
	}
	return notInfix
}

// level is that of the next token as an infix operator.
func (p *parser) level() level {
	if p.at("U") && p.logic < ltl {
		return notInfix
	}
	return levelOf(p.next.text)
}

func (p *parser) finish(e *expr) *expr {
	e.end = p.next.offset
	return e
}

func (p *parser) expression() *expr { return p.infix(iffLevel) }

func (p *parser) infix(loosest level) *expr {
	depth, start := p.depth, p.next.offset
	left := p.operand()
	for p.level() >= loosest {
		left = p.extend(left, start)
	}
	p.depth = depth
	return left
}

// extend applies the next infix operator to left, which begins at an offset.
func (p *parser) extend(left *expr, start int) *expr {
	level := p.level()
	continued := left.kind == infixExpr && !left.bracketed && levelOf(left.text) == level
	// A long chain of one operator stays flat, so it does not count as nesting.
	flat := continued && p.at(left.text) && (level == orLevel || level == andLevel || level >= bitOrLevel)
	if continued && !flat {
		p.descend()
	}
	operator := p.advance().text
	right := p.rightOperand(level)
	if flat {
		left.args = append(left.args, right)
		return p.finish(left)
	}
	// Reading is mostly allocation, so a node and its operands take one.
	binary := &struct {
		expr
		operands [2]*expr
	}{expr{kind: infixExpr, text: operator, start: start}, [2]*expr{left, right}}
	binary.args = binary.operands[:]
	return p.finish(&binary.expr)
}

func (p *parser) rightOperand(of level) *expr {
	if of == untilLevel {
		return p.pathOperand(of + 1)
	}
	start := p.next.offset
	right := p.infix(of + 1)
	if of == impliesLevel && p.level() == impliesLevel {
		p.descend()
		right = p.extend(right, start)
		p.depth--
	}
	return right
}

// pathOperand reads the operand of a temporal operator. In CTL*, MCMAS lets a
// plain state formula there take the next connective with it: G p and q is
// G (p and q), while G !p and q is (G !p) and q.
func (p *parser) pathOperand(loosest level) *expr {
	start := p.next.offset
	operand := p.infix(loosest)
	isPlain := operand.kind == nameExpr || operand.kind == modalExpr && !modalOperators[operand.text].IsLinear()
	if p.logic == ctlStar && isPlain && p.level() != notInfix && p.level() <= andLevel {
		operand = p.extend(operand, start)
		p.widened = operand
	}
	return operand
}

func (p *parser) name() *name {
	if p.next.kind != scan.Ident {
		p.unexpected("a name")
	}
	token := p.advance()
	return &name{token.text, token.offset}
}

// prefixLevels has the loosest operator that each prefix operator covers.
var prefixLevels = map[string]level{"!": untilLevel, "~": sumLevel, "-": signLevel}

func (p *parser) operand() *expr {
	if p.at("(") {
		return p.bracketed()
	}
	e := &expr{text: p.next.text, start: p.next.offset}
	switch kind := p.next.kind; {
	case kind == scan.Number:
		p.advance()
		e.kind = numberExpr
	case kind == scan.Symbol && prefixLevels[e.text] != notInfix:
		p.descend()
		p.advance()
		e.kind, e.args = prefixExpr, []*expr{p.infix(prefixLevels[e.text])}
		p.depth--
	case p.logic != propositional && p.atModal():
		p.descend()
		p.modal(e)
		p.depth--
	case kind != scan.Ident || p.atEnd() || p.at("if") || p.at("and") || p.at("or"):
		p.unexpected("an expression")
	default:
		p.advance()
		if p.accept(".") {
			e.owner = p.name()
			e.text, *e.owner = e.owner.text, name{e.text, e.start}
		}
	}
	return p.finish(e)
}

func (p *parser) bracketed() *expr {
	p.descend()
	p.advance()
	e := p.expression()
	p.expect(")")
	p.depth--
	e.bracketed = true
	return e
}

func (p *parser) atModal() bool {
	_, isModal := modalOperators[p.next.text]
	return p.at("<") || isModal && p.ahead(1).text != "."
}

// modal parses a modal operator and its operands into e.
func (p *parser) modal(e *expr) {
	if p.accept("<") {
		p.strategy(e)
		return
	}
	op := modalOperators[e.text]
	if op.IsLinear() && p.logic == ctl {
		p.fail(e.text + " needs A or E before it, or LTL or CTL* at the start of the formula")
	}
	p.advance()
	e.kind = modalExpr
	switch {
	case op.IsEpistemic() || op == ir.Obliged:
		p.expect("(")
		e.owner = p.name()
		p.expect(",")
		e.args = []*expr{p.expression()}
		p.expect(")")
	case p.logic == ctl && (op == ir.AllPaths || op == ir.SomePath):
		e.args = p.until()
	default:
		e.args = []*expr{p.pathOperand(comparisonLevel)}
	}
}

// strategy parses what follows the < of an operator of ATL into e.
func (p *parser) strategy(e *expr) {
	e.kind, e.owner = strategyExpr, p.name()
	p.expect(">")
	switch p.next.text {
	case "(":
		e.text, e.args = "U", p.until()
	case "X", "F", "G":
		e.text = p.advance().text
		e.args = []*expr{p.infix(comparisonLevel)}
	default:
		p.unexpected(`X, F, G or "("`)
	}
}

// until parses (f U g), in which U binds loosest.
func (p *parser) until() []*expr {
	outer := p.logic
	p.logic = ctl
	p.expect("(")
	through := p.expression()
	p.expect("U")
	goal := p.expression()
	p.expect(")")
	p.logic = outer
	return []*expr{through, goal}
}
