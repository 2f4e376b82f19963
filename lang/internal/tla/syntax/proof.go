package syntax

import "strconv"

func (p *parser) theorem() *Unit {
	u := &Unit{Kind: Theorem, Name: p.statementName()}
	if p.at("ASSUME") {
		p.skipSequent()
	} else {
		u.Body = p.expr()
	}
	p.skipProof()
	return u
}

// skipSequent skips ASSUME ... PROVE, whose assumptions may be sequents too.
func (p *parser) skipSequent() {
	for open := 0; ; {
		switch t := p.skip("PROVE"); {
		case t.is("ASSUME"):
			open++
		case t.is("PROVE") && open == 1:
			p.expr()
			return
		case t.is("PROVE"):
			open--
		}
	}
}

// skip consumes any token of a module, on the way to a goal.
func (p *parser) skip(goal string) Token {
	if p.kind() == EndToken || p.at(moduleEnd) {
		p.unexpected(goal)
	}
	return p.advance()
}

// skipProof skips a proof, if there is one. A structured proof ends with the proof of its QED step.
func (p *parser) skipProof() {
	for {
		p.accept("PROOF")
		if p.kind() != StepToken {
			break
		}
		p.skipToQED()
	}
	if p.at("BY") {
		p.skipFacts()
	} else if !p.accept("OBVIOUS") {
		p.accept("OMITTED")
	}
}

// skipToQED skips steps up to the QED at the level of the first.
func (p *parser) skipToQED() {
	level, err := strconv.Atoi(p.token.Text)
	numbered := err == nil
	previous := Token{Kind: SymbolToken, Text: "PROOF"}
	for unnumbered := 0; ; { // how many open proofs have no level number
		t := p.skip("the QED step of this proof")
		if t.Kind == StepToken && (t.Text == "+" || t.Text == "*" && previous.is("PROOF")) {
			unnumbered++
		}
		previous = t
		if t.Kind != StepToken || !p.accept("QED") {
			continue
		}
		own, err := strconv.Atoi(t.Text)
		if err != nil {
			unnumbered--
		}
		if numbered && (err == nil && own == level || unnumbered < 0) || !numbered && unnumbered == 0 {
			return
		}
	}
}

// skipFacts skips BY, USE or HIDE, with its facts and definitions.
func (p *parser) skipFacts() {
	p.advance()
	p.accept("ONLY")
	if !p.at("DEF") && !p.at("DEFS") {
		separated(p, p.fact)
	}
	if p.accept("DEF") || p.accept("DEFS") {
		separated(p, p.definitionName)
	}
}

func (p *parser) fact() *Node {
	p.accept("MODULE")
	return p.expr()
}

func (p *parser) definitionName() *Node {
	p.accept("MODULE")
	if isOperator(p.symbol()) {
		p.advance()
		return nil
	}
	return p.name()
}
