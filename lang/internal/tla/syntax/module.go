package syntax

import (
	"regexp"

	"ctlk/internal/ir"
	"ctlk/internal/regex"
)

var header = regex.Lazy(`-{4,}\s*MODULE\b`)

// Parse parses the first module of a source. Text before and after it is ignored.
func Parse(source *ir.Source) (*Module, error) {
	start := header().FindStringIndex(source.Text)
	if start == nil {
		return nil, ir.Diagnostics{noHeader(source)}
	}
	m, err := parseFrom(source, start[0])
	if err != nil {
		return nil, explainDamage(source, start[0], err)
	}
	m.PlusCal = untranslated(source)
	return m, nil
}

// Appended parses the module of that name that follows m in its file. It is nil if there is none.
func (m *Module) Appended(name string) (*Module, error) {
	named := regexp.MustCompile(header().String() + `\s*` + name + `\b`)
	start := named.FindStringIndex(m.end.Source.Text[m.end.Offset:])
	if start == nil {
		return nil, nil
	}
	return parseFrom(m.end.Source, m.end.Offset+start[0])
}

func parseFrom(source *ir.Source, offset int) (m *Module, err error) {
	defer catch(&err)
	p := newParser(source, offset)
	p.module(p.file)
	p.file.end = p.here()
	if p.stray.Source != nil && lostIndentation(source.Text[offset:]) {
		p.file.Doubt = ir.Diagnostic{Pos: p.stray, Message: "this is not an item of the list before it; " + indentationLost}
	}
	return p.file, nil
}

// module stops at the closing rule, since what follows it need not be TLA+.
func (p *parser) module(m *Module) {
	p.descend()
	defer p.ascend()
	p.expect(dashes)
	p.expect("MODULE")
	m.Name = p.identifier()
	p.expect(dashes)
	if p.accept("EXTENDS") {
		m.Extends = separated(p, p.moduleName)
	}
	for !p.at(moduleEnd) {
		m.Units = append(m.Units, p.statement()...)
	}
}

func (p *parser) moduleName() Word {
	name := p.identifier()
	p.file.Imports = append(p.file.Imports, name)
	return name
}

func (p *parser) statement() []*Unit {
	switch p.symbol() {
	case dashes:
		return p.ruleOrSubmodule()
	case "VARIABLE", "VARIABLES":
		return p.declarations(Variable, p.identifier)
	case "CONSTANT", "CONSTANTS":
		return p.declarations(Constant, p.declaration)
	case "ASSUME", "ASSUMPTION", "AXIOM":
		return []*Unit{p.assumption()}
	case "THEOREM", "LEMMA", "PROPOSITION", "COROLLARY":
		return []*Unit{p.theorem()}
	case "USE", "HIDE":
		p.skipFacts()
		return nil
	case "EXTENDS":
		fail(p.here(), "EXTENDS must come first in a module, and only once")
	}
	if p.kind() == EndToken {
		fail(p.here(), "the module has no closing line; end it with ====")
	}
	local := p.accept("LOCAL")
	units := p.definitions()
	units[0].Local = local
	return units
}

func (p *parser) ruleOrSubmodule() []*Unit {
	if !p.after().is("MODULE") {
		p.advance()
		return nil
	}
	inner := &Module{}
	p.module(inner)
	p.advance()
	return []*Unit{{Kind: Submodule, Name: inner.Name, Inner: inner}}
}

func (p *parser) declarations(kind UnitKind, name func() Word) []*Unit {
	p.advance()
	return separated(p, func() *Unit { return &Unit{Kind: kind, Name: name()} })
}

// declaration parses x, F(_, _), _ + _, -. _ or _ ^+.
func (p *parser) declaration() Word {
	if isPrefix(p.symbol()) {
		name := p.prefixName()
		p.expect("_")
		return name
	}
	if p.accept("_") {
		name := p.infixOrPostfixName()
		if name.Arity == 2 {
			p.expect("_")
		}
		return name
	}
	name := p.identifier()
	if p.accept("(") {
		name.Arity = len(separated(p, func() bool { p.expect("_"); return true }))
		p.expect(")")
	}
	return name
}

func (p *parser) prefixName() Word {
	name := p.word()
	name.Arity = 1
	if name.Text == "-" {
		name.Text = "-."
	}
	return name
}

func (p *parser) infixOrPostfixName() Word {
	arity := 1
	if isInfix(p.symbol()) {
		arity = 2
	} else if !postfixes[p.symbol()] {
		p.unexpected("an operator symbol")
	}
	name := p.word()
	name.Arity = arity
	return name
}

func (p *parser) assumption() *Unit {
	u := &Unit{Kind: Assumption, Name: p.statementName()}
	u.Body = p.expr()
	return u
}

// statementName consumes the keyword of an assumption or theorem, and its name if it has one.
func (p *parser) statementName() Word {
	name := Word{Pos: p.word().Pos}
	if p.kind() == WordToken && p.after().is("==") {
		name = p.word()
		p.advance()
	}
	return name
}

// definitions parses what may stand in a LET as well as in a module.
func (p *parser) definitions() []*Unit {
	switch {
	case p.at("RECURSIVE"):
		return p.declarations(Recursive, p.declaration)
	case p.at("INSTANCE"):
		return []*Unit{p.instance(&Unit{})}
	case p.kind() != WordToken && !p.at("-.") && !p.at("-"):
		p.unexpected("a definition")
	}
	return []*Unit{p.definition()}
}

func (p *parser) definition() *Unit {
	if p.kind() == WordToken && p.after().is("[") {
		return p.functionDefinition()
	}
	u := &Unit{Kind: Definition}
	u.Name, u.Params = p.signature()
	u.Name.Arity = len(u.Params)
	p.expect("==")
	if p.at("INSTANCE") {
		return p.instance(u)
	}
	u.Body = p.expr()
	return u
}

func (p *parser) signature() (name Word, params []Word) {
	if p.kind() != WordToken {
		return p.prefixName(), []Word{p.identifier()}
	}
	first := p.word()
	switch {
	case p.accept("("):
		params = separated(p, p.declaration)
		p.expect(")")
	case postfixes[p.symbol()]:
		return p.word(), []Word{first}
	case isInfix(p.symbol()) && !p.at("="):
		return p.word(), []Word{first, p.identifier()}
	}
	return first, params
}

func (p *parser) functionDefinition() *Unit {
	name := p.word()
	p.advance()
	bounds := p.bounded(separated(p, p.expr))
	p.expect("]")
	p.expect("==")
	body := p.node(Function, name.Pos, "", p.expr())
	body.Bounds = bounds
	return &Unit{Kind: FunctionDefinition, Name: name, Body: body}
}

func (p *parser) instance(u *Unit) *Unit {
	p.advance()
	u.Kind, u.Module = Instance, p.moduleName()
	if p.accept("WITH") {
		u.With = separated(p, p.substitution)
	}
	return u
}

func (p *parser) substitution() Substitution {
	if p.kind() != WordToken && !isOperator(p.symbol()) {
		p.unexpected("a name")
	}
	name := p.word()
	p.expect("<-")
	if postfixes[p.symbol()] || isInfix(p.symbol()) && !p.startsExpression() {
		symbol := p.word()
		return Substitution{name, p.node(Name, symbol.Pos, symbol.Text)}
	}
	return Substitution{name, p.argument()}
}

// startsExpression reports whether the next token, an infix symbol, can also begin an expression.
func (p *parser) startsExpression() bool {
	return p.at("-") || p.at(`/\`) || p.at(`\/`) || p.after().is("(")
}
