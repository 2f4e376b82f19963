// Package scan splits the text of a script or an ISPL model into tokens. Text and
// a Lexicon go in, and participle's tokens come out, with messages for any syntax errors.
package scan

import (
	"fmt"
	"io"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
)

// The kinds of token. Keywords are Ident tokens, since few are reserved.
const (
	Ident lexer.TokenType = -2 - iota
	Number
	String // the value keeps its quotes, made straight, so it never equals a keyword
	Symbol
)

// A Lexicon is the tokens of a language, and a participle lexer.Definition.
// A token's position has only its Offset: ir.Pos works out lines on demand.
type Lexicon struct {
	Operators     []string          // ASCII punctuation; the longest match wins
	Aliases       map[rune]string   // "∧" and its like, with the token that each stands for
	BlockComments bool              // {- ... -}, besides -- to the end of the line
	Hints         map[string]string // what to write for a token that other tools use
	Rules         map[string]string // how messages name a grammar rule, by its lower-case name, or a token in quotes
}

// Symbols implements lexer.Definition.
func (x *Lexicon) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Ident": Ident, "Number": Number, "String": String, "Symbol": Symbol,
	}
}

// Lex implements lexer.Definition.
func (x *Lexicon) Lex(name string, r io.Reader) (lexer.Lexer, error) {
	text, err := io.ReadAll(r)
	if err != nil {
		return nil, err
	}
	var errs ir.Diagnostics
	return x.scan(&ir.Source{Name: name, Text: string(text)}, &errs), errs.Err()
}

// scan returns a lexer over source that reports bad characters to errs and skips them.
func (x *Lexicon) scan(source *ir.Source, errs *ir.Diagnostics) lexer.Lexer {
	s := &scanner{lexicon: x, source: source, errs: errs}
	for _, op := range x.Operators {
		s.operators[op[0]] = append(s.operators[op[0]], op)
	}
	for _, ops := range s.operators {
		slices.SortFunc(ops, func(a, b string) int { return len(b) - len(a) })
	}
	return s
}

type scanner struct {
	lexicon   *Lexicon
	source    *ir.Source
	errs      *ir.Diagnostics
	operators [utf8.RuneSelf][]string // by first byte, longest first
	offset    int
}

// Next implements lexer.Lexer.
func (s *scanner) Next() (lexer.Token, error) {
	for s.offset < len(s.source.Text) && !s.errs.Full() {
		start := s.offset
		kind, value, length := s.match(s.source.Text[start:])
		s.offset += length
		if value != "" {
			return lexer.Token{Type: kind, Value: value, Pos: lexer.Position{Offset: start}}, nil
		}
	}
	end := len(strings.TrimRightFunc(s.source.Text, unicode.IsSpace))
	return lexer.EOFToken(lexer.Position{Offset: end}), nil
}

// match reads the start of rest. The value is empty for space, comments and errors.
func (s *scanner) match(rest string) (kind lexer.TokenType, value string, length int) {
	r, size := utf8.DecodeRuneInString(rest)
	switch {
	case isSpace(r):
		return 0, "", size
	case isLetter(r):
		n := span(rest, func(r rune) bool { return isLetter(r) || isDigit(r) })
		return Ident, rest[:n], n
	case isDigit(r):
		n := span(rest, isDigit)
		return Number, rest[:n], n
	case strings.HasPrefix(rest, "--"):
		return 0, "", span(rest, func(r rune) bool { return r != '\n' })
	case s.lexicon.BlockComments && OpensComment(rest):
		if end := strings.Index(rest[2:], "-}"); end >= 0 {
			return 0, "", end + 4
		}
		s.fail("this comment is never closed with -}")
		return 0, "", len(rest)
	case isQuote(r):
		return s.matchString(rest, size)
	case r < utf8.RuneSelf:
		for _, op := range s.operators[r] {
			if strings.HasPrefix(rest, op) {
				return Symbol, op, len(op)
			}
		}
	}
	if alias, ok := s.lexicon.Aliases[r]; ok {
		if isLetter(rune(alias[0])) {
			return Ident, alias, size
		}
		return Symbol, alias, size
	}
	s.fail(fmt.Sprintf("unexpected character %q", r))
	return 0, "", size
}

func (s *scanner) matchString(rest string, open int) (lexer.TokenType, string, int) {
	end := open + span(rest[open:], func(r rune) bool { return !isQuote(r) && r != '\n' })
	closing, size := utf8.DecodeRuneInString(rest[end:])
	if !isQuote(closing) {
		s.fail("this string is not closed on its line")
		size = 0
	}
	return String, `"` + rest[open:end] + `"`, end + size
}

func (s *scanner) fail(message string) { s.errs.Add(s.source.At(s.offset), message) }

// OpensComment tells "{- note -}" from a range with a negative bound, "{-1..3}".
func OpensComment(rest string) bool {
	if !strings.HasPrefix(rest, "{-") {
		return false
	}
	bound := rest[2:]
	n := span(bound, func(r rune) bool { return isLetter(r) || isDigit(r) })
	after := strings.TrimLeft(bound[n:], " ")
	if n == 0 || strings.HasPrefix(after, "...") {
		return true
	}
	isNumber := span(bound, isDigit) == n
	endsValue := strings.HasPrefix(after, ",") || strings.HasPrefix(after, "}")
	return !strings.HasPrefix(after, "..") && !(isNumber && endsValue)
}

// span is the length in bytes of the prefix of text whose characters pass the test.
func span(text string, test func(rune) bool) int {
	for i, r := range text {
		if !test(r) {
			return i
		}
	}
	return len(text)
}

func isDigit(r rune) bool { return '0' <= r && r <= '9' }

func isLetter(r rune) bool {
	return 'a' <= r|0x20 && r|0x20 <= 'z' || r == '_' || r >= utf8.RuneSelf && unicode.IsLetter(r)
}

func isQuote(r rune) bool { return r == '"' || r == '“' || r == '”' || r == '„' }

// isSpace includes the invisible characters that pasted text brings along.
func isSpace(r rune) bool { return unicode.IsSpace(r) || r == '\u200b' || r == '\ufeff' }
