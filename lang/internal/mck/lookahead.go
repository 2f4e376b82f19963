package mck

import (
	"slices"
	"strings"

	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// Few words are reserved, and nothing ends a declaration. This file tells from
// the tokens that follow a word whether it is an operator, a keyword or a name.
// A parameter n is how many tokens ahead to look.

var reserved = []string{"begin", "end", "then", "else", "fi", "do", "od", "skip", "where"}

var keywords = []string{
	"const", "type", "define", "agent", "action", "transitions", "protocol", "init_cond", "fairness",
}

func isReserved(word string) bool { return slices.Contains(reserved, word) }

func isKeyword(word string) bool {
	return slices.Contains(keywords, word) || strings.HasPrefix(word, "spec_")
}

func (p *parser) startsDeclaration(n int) bool {
	word, next := p.Ahead(n), p.Ahead(n+1)
	switch {
	case word.Type != scan.Ident:
		return false
	case next.Value == ":" || word.Value == "fairness" && next.Value == "for":
		return true
	case word.Value == "KBP_semantics":
		return next.Value == "="
	case !isKeyword(word.Value):
		return false
	}
	switch word.Value {
	case "transitions":
		return next.Value == "begin"
	case "protocol":
		return next.Type == scan.String
	case "const", "type", "define", "agent", "action":
		return p.startsNamedDeclaration(n)
	}
	return next.Value == "=" || next.Type == scan.Number
}

// startsNamedDeclaration tells "action Go" from a variable called action with a word after it.
func (p *parser) startsNamedDeclaration(n int) bool {
	name, after := p.Ahead(n+1), p.Ahead(n+2).Value
	isOperator := infixLevels[name.Value] > 0 && name.Value != "U"
	if name.Type != scan.Ident || isOperator || isKeyword(name.Value) || isReserved(name.Value) {
		return false
	}
	switch p.Ahead(n).Value {
	case "action":
		return after == "(" || after == "when" || after == "->"
	case "const":
		return after == "="
	}
	return after != ":" && after != ","
}

// expectDeclaration ends the parse unless the grammar can say more about what is next.
func (p *parser) expectDeclaration() {
	word, next := p.Peek(), p.Ahead(1).Value
	switch {
	case word.Type != scan.Ident:
	case p.startsDeclaration(0) || isKeyword(word.Value) || next == "=" || next == ",":
		return
	case word.Value == "resolve" && next == "begin":
		return
	default:
		if suggestion := ir.Suggest(word.Value, slices.Values(keywords)); suggestion != "" {
			p.Fail("unknown declaration " + word.Value + suggestion)
		}
	}
	p.Unexpected("an operator or a new declaration")
}

// canBeOperand is for places where an operand must stand.
func (p *parser) canBeOperand(n int) bool {
	token := p.Ahead(n)
	switch token.Type {
	case scan.Number:
		return true
	case scan.Ident:
		return !isReserved(token.Value) && !p.startsDeclaration(n)
	}
	return token.Value == "(" || token.Value == "{" || token.Value == "-" || token.Value == "<<"
}

// startsList tells an empty list at the start of an expression from the [] between arms.
func (p *parser) startsList() bool {
	if !p.At("[]") {
		return p.At("[")
	}
	before := p.Range(0, p.RawCursor())
	last := before[len(before)-1].Value
	return last == ":=" || last == "="
}

// startsOperand is for places where the word before may be a name.
func (p *parser) startsOperand(n int) bool {
	token := p.Ahead(n)
	switch {
	case token.Type == scan.Symbol:
		return token.Value == "(" || token.Value == "<<" || token.Value == "!" || token.Value == "~"
	case infixLevels[token.Value] > 0:
		return !p.canBeOperand(n+1) && p.canBeOperand(n)
	}
	return p.canBeOperand(n) && !p.startsBinders(n)
}

// infixLevel is for a token that follows an operand. It returns 0 if that is no infix operator.
func (p *parser) infixLevel(n int) int {
	token := p.Ahead(n)
	if token.Type == scan.Symbol {
		return infixLevels[token.Value]
	}
	if next := p.Ahead(n + 1).Value; next == ":" || next == "," {
		return 0
	}
	// W is not among infixLevels, since anywhere else it is a name.
	if token.Value == "W" {
		return untilLevel
	}
	return infixLevels[token.Value]
}

// startsQuantifier tells Sum i : T (e) from a variable called Sum with the declaration i : T after it.
func (p *parser) startsQuantifier() bool {
	if !slices.Contains(quantifiers, p.Peek().Value) || !p.startsBinders(1) {
		return false
	}
	ahead := p.fork()
	for !ahead.Accept(":") {
		ahead.Next()
	}
	if ahead.startsQueueType() {
		return false
	}
	if ahead.At("{") {
		ahead.skipBrackets()
	} else {
		ahead.Next()
	}
	return ahead.At("(") || ahead.At(",")
}

// startsQueueType tells Queue(T, 3) from a type called Queue with a quantifier's body after it.
func (p *parser) startsQueueType() bool {
	ahead := p.fork()
	if !ahead.Accept("Queue") || !ahead.Accept("(") {
		return false
	}
	for !ahead.At(",") {
		if ahead.Peek().EOF() || ahead.At(")") || ahead.startsBinders(1) {
			return false
		}
		ahead.skipBrackets()
	}
	return true
}

var bracketDepths = map[string]int{"(": 1, "[": 1, "{": 1, ")": -1, "]": -1, "}": -1}

// skipBrackets passes one token, and if that is an open bracket, all up to its partner.
func (p *parser) skipBrackets() {
	depth := bracketDepths[p.Next().Value]
	for depth > 0 && !p.Peek().EOF() {
		depth += bracketDepths[p.Next().Value]
	}
}

// startsFixpoint tells gfp Z (f) from a variable called gfp with an operator or a keyword after it.
func (p *parser) startsFixpoint() bool {
	_, isFixpoint := fixpointOperators[p.Peek().Value]
	if !isFixpoint || p.Ahead(1).Type != scan.Ident || p.Ahead(2).Value != "(" {
		return false
	}
	variable := p.Ahead(1).Value
	return infixLevels[variable] == 0 && variable != "if" && !isReserved(variable)
}

// startsLet tells let x = e from a variable called let with init_cond = e after it.
func (p *parser) startsLet() bool {
	return p.At("let") && p.Ahead(1).Type == scan.Ident && p.Ahead(2).Value == "=" && !p.startsDeclaration(1)
}

// startsBinders reports whether names, and then a colon, are next.
func (p *parser) startsBinders(n int) bool {
	ahead := p.fork()
	for range n {
		ahead.Next()
	}
	for ahead.Next().Type == scan.Ident {
		if !ahead.Accept(",") {
			return ahead.At(":")
		}
	}
	return false
}

// startsForeignQuantifier is for where startsQuantifier has said no.
func (p *parser) startsForeignQuantifier() bool {
	word := strings.ToLower(p.Peek().Value)
	if word != "forall" && word != "exists" && word != "count" {
		return false
	}
	if p.Ahead(1).Type != scan.Ident || p.infixLevel(1) > 0 {
		return false
	}
	if p.Ahead(2).Value == "in" {
		return true
	}
	// A variable of that name may end a declaration, with "x : T" after it.
	return word != "count" && p.Ahead(2).Value == ":" && (p.Ahead(3).Value == "{" || p.Ahead(4).Value == "(")
}

// isForeign reports whether a token is an operator of other tools that is never right here.
func isForeign(token *lexer.Token) bool {
	return token.Type == scan.Symbol && lexicon.Hints[token.Value] != "" && token.Value != "->" && token.Value != "|"
}

func (p *parser) startsWordOperator() bool {
	return (p.At("and") || p.At("or")) && !p.startsDeclaration(0)
}

// holdsPlainUntil reports whether the parentheses ahead have the form of CTL's until:
// the operator once, and none of X, F and G, outside inner brackets.
func (p *parser) holdsPlainUntil(operator string) bool {
	ahead := p.fork()
	ahead.Next()
	uses, afterOperand := 0, false
	for !ahead.At(")") && !ahead.Peek().EOF() {
		token := ahead.Peek()
		switch token.Value {
		case operator:
			if afterOperand && ahead.canBeOperand(1) {
				uses++
			}
		case "U":
			return false // W may then be a name, and does not decide how U binds
		case "X", "F", "G":
			if !afterOperand && (ahead.startsOperand(1) || ahead.Ahead(1).Value == "^") {
				return false
			}
		}
		switch {
		case token.Type == scan.Symbol:
			afterOperand = bracketDepths[token.Value] != 0
		case token.Value == "neg" || token.Value == "not" || token.Value == "Knows":
			afterOperand = false
		case token.Value == operator || infixLevels[token.Value] > 0:
			afterOperand = !afterOperand
		default:
			afterOperand = true
		}
		ahead.skipBrackets()
	}
	return uses == 1
}
