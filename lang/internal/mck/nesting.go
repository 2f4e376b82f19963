package mck

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

// A bracket is an open one. The words begin, do and if count as brackets.
type bracket struct {
	opener string
	depth  int // of what is directly inside it
	// current adds the if-then and let statements since the last separator, which nothing closes.
	current int
}

var openers = map[string]string{
	"end": "begin", "od": "do", "fi": "if", "then": "if", ")": "(", "]": "[", "}": "{",
}

// checkNesting bounds the recursion over brackets and statements, since participle has no limit of its own.
func checkNesting(p *parser, source *ir.Source, errs *ir.Diagnostics) bool {
	open := []bracket{{}}
	for ; !p.Peek().EOF(); p.Next() {
		token, top := p.Peek(), &open[len(open)-1]
		switch token.Value {
		case "begin", "do", "if", "(", "[", "{":
			open = append(open, bracket{token.Value, top.current + 1, top.current + 1})
		case "end", "od", "fi", "then", ")", "]", "}":
			open = closeBracket(open, openers[token.Value])
			if token.Value == "then" {
				open[len(open)-1].current++
			}
		case "let":
			if p.startsLet() {
				top.current++
			}
		case ";":
			top.current = top.depth
		case "[]":
			if p.startsOperand(1) {
				top.current = top.depth
			}
		case ",":
			if bracketDepths[top.opener] > 0 {
				top.current = top.depth
			}
		default:
			if len(open) == 1 && isKeyword(token.Value) && p.startsDeclaration(0) {
				top.current = 0
			}
		}
		if open[len(open)-1].current > ir.MaxNesting {
			errs.Add(source.At(token.Pos.Offset), scan.TooNested)
			return false
		}
	}
	return true
}

// closeBracket also closes any if of a set's item, which has no partner.
func closeBracket(open []bracket, opener string) []bracket {
	for len(open) > 1 {
		closed := open[len(open)-1]
		open = open[:len(open)-1]
		if closed.opener == opener || closed.opener != "if" {
			break
		}
	}
	return open
}
