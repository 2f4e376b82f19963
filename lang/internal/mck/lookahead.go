package mck

import (
	"maps"
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// Few words are reserved, and nothing ends a declaration. This file tells from
// the tokens that follow a word whether it is an operator, a keyword or a name.

var reserved = []string{"begin", "end", "then", "else", "fi", "do", "od", "skip", "where"}

// keywords has, for each word that starts a declaration, the kind of token that must follow it.
var keywords = map[string]lexer.TokenType{
	"const": scan.Ident, "type": scan.Ident, "define": scan.Ident, "agent": scan.Ident, "action": scan.Ident,
	"transitions": scan.Ident, "protocol": scan.String, "init_cond": scan.Symbol, "fairness": scan.Symbol,
}

// startsDeclaration looks at the token n ahead, as do the functions below.
func (p *parser) startsDeclaration(n int) bool {
	word, next := p.Ahead(n), p.Ahead(n+1)
	if word.Type != scan.Ident {
		return false
	}
	follower, isKeyword := keywords[word.Value]
	switch {
	case next.Value == ":" || (word.Value == "fairness" && next.Value == "for"):
		return true
	case follower == scan.Symbol || strings.HasPrefix(word.Value, "spec_"):
		return next.Value == "=" || next.Type == scan.Number
	case word.Value == "KBP_semantics":
		return next.Value == "="
	case word.Value == "transitions":
		return next.Value == "begin"
	case !isKeyword || next.Type != follower:
		return false
	case follower == scan.String:
		return true
	}
	// A variable called "action" may end one declaration, with a word after it.
	after := p.Ahead(n + 2)
	_, nextIsKeyword := keywords[next.Value]
	if nextIsKeyword || infixLevels[next.Value] > 0 && next.Value != "U" || slices.Contains(reserved, next.Value) || strings.HasPrefix(next.Value, "spec_") {
		return false
	}
	switch word.Value {
	case "action":
		return after.Value == "(" || after.Value == "when" || after.Value == "->"
	case "const":
		return after.Value == "="
	}
	return after.Value != ":"
}

func (p *parser) notADeclaration() {
	word := p.Peek()
	if _, isKeyword := keywords[word.Value]; isKeyword || strings.HasPrefix(word.Value, "spec_") {
		return // the grammar will say what is missing
	}
	if suggestion := ir.Suggest(word.Value, maps.Keys(keywords)); word.Type == scan.Ident && suggestion != "" {
		p.Fail("unknown declaration " + word.Value + suggestion)
	}
	p.Unexpected("an operator or a new declaration")
}

// canBeOperand is for places where an operand must stand.
func (p *parser) canBeOperand(n int) bool {
	switch token := p.Ahead(n); token.Type {
	case scan.Number:
		return true
	case scan.Ident:
		return !slices.Contains(reserved, token.Value) && (p.Ahead(n+1).Value == ".." || !p.startsDeclaration(n))
	default:
		return token.Value == "(" || token.Value == "{" || token.Value == "-" || token.Value == "<<"
	}
}

// startsOperand is for places where the word before may be a name.
func (p *parser) startsOperand(n int) bool {
	switch token := p.Ahead(n); {
	case token.Type == scan.Symbol:
		return token.Value == "(" || token.Value == "<<" || token.Value == "!" || token.Value == "~"
	case infixLevels[token.Value] > 0:
		return !p.canBeOperand(n+1) && p.canBeOperand(n)
	}
	return p.canBeOperand(n)
}

// infixLevel returns 0 for a token that is not an infix operator.
func (p *parser) infixLevel(n int) int {
	if token := p.Ahead(n); token.Type == scan.Symbol || p.Ahead(n+1).Value != ":" && p.Ahead(n+1).Value != "," {
		return infixLevels[token.Value]
	}
	return 0
}

func (p *parser) startsQuantifier() bool {
	switch p.Peek().Value {
	case "Forall", "Exists", "Count":
		if after := p.Ahead(2).Value; p.Ahead(1).Type != scan.Ident || after != ":" && after != "," {
			return false
		}
		// A variable of that name may end a declaration, with "x : T" after it.
		ahead := *p.PeekingLexer
		for ahead.Next(); ahead.Peek().Value != ":" && !ahead.Peek().EOF(); {
			ahead.Next()
		}
		ahead.Next()
		return ahead.Next().Value == "{" || ahead.Peek().Value == "(" || ahead.Peek().Value == ","
	}
	return false
}

// startsFixpoint tells gfp Z (f) from a variable called gfp with an operator or a keyword after it.
func (p *parser) startsFixpoint() bool {
	_, isFixpoint := fixpointOperators[p.Peek().Value]
	if !isFixpoint || p.Ahead(1).Type != scan.Ident || p.Ahead(2).Value != "(" {
		return false
	}
	variable := p.Ahead(1).Value
	return infixLevels[variable] == 0 && variable != "if" && !slices.Contains(reserved, variable)
}

// startsBinders reports whether names, and then a colon, are next.
func (p *parser) startsBinders(n int) bool {
	for p.Ahead(n).Type == scan.Ident && p.Ahead(n+1).Value == "," {
		n += 2
	}
	return p.Ahead(n).Type == scan.Ident && p.Ahead(n+1).Value == ":"
}

// startsForeignQuantifier is for where startsQuantifier has said no.
func (p *parser) startsForeignQuantifier() bool {
	word, after := strings.ToLower(p.Peek().Value), p.Ahead(2).Value
	if word != "forall" && word != "exists" && word != "count" || p.Ahead(1).Type != scan.Ident || p.infixLevel(1) > 0 {
		return false
	}
	// A variable of that name may end a declaration, with "x : T" after it.
	return after == "in" || after == ":" && word != "count" && (p.Ahead(3).Value == "{" || p.Ahead(4).Value == "(")
}

// isForeign reports whether a token is an operator of other tools that is never right here.
func isForeign(token *lexer.Token) bool {
	return token.Type == scan.Symbol && lexicon.Hints[token.Value] != "" && token.Value != "->" && token.Value != "|"
}

func (p *parser) startsWordOperator() bool {
	return (p.At("and") || p.At("or")) && !p.startsDeclaration(0)
}

// holdsPlainUntil reports whether the parentheses ahead have the form of CTL's
// until: one U, and no other path operator, outside inner brackets.
func (p *parser) holdsPlainUntil() bool {
	tokens := *p.PeekingLexer
	inner := newParser(&tokens)
	untils, afterOperand := 0, false
	for depth := 0; !inner.Peek().EOF(); {
		token := inner.Peek()
		switch token.Value {
		case "(", "[", "{":
			depth++
		case ")", "]", "}":
			if depth--; depth == 0 {
				return untils == 1
			}
		case "U":
			if depth == 1 && afterOperand && inner.canBeOperand(1) {
				untils++
			}
		case "X", "F", "G":
			if depth == 1 && !afterOperand && (inner.startsOperand(1) || inner.Ahead(1).Value == "^") {
				return false
			}
		}
		isWord := token.Type != scan.Symbol && token.Value != "neg" && token.Value != "not" && token.Value != "Knows"
		afterOperand = isWord && !(afterOperand && infixLevels[token.Value] > 0) || strings.Contains(")]}", token.Value)
		inner.Next()
	}
	return false
}
