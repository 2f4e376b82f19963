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
