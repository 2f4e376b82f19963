package syntax

import (
	"slices"
	"strconv"
)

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
	for level := -1; ; {
		p.accept("PROOF")
		if p.kind() != StepToken {
			break
		}
		level = stepLevel(p.token, level+1)
		p.skipToQED(level)
	}
	if p.at("BY") {
		p.skipFacts()
	} else if !p.accept("OBVIOUS") {
		p.accept("OMITTED")
	}
}

// stepLevel returns the level of a step, which is implied for <+> and <*>.
func stepLevel(step Token, implied int) int {
	if level, err := strconv.Atoi(step.Text); err == nil {
		return level
	}
	return implied
}

// beforeFact is what may come before a step's number where it is cited.
var beforeFact = setOf("BY ONLY USE HIDE , (")

// skipToQED skips steps up to the QED at the level of the first.
func (p *parser) skipToQED(level int) {
	open := []int{level}
	for t := p.advance(); ; {
		if t.Kind == StepToken && p.accept("QED") {
			closed, _ := slices.BinarySearch(open, stepLevel(t, open[len(open)-1]))
			if closed == 0 {
				return
			}
			open = open[:closed]
		}
		previous := t
		t = p.skip("the QED step of this proof")
		if t.Kind != StepToken || previous.Kind == SymbolToken && beforeFact[previous.Text] {
			continue
		}
		innermost := open[len(open)-1]
		implied := innermost
		if t.Text == "+" || previous.is("PROOF") {
			implied++
		}
		if own := stepLevel(t, implied); own > innermost {
			open = append(open, own)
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
