package mck

import (
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"
	"github.com/alecthomas/participle/v2/lexer"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

var lexicon = &scan.Lexicon{
	Operators: strings.Fields(`<=> => \/ /\ == /= <= >= < > + - * ^ := = : ; , .. . -> [] [ ] ( ) { } << >> | && || != <> ! & ~ # <-> / %`),
	Aliases: map[rune]string{
		'∧': `/\`, '∨': `\/`, '¬': "neg", '⇒': "=>", '⟹': "=>", '⇔': "<=>", '⟺': "<=>", '↔': "<=>", '→': "->", '≠': "/=",
		'≤': "<=", '≥': ">=", '∈': "in", '⊕': "xor", '∀': "Forall", '∃': "Exists", '−': "-", '×': "*", '≔': ":=",
	},
	BlockComments: true,
	Hints: map[string]string{
		"&&": `write /\ for "and"`, "&": `write /\ for "and"`, "and": `write /\ for "and"`,
		"||": `write \/ for "or"`, "|": `write \/ for "or"`, "or": `write \/ for "or"`,
		"!=": `write /= for "differs from"`, "<>": `write /= for "differs from", and F for "eventually"`,
		"#": `write /= for "differs from", and -- to start a comment`,
		"!": `write neg for "not"`, "~": `write neg for "not"`,
		"=": "write == to compare, or := to assign", "->": `write => for "implies"`, "<->": "write <=> for \"if and only if\"",
		"/": "write div to divide, and -- to start a comment", "%": "write mod for the remainder",
	},
	Rules: map[string]string{
		"expr": "an expression", "statement": "a statement", "sequence": "a statement", "name": "a name", "<ident": "a name",
		"typeexpr": "a type", "variables": "a name and its type", "quoted": "a name in quotes", "block": `"begin"`,
		"arm": "a guard", "conditional": "a guard", "move": "an action", "binders": "a name and its type",
		"constant": "a name", "typedecl": "a name", "define": "a name", "agentdecl": "a name", "actiondecl": "a name",
		"fairnessdecl": `"="`, "protocoldecl": "a name in quotes",
		`"end"`: `";" or "end"`, `"fi"`: `";", "[]" or "fi"`, `"od"`: `";" or "od"`,
	},
}

var declarationParser = sync.OnceValue(func() *participle.Parser[declaration] {
	return participle.MustBuild[declaration](participle.Lexer(lexicon))
})

// parseScript returns the declarations that parse. After an error it goes on
// from the next keyword that begins a line and a declaration.
func parseScript(source *ir.Source, errs *ir.Diagnostics) []*declaration {
	tokens := lexicon.Tokens(source, errs)
	if !checkNesting(*tokens, source, errs) {
		return nil
	}
	var declarations []*declaration
	for !tokens.Peek().EOF() && !errs.Full() {
		start := tokens.MakeCheckpoint()
		p := newParser(tokens)
		failedAt, ok := lexicon.Parse(source, errs, func() error {
			if !p.startsDeclaration(0) && (p.Peek().Type != scan.Ident || !strings.Contains("=,", p.Ahead(1).Value) || p.Ahead(1).EOF()) {
				p.notADeclaration()
			}
			d, err := declarationParser().ParseFromLexer(tokens, participle.AllowTrailing(true))
			if err == nil {
				declarations = append(declarations, d)
			}
			return err
		})
		if ok {
			continue
		}
		tokens.LoadCheckpoint(start)
		for tokens.Next(); !tokens.Peek().EOF(); tokens.Next() {
			offset := tokens.Peek().Pos.Offset
			if offset >= failedAt && source.Text[offset-1] == '\n' && p.startsDeclaration(0) && p.Ahead(1).Value != ":" {
				break
			}
		}
	}
	return declarations
}

func parseFormula(source *ir.Source, errs *ir.Diagnostics) (formula *expr) {
	p := newParser(lexicon.Tokens(source, errs))
	lexicon.Parse(source, errs, func() error {
		if formula = p.expression(); !p.Peek().EOF() {
			p.Unexpected("an operator or the end of the formula")
		}
		return nil
	})
	return formula
}

// checkNesting guards the recursion in participle, which has no limit of its own.
func checkNesting(tokens lexer.PeekingLexer, source *ir.Source, errs *ir.Diagnostics) bool {
	// Each open bracket has the depth inside it, and the depth with the
	// if-then statements since the last semicolon, which nothing closes.
	type bracket struct{ depth, withThens int }
	open := []bracket{{}}
	for token := tokens.Next(); !token.EOF(); token = tokens.Next() {
		top := &open[len(open)-1]
		switch token.Value {
		case "begin", "do", "if", "(", "{":
			if top.withThens >= ir.MaxNesting {
				errs.Add(source.At(token.Pos.Offset), scan.TooNested)
				return false
			}
			open = append(open, bracket{top.withThens + 1, top.withThens + 1})
		case "end", "od", "fi", ")", "}", "then":
			if open = open[:max(1, len(open)-1)]; token.Value == "then" {
				open[len(open)-1].withThens++
			}
		case ";", "[]", "=", "action":
			top.withThens = top.depth
		}
	}
	return true
}
