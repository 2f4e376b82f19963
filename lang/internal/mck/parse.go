package mck

import (
	"strings"
	"sync"

	"github.com/alecthomas/participle/v2"

	"ctlk/internal/ir"
	"ctlk/lang/internal/scan"
)

var lexicon = &scan.Lexicon{
	Operators: strings.Fields(`<=> => ~> \/ /\ == /= <= >= < > + - * ^ := = : ; , .. . -> [] [ ] ( ) { } << >> |
		&& || != <> ! & ~ # <-> / %`),
	Aliases: map[rune]string{
		'∧': `/\`, '∨': `\/`, '¬': "neg", '⊕': "xor", '∀': "Forall", '∃': "Exists",
		'⇒': "=>", '⟹': "=>", '⇔': "<=>", '⟺': "<=>", '↔': "<=>", '→': "->", '↝': "~>", '⇝': "~>",
		'≠': "/=", '≤': "<=", '≥': ">=", '∈': "in", '−': "-", '×': "*", '≔': ":=",
	},
	BlockComments: true,
	Hints: map[string]string{
		"&&": `write /\ for "and"`, "&": `write /\ for "and"`, "and": `write /\ for "and"`,
		"||": `write \/ for "or"`, "|": `write \/ for "or"`, "or": `write \/ for "or"`,
		"!=": `write /= for "differs from"`, "<>": `write /= for "differs from", and F for "eventually"`,
		"#": `write /= for "differs from", and -- to start a comment`,
		"!": `write neg for "not"`, "~": `write neg for "not"`,
		"=":  "write == to compare, or := to assign",
		"->": `write => for "implies"`, "<->": `write <=> for "if and only if"`,
		"/": "write div to divide, and -- to start a comment", "%": "write mod for the remainder",
	},
	Rules: map[string]string{
		"expr": "an expression", "statement": "a statement", "sequence": "a statement", "typeexpr": "a type",
		"name": "a name", "<ident": "a name", "constant": "a name", "typedecl": "a name", "define": "a name",
		"agentdecl": "a name", "actiondecl": "a name",
		"quoted": "a name in quotes", "protocoldecl": "a name in quotes",
		"variables": "a name and its type", "binders": "a name and its type",
		"arm": "a guard", "conditional": "a guard", "move": "an action",
		"block": `"begin"`, "fairnessdecl": `"="`,
		`"end"`: `";" or "end"`, `"fi"`: `";", "[]" or "fi"`, `"od"`: `";" or "od"`,
	},
}

var declarationParser = sync.OnceValue(func() *participle.Parser[declaration] {
	return participle.MustBuild[declaration](participle.Lexer(lexicon))
})

// parse returns the declarations that parse. After an error it goes on from the
// next keyword that begins a line and a declaration.
func (c *compiler) parse(source *ir.Source) (declarations []*declaration) {
	p := c.open(source)
	for p != nil && !p.Peek().EOF() && !c.errs.Full() {
		c.poll()
		start := p.MakeCheckpoint()
		failedAt, ok := lexicon.Parse(source, &c.errs, func() error {
			p.expectDeclaration()
			d, err := declarationParser().ParseFromLexer(p.PeekingLexer, participle.AllowTrailing(true))
			if err == nil {
				declarations = append(declarations, d)
			}
			return err
		})
		if !ok {
			p.LoadCheckpoint(start)
			p.skipToDeclaration(failedAt, source)
		}
	}
	return declarations
}

// maxTokens allows an operator for each term.
const maxTokens = 2 * ir.MaxExpansion

// open returns a parser for a source, or nil if that is too long or nested too deep.
func (c *compiler) open(source *ir.Source) *parser {
	if lexicon.HasOver(maxTokens, source) {
		c.failf(scope{source: source}, 0, "the script has over %d words and symbols, which is the limit", maxTokens)
		return nil
	}
	p := newParser(lexicon.Tokens(source, &c.errs, c.poll))
	if !checkNesting(p.fork(), source, &c.errs) {
		return nil
	}
	return p
}

func (p *parser) skipToDeclaration(from int, source *ir.Source) {
	for p.Next(); !p.Peek().EOF(); p.Next() {
		offset := p.Peek().Pos.Offset
		startsLine := source.Text[offset-1] == '\n'
		if offset >= from && startsLine && p.startsDeclaration(0) && p.Ahead(1).Value != ":" {
			return
		}
	}
}

func (c *compiler) parseFormula(source *ir.Source) (formula *expr) {
	p := c.open(source)
	if p == nil {
		return nil
	}
	lexicon.Parse(source, &c.errs, func() error {
		formula = p.expression()
		if !p.Peek().EOF() {
			p.Unexpected("an operator or the end of the formula")
		}
		return nil
	})
	return formula
}
