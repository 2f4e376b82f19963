package lower

import (
	"ctlk/internal/ir"
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/term"
	"ctlk/lang/internal/tla/value"
)

// These are the most elements of a set with a form, such as SUBSET S, that are gone through one by one.
const (
	fewElements  = 32      // where each makes an event
	manyElements = 1 << 10 // in a condition
)

// binder returns the term of an expression that is costly enough to remember.
func (ev *evaluator) binder(c closure) *term.Term {
	switch c.Op {
	case core.Enabled:
		return ev.Boolean(ev.enabled(c))
	case core.ForAll:
		return ev.Boolean(ev.forAll(c))
	case core.Exists:
		return ev.Boolean(ev.exists(c))
	case core.Choose:
		return ev.first(c)
	case core.Filter:
		return ev.Filter(ev.value(c.arg(0)), func(v value.Value) *ir.Expr { return ev.holds(ev.body(c, ev.Of(v))) })
	case core.Image:
		return ev.SetOf(ev.image(c, c.scope, 0, ev.Yes, nil))
	}
	var fields []term.Field
	for _, key := range ev.Members(ev.value(c.arg(0))) {
		result := where(ev, key.When, func() *term.Term { return ev.value(ev.body(c, ev.Of(key.Value))) })
		fields = append(fields, term.Field{Key: key.Value, When: key.When, Result: result})
	}
	return ev.Function(fields)
}

// passes returns the condition that an element is in a binder's set, and gives its body some truth value.
func (ev *evaluator) passes(c closure, element *term.Term, in *ir.Expr, truth bool) *ir.Expr {
	return ev.both(in, func() *ir.Expr { return ev.Equal(ev.holds(ev.body(c, element)), ev.Bool(truth)) })
}

// somePick returns the condition that passes holds for some element of a vast set.
func (ev *evaluator) somePick(c closure, truth bool) *ir.Expr {
	return ev.somehow(func() *ir.Expr {
		element, valid := ev.pick(c.arg(0))
		return ev.passes(c, element, valid, truth)
	})
}

func (ev *evaluator) exists(c closure) *ir.Expr {
	if ev.isVast(c.arg(0), manyElements) {
		return ev.somePick(c, true)
	}
	members := ev.Members(ev.value(c.arg(0)))
	return ev.some(len(members), func(i int) *ir.Expr { return ev.passes(c, ev.Of(members[i].Value), members[i].When, true) })
}

// forAll returns a conjunction if it can, so that the parts can be told apart.
func (ev *evaluator) forAll(c closure) *ir.Expr {
	if ev.isVast(c.arg(0), manyElements) {
		return ev.Not(ev.somePick(c, false))
	}
	members := ev.Members(ev.value(c.arg(0)))
	return ev.all(len(members), func(i int) *ir.Expr {
		return ev.Not(ev.passes(c, ev.Of(members[i].Value), members[i].When, false))
	})
}

// first returns the term of CHOOSE.
func (ev *evaluator) first(c closure) *term.Term {
	members := ev.Members(ev.value(c.arg(0)))
	var candidates []term.Case
	ev.some(len(members), func(i int) *ir.Expr {
		v := members[i].Value
		passes := ev.passes(c, ev.Of(v), members[i].When, true)
		candidates = append(candidates, term.Case{Value: v, When: passes})
		return passes
	})
	return ev.First(candidates)
}

// image appends the elements of an Image whose first few names are bound in a scope.
func (ev *evaluator) image(c closure, inner *scope, bound int, when *ir.Expr, elements []term.Option) []term.Option {
	if bound == len(c.Binds) {
		t := where(ev, when, func() *term.Term { return ev.value(closure{c.Body(), inner}) })
		return append(elements, term.Option{When: when, Term: t})
	}
	for _, member := range ev.Members(ev.value(c.arg(bound))) {
		next := ev.bind(inner, c.Binds[bound], ev.Of(member.Value))
		elements = ev.image(c, next, bound+1, ev.And(when, member.When), elements)
	}
	return elements
}

// isVast reports whether a set has over so many elements, and a form from which to pick one without listing them.
func (ev *evaluator) isVast(set closure, most int) bool {
	if unfolded := ev.unfold(set); unfolded.Op == core.Filter {
		// What a filter leaves of a small set is better listed.
		return ev.isVast(unfolded.arg(0), max(most, manyElements))
	}
	mark := ev.Mark()
	t := ev.value(set)
	ev.Take(mark)
	return ev.CanPick(t) && ev.Size(t) > float64(most)
}

// pick returns an element of a set, which depends on new choices, and the condition that those are allowed.
func (ev *evaluator) pick(set closure) (element *term.Term, valid *ir.Expr) {
	filter := ev.unfold(set)
	if filter.Op != core.Filter || !ev.isVast(filter, 0) {
		return ev.Pick(ev.value(set), ev.choose)
	}
	element, valid = ev.pick(filter.arg(0))
	return element, ev.passes(filter, element, valid, true)
}

// contains returns the condition that a set has x.
func (ev *evaluator) contains(set closure, x *term.Term) *ir.Expr {
	filter := ev.unfold(set)
	if filter.Op == core.Filter && ev.isTested(filter.arg(0)) {
		return ev.passes(filter, x, ev.contains(filter.arg(0), x), true)
	}
	return ev.Truth(ev.strict(membership, []*term.Term{x, ev.value(set)}))
}

var membership = &core.Expr{Op: core.In}

// isTested reports whether a set is too large to list, so that a filter of it can only be tested.
func (ev *evaluator) isTested(set closure) bool {
	if unfolded := ev.unfold(set); unfolded.Op == core.Filter {
		return ev.isTested(unfolded.arg(0))
	}
	mark := ev.Mark()
	size := ev.Size(ev.value(set))
	ev.Take(mark)
	return size > manyElements
}
