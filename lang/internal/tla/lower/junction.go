package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/term"
)

// each satisfies n conjuncts in turn.
func (s *solver) each(b branch, n int, conjunct func(i int, b branch) []branch) []branch {
	b.named = b.named || n > 1
	branches, outer := []branch{b}, s.fanout
	for i := range n {
		var next []branch
		s.fanout = outer * len(branches)
		for _, b := range branches {
			next = append(next, conjunct(i, b)...)
		}
		if len(next) > manyBranches && len(next) > len(branches) && len(branches) > 1 {
			next = s.merged(next)
		}
		branches = next
	}
	s.fanout = outer
	return branches
}

// either satisfies one of n disjuncts.
func (s *solver) either(n int, disjunct func(i int) []branch) []branch {
	var branches []branch
	for i := range n {
		branches = append(branches, disjunct(i)...)
	}
	return s.joined(branches)
}

// joined makes one of the branches that differ only in their guards.
func (s *solver) joined(branches []branch) []branch {
	s.Spend(len(branches))
	places := map[*frame]int{}
	joined := branches[:0]
	for _, b := range branches {
		if i, seen := places[b.frame]; seen {
			joined[i].guard = s.Or(joined[i].guard, b.guard)
			continue
		}
		places[b.frame], joined = len(joined), append(joined, b)
	}
	return joined
}

// merged makes one of the branches that have given values to the same variables. A choice tells them apart.
func (s *solver) merged(branches []branch) []branch {
	var merged []branch
	for len(branches) > 0 {
		first := branches[0]
		var alike, others []branch
		for _, b := range branches {
			if slices.EqualFunc(b.frame.terms, first.frame.terms, func(x, y *term.Term) bool { return (x == nil) == (y == nil) }) {
				alike = append(alike, b)
			} else {
				others = append(others, b)
			}
		}
		merged, branches = append(merged, s.merge(alike)), others
	}
	return merged
}

func (s *solver) merge(branches []branch) branch {
	choice, whole := s.choose(int64(len(branches)-1)), branches[0]
	chosen := func(i int) *ir.Expr { return s.Equal(choice, s.Const(int64(i))) }
	guards := make([]*ir.Expr, len(branches))
	for i, b := range branches {
		guards[i] = s.And(chosen(i), b.guard)
	}
	whole.guard = s.Or(guards...)
	for slot, t := range whole.frame.terms {
		if t == nil {
			continue
		}
		options := make([]term.Option, len(branches))
		for i, b := range branches {
			options[i] = term.Option{When: chosen(i), Term: b.frame.terms[slot]}
		}
		whole.frame = whole.frame.with(slot, s.Select(options))
	}
	return whole
}
