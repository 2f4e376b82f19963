package lower

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
)

// holds returns the condition that c is TRUE.
func (ev *evaluator) holds(c closure) *ir.Expr {
	if condition := ev.connective(c); condition != nil {
		return condition
	}
	return ev.Truth(ev.value(c))
}

// connective returns nil unless c has an operator that gives a Boolean and is not strict.
func (ev *evaluator) connective(c closure) *ir.Expr {
	operand := func(i int) *ir.Expr { return ev.inStep(c, ev.holds(c.arg(i))) }
	switch c.Op {
	case core.And:
		return ev.all(len(c.Args), operand)
	case core.Or:
		return ev.some(len(c.Args), operand)
	case core.Not:
		return ev.Not(operand(0))
	case core.Implies:
		return ev.Not(ev.both(operand(0), func() *ir.Expr { return ev.Not(operand(1)) }))
	case core.Equivalent:
		return ev.Equal(operand(0), operand(1))
	case core.Unchanged:
		return ev.unchanged(c.arg(0))
	case core.BoxAction:
		return ev.Not(ev.both(ev.Not(ev.unchanged(c.arg(1))), func() *ir.Expr { return ev.Not(operand(0)) }))
	case core.AngleAction:
		return ev.both(operand(0), func() *ir.Expr { return ev.Not(ev.unchanged(c.arg(1))) })
	case core.In:
		return ev.contains(c.arg(1), ev.value(c.arg(0)))
	case core.NotIn:
		return ev.Not(ev.contains(c.arg(1), ev.value(c.arg(0))))
	}
	return nil
}

// inStep simplifies a part of an action by what is known of the step in hand.
func (ev *evaluator) inStep(action closure, part *ir.Expr) *ir.Expr {
	if action.Level < core.ActionLevel || ev.next == nil || ev.next.facts == nil {
		return part
	}
	return ev.Settle(part, ev.next.facts)
}

func (ev *evaluator) unchanged(c closure) *ir.Expr { return ev.Same(ev.primed(c), ev.value(c)) }

// where evaluates something that matters only where a condition holds.
func where[T any](ev *evaluator, condition *ir.Expr, f func() T) T {
	mark := ev.Mark()
	result := f()
	ev.Guard(mark, condition)
	return result
}

// both returns a conjunction whose second operand is evaluated only where the first holds.
func (ev *evaluator) both(first *ir.Expr, second func() *ir.Expr) *ir.Expr {
	if first.IsFalse() {
		return first
	}
	return ev.And(first, where(ev, first, second))
}

// all returns the conjunction of n conditions. Each is evaluated only where those before it hold.
func (ev *evaluator) all(n int, operand func(i int) *ir.Expr) *ir.Expr {
	var conditions []*ir.Expr
	for i := range n {
		mark := ev.Mark()
		condition := operand(i)
		ev.Guard(mark, conditions...)
		if condition.IsFalse() {
			return condition
		}
		if !condition.IsTrue() {
			conditions = append(conditions, condition)
		}
	}
	return ev.And(conditions...)
}

// some is like all, for a disjunction.
func (ev *evaluator) some(n int, operand func(i int) *ir.Expr) *ir.Expr {
	var conditions, negations []*ir.Expr
	for i := range n {
		mark := ev.Mark()
		condition := operand(i)
		ev.Guard(mark, negations...)
		if condition.IsTrue() {
			return condition
		}
		if !condition.IsFalse() {
			conditions, negations = append(conditions, condition), append(negations, ev.Not(condition))
		}
	}
	return ev.Or(conditions...)
}

// An arm is a result of IF or CASE, with the condition under which it is taken.
type arm struct {
	when *ir.Expr
	closure
}

// arms returns those of IF or CASE that can be taken.
func (ev *evaluator) arms(c closure) []arm {
	var arms []arm
	rest := ev.Yes
	for i := 0; !rest.IsFalse(); i += 2 {
		switch len(c.Args) - i {
		case 0:
			ev.FailIf(rest)
			return arms
		case 1:
			return append(arms, arm{rest, c.arg(i)})
		}
		test := where(ev, rest, func() *ir.Expr { return ev.holds(c.arg(i)) })
		if taken := ev.And(rest, test); !taken.IsFalse() {
			arms = append(arms, arm{taken, c.arg(i + 1)})
		}
		rest = ev.And(rest, ev.Not(test))
	}
	return arms
}

func (ev *evaluator) conditional(c closure) *term.Term {
	var options []term.Option
	for _, arm := range ev.arms(c) {
		t := where(ev, arm.when, func() *term.Term { return ev.value(arm.closure) })
		options = append(options, term.Option{When: arm.when, Term: t})
	}
	return ev.Select(options)
}
