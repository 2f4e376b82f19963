package check

import (
	"slices"

	"ctlk/internal/ir"
)

// A plan splits what the witness of a path formula must satisfy. The usual outer operators then need no bits.
type plan struct {
	*catalogue
	atStart, always []Claim
	often           []recurrence
	never           []*ir.Expr // conditions on steps
}

// A recurrence asks that infinitely often one of some claims holds, or a step meets a condition.
type recurrence struct {
	// trigger is empty, or a claim. Nothing is asked of a run on which that holds only finitely often.
	trigger []Claim
	anyOf   []Claim
	step    *ir.Expr // may be nil
}

// claims returns all those that the plan evaluates at points.
func (p *plan) claims() []Claim {
	claims := slices.Concat(p.atStart, p.always)
	for _, r := range p.often {
		claims = slices.Concat(claims, r.trigger, r.anyOf)
	}
	return claims
}

// add takes a claim about the first point of the witness.
func (p *plan) add(whole Claim) {
	for _, c := range p.flatten(whole, true) {
		if inner, isEvery := underAlways(c); isEvery {
			p.addAlways(inner)
		} else if !p.addStrong(c) && !p.addPersistent(c) {
			p.atStart = append(p.atStart, c)
		}
	}
}

// addAlways takes a claim about each point of the witness.
func (p *plan) addAlways(whole Claim) {
	for _, c := range p.flatten(whole, true) {
		if inner, isSome := underEventually(c); isSome {
			p.often = append(p.often, p.recurrence(inner))
		} else if c.Formula.Op == ir.Takes && !c.Value {
			p.never = append(p.never, c.Formula.Atom)
		} else {
			p.always = append(p.always, c)
		}
	}
}

// addStrong takes a claim if it has the form of strong fairness: "not GF a, or GF b".
func (p *plan) addStrong(c Claim) bool {
	disjuncts := p.flatten(c, false)
	if len(disjuncts) != 2 {
		return false
	}
	trigger, isRare := underOften(Claim{disjuncts[0].Formula, !disjuncts[0].Value})
	response, isOften := underOften(disjuncts[1])
	if !isRare || !isOften {
		return false
	}
	r := p.recurrence(response)
	r.trigger = []Claim{trigger}
	p.often = append(p.often, r)
	return true
}

// addPersistent takes a claim if it has the form "not GF a": a is a trigger that nothing answers.
func (p *plan) addPersistent(c Claim) bool {
	trigger, isRare := underOften(Claim{c.Formula, !c.Value})
	if isRare {
		p.often = append(p.often, recurrence{trigger: []Claim{trigger}})
	}
	return isRare
}

func (p *plan) recurrence(whole Claim) (r recurrence) {
	for _, c := range p.flatten(whole, false) {
		if c.Formula.Op == ir.Takes && c.Value && r.step == nil {
			r.step = c.Formula.Atom
		} else {
			r.anyOf = append(r.anyOf, c)
		}
	}
	return r
}

// flatten returns the conjuncts of a claim about a path, or else its disjuncts.
func (p *plan) flatten(whole Claim, conjuncts bool) (flat []Claim) {
	seen := map[Claim]bool{}
	var visit func(Claim)
	visit = func(c Claim) {
		if seen[c] {
			return
		}
		seen[c] = true
		operands, all := Operands(c.Formula, c.Value)
		isJunction := c.Formula.Op.IsBoolean() && c.Formula.Op != ir.Iff && p.Of(c.Formula).Linear
		if !isJunction || all != conjuncts && len(operands) > 1 {
			flat = append(flat, c)
			return
		}
		for _, operand := range operands {
			visit(operand)
		}
	}
	visit(whole)
	return flat
}

// underAlways returns the claim that c makes about every point from now on, if it makes one.
func underAlways(c Claim) (Claim, bool) {
	if c.Formula.Op == ir.Globally && c.Value || c.Formula.Op == ir.Finally && !c.Value {
		return Claim{c.Formula.Args[0], c.Value}, true
	}
	return Claim{}, false
}

// underEventually is like underAlways for some point.
func underEventually(c Claim) (Claim, bool) {
	inner, is := underAlways(Claim{c.Formula, !c.Value})
	return Claim{inner.Formula, c.Value}, is
}

// underOften is like underAlways for infinitely many points.
func underOften(c Claim) (Claim, bool) {
	if inner, is := underAlways(c); is {
		return underEventually(inner)
	}
	return Claim{}, false
}
