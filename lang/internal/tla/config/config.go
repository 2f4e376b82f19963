// Package config parses TLC's configuration files, and the values of -D.
package config

import (
	"errors"
	"fmt"
	"iter"
	"maps"
	"slices"
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/syntax"
)

// A File is a configuration. Its positions are offsets into its source.
type File struct {
	Sections []Section `parser:"@@*"`
}

// A Section is a keyword with what follows it. The keyword is in the singular.
type Section struct {
	Pos       lexer.Position
	Constants []Constant `parser:"  'CONSTANT':Keyword @@*"`
	Deadlock  string     `parser:"| 'CHECK_DEADLOCK':Keyword @('TRUE':Word | 'FALSE':Word)"`
	Keyword   string     `parser:"| @Keyword"`
	Names     []Name     `parser:"  (@@ ',':Symbol?)*"`
}

// A Name is an identifier or an operator's symbol, or a path to one through instances.
type Name struct {
	Pos  lexer.Position
	Text string `parser:"@Word (@'!':Symbol @Word)*"`
}

// A Constant gives a value or a replacement to a constant or a definition.
type Constant struct {
	Name   Name    `parser:"@@"`
	Args   []Value `parser:"('(':Symbol @@ (',':Symbol @@)* ')':Symbol)?"`
	Sign   string  `parser:"@('=':Symbol | '<-':Symbol)"`
	Module *Name   `parser:"('[':Symbol @@ ']':Symbol)?"`
	Value  Value   `parser:"@@ ',':Symbol?"`
}

// A Value is a number, an interval, a string, a set, a tuple, or a word: a
// Boolean, a model value, or after <- the name of a definition.
type Value struct {
	Pos     lexer.Position
	Number  string  `parser:"  @('-':Symbol? Number)"`
	UpTo    string  `parser:"  ('..':Symbol @('-':Symbol? Number))?"`
	String  *string `parser:"| @String"`
	Word    *Name   `parser:"| @@"`
	IsSet   bool    `parser:"| @'{':Symbol"`
	Elems   []Value `parser:"  (@@ (',':Symbol @@)*)? '}':Symbol"`
	IsTuple bool    `parser:"| @'<<':Symbol"`
	Items   []Value `parser:"  (@@ (',':Symbol @@)*)? '>>':Symbol"`
}

var keywords = map[string]string{
	"CONSTANT": "CONSTANT", "CONSTANTS": "CONSTANT", "INVARIANT": "INVARIANT", "INVARIANTS": "INVARIANT",
	"PROPERTY": "PROPERTY", "PROPERTIES": "PROPERTY", "CONSTRAINT": "CONSTRAINT", "CONSTRAINTS": "CONSTRAINT",
	"ACTION_CONSTRAINT": "ACTION_CONSTRAINT", "ACTION_CONSTRAINTS": "ACTION_CONSTRAINT",
	"POSTCONDITION": "POSTCONDITION", "POSTCONDITIONS": "POSTCONDITION",
	"SPECIFICATION": "SPECIFICATION", "INIT": "INIT", "NEXT": "NEXT", "CHECK_DEADLOCK": "CHECK_DEADLOCK",
	"SYMMETRY": "SYMMETRY", "ALIAS": "ALIAS", "VIEW": "VIEW",
	"_PERIODIC": "_PERIODIC", "_POSSIBLE": "_POSSIBLE", "_RL_REWARD": "_RL_REWARD",
}

// The types of token. The tokens themselves come from the lexer of TLA+.
const (
	keywordType lexer.TokenType = iota + 1
	wordType
	symbolType
	numberType
	stringType
)

type tokenTypes struct{ lexer.Definition }

func (tokenTypes) Symbols() map[string]lexer.TokenType {
	return map[string]lexer.TokenType{
		"EOF": lexer.EOF, "Keyword": keywordType, "Word": wordType, "Symbol": symbolType,
		"Number": numberType, "String": stringType,
	}
}

type tokenStream []syntax.Token

func (s *tokenStream) Next() (lexer.Token, error) {
	t := (*s)[0]
	*s = (*s)[1:]
	token := lexer.Token{Type: symbolType, Value: t.Text, Pos: lexer.Position{Offset: t.Offset}}
	switch {
	case t.Kind == syntax.EndToken:
		token.Type = lexer.EOF
	case t.Kind == syntax.StringToken:
		token.Type = stringType
	case keywords[t.Text] != "":
		token.Type, token.Value = keywordType, keywords[t.Text]
	case t.Kind == syntax.WordToken, t.IsOperator() && !slices.Contains([]string{"=", "-", ".."}, t.Text):
		token.Type = wordType
	case t.Kind == syntax.NumberToken:
		token.Type = numberType
	}
	return token, nil
}

func build[T any]() *participle.Parser[T] {
	return participle.MustBuild[T](participle.Lexer(tokenTypes{}), participle.UseLookahead(0))
}

var (
	fileParser  = sync.OnceValue(build[File])
	valueParser = sync.OnceValue(build[Value])
)

// Parse parses a configuration file.
func Parse(source *ir.Source) (*File, error) {
	return parse(fileParser(), source,
		"a configuration has keywords such as SPECIFICATION, INVARIANT and CONSTANT, each followed by names, "+
			`or by settings such as N = 3, S = {a, "b"} and Op <- Other`)
}

// ParseValue parses a source that is one value.
func ParseValue(source *ir.Source) (*Value, error) {
	return parse(valueParser(), source, `a value is like 3, TRUE, "text", a model value, {a, b}, 1..3 or <<1, 2>>`)
}

func parse[T any](parser *participle.Parser[T], source *ir.Source, advice string) (*T, error) {
	tokens, err := syntax.Tokens(source)
	if err != nil {
		return nil, err
	}
	if err := checkNesting(source, tokens); err != nil {
		return nil, err
	}
	stream := tokenStream(tokens)
	peeking, _ := lexer.Upgrade(&stream) // the stream returns no errors
	result, err := parser.ParseFromLexer(peeking)
	cause, failed := errors.AsType[participle.Error](err)
	if !failed {
		return result, err
	}
	offset := cause.Position().Offset
	t := tokens[slices.IndexFunc(tokens, func(t syntax.Token) bool { return t.Offset >= offset })]
	found := t.Quoted(source)
	if t.Kind == syntax.EndToken {
		found = "end of the text"
	}
	return nil, ir.Diagnostics{{Pos: source.At(offset), Message: "unexpected " + found + "; " + advice}}
}

func checkNesting(source *ir.Source, tokens []syntax.Token) error {
	depth := 0
	for _, t := range tokens {
		if t.Kind != syntax.SymbolToken {
			continue
		}
		depth += strings.Count(t.Text, "{") + strings.Count(t.Text, "<<")
		depth -= strings.Count(t.Text, "}") + strings.Count(t.Text, ">>")
		if depth > ir.MaxNesting {
			message := fmt.Sprintf("this is nested over %d deep, which is the limit", ir.MaxNesting)
			return ir.Diagnostics{{Pos: source.At(t.Offset), Message: message}}
		}
	}
	return nil
}

// Keywords returns the words that start a section, for suggestions.
func Keywords() iter.Seq[string] { return maps.Keys(keywords) }
