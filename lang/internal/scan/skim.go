package scan

import (
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
)

// Unread is the kind of a token that is a stretch of text, to be split up by whoever parses it.
const Unread lexer.TokenType = -100

// Recent has the last few tokens, the latest first.
type Recent [3]string

// Skim is like Tokens, but after each token it asks how many bytes of the rest to leave Unread.
func (x *Lexicon) Skim(
	source *ir.Source, errs *ir.Diagnostics, unread func(last *Recent, rest string) int,
) *lexer.PeekingLexer {
	tokens, _ := lexer.Upgrade(&skimmer{scanner: x.scan(source, errs).(*scanner), unread: unread})
	return tokens
}

type skimmer struct {
	*scanner
	unread func(last *Recent, rest string) int
	last   Recent
}

// Next implements lexer.Lexer.
func (s *skimmer) Next() (token lexer.Token, err error) {
	rest := s.source.Text[s.offset:]
	if length := s.unread(&s.last, rest); length > 0 {
		token = lexer.Token{Type: Unread, Value: rest[:length], Pos: lexer.Position{Offset: s.offset}}
		s.offset += length
		s.last = Recent{}
		return token, nil
	}
	token, err = s.scanner.Next()
	s.last = Recent{token.Value, s.last[0], s.last[1]}
	return token, err
}

// Unexpected ends the work of Lexicon.Parse at a token.
func Unexpected(token lexer.Token, expected string) { panic(failure{token: token, expected: expected}) }

// Fail is like Unexpected, with a message of its own.
func Fail(token lexer.Token, why string) { panic(failure{token: token, why: why}) }
