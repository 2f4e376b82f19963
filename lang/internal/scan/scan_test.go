package scan

import (
	"fmt"
	"strings"
	"testing"

	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
)

var lexicon = &Lexicon{
	Operators:     strings.Fields("< <= <=> - { } , .."),
	Aliases:       map[rune]string{'≤': "<=", '¬': "neg"},
	BlockComments: true,
	Hints:         map[string]string{"<=": "write <"},
}

func source(text string) *ir.Source { return &ir.Source{Name: "f", Text: text} }

func spell(x *Lexicon, text string) string {
	var errs ir.Diagnostics
	var words []string
	kinds := map[lexer.TokenType]string{Ident: "i:", Number: "n:", String: "s:"}
	tokens := x.Tokens(source(text), &errs, func() {})
	for !tokens.Peek().EOF() {
		token := tokens.Next()
		words = append(words, kinds[token.Type]+token.Value)
	}
	for _, d := range errs {
		words = append(words, "| "+d.Headline())
	}
	return strings.Join(words, " ")
}

func TestTokens(t *testing.T) {
	for text, want := range map[string]string{
		"az AZ _0 é9 09x":              "i:az i:AZ i:_0 i:é9 n:09 i:x",
		"<<=<=>≤¬":                     "< <= <=> <= i:neg",
		"a\u00a0b\u200bc\ufeffd\te":    "i:a i:b i:c i:d i:e",
		`"a b" “c” „d“ ""`:             `s:"a b" s:"c" s:"d" s:""`,
		"a -- b {-\nc":                 "i:a i:c",
		"a{- b\n -- -}c{--}d":          "i:a i:c i:d",
		"{-1..2} {-N ..2} {-1, 2}{-1}": "{ - n:1 .. n:2 } { - i:N .. n:2 } { - n:1 , n:2 } { - n:1 }",
		"{-so, then-}a{-1... -}b":      "i:a i:b",
		"{-1 note-}a":                  "i:a",
		"a {- b":                       "i:a | f:1:3: this comment is never closed with -}",
		"\"a\nb":                       `s:"a" i:b | f:1:1: this string is not closed on its line`,
		"a @b€[":                       "i:a i:b | f:1:3: unexpected character '@' | f:1:5: unexpected character '€' | f:1:6: unexpected character '['",
	} {
		if got := spell(lexicon, text); got != want {
			t.Errorf("%q:\n got %s\nwant %s", text, got, want)
		}
	}
	if got := spell(&Lexicon{Operators: lexicon.Operators}, "{- a -}"); got != "{ - i:a - }" {
		t.Errorf("with no block comments, got %s", got)
	}
}

func TestHasOver(t *testing.T) {
	for text, want := range map[string]bool{"<<<": false, "<<<<": true, "a b c -- d": false, "a b c d": true} {
		if lexicon.HasOver(3, source(text)) != want {
			t.Errorf("%q: want %v", text, want)
		}
	}
}

func TestFailuresSayWhatWasTyped(t *testing.T) {
	for text, want := range map[string]string{
		"a , b":    "",
		"a b":      `f:1:3: unexpected "b"; expected ","`,
		`a , "b"`:  `f:1:5: unexpected "b"; expected a name`,
		"a ≤":      `f:1:3: unexpected "≤"; write <`,
		"a ,  \n ": "f:1:4: unexpected end of the text; expected a name",
	} {
		var errs ir.Diagnostics
		c := Cursor{PeekingLexer: lexicon.Tokens(source(text), &errs, func() {})}
		offset, ok := lexicon.Parse(source(text), &errs, func() error {
			c.Name()
			c.Expect(",")
			c.Name()
			return nil
		})
		got := ""
		for _, d := range errs {
			got = fmt.Sprintf("f:1:%d: %s", offset+1, d.Message)
		}
		if got != want || ok != (want == "") {
			t.Errorf("%q: got %s", text, got)
		}
	}
}
