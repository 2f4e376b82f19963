package eval

import (
	"ctlk/lang/internal/tla/core"
	"ctlk/lang/internal/tla/value"
)

// test compiles an expression that must be a Boolean.
func (s site) test(e *core.Expr) test {
	s.nesting++
	n := s.needs(e)
	switch {
	case s.worthKeeping(n), s.worthRemembering(n), s.thunk(e) != nil:
	case e.Op == core.Let, isCall(e) && !s.operator(e).def.Recursive:
		inner, body, _ := s.step(e)
		if n.size >= largeSize {
			return lazyTest(func() test { return inner.test(body) })
		}
		return inner.test(body)
	default:
		if holds := s.connective(e); holds != nil {
			return holds
		}
	}
	code := s.value(e)
	return func() bool {
		v := code.get()
		if !v.IsBool() {
			expected(e.Pos, "a Boolean", v)
		}
		return v.Bool()
	}
}

// connective compiles an operator that always gives a Boolean, and returns nil for any other.
func (s site) connective(e *core.Expr) test {
	switch e.Op {
	case core.And, core.Or:
		tests := make([]test, len(e.Args))
		for i, arg := range e.Args {
			tests[i] = s.test(arg)
		}
		return junction(tests, e.Op == core.Or)
	case core.Not:
		return negation(s.test(e.Args[0]))
	case core.Implies:
		premise, conclusion := s.test(e.Args[0]), s.test(e.Args[1])
		return func() bool { return !premise() || conclusion() }
	case core.Equivalent:
		left, right := s.test(e.Args[0]), s.test(e.Args[1])
		return func() bool { return left() == right() }
	case core.ForAll, core.Exists:
		return s.quantifier(e)
	case core.Equal, core.NotEqual:
		return s.equality(e, s.value(e.Args[0]), s.value(e.Args[1]), e.Op == core.Equal)
	case core.Less, core.LessEq, core.Greater, core.GreaterEq:
		return s.comparison(e)
	case core.In, core.NotIn:
		return s.membership(e)
	case core.SubsetEq:
		return s.subset(e)
	case core.Unchanged:
		return s.unchanged(e.Args[0])
	case core.BoxAction:
		return junction([]test{s.unchanged(e.Args[1]), s.test(e.Args[0])}, true)
	case core.AngleAction:
		return junction([]test{s.test(e.Args[0]), negation(s.unchanged(e.Args[1]))}, false)
	case core.Enabled:
		return s.enabled(e)
	case core.Compose:
		return s.through(e, func(second site) test { return second.test(e.Args[1]) })
	}
	return nil
}

func negation(holds test) test { return func() bool { return !holds() } }

// junction gives the result that ends it as soon as one of its tests does.
func junction(tests []test, ends bool) test {
	return func() bool {
		for _, holds := range tests {
			if holds() == ends {
				return ends
			}
		}
		return !ends
	}
}

func (s site) equality(e *core.Expr, left, right *operand, want bool) test {
	in := s.in
	return func() bool {
		a, b := left.get(), right.get()
		if a.Form() != value.Listed || b.Form() != value.Listed {
			in.at = e.Pos
		}
		return value.Equal(a, b) == want
	}
}

func (s site) comparison(e *core.Expr) test {
	in, left, right := s.in, s.value(e.Args[0]), s.value(e.Args[1])
	// With the slack, each comparison is a < b + slack or its opposite.
	want, slack := e.Op == core.Less || e.Op == core.LessEq, int64(0)
	if e.Op == core.LessEq || e.Op == core.Greater {
		slack = 1
	}
	return func() bool {
		a, b := left.get(), right.get()
		if !a.IsInt() || !b.IsInt() {
			in.at = e.Pos
			checkOperands(e.Op, []value.Value{a, b})
		}
		return a.Int() < b.Int()+slack == want
	}
}

// A part is an expression with its site.
type part struct {
	site
	expr *core.Expr
}

// components returns the parts of nested tuples. A tuple is unchanged if they all are.
func (s site) components(e *core.Expr) []part {
	// A Mapped may be a variable under the prime only.
	inner, tuple := s.primed().meaning(e)
	if tuple.Op != core.Tuple {
		return []part{{s, e}}
	}
	s.scope = inner.scope
	var parts []part
	for _, arg := range tuple.Args {
		parts = append(parts, s.components(arg)...)
	}
	return parts
}

func (s site) unchanged(e *core.Expr) test {
	var tests []test
	for _, p := range s.components(e) {
		tests = append(tests, p.equality(p.expr, p.primed().value(p.expr), p.value(p.expr), true))
	}
	return junction(tests, false)
}
