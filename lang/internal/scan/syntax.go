package scan

import (
	"errors"
	"fmt"
	"strings"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

// Tokens reads all of a source, reporting bad characters to errs. It calls poll, which may panic, for each token.
func (x *Lexicon) Tokens(source *ir.Source, errs *ir.Diagnostics, poll func()) *lexer.PeekingLexer {
	tokens, _ := lexer.Upgrade(polled{x.scan(source, errs), poll}) // the scanner returns no errors
	return tokens
}

type polled struct {
	lexer.Lexer
	poll func()
}

// Next implements lexer.Lexer.
func (p polled) Next() (lexer.Token, error) {
	p.poll()
	return p.Lexer.Next()
}

// HasOver reports whether a source has more tokens than a limit. It keeps none, since they are large.
func (x *Lexicon) HasOver(limit int, source *ir.Source) bool {
	if len(source.Text) <= limit {
		return false
	}
	tokens := x.scan(source, &ir.Diagnostics{})
	for range limit + 1 {
		if token, _ := tokens.Next(); token.EOF() {
			return false
		}
	}
	return true
}

// HasPair reports whether a source has one token right after another. It reports no errors.
func (x *Lexicon) HasPair(first, second string, source *ir.Source) bool {
	tokens := x.scan(source, &ir.Diagnostics{})
	for last := ""; ; {
		token, _ := tokens.Next()
		if token.EOF() || last == first && token.Value == second {
			return !token.EOF()
		}
		last = token.Value
	}
}

// A Cursor reads tokens for the parts of a grammar that are parsed by operator
// precedence. Written as participle rules, those would take one rule for each
// level, and would backtrack over every parenthesis.
type Cursor struct {
	*lexer.PeekingLexer
	depth int
}

// A failure is the panic that ends a parse. It passes participle by, which
// would otherwise back off and report a less precise place.
type failure struct {
	token         lexer.Token
	expected, why string
}

// Ahead returns the token n after the next one.
func (c *Cursor) Ahead(n int) *lexer.Token {
	ahead := *c.PeekingLexer
	for range n {
		ahead.Next()
	}
	return ahead.Peek()
}

// At reports whether the next token is text.
func (c *Cursor) At(text string) bool { return c.Peek().Value == text }

// Accept consumes the next token if it is text.
func (c *Cursor) Accept(text string) bool {
	if !c.At(text) {
		return false
	}
	c.Next()
	return true
}

// Expect consumes text, or ends the parse.
func (c *Cursor) Expect(text string) {
	if !c.Accept(text) {
		c.Unexpected(`"` + text + `"`)
	}
}

// Name consumes an identifier, or ends the parse.
func (c *Cursor) Name() *lexer.Token {
	if c.Peek().Type != Ident {
		c.Unexpected("a name")
	}
	return c.Next()
}

// Unexpected ends the parse at the next token.
func (c *Cursor) Unexpected(expected string) { panic(failure{token: *c.Peek(), expected: expected}) }

// Fail ends the parse at the next token with a message of its own.
func (c *Cursor) Fail(why string) { panic(failure{token: *c.Peek(), why: why}) }

// FailAt is like Fail for another place.
func (c *Cursor) FailAt(offset int, why string) {
	panic(failure{token: lexer.Token{Pos: lexer.Position{Offset: offset}}, why: why})
}

// TooNested is the message for passing ir.MaxNesting.
var TooNested = fmt.Sprintf("this is nested over %d deep, which is the limit", ir.MaxNesting)

// Descend counts one more level of nesting, and returns the old depth for Return.
func (c *Cursor) Descend() int {
	c.depth++
	if c.depth > ir.MaxNesting {
		c.Fail(TooNested)
	}
	return c.depth - 1
}

// Return goes back to a depth that Descend returned.
func (c *Cursor) Return(depth int) { c.depth = depth }

// firstExpected picks the first symbol from participle's account of a rule.
var firstExpected = regex.Lazy(`\(expected \(*("[^"]+"|<?\w+)`)

// Parse runs a parser and reports whether it succeeded. If not, it adds a
// message to errs and returns the offset of the token at fault.
func (x *Lexicon) Parse(source *ir.Source, errs *ir.Diagnostics, parse func() error) (offset int, ok bool) {
	report := func(f failure) {
		offset = f.token.Pos.Offset
		errs.Add(source.At(offset), x.describe(f, source))
	}
	defer func() {
		switch r := recover().(type) {
		case nil:
		case failure:
			report(r)
		default:
			panic(r)
		}
	}()
	err := parse()
	if err == nil {
		return 0, true
	}
	report(x.failureOf(err))
	return offset, false
}

func (x *Lexicon) failureOf(err error) failure {
	unexpected, is := errors.AsType[*participle.UnexpectedTokenError](err)
	if !is {
		if other, is := errors.AsType[participle.Error](err); is {
			return failure{token: lexer.Token{Pos: other.Position()}, why: other.Message()}
		}
		return failure{why: err.Error()}
	}
	f := failure{token: unexpected.Unexpected}
	match := firstExpected().FindStringSubmatch(unexpected.Message())
	if match == nil {
		return f
	}
	f.expected = x.Rules[strings.ToLower(match[1])]
	if f.expected == "" && match[1][0] == '"' {
		f.expected = match[1]
	}
	return f
}

func (x *Lexicon) describe(f failure, source *ir.Source) string {
	if f.why != "" {
		return f.why
	}
	typed := strings.Trim(f.token.Value, `"`)
	r, _ := utf8.DecodeRuneInString(source.Text[f.token.Pos.Offset:])
	if x.Aliases[r] != "" {
		typed = string(r)
	}
	message := `unexpected "` + typed + `"`
	if f.token.EOF() {
		message = "unexpected end of the text"
	}
	if hint := x.Hints[f.token.Value]; hint != "" {
		return message + "; " + hint
	}
	if f.expected != "" {
		return message + "; expected " + f.expected
	}
	return message
}
