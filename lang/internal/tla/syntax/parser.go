package syntax

import (
	"strconv"

	"ctlk/internal/ir"
)

// maxHeight bounds a tree that chains of infix operators make deep, for the passes that recurse over it.
const maxHeight = 20 * ir.MaxNesting

type parser struct {
	lexer
	token  Token // the next one
	bullet Token // of the innermost list: a token in or before its column ends the item
	inList bool
	depth  int
	nodes  int
	stray  ir.Pos  // a bullet at the start of a line, just after a list that is further right
	file   *Module // collects what covers the whole file
}

func newParser(source *ir.Source, offset int) *parser {
	p := &parser{lexer: lexer{source: source, offset: offset}, file: &Module{}}
	p.advance()
	return p
}

// Expression parses a source that is one expression.
func Expression(source *ir.Source) (n *Node, err error) {
	defer catch(&err)
	p := newParser(source, 0)
	n = p.expr()
	if p.token.Kind != EndToken {
		p.unexpected("the end of the expression")
	}
	return n, nil
}

// advance consumes the next token, and returns it.
func (p *parser) advance() Token {
	t := p.token
	switch t.Kind {
	case WordToken:
		p.file.Words = append(p.file.Words, t.Text)
	case StringToken:
		p.file.Strings = append(p.file.Strings, t.Text)
	}
	p.token = p.next()
	return t
}

// after returns the token after the next one.
func (p *parser) after() Token {
	ahead := p.lexer
	return ahead.next()
}

func (p *parser) here() ir.Pos { return p.source.At(p.token.Offset) }

func (p *parser) outsideItem() bool { return p.inList && p.token.column <= p.bullet.column }

// kind is that of the next token, or EndToken at the end of a list's item.
func (p *parser) kind() TokenKind {
	if p.outsideItem() {
		return EndToken
	}
	return p.token.Kind
}

// symbol returns the next token's text if it is a symbol, and otherwise "".
func (p *parser) symbol() string {
	if p.kind() != SymbolToken {
		return ""
	}
	return p.token.Text
}

func (t Token) is(symbol string) bool { return t.Kind == SymbolToken && t.Text == symbol }

func (p *parser) at(symbol string) bool { return p.symbol() == symbol }

func (p *parser) accept(symbol string) bool {
	if !p.at(symbol) {
		return false
	}
	p.advance()
	return true
}

func (p *parser) expect(symbol string) {
	if !p.accept(symbol) {
		p.unexpected(`"` + symbol + `"`)
	}
}

func (p *parser) unexpected(expected string) {
	if p.token.Kind == EndToken {
		fail(p.here(), "unexpected end of the text; expected %s", expected)
	}
	text := p.token.Quoted(p.source)
	if p.outsideItem() {
		fail(p.here(), "expected %s, but %s ends the item, since it is not to the right of the %s on line %d",
			expected, text, p.bullet.Text, p.source.At(p.bullet.Offset).Line())
	}
	fail(p.here(), "unexpected %s; expected %s", text, expected)
}

// Quoted returns a token as it was typed, for a message.
func (t Token) Quoted(source *ir.Source) string {
	const longest = 40
	text := source.Text[t.Offset:min(t.End, t.Offset+longest)]
	if t.Kind == StringToken {
		return "string " + strconv.Quote(t.Text[:min(len(t.Text), longest)])
	}
	return `"` + text + `"`
}

// word consumes the next token as a Word.
func (p *parser) word() Word {
	pos := p.here()
	return Word{Text: p.advance().Text, Pos: pos}
}

func (p *parser) identifier() Word {
	if p.kind() != WordToken {
		p.unexpected("a name")
	}
	return p.word()
}

// separated parses one or more items with commas between them.
func separated[T any](p *parser, item func() T) []T {
	items := []T{item()}
	for p.accept(",") {
		items = append(items, item())
	}
	return items
}

// descend counts a level of nesting, which ascend takes back.
func (p *parser) descend() {
	p.depth++
	if p.depth > ir.MaxNesting {
		fail(p.here(), "this is nested over %d deep, which is the limit", ir.MaxNesting)
	}
}

func (p *parser) ascend() { p.depth-- }

func (p *parser) node(kind Kind, pos ir.Pos, text string, args ...*Node) *Node {
	n := &Node{Kind: kind, Pos: pos, Text: text, Args: args}
	for _, arg := range args {
		n.height = max(n.height, arg.height+1)
	}
	if n.height > maxHeight {
		fail(pos, "this chains over %d operators, which is the limit", maxHeight)
	}
	p.nodes++
	if p.nodes > ir.MaxExpansion {
		fail(pos, "this module has over %d expressions, which is the limit", ir.MaxExpansion)
	}
	return n
}
