package cover

import (
	"slices"
	"strings"

	"ctlk/internal/ir"
)

// spell writes the disjunction of the terms, or its negation.
func (c *coverer) spell(terms []term, negated bool) string {
	n := c.structure.System.Syntax.Notation()
	if len(terms) == 0 || len(terms[0]) == 0 {
		if (len(terms) > 0) != negated {
			return n.True
		}
		return n.False
	}
	s := speller{n, c.tallies, negated}
	return s.disjunction(terms).text
}

// A speller writes a condition, or by De Morgan's laws its negation.
type speller struct {
	ir.Notation
	tallies map[*ir.Var]tally
	negated bool
}

// A phrase is text with its outermost connective, if it has one.
type phrase struct{ text, connective string }

// anyConnective marks text from the model, which may need brackets anywhere.
const anyConnective = "?"

// join connects phrases, and brackets those that have the other connective.
func (s speller) join(conjunction bool, phrases []phrase) phrase {
	if len(phrases) == 1 {
		return phrases[0]
	}
	connective := s.Or
	if conjunction != s.negated {
		connective = s.And
	}
	texts := make([]string, len(phrases))
	for i, p := range phrases {
		texts[i] = p.text
		if p.connective != "" && p.connective != connective {
			texts[i] = "(" + p.text + ")"
		}
	}
	return phrase{strings.Join(texts, " "+connective+" "), connective}
}

// disjunction writes the literals that all terms share only once.
func (s speller) disjunction(terms []term) phrase {
	same := func(l literal) func(literal) bool {
		return func(other literal) bool { return other.v == l.v && other.set.Equal(l.set) }
	}
	var shared, alternatives []phrase
	for _, l := range slices.Clone(terms[0]) {
		if slices.ContainsFunc(terms, func(t term) bool { return !slices.ContainsFunc(t, same(l)) }) {
			continue
		}
		shared = append(shared, s.literal(l))
		for i := range terms {
			terms[i] = slices.DeleteFunc(terms[i], same(l))
		}
	}
	for _, t := range terms {
		if len(t) == 0 {
			return s.join(true, shared)
		}
		var conjuncts []phrase
		for _, l := range t {
			conjuncts = append(conjuncts, s.literal(l))
		}
		alternatives = append(alternatives, s.join(true, conjuncts))
	}
	return s.join(true, append(shared, s.join(false, alternatives)))
}

func (s speller) literal(l literal) phrase {
	switch {
	case l.relation != nil && s.negated:
		return l.relation.negation
	case l.relation != nil:
		return l.relation.text
	}
	typ := l.v.Type
	var parts []phrase
	_, counts := s.tallies[l.v]
	// A count is best said by a quantifier, and a clock may stay at its last value.
	isBound := counts && l.lo == typ.Lo || (counts || l.v.Added && typ.Kind == ir.Int) && l.hi == typ.Hi
	switch {
	case l.values == nil && l.lo == l.hi && !isBound:
		return s.is(l.v, l.lo, true)
	case l.values == nil:
		if l.lo > typ.Lo {
			parts = append(parts, s.bound(l.v, l.lo, true))
		}
		if l.hi < typ.Hi {
			parts = append(parts, s.bound(l.v, l.hi+1, false))
		}
		return s.join(true, parts)
	}
	listed := 2*len(l.values) <= int(typ.Size())
	for value := typ.Lo; value <= typ.Hi; value++ {
		if slices.Contains(l.values, value) == listed {
			parts = append(parts, s.is(l.v, value, listed))
		}
	}
	return s.join(!listed, parts)
}

// bound says whether or not v is at least a value.
func (s speller) bound(v *ir.Var, value int64, atLeast bool) phrase {
	atLeast = atLeast != s.negated
	if t, counts := s.tallies[v]; counts && (value == 1 || value == v.Type.Hi) {
		text := t.row.Some(t.body)
		if value > 1 {
			text = t.row.All(t.body)
		}
		if !atLeast {
			text = s.Not + text
		}
		return phrase{text: text}
	}
	if atLeast {
		return phrase{text: v.Name + " >= " + v.Type.Format(value)}
	}
	return phrase{text: v.Name + " <= " + v.Type.Format(value-1)}
}

func (s speller) is(v *ir.Var, value int64, equal bool) phrase {
	equal = equal != s.negated
	if !equal && v.Type.Kind != ir.Int && v.Type.Size() == 2 {
		value, equal = 1-value, true
	}
	switch {
	case v.Type.Kind == ir.Bool && s.BareBooleans && value == 1:
		return phrase{text: v.Name}
	case v.Type.Kind == ir.Bool && s.BareBooleans:
		return phrase{text: s.Not + v.Name}
	case equal:
		return phrase{text: v.Name + " " + s.Equal + " " + v.Type.Format(value)}
	}
	return phrase{text: v.Name + " " + s.NotEqual + " " + v.Type.Format(value)}
}
