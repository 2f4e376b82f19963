package syntax

import (
	"fmt"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

// A TokenKind is a class of tokens.
type TokenKind uint8

// The kinds of Token.
const (
	EndToken     TokenKind = iota
	WordToken              // an identifier
	SymbolToken            // an operator, punctuation, or a reserved word
	NumberToken            // in decimal digits
	DecimalToken           // with a fraction
	StringToken            // without its quotes and escapes
	StepToken              // the number of a proof step, such as <1>a; Text is its level
)

// The symbols that stand for a rule of dashes or of equals signs, of any length.
const (
	dashes    = "----"
	moduleEnd = "===="
)

// A Token is a word or symbol of TLA+.
type Token struct {
	Kind        TokenKind
	Text        string
	Offset, End int
	column      int
}

type lexer struct {
	source *ir.Source
	offset int
	// column is that of the byte at counted.
	counted, column int
}

// Tokens reads all of a source. The last token is an EndToken.
func Tokens(source *ir.Source) (tokens []Token, err error) {
	defer catch(&err)
	l := lexer{source: source}
	for len(tokens) == 0 || tokens[len(tokens)-1].Kind != EndToken {
		tokens = append(tokens, l.next())
	}
	return tokens, nil
}

// fail ends a parse.
func fail(pos ir.Pos, format string, args ...any) {
	panic(ir.Diagnostic{Pos: pos, Message: fmt.Sprintf(format, args...)})
}

func catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case ir.Diagnostic:
		*err = ir.Diagnostics{cause}
	default:
		panic(cause)
	}
}

func (l *lexer) rest() string { return l.source.Text[l.offset:] }

func (l *lexer) pos() ir.Pos { return l.source.At(l.offset) }

func (l *lexer) next() Token {
	l.skipBlanks()
	l.countColumns()
	kind, text, length := l.scan(l.rest())
	t := Token{Kind: kind, Text: text, Offset: l.offset, End: l.offset + length, column: l.column}
	l.offset = t.End
	return t
}

func (l *lexer) countColumns() {
	const tabStop = 8
	for _, r := range l.source.Text[l.counted:l.offset] {
		switch r {
		case '\n':
			l.column = 0
		case '\t':
			l.column += tabStop - l.column%tabStop
		default:
			l.column++
		}
	}
	l.counted = l.offset
}

func (l *lexer) skipBlanks() {
	for {
		rest := strings.TrimLeftFunc(l.rest(), unicode.IsSpace)
		l.offset = len(l.source.Text) - len(rest)
		switch {
		case strings.HasPrefix(rest, `\*`):
			line, _, _ := strings.Cut(rest, "\n")
			l.offset += len(line)
		case strings.HasPrefix(rest, "(*"):
			l.skipComment()
		default:
			return
		}
	}
}

func (l *lexer) skipComment() {
	start := l.pos()
	l.offset += 2
	for depth := 1; depth > 0; {
		switch rest := l.rest(); {
		case rest == "":
			fail(start, "this comment has no closing *)")
		case strings.HasPrefix(rest, "(*"):
			depth++
			l.offset += 2
		case strings.HasPrefix(rest, "*)"):
			depth--
			l.offset += 2
		default:
			l.offset++
		}
	}
}

var (
	stepNumber  = regex.Lazy(`^<(\d+|\+|\*)>[\w*+-]*\.*`)
	radixNumber = regex.Lazy(`^\\([bB][01]+|[oO][0-7]+|[hH][[:xdigit:]]+)\b`)
)

func (l *lexer) scan(rest string) (kind TokenKind, text string, length int) {
	switch {
	case rest == "":
		return EndToken, "", 0
	case rest[0] == '"':
		return l.scanString(rest)
	case isWordByte(rest[0]):
		return scanWord(rest)
	case strings.HasPrefix(rest, dashes), strings.HasPrefix(rest, moduleEnd):
		return SymbolToken, rest[:4], len(rest) - len(strings.TrimLeft(rest, rest[:1]))
	case rest[0] == '<':
		step := stepNumber().FindStringSubmatch(rest)
		if step != nil && !strings.HasPrefix(rest[len(step[0]):], ">") {
			return StepToken, step[1], len(step[0])
		}
	case rest[0] == '\\':
		if number := radixNumber().FindString(rest); number != "" {
			return l.scanRadix(number)
		}
	}
	return l.scanSymbol(rest)
}

func isDigit(b byte) bool { return '0' <= b && b <= '9' }

func isWordByte(b byte) bool { return isDigit(b) || b == '_' || 'a' <= b|0x20 && b|0x20 <= 'z' }

// IsIdentifier reports whether the text of a token is a name, and not a number or an operator's symbol.
func IsIdentifier(text string) bool {
	return span(text, isWordByte) == len(text) && span(text, isDigit) < len(text) && !reserved[text]
}

// span returns the length of the longest prefix whose bytes all pass a test.
func span(text string, test func(byte) bool) int {
	n := 0
	for n < len(text) && test(text[n]) {
		n++
	}
	return n
}

func scanWord(rest string) (kind TokenKind, text string, length int) {
	word := rest[:span(rest, isWordByte)]
	switch after := rest[len(word):]; {
	case strings.HasPrefix(word, "WF_"), strings.HasPrefix(word, "SF_"):
		return SymbolToken, word[:3], 3
	case reserved[word], word == "_":
		return SymbolToken, word, len(word)
	case span(word, isDigit) < len(word):
		return WordToken, word, len(word)
	case len(after) > 1 && after[0] == '.' && isDigit(after[1]):
		length = len(word) + 1 + span(after[1:], isDigit)
		return DecimalToken, rest[:length], length
	}
	return NumberToken, word, len(word)
}

func (l *lexer) scanRadix(number string) (kind TokenKind, text string, length int) {
	base := map[byte]int{'b': 2, 'o': 8, 'h': 16}[number[1]|0x20]
	n, err := strconv.ParseInt(number[2:], base, 64)
	if err != nil {
		fail(l.pos(), "this number is too large")
	}
	return NumberToken, strconv.FormatInt(n, 10), len(number)
}

func (l *lexer) scanString(rest string) (kind TokenKind, text string, length int) {
	var content strings.Builder
	for i := 1; i < len(rest) && rest[i] != '\n'; i++ {
		switch {
		case rest[i] == '"':
			return StringToken, content.String(), i + 1
		case rest[i] == '\\' && i+1 < len(rest):
			escape := strings.IndexByte(`"\ntrf`, rest[i+1])
			if escape < 0 {
				fail(l.source.At(l.offset+i), `a backslash in a string must be followed by ", \, n, t, r or f`)
			}
			content.WriteByte("\"\\\n\t\r\f"[escape])
			i++
		default:
			content.WriteByte(rest[i])
		}
	}
	fail(l.pos(), "this string has no closing quote on its line")
	return
}

// scanSymbol takes the longest symbol, so S\T is a difference and \inS is \in S.
func (l *lexer) scanSymbol(rest string) (kind TokenKind, text string, length int) {
	longest := len("∀∀")
	if rest[0] == '\\' {
		longest = len(`\sqsubseteq`)
	} else if rest[0] < utf8.RuneSelf {
		longest = len("-+->")
	}
	for length = min(longest, len(rest)); length > 0; length-- {
		text = rest[:length]
		if !isSymbol(text) {
			continue
		}
		if synonym := synonyms[text]; synonym != "" {
			text = synonym
		}
		if isWordByte(text[0]) {
			return WordToken, text, length
		}
		return SymbolToken, text, length
	}
	r, _ := utf8.DecodeRuneInString(rest)
	fail(l.pos(), "the character %q (%U) has no meaning in TLA+", r, r)
	return
}
