package mck

import "ctlk/lang/internal/scan"

// This file parses what operators apply to: names, numbers, sets, lists, if, let and quantifiers.

// primary fills in e, which has the place and text of the next token.
func (p *parser) primary(e *expr) *expr {
	switch {
	case p.Peek().Type == scan.Number:
		p.Next()
		e.kind = numberExpr
	case p.At("("):
		e.kind = parenExpr
		e.args = []*expr{p.bracketed()}
	case p.At("{"):
		return p.set()
	case p.At("[]") && p.startsOperand(1):
		p.Fail(`unexpected "[]"; write G for "always"`)
	case p.Accept("[]"):
		e.kind = listExpr
	case p.Accept("["):
		e.kind = listExpr
		e.args = p.list("]", p.expression)
	case p.Accept("if"):
		e.kind = ifExpr
		e.args = []*expr{p.expression()}
		p.Expect("then")
		e.args = append(e.args, p.expression())
		p.Expect("else")
		e.args = append(e.args, p.rest())
	case p.startsLet():
		p.Next()
		e.kind = letExpr
		e.binders = p.equations()
		p.Expect("in")
		e.args = []*expr{p.rest()}
	case p.startsQuantifier():
		p.Next()
		e.kind = quantifierExpr
		e.binders = p.binders()
		e.args = []*expr{p.bracketed()}
	case p.startsForeignQuantifier():
		p.Fail("a quantifier is written Forall i : T (...), Exists i : T (...) or Count i : T (...)")
	case p.Peek().Type == scan.Ident && p.canBeOperand(0):
		p.Next()
		e.kind = nameExpr
	default:
		p.Unexpected("an expression")
	}
	return e
}

// rest parses the last part of an if or a let, which reaches as far as it can.
func (p *parser) rest() *expr {
	defer p.Return(p.Descend())
	return p.expressionUpTo(stops{in: p.in})
}

// equations parses "x = e, y = e". Each value is held as its name's domain.
func (p *parser) equations() (list []binder) {
	defer p.Return(p.Descend())
	for len(list) == 0 || p.Accept(",") {
		name := p.Name()
		p.Expect("=")
		list = append(list, binder{name.Value, name.Pos.Offset, p.expressionUpTo(stops{in: true})})
	}
	return list
}

func (p *parser) name() *expr {
	token := p.Name()
	return &expr{kind: nameExpr, offset: token.Pos.Offset, text: token.Value}
}

func (p *parser) agent() *expr {
	e := p.name()
	for p.Accept("[") {
		e = &expr{kind: indexExpr, offset: e.offset, args: []*expr{e, p.expression()}}
		p.Expect("]")
	}
	return e
}

// postfix parses the indices, fields and arguments that follow a name.
func (p *parser) postfix(e *expr) *expr {
	if e.kind != nameExpr {
		return e
	}
	for {
		switch {
		case p.Accept("["):
			e = &expr{kind: indexExpr, offset: e.offset, args: []*expr{e, p.expression()}}
			p.Expect("]")
		case p.Accept("."):
			field := p.Name()
			e = &expr{kind: fieldExpr, offset: field.Pos.Offset, text: field.Value, args: []*expr{e}}
		case p.Accept("("):
			e = &expr{kind: callExpr, offset: e.offset, args: append([]*expr{e}, p.list(")", p.expression)...)}
		default:
			return e
		}
	}
}

func (p *parser) list(closer string, item func() *expr) (items []*expr) {
	for !p.Accept(closer) {
		if len(items) > 0 && !p.Accept(",") {
			p.Unexpected(`"," or "` + closer + `"`)
		}
		items = append(items, item())
	}
	return items
}

func (p *parser) set() *expr {
	e := &expr{kind: setExpr, offset: p.Peek().Pos.Offset}
	p.Expect("{")
	if p.Accept("}") {
		return e
	}
	e.args = []*expr{p.setItem()}
	switch {
	case e.args[0].kind != comprehensionExpr && p.Accept(".."):
		e.kind = rangeExpr
		e.args = append(e.args, p.expression())
		p.Expect("}")
	case p.Accept(","):
		e.args = append(e.args, p.list("}", p.setItem)...)
	default:
		p.Expect("}")
	}
	return e
}

// setItem parses an expression, which may go on with "for i : P" and "if condition".
func (p *parser) setItem() *expr {
	var item *expr
	if p.startsConditionalName() {
		item = p.name()
	} else {
		item = p.expression()
	}
	if !p.At("for") && !p.At("if") {
		return item
	}
	e := &expr{kind: comprehensionExpr, offset: item.offset, args: []*expr{item}}
	if p.Accept("for") {
		// A comma may also start the next item.
		e.binders = p.bindersWhile(func() bool { return p.startsBinders(1) })
	}
	if p.Accept("if") {
		e.args = append(e.args, p.expression())
	}
	return e
}

// startsConditionalName finds an agent with the name of an operator, as in {A if up}. A set holds no formulas.
func (p *parser) startsConditionalName() bool {
	_, isOperator := temporalOperators[p.Peek().Value]
	return isOperator && p.Ahead(1).Value == "if"
}

func (p *parser) domain() *expr {
	if p.At("{") {
		return p.set()
	}
	if p.Peek().Type != scan.Ident {
		p.Unexpected("a type, such as Bool or {0..3}")
	}
	e := p.name()
	if e.text == "Subsets" && p.Accept("(") {
		return &expr{kind: callExpr, offset: e.offset, args: append([]*expr{e}, p.list(")", p.expression)...)}
	}
	return e
}

// binders parses "i, j : P, k : Q". Names after the last domain have none.
func (p *parser) binders() []binder { return p.bindersWhile(func() bool { return true }) }

// bindersWhile stops at a comma where goesOn says no. Each name is inside the one before.
func (p *parser) bindersWhile(goesOn func() bool) (list []binder) {
	defer p.Return(p.Descend())
	typed := 0
	for {
		token := p.Name()
		list = append(list, binder{name: token.Value, offset: token.Pos.Offset})
		if p.Accept(":") {
			domain := p.domain()
			for ; typed < len(list); typed++ {
				list[typed].domain = domain
			}
		}
		if !p.At(",") || !goesOn() {
			return list
		}
		p.Next()
		p.Descend()
	}
}
