package ispl

import (
	"slices"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"
)

// These are the parts of the grammar that parse themselves.

func newParser(tokens *lexer.PeekingLexer) *parser {
	p := &parser{cursor: cursor{tokens: tokens}}
	p.look()
	return p
}

// parseItem runs a parser, unless the list that the item would be in has ended.
func parseItem(tokens *lexer.PeekingLexer, parse func(*parser)) error {
	p := newParser(tokens)
	if p.atEnd() {
		return participle.NextMatch
	}
	parse(p)
	return nil
}

func (p *parser) atSection() bool { return slices.Contains(sectionKeywords, p.next.text) }

func (p *parser) atEnd() bool { return p.at("end") || p.atEOF() || p.atSection() }

type name struct {
	text   string
	offset int
}

// Parse implements participle.Parseable.
func (n *name) Parse(tokens *lexer.PeekingLexer) error {
	return parseItem(tokens, func(p *parser) { *n = *p.name() })
}

type nameSet struct {
	names  []*name
	offset int
}

// Parse implements participle.Parseable.
func (s *nameSet) Parse(tokens *lexer.PeekingLexer) error {
	p := newParser(tokens)
	s.offset = p.next.offset
	if !p.accept("{") {
		return participle.NextMatch
	}
	for !p.accept("}") {
		if len(s.names) > 0 && !p.accept(",") {
			p.unexpected(`"," or "}"`)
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

// before parses an expression and the token that ends it.
func (p *parser) before(end string) *expr {
	e := p.expression()
	p.expect(end)
	return e
}

// A condition ends in a semicolon.
type condition struct{ *expr }

// Parse implements participle.Parseable.
func (c *condition) Parse(tokens *lexer.PeekingLexer) error {
	return parseItem(tokens, func(p *parser) { c.expr = p.before(";") })
}

// A guard is the condition of a protocol's line, or the word Other. It ends in a colon.
type guard struct{ *expr }

// Parse implements participle.Parseable.
func (g *guard) Parse(tokens *lexer.PeekingLexer) error {
	return parseItem(tokens, func(p *parser) { g.expr = p.before(":") })
}

type evolutionLine struct{ assignments, condition *expr }

// Parse implements participle.Parseable.
func (l *evolutionLine) Parse(tokens *lexer.PeekingLexer) error {
	return parseItem(tokens, func(p *parser) {
		l.assignments = p.before("if")
		l.condition = p.before(";")
	})
}

type formula struct {
	*expr
	offset, endOffset int
	widened           *expr
}

// Parse implements participle.Parseable.
func (f *formula) Parse(tokens *lexer.PeekingLexer) error {
	return parseItem(tokens, func(p *parser) {
		f.parse(p)
		p.expect(";")
	})
}

func (f *formula) parse(p *parser) {
	f.offset, p.logic = p.next.offset, ctl
	switch {
	case p.at("LTL") && !p.atName():
		p.advance()
		p.logic = ltl
	case p.at("CTL") && p.ahead(1).text == "*":
		p.advance()
		p.advance()
		p.logic = ctlStar
	case (p.at("LDL") || p.at("CDL")) && !p.atName():
		p.fail("dynamic logic is not part of ISPL 1.3.0; write the formula in LTL or CTL*")
	}
	f.expr = p.expression()
	f.endOffset, f.widened = p.next.offset, p.widened
}

// atName reports whether the word that begins a formula names a proposition or an agent, and not a logic.
func (p *parser) atName() bool {
	switch next := p.ahead(1); next.text {
	case ";", ".", "and", "or", "->", "<->":
		return true
	default:
		return next.kind == lexer.EOF
	}
}
