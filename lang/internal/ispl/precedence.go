package ispl

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// An expr is an expression, a condition or a formula.
type expr struct {
	kind       exprKind
	text       string
	owner      *name // the A of A.x, or the agent or group of an operator
	args       []*expr
	start, end int // offsets; the text may end earlier
}

type exprKind uint8

const (
	nameExpr exprKind = iota
	numberExpr
	parenExpr
	prefixExpr // text is the operator
	infixExpr
	modalExpr    // text is a key of modalOperators
	strategyExpr // text is X, F, G or U
)

var modalOperators = map[string]ir.Connective{
	"AX": ir.AX, "EX": ir.EX, "AF": ir.AF, "EF": ir.EF, "AG": ir.AG, "EG": ir.EG,
	"X": ir.Next, "F": ir.Finally, "G": ir.Globally, "A": ir.AllPaths, "E": ir.SomePath,
	"K": ir.Knows, "GK": ir.EveryoneKnows, "DK": ir.DistributedKnowledge, "GCK": ir.CommonKnowledge, "O": ir.Obliged,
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
	scan.Cursor
	logic   logic
	widened *expr // an operator of CTL* that took more than its first operand
}

func newParser(tokens *lexer.PeekingLexer) *parser {
	return &parser{Cursor: scan.Cursor{PeekingLexer: tokens}}
}

func (p *parser) atSection() bool { return slices.Contains(sectionKeywords, p.Peek().Value) }

func (p *parser) atEnd() bool { return p.At("end") || p.Peek().EOF() || p.atSection() }

type name struct {
	text   string
	offset int
}

// Parse implements participle.Parseable.
func (n *name) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	if p.atEnd() {
		return participle.NextMatch
	}
	*n = *p.name()
	return nil
}

type nameSet struct {
	names  []*name
	offset int
}

// Parse implements participle.Parseable.
func (s *nameSet) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	if s.offset = p.Peek().Pos.Offset; !p.Accept("{") {
		return participle.NextMatch
	}
	for !p.Accept("}") {
		if len(s.names) > 0 && !p.Accept(",") {
			p.Unexpected(`"," or "}"`)
		}
		s.names = append(s.names, p.name())
	}
	return nil
}

func (s *nameSet) all() []*name {
	if s == nil {
		return nil
	}
	return s.names
}

type condition struct{ *expr }

// Parse implements participle.Parseable.
func (c *condition) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	if p.atEnd() {
		return participle.NextMatch
	}
	c.expr = p.infix(iffLevel)
	return nil
}

type formula struct {
	*expr
	offset  int
	widened *expr
}

// Parse implements participle.Parseable.
func (f *formula) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	if p.atEnd() {
		return participle.NextMatch
	}
	f.parse(p)
	return nil
}

func (f *formula) parse(p *parser) {
	switch f.offset, p.logic = p.Peek().Pos.Offset, ctl; {
	case p.Accept("LTL"):
		p.logic = ltl
	case p.At("CTL") && p.Ahead(1).Value == "*":
		p.Next()
		p.Next()
		p.logic = ctlStar
	case p.At("LDL") || p.At("CDL"):
		p.Fail("dynamic logic is not part of ISPL 1.3.0; write the formula in LTL or CTL*")
	}
	f.expr = p.infix(iffLevel)
	f.widened = p.widened
}

// Levels of precedence, loosest first.
const (
	iffLevel = iota + 1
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

var infixLevels = map[string]int{
	"<->": iffLevel, "->": impliesLevel, "or": orLevel, "and": andLevel, "U": untilLevel,
	"=": comparisonLevel, "<>": comparisonLevel, "!=": comparisonLevel,
	"<": comparisonLevel, "<=": comparisonLevel, ">": comparisonLevel, ">=": comparisonLevel,
	"|": bitOrLevel, "^": bitOrLevel, "&": bitAndLevel, "+": sumLevel, "-": sumLevel, "*": productLevel, "/": productLevel,
}

// level is that of the next token as an infix operator, or 0.
func (p *parser) level() int {
	level := infixLevels[p.Peek().Value]
	if level == untilLevel && p.logic < ltl {
		return 0
	}
	if level == 0 && lexicon.Hints[p.Peek().Value] != "" {
		p.Unexpected("")
	}
	return level
}

func (p *parser) finish(e *expr) *expr {
	e.end = p.Peek().Pos.Offset
	return e
}

func (p *parser) infix(loosest int) *expr {
	defer p.Return(p.Descend())
	left := p.operand()
	for chain := false; p.level() >= loosest; chain = true {
		left = p.extend(left, chain)
	}
	return left
}

// extend applies the next infix operator to left.
func (p *parser) extend(left *expr, chain bool) *expr {
	level := p.level()
	op, tighter := p.Next().Value, level+1
	if level == impliesLevel {
		tighter = level
	}
	var right *expr
	if level == untilLevel {
		right = p.pathOperand(tighter)
	} else {
		right = p.infix(tighter)
	}
	// A long chain stays flat, so it does not count as nesting.
	if chain && left.kind == infixExpr && left.text == op && slices.Contains([]string{"and", "or", "+", "&", "|", "^"}, op) {
		left.args = append(left.args, right)
		return p.finish(left)
	}
	p.Descend()
	return p.finish(&expr{kind: infixExpr, text: op, args: []*expr{left, right}, start: left.start})
}

// pathOperand reads the operand of a temporal operator. In CTL*, MCMAS lets a
// plain state formula there take the next connective with it: G p and q is
// G (p and q), while G !p and q is (G !p) and q.
func (p *parser) pathOperand(loosest int) *expr {
	operand := p.infix(loosest)
	inner := operand.withoutParens()
	isPlain := inner.kind == nameExpr || inner.kind == modalExpr && !modalOperators[inner.text].IsLinear()
	if level := p.level(); p.logic == ctlStar && isPlain && level > 0 && level <= andLevel {
		operand = p.extend(operand, false)
		p.widened = operand
	}
	return operand
}

func (e *expr) withoutParens() *expr {
	for e.kind == parenExpr {
		e = e.args[0]
	}
	return e
}

func (p *parser) name() *name {
	token := p.Name()
	return &name{token.Value, token.Pos.Offset}
}

func (p *parser) operand() *expr {
	token := p.Peek()
	e := &expr{text: token.Value, start: token.Pos.Offset}
	prefix := func(level int) { e.kind, e.args = prefixExpr, []*expr{p.infix(level)} }
	switch {
	case token.Type == scan.Number:
		p.Next()
		e.kind = numberExpr
	case p.Accept("("):
		e.kind, e.args = parenExpr, []*expr{p.infix(iffLevel)}
		p.Expect(")")
	case p.Accept("!"):
		prefix(untilLevel)
	case p.Accept("~"):
		prefix(sumLevel)
	case p.Accept("-"):
		prefix(signLevel)
	case p.logic != propositional && p.modal(e):
	case token.Type != scan.Ident || p.atEnd() || p.At("if") || p.At("and") || p.At("or"):
		p.Unexpected("an expression")
	default:
		if p.Next(); p.Accept(".") {
			e.owner, e.text = &name{e.text, e.start}, p.Name().Value
		}
	}
	return p.finish(e)
}

// modal parses a modal operator and its operands into e, if one is next.
func (p *parser) modal(e *expr) bool {
	if p.Accept("<") {
		e.kind, e.owner = strategyExpr, p.name()
		if p.Expect(">"); p.At("(") {
			e.text, e.args = "U", p.until().args
		} else if e.text = p.Peek().Value; p.Accept("X") || p.Accept("F") || p.Accept("G") {
			e.args = []*expr{p.infix(comparisonLevel)}
		} else {
			p.Unexpected(`X, F, G or "("`)
		}
		return true
	}
	op, isModal := modalOperators[e.text]
	if !isModal || p.Ahead(1).Value == "." {
		return false
	}
	if op.IsLinear() && p.logic == ctl {
		p.Fail(e.text + " needs A or E before it, or LTL or CTL* at the start of the formula")
	}
	p.Next()
	switch e.kind = modalExpr; {
	case op.IsEpistemic() || op == ir.Obliged:
		p.Expect("(")
		e.owner = p.name()
		p.Expect(",")
		e.args = []*expr{p.infix(iffLevel)}
		p.Expect(")")
	case p.logic == ctl && (op == ir.AllPaths || op == ir.SomePath):
		e.args = []*expr{p.until()}
	default:
		e.args = []*expr{p.pathOperand(comparisonLevel)}
	}
	return true
}

// until parses (f U g), in which U binds loosest.
func (p *parser) until() *expr {
	defer func(outer logic) { p.logic = outer }(p.logic)
	p.logic = ctl
	e := &expr{kind: infixExpr, text: "U", start: p.Peek().Pos.Offset}
	p.Expect("(")
	e.args = []*expr{p.infix(iffLevel)}
	p.Expect("U")
	e.args = append(e.args, p.infix(iffLevel))
	p.Expect(")")
	return p.finish(e)
}
