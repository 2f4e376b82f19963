package lower

import (
	"slices"

	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// A branch is one way to satisfy an action so far.
type branch struct {
	// guard is over the state and the choices. It is false wherever there has been a fault.
	guard *ir.Expr
	frame *frame // the variables that have been given values

	action core.Action // the innermost definition of which this is a disjunct
	pos    ir.Pos
	named  bool // a conjunction has fixed the action
}

// A solver goes through an action from left to right, as TLC does, and keeps each way to satisfy it.
type solver struct {
	*evaluator
	// initial says that unprimed variables get values, and not primed ones.
	initial bool
	// fanout is about how many times over the part in hand is gone through.
	fanout int
}

const (
	// manyBranches is the number past which those of a conjunction are merged.
	manyBranches = 64
	// maxFanout is the most times that the body of \E is gone through, before its name becomes a choice.
	maxFanout = 1 << 12
)

// branches returns the ways to satisfy an action, or an initial predicate.
func (ev *evaluator) branches(c closure, initial bool, own []*core.Variable) []branch {
	s := &solver{evaluator: ev, initial: initial, fanout: 1}
	return s.solve(c, branch{guard: ev.Yes, frame: ev.emptyFrame(own), action: core.Action{Name: "Next"}, pos: c.Pos})
}

// enabled returns the condition that ENABLED is true.
func (ev *evaluator) enabled(c closure) *ir.Expr {
	return ev.somehow(func() *ir.Expr {
		var guards []*ir.Expr
		for _, b := range ev.branches(c.arg(0), false, c.Own) {
			guards = append(guards, b.guard)
		}
		return ev.Or(guards...)
	})
}

// in evaluates something with the values that a branch has given. It returns the branch without the faults that this meets.
func (s *solver) in(b branch, f func()) branch {
	m := moment{s.now, b.frame}
	if s.initial {
		m = moment{now: b.frame}
	}
	mark := s.Mark()
	s.at(m, f)
	fault := s.Take(mark)
	s.FailIf(s.And(b.guard, fault))
	return s.given(b, s.Not(fault))
}

func (s *solver) given(b branch, condition *ir.Expr) branch {
	b.guard = s.And(b.guard, condition)
	return b
}

func possible(b branch) []branch {
	if b.guard.IsFalse() {
		return nil
	}
	return []branch{b}
}

// test keeps a branch where a condition holds.
func (s *solver) test(b branch, condition func() *ir.Expr) []branch {
	var holds *ir.Expr
	b = s.in(b, func() { holds = condition() })
	return possible(s.given(b, holds))
}

// canAssign reports whether c may give a value to a variable that a branch has not.
func (s *solver) canAssign(c closure, b branch) bool {
	least := core.ActionLevel
	if s.initial {
		least = core.StateLevel
	}
	return c.level() >= least && slices.Contains(b.frame.terms, nil)
}

// solve returns the ways in which a branch can go on to satisfy c.
func (s *solver) solve(c closure, b branch) []branch {
	s.Spend(1)
	if b.guard.IsFalse() {
		return nil
	}
	if s.canAssign(c, b) {
		switch c.Op {
		case core.Let, core.Bound, core.Call:
			return s.solveName(c, b)
		case core.And:
			return s.each(b, len(c.Args), func(i int, b branch) []branch { return s.solve(c.arg(i), b) })
		case core.Or:
			return s.either(len(c.Args), func(i int) []branch { return s.solve(c.arg(i), b) })
		case core.Exists:
			return s.solveExists(c, b)
		case core.ForAll:
			return s.solveForAll(c, b)
		case core.If, core.Case:
			var arms []arm
			b = s.in(b, func() { arms = s.arms(c) })
			return s.either(len(arms), func(i int) []branch { return s.solve(arms[i].closure, s.given(b, arms[i].when)) })
		case core.Implies:
			var premise *ir.Expr
			b = s.in(b, func() { premise = s.holds(c.arg(0)) })
			return s.solveIf(premise, c.arg(1), b)
		case core.Equal, core.In:
			if slot := s.target(c.arg(0), b, s.initial); slot >= 0 {
				return s.assign(slot, c, b)
			}
		case core.Unchanged:
			return s.keep(c.arg(0), b)
		case core.BoxAction:
			return s.joined(append(s.solve(c.arg(0), b), s.keep(c.arg(1), b)...))
		case core.AngleAction:
			return s.solveAngle(c, b)
		}
	}
	return s.test(b, func() *ir.Expr { return s.holds(c) })
}

func (s *solver) solveName(c closure, b branch) []branch {
	switch {
	case c.Op == core.Let:
		return s.solve(c.arg(0), b)
	case c.Op == core.Bound && len(c.Args) == 0:
		if binding := c.scope.find(c.Name); binding.term == nil {
			return s.solve(binding.argument, b)
		}
		return s.test(b, func() *ir.Expr { return s.holds(c) })
	}
	def, _ := callee(c)
	body := s.expand(c)
	if !b.named {
		b.action, b.pos = core.Action{Name: def.Name, Args: plainArguments(def, body.scope)}, def.Pos
	}
	if !def.Recursive {
		return s.solve(body, b)
	}
	return deeper(s.evaluator, nil, func() []branch { return s.solve(body, b) })
}

// plainArguments returns the values of a definition's parameters, or nil if some are not at hand.
func plainArguments(def *core.Def, s *scope) []value.Value {
	var values []value.Value
	for _, param := range def.Params {
		t := s.find(param).term
		if t == nil || !t.Known.Valid() {
			return nil
		}
		values = append(values, t.Known)
	}
	return values
}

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

// elements returns terms that between them range over a set, each with its condition.
func (s *solver) elements(set closure, b branch) ([]term.Option, branch) {
	var elements []term.Option
	b = s.in(b, func() {
		if s.isVast(set, fewElements) || s.Size(s.value(set)) > float64(maxFanout/s.fanout) {
			element, valid := s.pick(set)
			elements = []term.Option{{When: valid, Term: element}}
			return
		}
		for _, member := range s.Members(s.value(set)) {
			elements = append(elements, term.Option{When: member.When, Term: s.Of(member.Value)})
		}
	})
	return elements, b
}

func (s *solver) solveExists(c closure, b branch) []branch {
	elements, b := s.elements(c.arg(0), b)
	outer := s.fanout
	s.fanout *= len(elements)
	branches := s.either(len(elements), func(i int) []branch {
		return s.solve(s.body(c, elements[i].Term), s.given(b, elements[i].When))
	})
	s.fanout = outer
	return branches
}

func (s *solver) solveForAll(c closure, b branch) []branch {
	var members []term.Case
	b = s.in(b, func() { members = s.Members(s.value(c.arg(0))) })
	return s.each(b, len(members), func(i int, b branch) []branch {
		return s.solveIf(members[i].When, s.body(c, s.Of(members[i].Value)), b)
	})
}

// solveIf satisfies c where a condition holds, and nothing elsewhere.
func (s *solver) solveIf(condition *ir.Expr, c closure, b branch) []branch {
	return s.joined(append(s.solve(c, s.given(b, condition)), possible(s.given(b, s.Not(condition)))...))
}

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
