package shape

import (
	"slices"

	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// Loosen is like Cover, but takes only values that are like some that s has, and so cost
// little if no state has them. It reports whether it took any.
func (s *Shape) Loosen(a *term.Algebra, t *term.Term, facts *term.Facts) bool {
	p, before := a.Parts(t), len(s.atoms)+len(s.members)
	if len(s.atoms) > 0 {
		coverCases(&s.atoms, p.Atoms, facts)
	}
	for _, member := range p.Members {
		if !facts.Excludes(member.When) && s.isLikely(member.Value) {
			insert(&s.members, member.Value)
		}
	}
	grew := len(s.atoms)+len(s.members) > before
	if !facts.Excludes(p.IsInt) {
		grew = s.ints.loosen(facts.Bounds(p.Int)) || grew
	}
	for _, f := range p.Fields {
		if i, found := s.search(f.Key); found && !facts.Excludes(f.When) {
			grew = s.fields[i].results.Loosen(a, f.Result, facts) || grew
		}
	}
	return grew
}

// isLikely reports whether a set may well have an element: it has few, or one that differs only in its model values.
func (s *Shape) isLikely(element value.Value) bool {
	const few, many = 12, 256
	if !s.hasSets || len(s.members) >= many {
		return false
	}
	return len(s.members) < few || slices.ContainsFunc(s.members, func(member value.Value) bool { return alike(member, element) })
}

func alike(x, y value.Value) bool {
	switch {
	case x.Kind() != y.Kind():
		return false
	case x.Kind() == value.KindFunction:
		return value.Equal(x.Domain(), y.Domain()) && slices.EqualFunc(x.Results(), y.Results(), alike)
	}
	return x.Kind() == value.KindModel || value.Equal(x, y)
}
