package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
)

func (s *solver) solveAngle(c closure, b branch) []branch {
	var branches []branch
	for _, b := range s.solve(c.arg(0), b) {
		if s.isFree(c.arg(1), b) {
			branches = append(branches, b)
			continue
		}
		branches = append(branches, s.test(b, func() *ir.Expr { return s.Not(s.unchanged(c.arg(1))) })...)
	}
	return branches
}

// isFree reports whether a subscript has a variable that a branch has given no value, and so can change.
func (s *solver) isFree(subscript closure, b branch) bool {
	parts := s.components(subscript, b, nil)
	return slices.ContainsFunc(parts, func(part closure) bool { return s.target(part, b, true) >= 0 })
}

// components appends the parts of nested tuples.
func (s *solver) components(c closure, b branch, parts []closure) []closure {
	unfolded := s.unfold(c)
	if unfolded.Op != core.Tuple && (unfolded.Op != core.Mapped || b.frame.slot(unfolded.Expr) >= 0) {
		return append(parts, c)
	}
	for i := range unfolded.Args {
		parts = s.components(unfolded.arg(i), b, parts)
	}
	return parts
}

// target returns the slot of the variable that c is, if a branch has given it no value, or else -1.
func (s *solver) target(c closure, b branch, primed bool) int {
	c = s.unfold(c)
	slot := b.frame.slot(c.Expr)
	switch {
	case c.Op == core.Prime && !primed:
		return s.target(c.arg(0), b, true)
	case c.Op == core.Mapped && slot < 0:
		return s.target(c.arg(0), b, primed)
	case slot < 0 || !primed || b.frame.terms[slot] != nil:
		return -1
	}
	return slot
}

// assign gives a variable the values that = or \in allows.
func (s *solver) assign(slot int, c closure, b branch) []branch {
	var values []term.Option
	switch {
	case c.Op == core.Equal:
		b = s.in(b, func() { values = []term.Option{{When: s.Yes, Term: s.value(c.arg(1))}} })
	case s.initial:
		b = s.in(b, func() {
			element, valid := s.pick(c.arg(1))
			values = []term.Option{{When: valid, Term: element}}
		})
	default:
		values, b = s.elements(c.arg(1), b)
	}
	var branches []branch
	for _, v := range values {
		assigned := s.given(b, v.When)
		assigned.frame = b.frame.with(slot, v.Term)
		branches = append(branches, possible(assigned)...)
	}
	return branches
}

// keep satisfies UNCHANGED c.
func (s *solver) keep(c closure, b branch) []branch {
	parts := s.components(c, b, nil)
	return s.each(b, len(parts), func(i int, b branch) []branch {
		slot := s.target(parts[i], b, true)
		if slot < 0 || s.initial {
			return s.test(b, func() *ir.Expr { return s.unchanged(parts[i]) })
		}
		var t *term.Term
		b = s.in(b, func() { t = s.value(parts[i]) })
		b.frame = b.frame.with(slot, t)
		return possible(b)
	})
}
