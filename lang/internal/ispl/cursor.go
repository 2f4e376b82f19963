package ispl

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// Generated files are nearly all conditions, and to store their tokens would cost more than
// to check the model. So the lexer leaves their plain text unread, and a cursor splits it up.

const (
	spaces      = " \t\n"
	punctuation = ".=<>!+-*/|^&~"
)

// A byteKind tells what a byte of plain text can be part of.
type byteKind uint8

const (
	notPlain byteKind = iota
	letter
	digit
	space
	operator
	delimiter
)

var byteKinds = func() (kinds [256]byteKind) {
	for kind, members := range [...]string{
		letter:    "abcdefghijklmnopqrstuvwxyzABCDEFGHIJKLMNOPQRSTUVWXYZ_",
		digit:     "0123456789",
		space:     spaces,
		operator:  punctuation,
		delimiter: "(),",
	} {
		for _, b := range []byte(members) {
			kinds[b] = byteKind(kind)
		}
	}
	return kinds
}()

// plainLength measures the whole tokens of plain text after some that only an expression can have.
func plainLength(last *scan.Recent, rest string) int {
	if last[0] != "(" && last[0] != "." && (last[0] != "and" || last[2] != "=") {
		return 0
	}
	length := 0
	for i := range len(rest) {
		switch kind := byteKinds[rest[i]]; {
		case kind == notPlain, rest[i] == '-' && strings.HasPrefix(rest[i:], "--"):
			return length
		case kind == space || kind == delimiter:
			length = i + 1
		}
	}
	return length
}

// A token is like a lexer.Token, but small.
type token struct {
	kind   lexer.TokenType
	text   string
	offset int
}

func (t token) full() lexer.Token {
	return lexer.Token{Type: t.kind, Value: t.text, Pos: lexer.Position{Offset: t.offset}}
}

// A cursor reads tokens, also those of unread text.
type cursor struct {
	tokens  *lexer.PeekingLexer
	next    token
	inside  bool   // the next token is from unread text
	unread  string // what is left of that after it
	restsAt int    // its offset
	depth   int
}

// advance consumes the next token.
func (c *cursor) advance() token {
	consumed := c.next
	if !c.inside {
		c.tokens.Next()
	}
	c.look()
	return consumed
}

// look finds the next token.
func (c *cursor) look() {
	for {
		for c.unread != "" && byteKinds[c.unread[0]] == space {
			c.unread, c.restsAt = c.unread[1:], c.restsAt+1
		}
		c.inside = c.unread != ""
		if c.inside {
			kind, length := firstToken(c.unread)
			c.next = token{kind, c.unread[:length], c.restsAt}
			c.unread, c.restsAt = c.unread[length:], c.restsAt+length
			return
		}
		t := c.tokens.Peek()
		if t.Type != scan.Unread {
			c.next = token{t.Type, t.Value, t.Pos.Offset}
			return
		}
		c.unread, c.restsAt = t.Value, t.Pos.Offset
		c.tokens.Next()
	}
}

// firstToken reads the start of plain text, which ends in a space or a delimiter.
func firstToken(text string) (kind lexer.TokenType, length int) {
	switch byteKinds[text[0]] {
	case letter:
		for byteKinds[text[length]] == letter || byteKinds[text[length]] == digit {
			length++
		}
		return scan.Ident, length
	case digit:
		for byteKinds[text[length]] == digit {
			length++
		}
		return scan.Number, length
	case operator:
		for byteKinds[text[length]] == operator && length < len("<->") {
			length++
		}
		for length > 1 && !slices.Contains(lexicon.Operators, text[:length]) {
			length--
		}
		return scan.Symbol, length
	}
	return scan.Symbol, 1
}

// ahead returns the token n after the next one.
func (c cursor) ahead(n int) token {
	tokens := *c.tokens
	c.tokens = &tokens
	for range n {
		c.advance()
	}
	return c.next
}

func (c *cursor) at(text string) bool { return c.next.text == text }

func (c *cursor) atEOF() bool { return c.next.kind == lexer.EOF }

// accept consumes the next token if it is text.
func (c *cursor) accept(text string) bool {
	if !c.at(text) {
		return false
	}
	c.advance()
	return true
}

func (c *cursor) expect(text string) {
	if !c.accept(text) {
		c.unexpected(`"` + text + `"`)
	}
}

func (c *cursor) unexpected(expected string) { scan.Unexpected(c.next.full(), expected) }

func (c *cursor) fail(why string) { scan.Fail(c.next.full(), why) }

// descend counts one more level of nesting.
func (c *cursor) descend() {
	c.depth++
	if c.depth > ir.MaxNesting {
		c.fail(scan.TooNested)
	}
}
